"""Edge sets that are connected or have no cycle: a value of 1 for each chosen edge."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, ClassVar

from reducer.errors import InputError
from reducer.problems.base import Solution, number_bytes
from reducer.problems.covers import component_sizes
from reducer.problems.graph import Graph
from reducer.problems.matchings import EdgeProblem


class ConnectivityProblem(EdgeProblem):
    """Edge sets that connect all vertices, or have no cycle, or both, with degrees in a range."""

    connected: ClassVar[bool] = True
    acyclic: ClassVar[bool] = False

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return 0, None

    def is_solution(self, values: Solution) -> bool:
        if not super().is_solution(values):
            return False
        parts = len(component_sizes(self.graph, values))
        return (parts == 1 or not self.connected) and (
            sum(values) == self.graph.order - parts or not self.acyclic
        )


class SpanningTrees(ConnectivityProblem):
    """Trees through every vertex."""

    node = question = "spanning_trees"
    acyclic = True


class Forests(ConnectivityProblem):
    """Edge sets without a cycle."""

    node = question = "forests"
    connected, acyclic = False, True


class HamiltonianCycles(ConnectivityProblem):
    """Cycles through every vertex, each as its set of edges."""

    node = question = "hamiltonian_cycles"

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return 2, 2


class ConnectedSubgraphs(ConnectivityProblem):
    """Edge sets that join all vertices."""

    node = question = "connected_subgraphs"


class PathProblem(EdgeProblem):
    """Paths between two vertices given by name."""

    ends: tuple[int, ...]

    def __init__(self, graph: Graph | Any, s: object, t: object) -> None:
        super().__init__(graph)
        nodes = [] if isinstance(graph, Graph) else list(graph)
        self.ends = tuple(nodes.index(end) if end in nodes else self.graph.vertex(str(end)) for end in (s, t))
        if self.ends[0] == self.ends[1]:
            raise InputError(f"both ends of the path are vertex {s}; give two different vertices")

    def _content(self) -> Iterator[bytes]:
        yield from super()._content()
        yield number_bytes(self.ends)


class HamiltonianPaths(PathProblem, ConnectivityProblem):
    """Paths through every vertex, between two vertices given by name."""

    node = question = "hamiltonian_paths"

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return (1, 1) if vertex in self.ends else (2, 2)


class PathOrCycle(EdgeProblem):
    """The edges of one simple path between the two `ends`, or of one simple cycle if there are no ends."""

    ends: tuple[int, ...]

    def degree_range(self, vertex: int) -> tuple[int, int | None]:
        return (1, 1) if vertex in self.ends else (0, 2)

    def is_solution(self, values: Solution) -> bool:
        if not super().is_solution(values):
            return False
        # They are one component. A path has one vertex more than edges, and a cycle has as many.
        pieces = [size for size in component_sizes(self.graph, values) if size > 1]
        return pieces == [sum(values) + (1 if self.ends else 0)]


class Paths(PathProblem, PathOrCycle):
    """Simple paths between two vertices given by name, each as its set of edges."""

    node = question = "paths"


class Cycles(PathOrCycle):
    """Simple cycles, each as its set of edges."""

    node = question = "cycles"
    ends = ()
