"""Chosen edges that join some nodes of a graph, and chosen nodes that induce a connected graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reducer.constraints.graph_conditions import (
    EdgeCondition,
    GraphCondition,
    Subgraph,
    nonzero_flags,
    pairs_of,
)
from reducer.disjoint_sets import DisjointSets
from reducer.errors import InputError
from reducer.polyhedra.normal_form import FALSE_ROW
from reducer.problems import Connectivity, Graph, Row
from reducer.problems.expressions import Expression
from reducer.translation.forms import Form
from reducer.translation.translation import Translation


class Connected(EdgeCondition):
    """The chosen edges join all the terminals, given by their numbers, or else all nodes.

    A graph without nodes is not connected, but an empty list of terminals is.
    """

    kind = "connected"

    def __init__(
        self, graph: Graph, chosen: Iterable[Expression], terminals: Iterable[int] | None = None
    ) -> None:
        super().__init__(graph, chosen)
        self.terminals = None if terminals is None else frozenset(terminals)

    @property
    def parameters(self) -> tuple[object, ...]:
        return *super().parameters, "all" if self.terminals is None else tuple(sorted(self.terminals))

    def holds(self, operands: Sequence[int]) -> bool:
        if self.terminals is None:
            return _components(range(self.order), self.chosen_pairs(operands)) == 1
        return _components(self.terminals, self.chosen_pairs(operands)) <= 1

    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        rows = [FALSE_ROW] if self.terminals is None and not self.order else []
        connectivity = Connectivity(self.order, self.ends, True, False, terminals=self.terminals)
        return Subgraph(nonzero_flags(translation, operands), rows, connectivity)


class ConnectedNodes(GraphCondition):
    """The nodes whose operands are not 0, at least one, induce a connected graph."""

    kind = "connected_nodes"

    def __init__(self, graph: Graph, chosen: Iterable[Expression]) -> None:
        self.operands, self.pairs = tuple(chosen), pairs_of(graph)
        if len(self.operands) != graph.order:
            raise InputError(f"connected needs {graph.order:,} terms, one for each vertex of the graph")

    @property
    def parameters(self) -> tuple[object, ...]:
        return self.pairs

    @property
    def most_values(self) -> int:
        return 0

    def holds(self, operands: Sequence[int]) -> bool:
        chosen = [node for node, value in enumerate(operands) if value]
        return _components(chosen, [(u, v) for u, v in self.pairs if operands[u] and operands[v]]) == 1

    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        order, chosen = len(operands), nonzero_flags(translation, operands)
        induced = [translation.all_of([chosen[u], chosen[v]]) for u, v in self.pairs]
        ends = tuple((place, u, v) for place, (u, v) in enumerate(self.pairs, order))
        marks = tuple((node, node) for node in range(order))
        connectivity = Connectivity(order, ends, True, False, terminals=frozenset(), marks=marks)
        return Subgraph([*chosen, *induced], [Row(tuple(range(order)), (1,) * order, 1, None)], connectivity)


def _components(nodes: Iterable[int], edges: Iterable[tuple[int, int]]) -> int:
    """Return how many of the components that the edges make have one of the nodes."""
    joined = DisjointSets()
    for u, v in edges:
        joined.join(u, v)
    return len(set(map(joined.find, nodes)))
