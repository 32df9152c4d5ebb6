"""Covers of a graph's vertices by paths, odd cycles and doubled edges."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from reducer.errors import InputError
from reducer.problems.base import Solution, number_bytes
from reducer.problems.graph import Graph
from reducer.problems.matchings import EdgeProblem


class CycleCoverProblem(EdgeProblem):
    """Edge values that sum to 2 at each vertex, where the edges of value 1 form odd cycles."""

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return 2, 2

    def is_solution(self, values: Solution) -> bool:
        return super().is_solution(values) and all(
            size % 2 for size in _component_sizes(self.graph, values) if size > 1
        )


class OddCycleCovers(CycleCoverProblem):
    """Disjoint odd cycles that cover every vertex."""

    node = question = "odd_cycle_covers"


class P2MCovers(CycleCoverProblem):
    """Disjoint odd cycles (value 1) and edges (value 2) that cover every vertex."""

    node = "p2m"
    question = "p2m_covers"

    def _domain(self, position: int) -> Iterable[int]:
        return (0, 1, 2)


class HamiltonianPaths(EdgeProblem):
    """Paths through every vertex, between two vertices given by name."""

    node = question = "hamiltonian_paths"

    def __init__(self, graph: Graph | Any, s: object, t: object) -> None:
        super().__init__(graph)
        nodes = [] if isinstance(graph, Graph) else list(graph)
        self.ends = tuple(nodes.index(end) if end in nodes else self.graph.vertex(str(end)) for end in (s, t))
        if self.ends[0] == self.ends[1]:
            raise InputError(f"both ends of the path are vertex {s}; give two different vertices")

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return (1, 1) if vertex in self.ends else (2, 2)

    def is_solution(self, values: Solution) -> bool:
        return super().is_solution(values) and len(_component_sizes(self.graph, values)) == 1

    def _content(self) -> Iterator[bytes]:
        yield from super()._content()
        yield number_bytes(self.ends)


def _component_sizes(graph: Graph, values: Solution) -> list[int]:
    """The numbers of vertices in the components that the edges of value 1 form."""
    unseen = set(range(graph.order))
    sizes = []
    while unseen:
        component = [unseen.pop()]
        for vertex in component:
            for edge, other in zip(graph.incident[vertex], graph.neighbors[vertex], strict=True):
                if values[edge] == 1 and other in unseen:
                    unseen.remove(other)
                    component.append(other)
        sizes.append(len(component))
    return sizes
