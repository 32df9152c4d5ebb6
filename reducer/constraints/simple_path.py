"""Chosen edges of a graph that are one simple path between two nodes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reducer.constraints.graph_conditions import EdgeCondition, Subgraph, nonzero_flags
from reducer.errors import InputError
from reducer.problems import Connectivity, Graph
from reducer.problems.connectivity import path_degree_rows
from reducer.problems.expressions import Expression
from reducer.translation.forms import Form
from reducer.translation.translation import Translation


class SimplePath(EdgeCondition):
    """The chosen edges are a path from node number s to node number t that visits no node twice."""

    kind = "simple_path"

    def __init__(self, graph: Graph, chosen: Iterable[Expression], s: int, t: int) -> None:
        super().__init__(graph, chosen)
        if s == t:
            raise InputError(f"both ends of the path are vertex {graph.name(s)}; give two different vertices")
        self.s, self.t, self._incident = s, t, graph.incident

    @property
    def parameters(self) -> tuple[object, ...]:
        return *super().parameters, self.s, self.t

    def holds(self, operands: Sequence[int]) -> bool:
        neighbours: list[set[int]] = [set() for _ in range(self.order)]
        for u, v in self.chosen_pairs(operands):
            neighbours[u].add(v)
            neighbours[v].add(u)
        # Walk from s, and use up each edge. There must be one way on at each node, and no edge left at t.
        node = self.s
        while node != self.t and len(neighbours[node]) == 1:
            following = neighbours[node].pop()
            neighbours[following].remove(node)
            node = following
        return node == self.t and not any(neighbours)

    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        # With these degrees the edges are a path from s to t and some cycles.
        rows = path_degree_rows(self._incident, (self.s, self.t))
        connectivity = Connectivity(self.order, self.ends, connected=False, acyclic=True, most_degree=2)
        return Subgraph(nonzero_flags(translation, operands), rows, connectivity)
