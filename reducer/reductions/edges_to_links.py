"""Trees, forests, connected subgraphs, and Hamiltonian cycles and paths, as degree rows and connectivity.

The reduction is parsimonious.
"""

from __future__ import annotations

from reducer.polyhedra.normal_form import FALSE_ROW
from reducer.problems import Bits, Connectivity, ConnectivityProblem, Row
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import same


@reduction(ConnectivityProblem, Bits, cost=1)
def edges_to_links(problem: ConnectivityProblem, options: Options) -> Reduced:
    """A bit for each edge, and a row for each vertex whose degree is bounded."""
    graph = problem.graph
    ranges = [problem.degree_range(vertex) for vertex in range(graph.order)]
    rows = [
        Row(edges, (1,) * len(edges), *bounds)
        for edges, bounds in zip(graph.incident, ranges, strict=True)
        if bounds != (0, None)
    ]
    if problem.connected and not graph.order:
        # A graph without vertices has no component, so it is not connected.
        rows.append(FALSE_ROW)
    ends = tuple((edge, u, v) for edge, (u, v) in enumerate(graph.pairs))
    most = max((most for _, most in ranges if most), default=None)
    return Reduced(
        Bits(
            problem.names, rows, [Connectivity(graph.order, ends, problem.connected, problem.acyclic, most)]
        ),
        same,
    )
