"""A whole number of any size for each state of the frontier, and how a step carries these over.

Python's integers cost far more than a machine's. So where the states are many, each count is split into limbs
of 64 bits, and a step works on one limb of all states at a time. A limb stands for fewer bits than it holds,
so that several steps can pass before anything must be carried.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.frontier.loop import Places, Step

Limb = NDArray[np.int64]

# Each limb is worth this many bits more than the one before.
_LIMB_BITS = 32
# No limb reaches this in size, which leaves room to add a carry to it.
_MACHINE_COUNTS = 2**62


class Integers:
    """The counts as Python's integers."""

    def __init__(self, counts: NDArray[Any]) -> None:
        self._counts = counts

    def __len__(self) -> int:
        return len(self._counts)

    @property
    def bytes_each(self) -> int:
        # A pointer and an object's header, and then 4 bytes for every 30 bits, going by the middle count.
        return 48 + int(self._counts[len(self) // 2]).bit_length() // 7

    def at(self, states: Places) -> list[int]:
        counts: list[int] = self._counts[states].tolist()
        return counts

    def after(self, step: Step, weights: Sequence[int] | None) -> Counts:
        """Return the counts of the step's states, if the variable's values have these weights."""
        most_limbs = len(self) // tuning.STATES_PER_LIMB_TO_SPLIT
        # The middle count is a quick test, which spares most steps the search for the largest.
        if _limbs_for(self._counts[len(self) // 2]) <= most_limbs and _fits_limbs(_growth(step, weights)):
            limbs = max(_limbs_for(self._counts.max()), _limbs_for(self._counts.min()))
            if limbs <= most_limbs:
                return Limbs.of(self._counts, limbs).after(step, weights)
        arriving = self._counts[step.sources]
        if weights is not None:
            arriving *= np.array(weights, dtype=object)[step.values()]
        nothing_merges = len(step.starts) == len(arriving)
        return Integers(arriving if nothing_merges else np.add.reduceat(arriving, step.starts))


class Limbs:
    """The counts as limbs, the lowest first. Any limb may be negative."""

    def __init__(self, limbs: list[Limb]) -> None:
        self._limbs = limbs

    @classmethod
    def of(cls, counts: NDArray[Any], length: int) -> Limbs:
        """Split Python's integers into that many limbs, which must be enough."""
        limbs = []
        for _ in range(length - 1):
            limbs.append((counts & ((1 << _LIMB_BITS) - 1)).astype(np.int64))
            counts = counts >> _LIMB_BITS
        return cls([*limbs, counts.astype(np.int64)])

    def __len__(self) -> int:
        return len(self._limbs[0])

    @property
    def bytes_each(self) -> int:
        return 8 * len(self._limbs)

    def at(self, states: Places) -> list[int]:
        counts: list[int] = self._joined(states).tolist()
        return counts

    def _joined(self, states: Places | slice) -> NDArray[Any]:
        counts = self._limbs[-1][states].astype(object)
        for limb in reversed(self._limbs[:-1]):
            counts = (counts << _LIMB_BITS) + limb[states].astype(object)
        return counts

    def after(self, step: Step, weights: Sequence[int] | None) -> Counts:
        """Return the counts of the step's states, if the variable's values have these weights."""
        growth = _growth(step, weights)
        are_few = len(self) < tuning.STATES_PER_LIMB_TO_JOIN * (len(self._limbs) - 1)
        if are_few or not _fits_limbs(growth):
            return Integers(self._joined(slice(None))).after(step, weights)
        self._make_room(growth)
        factors = None if weights is None else np.array(weights, dtype=np.int64).take(step.values())
        lasts = np.append(step.starts[1:], len(step.sources)) - 1
        limbs = []
        for limb in self._limbs:
            arriving = limb.take(step.sources)
            if factors is not None:
                arriving *= factors
            limbs.append(arriving if len(lasts) == len(arriving) else _sums(arriving, lasts))
        return Limbs(limbs)

    def _make_room(self, growth: int) -> None:
        """Carry from each limb that could overflow if it grew by this factor. No count changes."""
        limbs, place = self._limbs, 0
        while place < len(limbs):
            limb = limbs[place]
            if max(int(limb.max()), -int(limb.min())) * growth >= _MACHINE_COUNTS:
                if place + 1 == len(limbs):
                    limbs.append(np.zeros_like(limb))
                limbs[place + 1] += limb >> _LIMB_BITS
                limb &= (1 << _LIMB_BITS) - 1
            place += 1


Counts = Integers | Limbs


def one_count() -> Counts:
    """Return the count of the first state."""
    return Limbs([np.ones(1, dtype=np.int64)])


def _limbs_for(count: int) -> int:
    return 1 + count.bit_length() // _LIMB_BITS


def _growth(step: Step, weights: Sequence[int] | None) -> int:
    """Return a factor by which no new count exceeds the largest old one."""
    starts = step.starts
    most_arrivals = max(int((starts[1:] - starts[:-1]).max(initial=0)), len(step.sources) - int(starts[-1]))
    return most_arrivals * max([1, *map(abs, weights or ())])


def _fits_limbs(growth: int) -> bool:
    """Return whether a limb that has just been carried from has room to grow by this factor."""
    return growth << _LIMB_BITS <= _MACHINE_COUNTS


def _sums(arriving: Limb, lasts: Places) -> Limb:
    """Return the sum of each run of arrivals, given the last of each. This overwrites the arrivals.

    It takes a third of the time of `reduceat`. The running total may wrap around, but each difference fits.
    """
    running = arriving.view(np.uint64)
    totals = running.cumsum(out=running).take(lasts)
    totals[1:] -= totals[:-1].copy()
    return totals.view(np.int64)
