"""The linear sums of a file, held as arrays of terms, and their conversion to rows all at once."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np

from reducer.formats.systems import tuning
from reducer.numerals import Rational, simplest
from reducer.problems import Indices, Row


class Terms(NamedTuple):
    """Term i adds `numerators[i] / denominators[i]` times `variables[i]` to the sum number `sums[i]`.

    Terms stand in any order. A coefficient may be 0, and a variable may stand in a sum several times.
    """

    sums: Indices
    variables: Indices
    numerators: Indices
    denominators: Indices

    def selected(self, places: Indices) -> Terms:
        return Terms(*(column[places] for column in self))

    def coefficients(self) -> list[Rational]:
        pairs = zip(self.numerators.tolist(), self.denominators.tolist(), strict=True)
        return [above if below == 1 else simplest(Fraction(above, below)) for above, below in pairs]

    def totals(self) -> dict[int, Rational]:
        """Add up the coefficients of each sum that has a term."""
        totals: dict[int, Rational] = {}
        for index, coefficient in zip(self.sums.tolist(), self.coefficients(), strict=True):
            totals[index] = totals.get(index, 0) + coefficient
        return totals


class Sums:
    """Sums in the form that rows have: sorted, distinct variables with coprime integer coefficients."""

    def __init__(self, terms: Terms, count: int) -> None:
        """Bring the sums number 0 to `count` - 1 into that form. Each is multiplied by a positive factor."""
        self._variables: list[tuple[int, ...]] = []
        self._coefficients: list[tuple[int, ...]] = []
        self._factors: dict[int, Fraction] = {}
        # The rows share one object for each variable's index.
        indices = np.arange(terms.variables.max(initial=0) + 1).astype(object)
        order = np.argsort(terms.sums.astype(np.int64) << 32 | terms.variables, kind="stable")
        ends = np.concatenate([[0], np.cumsum(np.bincount(terms.sums, minlength=count))])
        cuts = {0, count, *ends.searchsorted(np.arange(0, len(order), tuning.BLOCK_TERMS)).tolist()}
        for first, last in pairwise(sorted(cuts)):
            block = terms.selected(order[ends[first] : ends[last]])
            self._append(block._replace(sums=block.sums - first), last - first, indices)

    def _append(self, terms: Terms, count: int, indices: Indices) -> None:
        """Add more sums, numbered from 0, whose terms are sorted by sum and then by variable."""
        multiples = _reduced(np.lcm, terms.denominators, terms.sums, count)
        whole = terms.numerators * (multiples[terms.sums] // terms.denominators)

        is_new = (np.diff(terms.sums, prepend=-1) != 0) | (np.diff(terms.variables, prepend=-1) != 0)
        whole = np.add.reduceat(whole, np.flatnonzero(is_new))
        kept = np.flatnonzero(is_new)[whole != 0]
        sums, variables, whole = terms.sums[kept], terms.variables[kept], whole[whole != 0]
        divisors = _reduced(np.gcd, abs(whole), sums, count)

        ends = np.searchsorted(sums, np.arange(count + 1))
        # A sum whose terms all cancel keeps its bounds as they are.
        multiples[np.diff(ends) == 0] = 1
        scaled = np.flatnonzero(multiples != divisors)
        factors = map(Fraction, multiples[scaled].tolist(), divisors[scaled].tolist())
        self._factors.update(zip((scaled + len(self._variables)).tolist(), factors, strict=True))
        self._variables += _cut(indices[variables], ends)
        self._coefficients += _cut(whole // divisors[sums], ends)

    def magnitude(self, index: int) -> Rational:
        """Add up the absolute values of a sum's coefficients, as the file has them."""
        return Fraction(sum(map(abs, self._coefficients[index]))) / self._factors.get(index, 1)

    def whole(self, index: int) -> tuple[dict[int, int], Rational]:
        """Return a sum's integer coefficients by variable, and the factor that makes them the file's."""
        coefficients = dict(zip(self._variables[index], self._coefficients[index], strict=True))
        return coefficients, simplest(1 / self._factors.get(index, Fraction(1)))

    def rows(self, indices: Indices, lower: np.ndarray, upper: np.ndarray) -> list[Row]:
        """Make a row of each of these sums, as `Row.of` would, between bounds that may be None."""
        chosen, lowers, uppers = indices.tolist(), lower.tolist(), upper.tolist()
        for place in np.flatnonzero(np.isin(indices, list(self._factors))).tolist():
            for ends in (lowers, uppers):
                if ends[place] is not None:
                    ends[place] = simplest(self._factors[chosen[place]] * ends[place])
        variables, coefficients = (
            map(own.__getitem__, chosen) for own in (self._variables, self._coefficients)
        )
        # This is several times as fast as calling Row.
        return list(
            map(tuple.__new__, repeat(Row), zip(variables, coefficients, lowers, uppers, strict=True))
        )


def bounds(relations: np.ndarray, sides: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the two bounds of sums that are at most (`<`), at least (`>`) or equal to `sides`."""
    absent = np.array(None)
    return np.where(relations == "<", absent, sides), np.where(relations == ">", absent, sides)


def _reduced(operation: np.ufunc, values: Indices, sums: Indices, count: int) -> Indices:
    """Combine the values of each sum, which stand together. A sum without any gets 1."""
    starts = np.flatnonzero(np.diff(sums, prepend=-1))
    results = np.ones(count, dtype=values.dtype)
    results[sums[starts]] = operation.reduceat(values, starts)
    return results


def _cut(values: Indices, ends: Indices) -> list[tuple[int, ...]]:
    flat = tuple(values.tolist())
    return [flat[start:stop] for start, stop in pairwise(ends.tolist())]
