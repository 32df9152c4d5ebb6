"""Hamiltonian s-t paths of a bipartite graph as odd cycle covers. Parsimonious.

Join s to t by a new path that closes odd cycles: through one new vertex if they are on opposite sides, and
through two if not. Every odd cycle uses it, so a cover is a single cycle: it and a Hamiltonian path.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from reducer.problems import Graph, HamiltonianPaths, OddCycleCovers
from reducer.problems.bipartite import sides_of
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import first


@reduction(HamiltonianPaths, OddCycleCovers)
def paths_to_cycle_covers(problem: HamiltonianPaths, options: Options) -> Reduced:
    """Close the path to the only kind of odd cycle that the new graph has.

    Paper: Theorem 3.
    """
    graph, sides, (s, t) = problem.graph, sides_of(problem), problem.ends
    added = range(graph.order, graph.order + (2 if sides[s] == sides[t] else 1))
    edges = np.vstack([graph.edges, list(pairwise([s, *added, t]))])
    return Reduced(OddCycleCovers(Graph.of(added.stop, edges)), first(len(graph.edges)))
