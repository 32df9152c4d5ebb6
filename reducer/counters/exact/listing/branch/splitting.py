"""Where to split a box. Any choice gives the same solutions."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from reducer.counters.exact.listing.branch.relaxation import Advice
from reducer.counters.exact.listing.branch.rows import Box, Integers

_NEARLY_0 = 1e-6
"""A value of the relaxation that is closer than this to a whole number is taken for that number."""


class Half(NamedTuple):
    """How a box came from its parent, by a cut through the parent's optimal point."""

    variable: int
    side: int
    """0 for the lower half, and 1 for the upper."""
    distance: float
    """How far it lies from that point."""
    objective: float
    """The parent's optimum."""


class Splitter:
    """Chooses by pseudo-costs: how much the splits of each variable have raised the optimum so far."""

    def __init__(self, order: Integers, dimension: int) -> None:
        """`order` has each variable at least once. It decides where the relaxation does not."""
        self._order = order
        # For each side and variable: the sum of the rises per unit of distance, and how many they were.
        self._rises = np.zeros((2, dimension))
        self._splits = np.zeros((2, dimension))

    def learn(self, half: Half, advice: Advice) -> None:
        """Note what the relaxation has found in that half."""
        if advice.point is not None:
            self._rises[half.side, half.variable] += max(0, advice.objective - half.objective) / half.distance
            self._splits[half.side, half.variable] += 1

    def in_order(self, box: Box) -> list[tuple[Box, Half | None]]:
        """Halve the range of the first variable that has several values."""
        variable = int(self._order[box.widths[self._order] > 0][0])
        middle = int(box.least[variable] + box.most[variable]) // 2
        return [(half, None) for half in box.halves(variable, middle)]

    def by_advice(self, box: Box, advice: Advice) -> list[tuple[Box, Half | None]]:
        """Split at the fractional value of the optimal point that promises to raise both halves the most."""
        if (point := advice.point) is None:
            return self.in_order(box)
        below = point - np.floor(point)
        is_inside = (box.least < point) & (point < box.most)
        fractional = np.flatnonzero(is_inside & (below > _NEARLY_0) & (below < 1 - _NEARLY_0))
        if not len(fractional):
            return self.in_order(box)
        distances = np.array([below[fractional], 1 - below[fractional]])
        mean = (self._rises.sum() + _NEARLY_0) / (self._splits.sum() + 1)
        splits = self._splits[:, fractional]
        pseudo_costs = np.where(splits > 0, self._rises[:, fractional] / np.maximum(splits, 1), mean)
        # A side that promises nothing must not hide what the other side promises.
        promises = np.maximum(pseudo_costs * distances, mean / 100)
        best = int(promises.prod(axis=0).argmax())
        variable = int(fractional[best])
        halves = box.halves(variable, math.floor(point[variable]))
        return [
            (half, Half(variable, side, distances[side, best], advice.objective))
            for side, half in enumerate(halves)
        ]
