"""Spanning trees, forests, and Hamiltonian cycles and paths, as degree rows and links. Parsimonious."""

from __future__ import annotations

from reducer.problems import Bits, LinkedProblem, Links, Row
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import same


@reduction(LinkedProblem, Bits, cost=1)
def edges_to_links(problem: LinkedProblem, options: Options) -> Reduced:
    """A link for each edge, and a row for each vertex whose degree is bounded."""
    graph = problem.graph
    ranges = [problem.degree_range(vertex) for vertex in range(graph.order)]
    rows = [
        Row(edges, (1,) * len(edges), *bounds)
        for edges, bounds in zip(graph.incident, ranges, strict=True)
        if bounds != (0, None)
    ]
    rows += [Row((), (), 1, None)] * (problem.connected and not graph.order)
    ends = tuple((edge, u, v) for edge, (u, v) in enumerate(graph.pairs))
    most = max((most for _, most in ranges if most), default=None)
    return Reduced(
        Bits(problem.names, rows, Links(graph.order, ends, problem.connected, problem.acyclic, most)), same
    )
