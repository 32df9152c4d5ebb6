"""Chosen edges of a graph that have no cycle."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.graph_conditions import EdgeCondition, Subgraph, nonzero_flags
from reducer.disjoint_sets import DisjointSets
from reducer.problems import Connectivity
from reducer.translation.forms import Form
from reducer.translation.translation import Translation


class Acyclic(EdgeCondition):
    """The chosen edges are a forest."""

    kind = "acyclic"

    def holds(self, operands: Sequence[int]) -> bool:
        joined = DisjointSets()
        return all(joined.join(u, v) for u, v in self.chosen_pairs(operands))

    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        connectivity = Connectivity(self.order, self.ends, connected=False, acyclic=True)
        return Subgraph(nonzero_flags(translation, operands), [], connectivity)
