"""A condition on the graph that some variables choose: it joins its terminals, or has no cycle, or both."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from reducer.disjoint_sets import DisjointSets
from reducer.limits import check_terms
from reducer.problems.linear import Row


@dataclass(frozen=True)
class Connectivity:
    """The edges whose variables are 1 must connect all the terminals, or have no cycle, or both.

    A terminal is a node that must be joined to every other terminal. By default all nodes are terminals.
    """

    nodes: int
    ends: tuple[tuple[int, int, int], ...]
    """Each edge as its 0/1 variable, and the two different nodes that it joins. No variable repeats."""
    connected: bool
    acyclic: bool
    most_degree: int | None = None
    """A limit on the degrees that the rows set already. It tells a counter that the edges form paths."""
    terminals: frozenset[int] | None = None
    """The nodes that are terminals in every solution. None stands for all nodes."""
    marks: tuple[tuple[int, int], ...] = ()
    """Each mark is a 0/1 variable and a node, which is a terminal too if the variable is 1.

    If each edge marks one of its ends, the chosen edges must hang together, and other nodes do not matter.
    If each node has a variable that marks it, and an edge is chosen just when both of its ends are marked,
    the marked nodes must induce a connected graph.
    """

    @property
    def variables(self) -> tuple[int, ...]:
        """The variables that it reads, each once."""
        return tuple(dict.fromkeys(variable for variable, *_ in (*self.ends, *self.marks)))

    @property
    def fixed_terminals(self) -> frozenset[int]:
        """The nodes that must be joined, whatever the marks are."""
        if not self.connected:
            return frozenset()
        return frozenset(range(self.nodes)) if self.terminals is None else self.terminals

    @property
    def live_marks(self) -> tuple[tuple[int, int], ...]:
        """The marks that can make a difference."""
        fixed = self.fixed_terminals
        return tuple(mark for mark in self.marks if self.connected and mark[1] not in fixed)

    def hold(self, values: Sequence[int]) -> bool:
        """Return whether the values of the variables meet the condition."""
        chosen = [(u, v) for variable, u, v in self.ends if values[variable]]
        joined = DisjointSets()
        forest_edges = sum(joined.join(u, v) for u, v in chosen)
        if self.acyclic and forest_edges < len(chosen):
            return False
        terminals = list(range(self.nodes) if self.terminals is None else self.terminals)
        terminals += [node for variable, node in self.marks if values[variable]]
        return not self.connected or len(set(map(joined.find, terminals))) <= 1

    def renamed(self, place: Sequence[int] | Mapping[int, int]) -> Connectivity:
        """Return the same condition, with each variable v numbered place[v]."""
        ends = tuple((place[variable], u, v) for variable, u, v in self.ends)
        marks = tuple((place[variable], node) for variable, node in self.marks)
        return replace(self, ends=ends, marks=marks)

    def content(self) -> bytes:
        """Return the bytes that stand for it in a fingerprint. Compiled files fix their spelling."""
        text = (
            f"Links(nodes={self.nodes}, ends={self.ends}, connected={self.connected}, "
            f"acyclic={self.acyclic}, most_degree={self.most_degree})"
        )
        if self.terminals is not None:
            text += f" terminals={sorted(self.terminals)}"
        if self.marks:
            text += f" marks={self.marks}"
        return text.encode()


def path_degree_rows(incident: Sequence[tuple[int, ...]], ends: Collection[int]) -> list[Row]:
    """Return rows that give the ends one chosen edge each, and every other node none or two.

    `incident` has the variables of each node's edges.
    """
    check_terms(sum(len(edges) ** 2 for edges in incident), "terms for the degrees of a path or a cycle")
    rows = []
    for node, edges in enumerate(incident):
        ones = (1,) * len(edges)
        if node in ends:
            rows.append(Row(edges, ones, 1, 1))
            continue
        if len(edges) > 2:
            rows.append(Row(edges, ones, None, 2))
        # An edge that leads in needs another that leads out.
        rows += [Row(edges, (*ones[:at], -1, *ones[at + 1 :]), 0, None) for at in range(len(edges))]
    return rows
