"""Independent sets: a value of 1 for each chosen vertex."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from reducer.problems.base import Solution
from reducer.problems.graph import Graph, GraphProblem, Sides
from reducer.problems.linear import LinearProblem, Row


class IndependentSets(GraphProblem, LinearProblem):
    """Sets of vertices with no edge inside."""

    node = question = "independent_sets"
    _parallel_edges_matter = False

    @property
    def names(self) -> Sequence[str]:
        return self.graph.vertex_names

    @property
    def dimension(self) -> int:
        return self.graph.order

    @cached_property
    def rows(self) -> Sequence[Row]:
        return [Row((u, v), (1, 1), None, 1) for u, v in self.graph.pairs]

    def is_solution(self, values: Solution) -> bool:
        return self._within_domains(values) and not any(values[u] and values[v] for u, v in self.graph.pairs)

    def _admits(self, prefix: Sequence[int]) -> bool:
        last = len(prefix) - 1
        return not prefix[last] or not any(prefix[v] for v in self.graph.neighbors[last] if v < last)


class BipartiteIndependentSets(IndependentSets):
    """#BIS: the independent sets of a graph with two given sides."""

    node = "bis"
    sides: Sides

    def __init__(self, graph: Graph, sides: Sides) -> None:
        super().__init__(graph)
        self.sides = sides
