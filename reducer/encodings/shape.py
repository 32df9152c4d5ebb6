"""A row without its variables. Rows of one shape share one encoding."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from typing import NamedTuple

from reducer.numerals import Rational
from reducer.problems import Indices


class Shape(NamedTuple):
    """low <= the sum of the weights of the true inputs <= high, with positive weights."""

    weights: tuple[int, ...]
    low: int
    high: int

    @classmethod
    def of(cls, coefficients: tuple[int, ...], lower: Rational | None, upper: Rational | None) -> Shape:
        """Input i is the row's variable i, negated if its coefficient is negative."""
        weights = [abs(c) for c in coefficients]
        total = sum(weights)
        offset = (total - sum(coefficients)) // 2
        low = 0 if lower is None else max(0, math.ceil(lower) + offset)
        high = total if upper is None else min(total, math.floor(upper) + offset)
        # Past a one-sided bound, the size of a weight makes no difference.
        if low == 0 <= high < total:
            weights = [min(weight, high + 1) for weight in weights]
        elif 0 < low <= high == total:
            weights = [min(weight, low) for weight in weights]
            high = sum(weights)
        unit = math.gcd(*weights) or 1
        return cls(tuple(weight // unit for weight in weights), -(-low // unit), high // unit)

    @property
    def total(self) -> int:
        return sum(self.weights)

    @property
    def is_cardinality(self) -> bool:
        return self.total == len(self.weights)

    def numerals(self) -> list[range]:
        """The inputs, from 0, in runs whose weights are successive powers of two: sums that
        need no adding.
        """
        starts = [
            place
            for place, weight in enumerate(self.weights)
            if not place or weight != 2 * self.weights[place - 1] or weight.bit_count() > 1
        ]
        return [range(*ends) for ends in pairwise([*starts, len(self.weights)])]

    def remaining(self) -> list[int]:
        """For each place, the last one included, the sum of the weights from there on."""
        return list(accumulate(reversed(self.weights), initial=0))[::-1]


Shapes = dict[Shape, Indices]
"""For each shape, the literals of its rows."""
