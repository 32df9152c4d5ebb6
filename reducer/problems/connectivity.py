"""A condition on the graph that some variables choose: it is connected, or has no cycle, or both."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reducer.disjoint_sets import DisjointSets


@dataclass(frozen=True)
class Connectivity:
    """The edges whose variables are 1 must connect all the nodes, or have no cycle, or both."""

    nodes: int
    ends: tuple[tuple[int, int, int], ...]
    """Each edge as its 0/1 variable, and the two different nodes that it joins. No variable repeats."""
    connected: bool
    acyclic: bool
    most_degree: int | None = None
    """A limit on the degrees that the rows set already. It lets a counter forget a node that is full."""

    @property
    def variables(self) -> tuple[int, ...]:
        """The variables that it reads, each once."""
        return tuple(variable for variable, _, _ in self.ends)

    def hold(self, values: Sequence[int]) -> bool:
        """Return whether the edges whose variables are 1 meet the condition."""
        chosen = [(u, v) for variable, u, v in self.ends if values[variable]]
        joined = DisjointSets()
        forest_edges = sum(joined.join(u, v) for u, v in chosen)
        if self.acyclic and forest_edges < len(chosen):
            return False
        return not self.connected or forest_edges >= self.nodes - 1

    def renamed(self, place: Sequence[int] | Mapping[int, int]) -> Connectivity:
        """Return the same condition, with each variable v numbered place[v]."""
        ends = tuple((place[variable], u, v) for variable, u, v in self.ends)
        return Connectivity(self.nodes, ends, self.connected, self.acyclic, self.most_degree)

    def content(self) -> bytes:
        """Return the bytes that stand for it in a fingerprint. Compiled files fix their spelling."""
        return (
            f"Links(nodes={self.nodes}, ends={self.ends}, connected={self.connected}, "
            f"acyclic={self.acyclic}, most_degree={self.most_degree})"
        ).encode()
