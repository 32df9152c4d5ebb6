"""Compiling is finding a route and writing its last problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reducer.counters.answer import Answer
from reducer.errors import InputError
from reducer.execution.forking import on_another_core
from reducer.execution.output import write_file
from reducer.formats import writing
from reducer.formats.catalog import Format
from reducer.numerals import exact_number
from reducer.operations.chains import Via, compiled_chain, compiling_options, facts
from reducer.problems import (
    GraphProblem,
    IntegerPoints,
    Models,
    Points,
    Problem,
    Solution,
    Vertices,
    Weighted,
)
from reducer.problems.base import size_text
from reducer.problems.hull import HullProblem
from reducer.problems.lattice import LatticePoints
from reducer.problems.objectives import optimum_report
from reducer.problems.weighted import measure_of, plain
from reducer.reductions import Chain, Law, Options
from reducer.version import __version__

# Variables and rows. From here on the source's fingerprint takes several times as long as a fork, so it is
# computed on another core during the reductions.
_SIZE_TO_HASH_APART = 10_000


@dataclass(frozen=True, repr=False)
class Compiled:
    """A source, the problem that it was reduced to, and the way back."""

    _chain: Chain
    _options: Options

    @property
    def source(self) -> Problem:
        return self._chain.source

    @property
    def target(self) -> Problem:
        return self._chain.target

    @property
    def route(self) -> list[str]:
        return self._chain.route

    @property
    def law(self) -> Law:
        return self._chain.law

    def __repr__(self) -> str:
        return f"<Compiled {' -> '.join(self.route)}: {size_text(self.target.size())}; {self.law.brief}>"

    def _repr_html_(self) -> str:
        """Return the steps as a table, with a picture if they are small, for a notebook."""
        from reducer.display import html_picture, html_table
        from reducer.drawing.notebooks import notebook_picture

        steps = [
            (
                step.reduction.name,
                step.target.node,
                size_text(step.target.size()),
                step.law.brief,
                step.reduction.statement,
            )
            for step in self._chain.steps
        ]
        first = ("", self.source.node, size_text(self.source.size()), "", "")
        table = html_table(
            self.law.brief, ("reduction", "problem", "size", "law", "in the paper"), [first, *steps]
        )
        return table + html_picture(notebook_picture(self.source, self._chain.steps))

    def decode(self, count: Any) -> Any:
        """Return the source's count, given the target's."""
        if isinstance(self.source, Weighted):
            return exact_number(count)
        return self.law.decode(Answer(exact_number(count), "the count given").exact_count(None))

    def lift(self, solution: Sequence[int]) -> Solution | None:
        """Return the source's solution for one of the target's; None in the remainder of an inexact law."""
        if not self.target.is_solution(tuple(solution)):
            raise InputError(
                f"these values are no solution of the target, which has {self.target.dimension:,}"
            )
        return self._chain.lift(tuple(solution))

    def write(self, path: str | Path, format: str | None = None) -> None:
        """Write the target in the format named, or else that of the extension, or else its usual one."""
        kind = writing.requested_format(format, path)
        write_file(path, file_chunks(self._chain, self._options, kind))

    def to_pysat(self) -> Any:
        """Return the target as a PySAT formula. Raises InputError unless it is a plain formula."""
        if isinstance(self.target, Weighted):
            raise InputError(
                "a PySAT formula holds no weights or projection; write a file, or compile .problem"
            )
        if not isinstance(self.target, Models):
            raise InputError(f"the target is {self.target.node}, not a formula; compile to sat or 1p1n")
        return self.target.formula.to_pysat()

    def to_networkx(self) -> Any:
        """Return the target's graph with its names. With two sides, nodes have the attribute `bipartite`."""
        if not isinstance(self.target, GraphProblem):
            raise InputError(
                f"the target is {self.target.node}, not a graph; compile to bis, permanent or p2m"
            )
        graph = self.target.graph.to_networkx()
        if self.target.sides is not None:
            for node, side in zip(graph, self.target.sides.tolist(), strict=True):
                graph.nodes[node]["bipartite"] = int(side)
        return graph

    def to_numpy(self) -> tuple[Any, Any]:
        """Return integer arrays A and b of the target's inequalities A x <= b."""
        if not isinstance(self.target, Vertices | Points):
            raise InputError(
                f"the target is {self.target.node}, not a polytope; compile to polytope or points"
            )
        from reducer.formats.systems.arrays import to_arrays

        return to_arrays(self.target.polytope)


def compile(
    problem: Problem,
    to: str = "sat",
    via: Via = None,
    *,
    encoding: str = "auto",
    hexagons: int | None = None,
    shuffle: int | None = None,
) -> Compiled:
    """Reduce the problem to the node `to`, by way of the nodes `via`."""
    options = compiling_options(via, encoding=encoding, hexagons=hexagons)
    return Compiled(compiled_chain(problem, to, via, options, shuffle), options)


def compile_to_file(
    problem: Problem,
    path: str,
    to: str | None,
    via: Via,
    format: str | None,
    shuffle: int | None,
    **choices: Any,
) -> Chain:
    """Reduce the problem, write the target to the path, and return the chain.

    With no `to`, the file's format decides the target.
    """
    options, kind = compiling_options(via, **choices), writing.requested_format(format, path)
    is_large = sum(problem.size().values()) >= _SIZE_TO_HASH_APART
    with on_another_core(lambda: problem.fingerprint, is_large) as fingerprint:
        chain = compiled_chain(problem, to or _default_target(problem, via, kind), via, options, shuffle)
        problem.fingerprint = fingerprint()
    write_file(path, file_chunks(chain, options, kind))
    return chain


def _default_target(problem: Problem, via: Via, kind: Format | None) -> str:
    """Return the target where none is named: a formula, unless the output's format cannot hold one."""
    if kind is None or Models in kind.holds:
        return "sat"
    if via:
        return via if isinstance(via, str) else via[-1]
    if isinstance(plain(problem), HullProblem | LatticePoints):
        # No format holds these as they are, so they are written by their rows.
        by_rows = Vertices if problem.question == "vertices" else IntegerPoints
        return by_rows.node if issubclass(by_rows, kind.holds) else "points"
    if isinstance(plain(problem), kind.holds) or kind.name == "rdx":
        return problem.node
    return {"ine": "polytope", "lp": "points", "opb": "points"}.get(kind.name, "sat")


def provenance(chain: Chain, options: Options) -> dict[str, str]:
    """Return a written file's header. It has no path or time, so the same input gives the same bytes."""
    return {
        "reducer-version": __version__,
        "source": f"{chain.source.question}; {size_text(chain.source.size())}",
        "source-sha256": chain.source.fingerprint,
        **{key: value or "none" for key, value in optimum_report(chain.source).items()},
        "route": " -> ".join(chain.route),
        "reductions": " ".join(step.reduction.name for step in chain.steps) or "none",
        "encoding": options.encoding,
        "law": str(chain.law),
        "target-variables": str(chain.target.dimension),
        **({"measure": measure_of(chain.target).track} if isinstance(chain.target, Weighted) else {}),
        **facts(chain),
    }


def file_chunks(chain: Chain, options: Options, kind: Format | None = None) -> Iterator[bytes]:
    return writing.chunks(chain.target, provenance(chain, options), kind)
