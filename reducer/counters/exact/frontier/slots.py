"""Slots for the open vertices of a graph whose edges are taken in turn.

A vertex is open from its first edge to its last. Then its slot goes to a later vertex.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple


class EdgeSlots(NamedTuple):
    """The slots that one edge concerns."""

    ends: list[int]
    closing: list[int]
    """Those of its ends that have no later edge."""


def assign_slots(edges: Sequence[Sequence[int]]) -> tuple[list[EdgeSlots], int]:
    """Return the slots of each edge, and how many slots there are: at least one.

    An edge may have any number of different ends.
    """
    edges_left = Counter(vertex for edge in edges for vertex in edge)
    slot_of: dict[int, int] = {}
    free: list[int] = []
    assigned = []
    for edge in edges:
        for vertex in edge:
            if vertex not in slot_of:
                # With none free, the open vertices hold just the slots below their number.
                slot_of[vertex] = heappop(free) if free else len(slot_of)
            edges_left[vertex] -= 1
        ends = [slot_of[vertex] for vertex in edge]
        closing = [slot_of.pop(vertex) for vertex in edge if not edges_left[vertex]]
        for slot in closing:
            heappush(free, slot)
        assigned.append(EdgeSlots(ends, closing))
    # Every vertex has closed by now, so all slots that were ever used are free.
    return assigned, max(1, len(free))
