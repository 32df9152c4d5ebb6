"""Rows as arrays of 64-bit integers, and what their bounds imply within a box."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.part import Part
from reducer.limits import check_time

Integers = NDArray[np.int64]

SUM_BITS = 60
"""A row's terms add up to at most 2 to this power, in absolute value. So a few such sums fit in 64 bits."""


class Box(NamedTuple):
    """The least and the greatest value of each variable. Its arrays are never changed."""

    least: Integers
    most: Integers

    @property
    def widths(self) -> Integers:
        return self.most - self.least

    def halves(self, variable: int, value: int) -> tuple[Box, Box]:
        """Return the box in which the variable is at most the value, and the one in which it is more."""
        least, most = self.least.copy(), self.most.copy()
        most[variable], least[variable] = value, value + 1
        return Box(self.least, most), Box(least, self.most)


class Surrogate(NamedTuple):
    """coefficients . x <= limit, for every solution x: a sum of multiples of the rows."""

    coefficients: Integers
    limit: int

    def slack(self, box: Box) -> int:
        """Return by how much its least sum in the box stays below the limit."""
        return self.limit - int(self.coefficients @ np.where(self.coefficients > 0, box.least, box.most))

    def tightness(self, box: Box) -> float:
        """Return the share of the slack that one variable can use up, up to all of it, on average."""
        if (slack := self.slack(box)) < 0:
            return math.inf
        return float(np.minimum(np.abs(self.coefficients) * box.widths / (slack + 1), 1).mean())

    def within(self, box: Box, variables: Integers) -> Surrogate:
        """Return what it says in the box about these variables, counted from their least values."""
        coefficients = self.coefficients[variables]
        least_sum = int(np.minimum(coefficients, 0) @ box.widths[variables])
        return Surrogate(coefficients, least_sum + self.slack(box))

    def narrowed(self, box: Box) -> Box | None:
        """Return the box without the values that would use up the slack, or None if there is none."""
        if (slack := self.slack(box)) < 0:
            return None
        reach = slack // np.maximum(np.abs(self.coefficients), 1)
        return Box(
            np.where(self.coefficients < 0, np.maximum(box.least, box.most - reach), box.least),
            np.where(self.coefficients > 0, np.minimum(box.most, box.least + reach), box.most),
        )


