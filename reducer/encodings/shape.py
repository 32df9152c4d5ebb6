"""A row without its variables. Rows of one shape share one encoding."""

from __future__ import annotations

import math
from itertools import accumulate
from typing import NamedTuple

from reducer.numerals import Rational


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

    def remaining(self) -> list[int]:
        """For each place, the last one included, the sum of the weights from there on."""
        return list(accumulate(reversed(self.weights), initial=0))[::-1]
