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


def print_count(report: dict[str, Any], as_json: bool) -> None:
    """Print a count alone on its line, and say in a note if it is only an estimate."""
    if as_json:
        print_json(report)
        return
    print(report["count"], flush=True)
    if not report["exact"]:
        note("approximate; this is %s", report["guarantee"])


def sizes_report(counts: Mapping[Rational, Rational]) -> dict[str, Any]:
    return {"by_size": {number_text(size): number_text(count) for size, count in counts.items()}}


def print_sizes(report: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(report)
    else:
        print("".join(f"{size} {count}\n" for size, count in report["by_size"].items()), end="")


def ehrhart_report(found: QuasiPolynomial) -> dict[str, Any]:
    spelled = [list(map(number_text, by_residue)) for by_residue in found.coefficients]
    return {"ehrhart": spelled, "degree": found.degree, "period": found.period}


def print_ehrhart(report: dict[str, Any], as_json: bool) -> None:
    lines = (f"{degree} {' '.join(by_residue)}" for degree, by_residue in enumerate(report["ehrhart"]))
    print_result(report, lambda: "\n".join(lines), as_json)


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
