"""Results on standard output."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from reducer.notes import note
from reducer.numerals import Rational, number_text

if TYPE_CHECKING:
    from reducer.polyhedra.lattices.quasi_polynomials import QuasiPolynomial
    from reducer.problems import Problem, Solution

EMPTY_SOLUTION = "(empty)"


def print_count(report: dict[str, Any], as_json: bool, point: Mapping[str, str] | None = None) -> None:
    """Print a count, or those by size or by degree, and say in a note if it is only an estimate.

    At a point of a sweep, each line starts with the swept values, and JSON takes one line.
    """
    import json

    if as_json:
        text = json.dumps({"parameters": point, **report}) if point else json.dumps(report, indent=2)
        print(f"{text}\n", end="", flush=True)
        return
    start = "".join(f"{quoted_name(value)} " for value in (point or {}).values())
    print("".join(f"{start}{line}\n" for line in _count_lines(report)), end="", flush=True)
    if not report.get("exact", True):
        note("approximate; this is %s", report["guarantee"])


def _count_lines(report: dict[str, Any]) -> list[str]:
    if "by_size" in report:
        return [f"{size} {count}" for size, count in report["by_size"].items()]
    if "ehrhart" in report:
        return [f"{degree} {' '.join(by_residue)}" for degree, by_residue in enumerate(report["ehrhart"])]
    return [report["count"]]


def sizes_report(counts: Mapping[Rational, Rational]) -> dict[str, Any]:
    return {"by_size": {number_text(size): number_text(count) for size, count in counts.items()}}


def ehrhart_report(found: QuasiPolynomial) -> dict[str, Any]:
    spelled = [list(map(number_text, by_residue)) for by_residue in found.coefficients]
    return {"ehrhart": spelled, "degree": found.degree, "period": found.period}


def print_result(report: object, text: Callable[[], str], as_json: bool) -> None:
    """Print the report as JSON, or else the text for people."""
    if as_json:
        print_json(report)
    else:
        print(text())


def print_json(value: object) -> None:
    import json

    print(json.dumps(value, indent=2))


def solutions_text(problem: Problem, solutions: Sequence[Solution | None], as_json: bool) -> str:
    """Return a line for each solution, or else JSON. None is a model in the remainder of a law."""
    import json

    from reducer.problems.objectives import optimum_report

    described = [None if solution is None else problem.describe(solution) for solution in solutions]
    if as_json:
        return json.dumps({"solutions": described, **optimum_report(problem)}, indent=2) + "\n"
    return "".join(f"{_solution_line(values, problem.describes_all_values)}\n" for values in described)


def _solution_line(values: Mapping[str, str] | None, spells_ones: bool) -> str:
    if values is None:
        return "(remainder)"
    words = [
        quoted_name(name) if value == "1" and not spells_ones else f"{quoted_name(name)}={value}"
        for name, value in values.items()
    ]
    return " ".join(words) or EMPTY_SOLUTION


def quoted_name(name: str) -> str:
    """Return the name itself, unless it could be taken for several words, for a value or for a remark."""
    import json

    is_plain = re.fullmatch(r'[^\s"=(][^\s=]*', name) and name.isprintable()
    return name if is_plain else json.dumps(name)
