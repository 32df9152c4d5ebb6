"""Choose a format for a problem, and spell it out."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from reducer.errors import InputError
from reducer.formats.catalog import FORMATS, Format, by_extension, format_named
from reducer.formats.header import Header
from reducer.formats.rdx import arguments
from reducer.formats.systems.written_rows import digest
from reducer.problems import GraphProblem, HamiltonianPaths, Models, Problem, Vertices, Weighted
from reducer.problems.base import numbered


def requested_format(name: str | None, path: str | Path | None) -> Format | None:
    kind = format_named(name) if name else by_extension(path) if path else None
    if kind and not kind.holds:
        written = ", ".join(entry.name for entry in FORMATS.values() if entry.holds)
        raise InputError(f"the format {kind.name} is only read; the formats written are {written}")
    return kind


def chunks(problem: Problem, header: Header, kind: Format | None) -> Iterator[bytes]:
    """The file's bytes; with no format given, in the problem's usual one."""
    fitting = [entry for entry in FORMATS.values() if isinstance(problem, entry.holds)]
    if isinstance(problem, Weighted) and isinstance(problem.problem, Models):
        fitting = [FORMATS["cnf"]]
    if kind and kind.name == "dimacs" and FORMATS["cnf"] in fitting:
        kind = FORMATS["cnf"]
    if kind and kind not in fitting:
        raise InputError(
            f"the format {kind.name} cannot hold {problem.node}"
            + " with weights or a projection" * isinstance(problem, Weighted),
            mend=f"use {' or '.join(entry.name for entry in fitting)}, or choose another {{to}}",
        )
    kind = kind or fitting[0]
    own = {"problem": _question(problem, kind)}
    if isinstance(problem, Vertices) and kind.name != "rdx":
        polytope = problem.polytope
        if polytope.theorem or polytope.assumed_zero_one:
            own["zero-one"] = f"{digest(polytope)} {polytope.theorem or 'assumed'}"
    return kind.write(problem, {**own, **header})


def _question(problem: Problem, kind: Format) -> str:
    names: list[str] = []
    if isinstance(problem, HamiltonianPaths):
        from reducer.formats.graphs.graphml import written_names

        names = written_names(problem.graph) if kind.has_names else numbered(problem.graph.order)
    rest = arguments(problem, names) if isinstance(problem, GraphProblem) else []
    return problem.question + (f"({', '.join(rest)})" if rest else "")
