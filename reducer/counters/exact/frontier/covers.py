"""The states of P2M covers and odd cycle covers, which no linear system describes.

The variables are the edges. Those of value 1 so far form paths and odd cycles, and each open vertex has a
cell that says one of three things: no chosen edge has touched it, it is full, or it is the end of a path.
An end's cell holds the exclusive or of the slots of both ends, and below that the parity of the path's
length. So both ends hold the same number, and an untouched vertex is a path of length 0 to itself.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.frontier.exact import count_solutions, draw_solutions
from reducer.counters.exact.frontier.loop import Branch, Keys
from reducer.counters.exact.frontier.slots import assign_slots
from reducer.limits import check_terms
from reducer.problems import CycleCoverProblem, P2MCovers, Row, Solution
from reducer.randomness import Random
from reducer.widths.ordering import overall_order

COVER_MEMORY = 1 << 26
"""The bytes after which a #SAT counter takes over, unless the user named this counter. A judgement."""

_UNTOUCHED = 0
# As a cell, this would be an odd path from a vertex to itself, so no end holds it.
_FULL = 1

Cells = NDArray[np.int64]


def count_covers(problem: CycleCoverProblem, memory: int) -> int:
    """Return the number of covers. Raises BudgetError past `memory` bytes."""
    space = _space_of(problem)
    return 0 if space is None else count_solutions(space, {}, memory)


def sample_covers(
    problem: CycleCoverProblem, amount: int, random: Random, memory: int
) -> list[Solution] | None:
    """Return independent uniform covers; None if there is none. Raises BudgetError past `memory` bytes."""
    space = _space_of(problem)
    drawn = None if space is None else draw_solutions(space, {}, memory, amount, random)
    return None if drawn is None else list(map(tuple, drawn))


def _space_of(problem: CycleCoverProblem) -> _CoverSpace | None:
    """Return the problem's states, or None if some vertex has no edge to cover it."""
    graph = problem.graph
    check_terms(graph.order + len(graph.edges), "vertices and edges to count")
    return _CoverSpace(problem) if all(graph.incident) else None


class _CoverSpace:
    """A `Space` whose solutions are the covers."""

    working_copies = 1

    def __init__(self, problem: CycleCoverProblem) -> None:
        graph = problem.graph
        # An order that keeps few rows of degrees open keeps few vertices open.
        degree_rows = [Row(edges, (1,) * len(edges), None, 1) for edges in graph.incident]
        self.order = overall_order(len(graph.edges), degree_rows)
        self._edges, slots = assign_slots([graph.pairs[edge] for edge in self.order])
        self._has_doubled_edges = isinstance(problem, P2MCovers)
        bits = (slots - 1).bit_length() + 1
        self._mask = (1 << bits) - 1
        self._word, index = np.divmod(np.arange(slots), tuning.WORD_BITS // bits)
        self._shift = index * bits
        self._positions: list[tuple[int, int]] = list(
            zip(self._word.tolist(), self._shift.tolist(), strict=True)
        )
        self._known: dict[object, list[Branch]] = {}

    def start(self) -> Keys:
        return [np.zeros(1, dtype=np.int64) for _ in range(self._word[-1] + 1)]

    def size(self, place: int) -> int:
        return 3 if self._has_doubled_edges else 2

    def branches(self, place: int, keys: Keys) -> Iterable[Branch]:
        """Return the branches of the edge at `place`, from a cache if the states are few."""
        # Along a long, narrow graph the same small steps recur, and numpy's overhead is all of their cost.
        if len(keys) > 1 or len(keys[0]) > tuning.FEW_COVER_STATES:
            return self._branches(place, keys)
        ends, closing = self._edges[place]
        step = (*ends, *closing, keys[0].tobytes())
        if step not in self._known:
            if len(self._known) >= tuning.REMEMBERED_COVER_STEPS:
                self._known.clear()
            self._known[step] = list(self._branches(place, keys))
        return self._known[step]

    def _branches(self, place: int, keys: Keys) -> Iterator[Branch]:
        """Yield the branches for an edge that is left out, taken once and, where allowed, taken twice."""
        (u, v), closing = self._edges[place]
        at_u, at_v = self._read(keys, u), self._read(keys, v)

        # A vertex that closes must be full afterwards. Its cell is then cleared for the next vertex.
        alive = np.ones(len(at_u), dtype=bool)
        for slot in closing:
            alive &= (at_u if slot == u else at_v) == _FULL
        (sources,) = alive.nonzero()
        after = [word[sources] for word in keys]
        for slot in closing:
            self._flip(after, slot, _FULL)
        yield sources, after

        # The edge joins the two ends of one path if that leads from u to v, and an odd path must not close.
        alive = at_u != ((u ^ v) << 1 | 1)
        for slot, cells in ((u, at_u), (v, at_v)):
            # A vertex that closes must be filled by this edge, so it has to be a path's end already.
            alive &= cells > _FULL if slot in closing else cells != _FULL
        (sources,) = alive.nonzero()
        yield sources, self._joined([word[sources] for word in keys], place, at_u[sources], at_v[sources])

        if self._has_doubled_edges:
            # An edge of value 2 fills both of its ends alone. The cell of one that closes is clear already.
            (sources,) = ((at_u | at_v) == _UNTOUCHED).nonzero()
            after = [word[sources] for word in keys]
            for slot in (u, v):
                if slot not in closing:
                    self._flip(after, slot, _FULL)
            yield sources, after

    def _joined(self, keys: Keys, place: int, at_u: Cells, at_v: Cells) -> Keys:
        """Return the states after an edge of value 1 has joined the paths that end at its two slots."""
        (u, v), closing = self._edges[place]
        # Slots and parities both combine by exclusive or, and the edge itself is an odd path from u to v.
        joined = at_u ^ at_v ^ ((u ^ v) << 1 | 1)
        words, states = np.array(keys), np.arange(len(joined))
        for slot, cells in ((u, at_u), (v, at_v)):
            # The far end holds the same cell as this end, so the exclusive or turns it into `joined`. An
            # untouched vertex is its own far end.
            far_end = (cells >> 1) ^ slot
            words[self._word[far_end], states] ^= (cells ^ joined) << self._shift[far_end]
        # An end that had an edge before is now full. If the edge closed a cycle, this holds for both.
        keys = list(words)
        for slot, cells in ((u, at_u), (v, at_v)):
            word, shift = self._positions[slot]
            cleared = keys[word] & ~(self._mask << shift)
            keys[word] = cleared if slot in closing else np.where(cells, cleared | _FULL << shift, keys[word])
        return keys

    def _read(self, keys: Keys, slot: int) -> Cells:
        word, shift = self._positions[slot]
        return (keys[word] >> shift) & self._mask

    def _flip(self, keys: Keys, slot: int, bits: int) -> None:
        """Flip these bits of the slot's cell, in every state."""
        word, shift = self._positions[slot]
        keys[word] ^= bits << shift
