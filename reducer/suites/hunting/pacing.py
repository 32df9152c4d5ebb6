"""Keep a hunt from spending its time on formulas that are beyond the counter."""

from __future__ import annotations

from collections import defaultdict

from reducer.suites.hunting.stream import RANDOM, Draw

_LOW_LEVEL = 3
_MOST_WASTE = 1 / 4


class Pace:
    """Of one counter."""

    def __init__(self) -> None:
        self._late: dict[str, list[int]] = defaultdict(list)
        self._in_time: dict[str, list[int]] = defaultdict(list)
        self._seconds = self._wasted = 0.0

    def record(self, draw: Draw, seconds: float, is_late: bool) -> None:
        (self._late if is_late else self._in_time)[draw.base].append(draw.level)
        self._seconds += seconds
        self._wasted += seconds * is_late

    def allows(self, draw: Draw) -> bool:
        """Not if the family is mostly too slow at that level, nor new ground while time-outs abound."""
        late = sum(level <= draw.level for level in self._late[draw.base])
        in_time = sum(level >= draw.level for level in self._in_time[draw.base])
        if draw.level > _LOW_LEVEL and self._wasted > _MOST_WASTE * self._seconds:
            return in_time > 2 * late
        return late <= in_time or draw.base == RANDOM
