"""The states of a system with connectivity: those of its rows, and a tracker's cells for each condition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from reducer.counters.exact.frontier.cells import Mask
from reducer.counters.exact.frontier.loop import Branch, Keys, Space


class Tracker(Protocol):
    """Follows one condition, in bits of the state that are its own."""

    def start(self, keys: Keys) -> None:
        """Write its bits of the first state."""

    def advance(self, place: int, value: int, keys: Keys) -> Mask | None:
        """Change the states in place, for this value at this place, and return which of them allow it.

        None stands for all. After the last place, its bits are the same in every state that is left.
        """


class TrackedSpace:
    """A `Space` with those solutions of another that the trackers allow. A state has `words` words."""

    working_copies = 1

    def __init__(self, inner: Space, trackers: Sequence[Tracker], words: int) -> None:
        self._inner, self._trackers, self._words = inner, trackers, words
        self.order = inner.order

    def start(self) -> Keys:
        keys = self._inner.start()
        keys += [np.zeros(1, dtype=np.int64) for _ in range(len(keys), self._words)]
        for tracker in self._trackers:
            tracker.start(keys)
        return keys

    def size(self, place: int) -> int:
        return self._inner.size(place)

    def branches(self, place: int, keys: Keys) -> Iterator[Branch]:
        # The inner space passes on the bits that are not its own, in new arrays.
        for value, (sources, after) in enumerate(self._inner.branches(place, keys)):
            for tracker in self._trackers:
                alive = tracker.advance(place, value, after)
                if alive is not None and not alive.all():
                    (kept,) = alive.nonzero()
                    sources, after = sources.take(kept), [word.take(kept) for word in after]
            yield sources, after
