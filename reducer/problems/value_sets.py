"""Finite sets of integers, held as intervals, so that a range of any size is cheap."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

Interval = tuple[int, int]
"""The least and the most value."""


@dataclass(frozen=True)
class ValueSet:
    """A set of integers. Its intervals ascend, and have gaps between them."""

    intervals: tuple[Interval, ...]

    @classmethod
    def between(cls, least: int, most: int) -> ValueSet:
        return cls(((least, most),) if least <= most else ())

    @classmethod
    def of(cls, values: Iterable[int]) -> ValueSet:
        return cls.union((value, value) for value in values)

    @classmethod
    def union(cls, intervals: Iterable[Interval]) -> ValueSet:
        """Return the values of all the intervals, which may be empty or overlap."""
        merged: list[Interval] = []
        for least, most in sorted(intervals):
            if least > most:
                continue
            if merged and least <= merged[-1][1] + 1:
                merged[-1] = (merged[-1][0], max(most, merged[-1][1]))
            else:
                merged.append((least, most))
        return cls(tuple(merged))

    @cached_property
    def size(self) -> int:
        """The number of its values, which may be too large for `len`."""
        return sum(most - least + 1 for least, most in self.intervals)

    @property
    def hull(self) -> Interval:
        """Its least and its most value. An empty set has none, and any interval holds it: (0, 0)."""
        return (self.intervals[0][0], self.intervals[-1][1]) if self.intervals else (0, 0)

    def clipped(self, least: int, most: int) -> ValueSet:
        """Return its values from `least` to `most`."""
        return self.union((max(low, least), min(high, most)) for low, high in self.intervals)

    def __contains__(self, value: int) -> bool:
        place = bisect_right(self.intervals, value, key=itemgetter(0))
        return place > 0 and value <= self.intervals[place - 1][1] and value % 1 == 0

    def __iter__(self) -> Iterator[int]:
        for least, most in self.intervals:
            yield from range(least, most + 1)

    def __bool__(self) -> bool:
        return bool(self.intervals)