@dataclass(frozen=True)
class Rows:
    """Rows over variables that run from 0 to their spans. Each has a term, and both of its bounds."""

    spans: Integers
    lengths: Integers
    """How many terms each row has. The terms stand row after row."""
    variables: Integers
    coefficients: Integers
    lower: Integers
    upper: Integers

    @classmethod
    def of(cls, part: Part) -> Rows | None:
        """Convert a part, or return None if one row alone has no solution. Its sums must keep to SUM_BITS."""
        spans = [size - 1 for size in part.sizes]
        if -1 in spans:
            return None
        lengths, variables, coefficients, lowers, uppers = (list[int]() for _ in range(5))
        for row in part.rows:
            terms = {variable: c for variable, c in row.terms().items() if spans[variable]}
            least = sum(c * spans[variable] for variable, c in terms.items() if c < 0)
            most = sum(c * spans[variable] for variable, c in terms.items() if c > 0)
            lower = least if row.lower is None else max(least, math.ceil(row.lower))
            upper = most if row.upper is None else min(most, math.floor(row.upper))
            if lower > upper:
                return None
            if terms:
                lengths.append(len(terms))
                variables += terms.keys()
                coefficients += terms.values()
                lowers.append(lower)
                uppers.append(upper)
        lists = (spans, lengths, variables, coefficients, lowers, uppers)
        return cls(*(np.array(own, dtype=np.int64) for own in lists))

    @cached_property
    def starts(self) -> Integers:
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def row_of_term(self) -> Integers:
        return np.repeat(np.arange(len(self.lengths)), self.lengths)

    @cached_property
    def magnitudes(self) -> Integers:
        """For each row, a number that none of its sums, bounds and coefficients passes in absolute value."""
        return self.sums(np.abs(self.coefficients) * self.spans[self.variables])

    @property
    def whole_box(self) -> Box:
        return Box(np.zeros_like(self.spans), self.spans)

    def sums(self, terms: Integers) -> Integers:
        """Add up a number for each term, row by row."""
        return np.add.reduceat(terms, self.starts)

    def extremes(self, box: Box) -> tuple[Integers, Integers]:
        """Return each row's least and greatest sum in the box."""
        at_least = self.coefficients * box.least[self.variables]
        at_most = self.coefficients * box.most[self.variables]
        return self.sums(np.minimum(at_least, at_most)), self.sums(np.maximum(at_least, at_most))

    def propagated(self, box: Box) -> Box | None:
        """Return a box within this one that has all its solutions, or None if a row shows it has none."""
        for _ in range(tuning.BRANCH_PROPAGATION_ROUNDS):
            check_time()
            least_sums, most_sums = self.extremes(box)
            rise, fall = self.upper - least_sums, most_sums - self.lower
            room = np.minimum(rise, fall)
            if (room < 0).any():
                return None
            swings = np.abs(self.coefficients) * box.widths[self.variables]
            tight = np.flatnonzero(swings > np.repeat(room, self.lengths))
            if not len(tight):
                break
            rows, variables, c = self.row_of_term[tight], self.variables[tight], self.coefficients[tight]
            above_least = np.where(c > 0, rise[rows], fall[rows]) // np.abs(c)
            below_most = np.where(c > 0, fall[rows], rise[rows]) // np.abs(c)
            least, most = box.least.copy(), box.most.copy()
            np.minimum.at(most, variables, box.least[variables] + above_least)
            np.maximum.at(least, variables, box.most[variables] - below_most)
            if (least > most).any():
                return None
            box = Box(least, most)
        return box

    def within(self, box: Box) -> tuple[Rows, Integers] | None:
        """Return what the rows still say in the box, with the variables that this is about.

        Those are numbered anew, and count from their least values. All others may take any value in the box.
        Returns None if a row cannot hold there.
        """
        least_sums, most_sums = self.extremes(box)
        lower, upper = np.maximum(self.lower, least_sums), np.minimum(self.upper, most_sums)
        if (lower > upper).any():
            return None
        is_open = (lower > least_sums) | (upper < most_sums)
        is_kept = is_open[self.row_of_term] & (box.widths > 0)[self.variables]
        is_used = np.zeros(len(self.spans), dtype=bool)
        is_used[self.variables[is_kept]] = True
        offsets = self.sums(self.coefficients * box.least[self.variables])
        rows = Rows(
            box.widths[is_used],
            self.sums(is_kept.astype(np.int64))[is_open],
            (np.cumsum(is_used) - 1)[self.variables[is_kept]],
            self.coefficients[is_kept],
            (lower - offsets)[is_open],
            (upper - offsets)[is_open],
        )
        return rows, np.flatnonzero(is_used)

    def combination(self, multipliers: NDArray[np.float64]) -> Surrogate:
        """Add up the rows, in about these proportions: a positive one takes the upper bound, else the lower.

        The multipliers are made whole first. So the result holds exactly, however wrong they may be.
        """
        multipliers = np.nan_to_num(multipliers, nan=0, posinf=0, neginf=0)
        whole = np.zeros(len(self.lengths), dtype=np.int64)
        if largest := np.abs(multipliers).max(initial=0):
            multipliers = multipliers / largest
            # Rounding may pass 2^SUM_BITS by a hair, and 64 bits hold eight times that.
            scale = 2.0**SUM_BITS / (np.abs(multipliers) @ self.magnitudes)
            whole = (multipliers * scale).astype(np.int64)
        coefficients = np.zeros_like(self.spans)
        np.add.at(coefficients, self.variables, self.coefficients * whole[self.row_of_term])
        return Surrogate(coefficients, int(whole @ np.where(whole > 0, self.upper, self.lower)))
