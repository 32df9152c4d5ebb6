"""The states of chosen edges that must form one path, or one cycle.

The edges so far form paths, and all that matters of a path is where its ends are. Each open node has a slot,
whose cell holds its mate: the slot at the other end of its path. A node that no edge has touched is its own
mate. Two more values say that a node is full, and that its path leads out to an end of the whole path. Those
two ends start so, as if an edge outside the graph joined them.

This keeps the degrees too, so it needs fewer bits and fewer states than rows beside `partitions` would.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reducer.counters.exact.frontier.cells import Cells, FreeBits, Mask
from reducer.counters.exact.frontier.loop import Keys, Places
from reducer.counters.exact.frontier.slots import assign_slots
from reducer.counters.paths import PathShape


class _End(NamedTuple):
    """One end of an edge."""

    slot: int
    opens_path_end: bool
    is_required: bool
    edges_left: int
    """How many of the node's edges come after this one."""


class Mates:
    """A `Tracker` for a path or a cycle, with the variables in this order."""

    def __init__(self, shape: PathShape, order: Sequence[int], free: FreeBits) -> None:
        nodes_of = {variable: (u, v) for variable, u, v in shape.edges}
        nodes_at = {place: nodes_of[variable] for place, variable in enumerate(order) if variable in nodes_of}
        assigned, slots = assign_slots(list(nodes_at.values()))
        edges_left = Counter(node for nodes in nodes_at.values() for node in nodes)
        unopened = set(edges_left)
        self._ends: dict[int, list[_End]] = {}
        # The place that opens the last node which the path or cycle must visit.
        self._last_required = -1
        # For each place, a bit for each slot that holds such a node.
        self._required_slots: dict[int, int] = {}
        required_slots = 0
        for (place, nodes), own in zip(nodes_at.items(), assigned, strict=True):
            edges_left.subtract(nodes)
            self._ends[place] = [
                _End(slot, node in unopened and node in shape.ends, node in shape.required, edges_left[node])
                for node, slot in zip(nodes, own.ends, strict=True)
            ]
            if any(node in unopened and node in shape.required for node in nodes):
                self._last_required = place
            unopened.difference_update(nodes)
            required_slots |= sum(1 << end.slot for end in self._ends[place] if end.is_required)
            self._required_slots[place] = required_slots
            required_slots &= ~sum(1 << slot for slot in own.closing)
        self._last_place = max(nodes_at)
        self._is_cycle = not shape.ends
        self._slots, self._outside, self._full = slots, slots, slots + 1
        self._cells = Cells(free, slots, self._full.bit_length())
        # Once the path or cycle is whole, this bit is set, and the cells are as at the start.
        self._finished = free.take(1)

    def start(self, keys: Keys) -> None:
        for slot in range(self._slots):
            self._cells.write(keys, slot, slot)

    def advance(self, place: int, value: int, keys: Keys) -> Mask | None:
        if place not in self._ends:
            return None
        ends, cells = self._ends[place], self._cells
        for end in ends:
            if end.opens_path_end:
                cells.write(keys, end.slot, self._outside)
        alive = self._join(place, keys) if value else np.ones(len(keys[0]), dtype=bool)
        is_unfinished = ~self._is_finished(keys)
        for end in ends:
            if end.edges_left > 1:
                continue
            mates = cells.read(keys, end.slot)
            # With at most one edge left, an untouched node can no longer be visited. To call it full merges
            # the states that differ only in whether it was.
            is_passed_by = (mates == end.slot) & is_unfinished
            if end.is_required:
                alive &= ~is_passed_by
            if not end.edges_left:
                alive &= (mates == self._full) | (mates == end.slot)
                cells.write(keys, end.slot, end.slot)
            elif not end.is_required:
                cells.add(keys, end.slot, is_passed_by * (self._full - end.slot))
        if place == self._last_place:
            keys[self._finished.word] &= ~self._finished.mask
        return alive

    def _is_finished(self, keys: Keys) -> Mask:
        is_finished: Mask = (keys[self._finished.word] & self._finished.mask) != 0
        return is_finished

    def _join(self, place: int, keys: Keys) -> Mask:
        """Add the edge at this place to every state, and return which of them allow it."""
        cells, (u, v) = self._cells, (end.slot for end in self._ends[place])
        of_u, of_v = cells.read(keys, u), cells.read(keys, v)
        alive: Mask = (of_u != self._full) & (of_v != self._full) & ~self._is_finished(keys)
        if self._is_cycle:
            is_whole = of_u == v
        else:
            alive &= of_u != v
            is_whole = (of_u == self._outside) & (of_v == self._outside)
        # The two far ends become mates. The cell of u's far end holds u, even if that is u itself.
        cells.add_at(keys, of_u, of_v - u)
        cells.add_at(keys, of_v, of_u - v)
        # An end that had an edge before is now full.
        cells.add(keys, u, (of_u != u) * (self._full - of_u))
        cells.add(keys, v, (of_v != v) * (self._full - of_v))
        (whole,) = (is_whole & alive).nonzero()
        if len(whole):
            alive[whole] = self._finish(place, keys, whole)
        return alive

    def _finish(self, place: int, keys: Keys, whole: Places) -> Mask:
        """Mark the states in which the path or cycle has become whole. Returns which have no loose end."""
        own = [word.take(whole) for word in keys]
        alive = np.full(len(whole), place >= self._last_required)
        for slot in range(self._slots):
            mates = self._cells.read(own, slot)
            if self._required_slots[place] >> slot & 1:
                alive &= mates == self._full
            else:
                alive &= (mates == self._full) | (mates == slot)
        self.start(own)
        own[self._finished.word] |= self._finished.mask
        for word, finished in zip(keys, own, strict=True):
            word[whole] = finished
        return alive
