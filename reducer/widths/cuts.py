"""Estimate how many partial assignments must be told apart at each place of a variable order.

A row is *open* at a place if it has variables on both sides. The *width* of a place is the logarithm of the
number of states that the open rows can be in. Widths are counted in quarter bits, so that all of this is
integer arithmetic, and every machine finds the same order.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from reducer.problems import Indices, Row

_QUARTERS = 4
"""Widths are whole numbers of quarter bits, so that costs are compared without floats."""
# 16 * 2^(q / 4), rounded, for q = 0 .. 3.
_SCALED_POWERS = (16, 19, 23, 27)
_NOWHERE = 2**40


class Cost(NamedTuple):
    scaled_states: int
    """Sixteen times the sum of 2^width over all places."""
    width: int
    """The greatest width, in whole bits."""

    @property
    def states(self) -> int:
        return self.scaled_states // _SCALED_POWERS[0]


def cost_of(widths: Indices) -> Cost:
    """Return the cost of an order whose cuts have these widths. There must be one."""
    places_by_width = np.bincount(widths)
    present = np.flatnonzero(places_by_width)
    states = sum(
        count * _SCALED_POWERS[width % _QUARTERS] << width // _QUARTERS
        for width, count in zip(present.tolist(), places_by_width[present].tolist(), strict=True)
    )
    return Cost(states, int(present[-1]) // _QUARTERS)


class Cuts:
    """Rows of two variables or more, to be costed in any order. A variable has up to `value_bits` bits."""

    def __init__(self, variable_count: int, rows: Sequence[Row], value_bits: int) -> None:
        self._count, self._variable_width = variable_count, _QUARTERS * value_bits
        self.lengths = np.array([len(row.variables) for row in rows], dtype=np.int64)
        self.members = np.fromiter(chain.from_iterable(row.variables for row in rows), dtype=np.int64)
        """The variables of all rows, end to end."""
        self.is_pair = self.lengths == 2
        self._starts = np.cumsum(self.lengths) - self.lengths
        widths = [_row_width(row, value_bits) for row in rows if len(row.variables) > 2]
        self._widths_of_long_rows = np.array(widths, dtype=np.int64)

    def cost(self, order: Indices) -> Cost:
        """Return the estimated states of all cuts of this order together, and the bits of its widest cut."""
        return cost_of(self.widths(order))

    def widths(self, order: Indices) -> Indices:
        """Return the width after each place of this order."""
        own, pair = np.arange(self._count), self.is_pair
        place_of = np.empty_like(own)
        place_of[order] = own
        places = place_of[self.members]
        first, last = np.minimum.reduceat(places, self._starts), np.maximum.reduceat(places, self._starts)
        widths = self._open(first[~pair], last[~pair], self._widths_of_long_rows)
        if pair.any():
            # Rows of two variables cost a variable's bits for each one that waits, on whichever side has
            # fewer.
            ahead = self._open(np.minimum(self.least(last[pair], first[pair]), own), own)
            behind = self._open(own, np.maximum(self.greatest(first[pair], last[pair]), own))
            widths += np.minimum(ahead, behind)
        # Nor can there be more states than values of the variables that an open row has read.
        read = self._open(own, self.greatest(places, np.repeat(last, self.lengths)))
        return np.minimum(widths, read).clip(0)

    def least(self, keys: Indices, values: Indices) -> Indices:
        """Return, for each variable or place, the least value with that key, or else a huge one."""
        least = np.full(self._count, _NOWHERE)
        np.minimum.at(least, keys, values)
        return least

    def greatest(self, keys: Indices, values: Indices) -> Indices:
        """Return, for each variable or place, the greatest value with that key, or else 0."""
        greatest = np.zeros(self._count, dtype=np.int64)
        np.maximum.at(greatest, keys, values)
        return greatest

    def _open(self, starts: Indices, stops: Indices, widths: Indices | None = None) -> Indices:
        """Return the total width of the ranges that cover each place. By default each has a variable's."""
        steps = np.zeros(self._count, dtype=np.int64)
        np.add.at(steps, starts, self._variable_width if widths is None else widths)
        np.subtract.at(steps, stops, self._variable_width if widths is None else widths)
        return np.cumsum(steps)


def _row_width(row: Row, value_bits: int) -> int:
    """Return the logarithm, in quarter bits, of a bound on the partial sums that the row must tell apart."""
    top = (1 << value_bits) - 1
    least = top * sum(c for c in row.coefficients if c < 0)
    most = top * sum(row.coefficients) - least
    low = least if row.lower is None else max(least, int(row.lower))
    high = most if row.upper is None else min(most, int(row.upper))
    if (low, high) == (least, most):
        return 0
    # The sums lie within the row's range; half of its variables decide them; and those past a bound are all
    # one.
    limits = [
        most - least,
        2 ** min((len(row.variables) // 2 + 1) * value_bits, 64),
        (high if high < most else low) - least,
        most - (low if low > least else high),
    ]
    states = max(1, min(limits)) + 1
    return int(states**_QUARTERS).bit_length() - 1
