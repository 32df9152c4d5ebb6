"""The states of a condition of connectivity: which of the open nodes are joined so far.

The nodes that chosen edges join form a group. Each open node has a slot, whose cell holds the label of its
group: the slot of the member that will close last. So no label changes when a node closes, and a node that
closes under its own label ends its group. Unless all nodes are terminals, one more bit of each cell says that
the group has a terminal. A group with a terminal may end only if it has them all.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reducer.counters.exact.frontier.cells import Cells, FreeBits, Mask
from reducer.counters.exact.frontier.loop import Keys
from reducer.counters.exact.frontier.slots import assign_slots
from reducer.problems import Connectivity


def can_connect(connectivity: Connectivity) -> bool:
    """Return False if there are several fixed terminals, and one of them has no edge at all."""
    touched = {node for _, u, v in connectivity.ends for node in (u, v)}
    terminals = connectivity.fixed_terminals
    return len(terminals) <= 1 or terminals <= touched


class _Event(NamedTuple):
    """The slots that one variable concerns."""

    new_terminals: list[int]
    """Those of the fixed terminals that it opens."""
    marked: list[int]
    edge: list[int]
    """Both ends of its edge, if it has one."""
    closing: list[int]
    """In increasing order, in which they close."""


class Partitions:
    """A `Tracker` for any condition that passes `can_connect`, with the variables in this order."""

    def __init__(self, connectivity: Connectivity, order: Sequence[int], free: FreeBits) -> None:
        self._acyclic, self._connected = connectivity.acyclic, connectivity.connected
        self._events, slots, unseen_terminals = _events(connectivity, order)
        self._closings: list[list[int]] = [[] for _ in range(slots)]
        for place, event in self._events.items():
            for slot in event.closing:
                self._closings[slot].append(place)
        self._last_place = max(self._events, default=-1)
        self._last_terminal = max(
            (at for at, event in self._events.items() if event.new_terminals), default=-1
        )
        self._last_mark = max((at for at, event in self._events.items() if event.marked), default=-1)

        label_bits = max(1, (slots - 1).bit_length())
        has_flags = self._connected and len(connectivity.fixed_terminals) < connectivity.nodes
        self._flag = 1 << label_bits if has_flags else 0
        self._cells = Cells(free, slots, label_bits + has_flags)
        # It says that the terminals' group has ended, for as long as a mark could make another terminal.
        self._finished = free.take(1 if self._last_mark >= 0 else 0)
        self._starts_finished = bool(unseen_terminals)

    def start(self, keys: Keys) -> None:
        # Each slot starts as a group of its own, and is so again whenever it is free.
        for slot in range(len(self._closings)):
            self._cells.write(keys, slot, slot)
        if self._starts_finished:
            keys[self._finished.word] |= self._finished.mask

    def advance(self, place: int, value: int, keys: Keys) -> Mask | None:
        if place not in self._events:
            return None
        event, cells = self._events[place], self._cells
        alive = np.ones(len(keys[0]), dtype=bool)
        for slot in event.new_terminals if self._flag else ():
            cells.add(keys, slot, self._flag)
        if value:
            for slot in event.marked:
                alive &= self._finished.read(keys) == 0
                group = cells.read(keys, slot)
                cells.replace(keys, group, group | self._flag)
            if event.edge:
                self._join(place, event.edge, keys, alive)
        for slot in event.closing:
            self._close(place, slot, keys, alive)
        if place == self._last_mark:
            keys[self._finished.word] &= ~self._finished.mask
        return alive

    def _join(self, place: int, edge: list[int], keys: Keys, alive: Mask) -> None:
        """Merge the groups of the edge's ends. Clears `alive` where that is not allowed."""
        first, second = (self._cells.read(keys, slot) for slot in edge)
        if self._acyclic:
            # An edge within one group would close a cycle.
            alive &= first != second
        turns = self._closing_turns(place)
        later = np.where(turns.take(first) > turns.take(second), first, second)
        self._cells.replace(keys, first ^ second ^ later, later | ((first | second) & self._flag))
        if self._flag:
            self._cells.replace(keys, later, later | ((first | second) & self._flag))

    def _closing_turns(self, place: int) -> np.ndarray:
        """Return, for each value of a cell, a number that is greater if its label closes later."""
        slots = len(self._closings)
        turns = np.zeros(max(slots, 2 * self._flag), dtype=np.int64)
        for slot, places in enumerate(self._closings):
            if (index := bisect_left(places, place)) < len(places):
                turns[slot] = turns[slot | self._flag] = places[index] * slots + slot
        return turns

    def _close(self, place: int, slot: int, keys: Keys, alive: Mask) -> None:
        """Free the slot. Clears `alive` where that cuts a terminal off from another."""
        ends_a_terminals_group = self._cells.read(keys, slot) == slot | self._flag
        self._cells.write(keys, slot, slot)
        if not self._connected:
            return
        if not self._flag:
            is_last_node = place == self._last_place and slot == self._events[place].closing[-1]
            if not is_last_node:
                alive &= ~ends_a_terminals_group
        elif place < self._last_terminal:
            alive &= ~ends_a_terminals_group
        else:
            alive &= ~(ends_a_terminals_group & self._cells.any_has(keys, self._flag))
            if place < self._last_mark:
                keys[self._finished.word] |= ends_a_terminals_group * self._finished.mask


def _events(connectivity: Connectivity, order: Sequence[int]) -> tuple[dict[int, _Event], int, set[int]]:
    """Return the event at each place that has one, the number of slots, and the fixed terminals in none."""
    edge_of = {variable: [u, v] for variable, u, v in connectivity.ends}
    marked_by: dict[int, list[int]] = {}
    for variable, node in connectivity.live_marks:
        marked_by.setdefault(variable, []).append(node)
    nodes_at = {
        place: list(dict.fromkeys(edge_of.get(variable, []) + marked_by.get(variable, [])))
        for place, variable in enumerate(order)
        if variable in edge_of or variable in marked_by
    }
    assigned, slots = assign_slots(list(nodes_at.values()))
    events, unseen = {}, set(connectivity.fixed_terminals)
    for (place, nodes), own in zip(nodes_at.items(), assigned, strict=True):
        slot_of = dict(zip(nodes, own.ends, strict=True))
        events[place] = _Event(
            new_terminals=[slot_of[node] for node in nodes if node in unseen],
            marked=[slot_of[node] for node in marked_by.get(order[place], ())],
            edge=[slot_of[node] for node in edge_of.get(order[place], ())],
            closing=sorted(own.closing),
        )
        unseen.difference_update(nodes)
    return events, slots, unseen
