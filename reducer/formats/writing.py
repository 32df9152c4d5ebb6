"""Choose a format for a problem, and spell it out."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from reducer.errors import InputError
from reducer.formats.catalog import FORMATS, Format, by_extension, format_named
from reducer.formats.header import Header
from reducer.formats.rdx import arguments
from reducer.formats.systems.written_rows import digest
from reducer.problems import GraphProblem, PathProblem, Problem, Vertices, Weighted
from reducer.problems.base import numbered
from reducer.problems.features import CYCLE_COVERS, WEIGHTS, features_of, features_text
from reducer.problems.weighted import plain


def requested_format(name: str | None, path: str | Path | None) -> Format | None:
    """Return the format to write, by its name or else the path's extension, or None."""
    kind = format_named(name) if name else by_extension(path) if path else None
    if kind and not kind.holds:
        written = ", ".join(entry.name for entry in FORMATS.values() if entry.holds)
        raise InputError(f"the format {kind.name} is only read; the formats written are {written}")
    return kind


def chunks(problem: Problem, header: Header, kind: Format | None) -> Iterator[bytes]:
    """Return the file's bytes; with no format given, in the problem's usual one."""
    # The header says which problem is asked of a graph, so to the writers covers are no feature.
    features = features_of(problem) - {CYCLE_COVERS}
    if isinstance(problem, Weighted) and not features:
        features.add(WEIGHTS)
    fitting = [entry for entry in FORMATS.values() if entry.can_hold(plain(problem), features)]
    if kind and kind.name == "dimacs" and FORMATS["cnf"] in fitting:
        kind = FORMATS["cnf"]
    if not fitting or (kind and kind not in fitting):
        raise _refusal(problem, features, kind, fitting)
    kind = kind or fitting[0]
    own = {"problem": _question(problem, kind)}
    if isinstance(problem, Vertices) and kind.name != "rdx":
        polytope = problem.polytope
        if polytope.theorem or polytope.assumed_zero_one:
            own["zero-one"] = f"{digest(polytope)} {polytope.theorem or 'assumed'}"
    return kind.write(problem, {**own, **header})


def _refusal(problem: Problem, features: set[str], kind: Format | None, fitting: list[Format]) -> InputError:
    """Return the error for a problem that the format cannot hold, with the formats that can."""
    what = f"{problem.node} with {features_text(features)}" if features else problem.node
    cause = f"the format {kind.name} cannot hold {what}" if kind else f"no format can hold {what}"
    if not fitting:
        return InputError(cause, hint="choose another {to}")
    names = " or ".join(entry.name for entry in fitting)
    return InputError(cause, hint=f"use {names}, or choose another {{to}}")


def _question(problem: Problem, kind: Format) -> str:
    """Return the problem's question with its arguments, for the header of a file of this format."""
    names: list[str] = []
    if isinstance(problem, PathProblem):
        from reducer.formats.graphs.graphml import written_names

        names = written_names(problem.graph) if kind.has_names else numbered(problem.graph.order)
    rest = arguments(problem, names) if isinstance(problem, GraphProblem) else []
    return problem.question + (f"({', '.join(rest)})" if rest else "")
