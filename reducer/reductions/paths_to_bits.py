"""Simple paths and cycles, as degree rows and connectivity. The reduction is parsimonious.

Let the two ends of a path have one chosen edge each, and every other vertex none or two. The chosen edges are
then a path between the ends, if there are ends, and some disjoint cycles. So a path is such a set without a
cycle, and a cycle is such a set that is not empty and whose edges hang together.
"""

from __future__ import annotations

from reducer.problems import Bits, Connectivity, PathOrCycle, Row
from reducer.problems.connectivity import path_degree_rows
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import same


@reduction(PathOrCycle, Bits, cost=1)
def paths_to_bits(problem: PathOrCycle, options: Options) -> Reduced:
    """A bit for each edge, rows that leave no dead end, and connectivity that allows no further cycle."""
    graph, count = problem.graph, problem.dimension
    rows = path_degree_rows(graph.incident, problem.ends)
    edges = tuple((edge, u, v) for edge, (u, v) in enumerate(graph.pairs))
    if problem.ends:
        condition = Connectivity(graph.order, edges, connected=False, acyclic=True, most_degree=2)
    else:
        rows.append(Row(tuple(range(count)), (1,) * count, 1, None))
        marks = tuple((edge, u) for edge, u, _ in edges)
        condition = Connectivity(graph.order, edges, True, False, 2, terminals=frozenset(), marks=marks)
    return Reduced(Bits(problem.names, rows, [condition]), same)
