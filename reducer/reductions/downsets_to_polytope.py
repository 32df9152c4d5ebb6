"""The order polytope of a poset, as a transposed network. Parsimonious.

The tree is a star with an arc to each element, so an arc between two elements is the row x_head - x_tail.
"""

from __future__ import annotations

from reducer.limits import check_terms
from reducer.problems import Downsets, Network, TransposedVertices
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import same


@reduction(Downsets, TransposedVertices)
def downsets_to_polytope(problem: Downsets, options: Options) -> Reduced:
    """The order polytope: x_larger <= x_smaller in the unit cube."""
    poset = problem.poset
    check_terms(poset.order + 2 * len(poset.relations), "terms")
    tree = [(poset.order, element) for element in range(poset.order)]
    arcs = [(smaller, larger) for smaller, larger in poset.relations.tolist()]
    return Reduced(TransposedVertices(Network(tree, arcs), [(None, 0)] * len(arcs), problem.names), same)
