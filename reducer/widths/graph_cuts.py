"""Estimate the states that a condition of connectivity needs along a variable order, and find a good order.

A node is open from its first edge or mark to its last. Widths are in quarter bits, as in `cuts`.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reducer.limits import check_time
from reducer.problems import Connectivity, Indices, Row
from reducer.widths import tuning
from reducer.widths.cuts import cost_of
from reducer.widths.layouts import layouts


class GraphCuts:
    """A condition among so many variables, to be costed in any order. `is_path` holds for a cycle too."""

    def __init__(self, condition: Connectivity, variable_count: int, is_path: bool) -> None:
        self._count, self._nodes, self._is_path = variable_count, condition.nodes, is_path
        self._edges = np.array(condition.ends, dtype=np.int64).reshape(-1, 3)
        edges = {variable for variable, _, _ in condition.ends}
        # An edge that marks its own end opens nothing more.
        marks = [(variable, node) for variable, node in condition.live_marks if variable not in edges]
        self._marks = np.array(marks, dtype=np.int64).reshape(-1, 2)
        # Each variable with each node that it concerns.
        self._concerns = np.concatenate([self._edges[:, [0, 1]], self._edges[:, [0, 2]], self._marks])
        mark_of = {node: variable for variable, node in marks}
        # For each edge whose ends have marks of their own, the variables of all three.
        self._induced = {
            edge: {edge, mark_of[u], mark_of[v]} for edge, u, v in condition.ends if {u, v} <= mark_of.keys()
        }

    def stand_in_rows(self) -> list[Row]:
        """Return a row for each node, which is open when the node is, and has about three states."""
        variables_at: dict[int, dict[int, None]] = {}
        for variable, node in self._concerns.tolist():
            variables_at.setdefault(node, {})[variable] = None
        return [Row(tuple(own), (1,) * len(own), None, min(2, len(own) - 1)) for own in variables_at.values()]

    def induces_an_edge(self, row: Row) -> bool:
        """Return whether the row reads only an edge and the marks of its ends."""
        return any(self._induced[v].issuperset(row.variables) for v in row.variables if v in self._induced)

    def widths(self, order: Indices) -> Indices:
        """Return the width after each place of an order of all the variables."""
        place_of = np.empty(self._count, dtype=np.int64)
        place_of[order] = np.arange(self._count)
        variables, nodes = self._concerns.T
        sorting = np.lexsort((place_of[variables], nodes))
        places = place_of[variables][sorting]
        # The places of each node that has any are now a run, from its start to its stop.
        present, starts, lengths = np.unique(nodes[sorting], return_index=True, return_counts=True)
        stops = starts + lengths - 1
        open_nodes = self._covering(places[starts], places[stops])
        if self._is_path:
            # With one edge taken a node cannot be full yet, and with one edge left it may as well be.
            inner = lengths > 3
            may_be_anything = self._covering(places[starts[inner] + 1], places[stops[inner] - 1])
            return tuning.PATH_NODE_WIDTH * open_nodes + tuning.PATH_INNER_NODE_WIDTH * may_be_anything
        if not self._induced:
            return tuning.NODE_WIDTH * open_nodes
        # Two chosen neighbours are always joined, which saves states while both are open.
        last = np.zeros(self._nodes, dtype=np.int64)
        last[present] = places[stops]
        edge, u, v = self._edges.T
        open_edges = self._covering(place_of[edge], np.minimum(last[u], last[v]))
        lone_nodes: Indices = (open_nodes - open_edges).clip(0)
        return tuning.INDUCED_NODE_WIDTH * open_nodes + tuning.LONE_NODE_WIDTH * lone_nodes

    def _covering(self, starts: Indices, stops: Indices) -> Indices:
        """Return how many of the ranges cover each place."""
        return np.cumsum(
            np.bincount(starts, minlength=self._count) - np.bincount(stops, minlength=self._count)
        )

    def node_by_node(self, rows: Sequence[Row]) -> Indices:
        """Return an order in which each node comes with its marks, and then its edges to earlier nodes.

        The nodes are in the best of several layouts. Another variable follows those that share a row with it.
        """
        around: list[set[int]] = [set() for _ in range(self._nodes)]
        for _, u, v in self._edges.tolist():
            around[u].add(v)
            around[v].add(u)
        lines = [list(range(self._nodes)), *layouts([sorted(others) for others in around])]
        candidates = [self._turns(nodes) for line in lines for nodes in (line, line[::-1])]
        best = min(candidates, key=lambda turns: cost_of(self.widths(np.argsort(turns, kind="stable"))))
        turns, never = best.tolist(), self._nodes * (self._nodes + 1)
        for row in sorted(rows, key=lambda row: len(row.variables)):
            last = max((turns[v] for v in row.variables if turns[v] < never), default=never)
            for variable in row.variables:
                if turns[variable] == never:
                    turns[variable] = last
        return np.argsort(turns, kind="stable")

    def _turns(self, nodes: Sequence[int]) -> Indices:
        """Return a number by which to sort each variable, if the nodes come in this order."""
        check_time()
        place, step = np.argsort(nodes), self._nodes + 1
        turns = np.full(self._count, self._nodes * step)
        turns[self._marks[:, 0]] = place[self._marks[:, 1]] * step
        ends = place[self._edges[:, 1:]]
        turns[self._edges[:, 0]] = ends.max(axis=1) * step + ends.min(axis=1) + 1
        return turns
