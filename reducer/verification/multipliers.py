"""Check bounds on integer points that come with their multipliers. Nothing is searched, at any size."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from reducer.numerals import Rational
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Row

_Form = tuple[tuple[int, int], ...]
"""Variables in increasing order, with coprime coefficients."""


class IntegerFacts:
    """What some rows say of integer points: for each linear form, the greatest whole bound from below.

    The variables in `fixed` are known to have those values, and so are in no form.
    """

    def __init__(self, rows: Iterable[Row], fixed: Mapping[int, Rational] | None = None) -> None:
        self._fixed = fixed or {}
        self._least: dict[_Form, int] = {(): 0}
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        for form, least in self._sides(row):
            self._least[form] = max(least, self._least.get(form, least))

    def extended(self, row: Row) -> IntegerFacts:
        other = IntegerFacts([], self._fixed)
        other._least = dict(self._least)
        other.add(row)
        return other

    def states(self, row: Row) -> bool:
        """Return whether each bound of the row is a fact, or weaker than one."""
        return all(self._least.get(form, -math.inf) >= least for form, least in self._sides(row))

    def added_up(self, cited: Iterable[tuple[Rational, Row]]) -> tuple[dict[int, Rational], Rational]:
        """Return the terms and the lower bound of the sum of some facts, each times its factor.

        Raises CheckError unless each is a fact with a lower bound, and its factor is not negative.
        """
        terms: dict[int, Rational] = {}
        least: Rational = 0
        for factor, row in cited:
            require(factor >= 0 and row.lower is not None, "a proof takes a row the wrong way round")
            require(self.states(row), "a proof cites a row that is not known to hold")
            least += factor * (row.lower or 0)
            for variable, coefficient in row.terms().items():
                terms[variable] = terms.get(variable, 0) + factor * coefficient
        return {variable: c for variable, c in terms.items() if c}, least

    def _sides(self, row: Row) -> Iterator[tuple[_Form, int]]:
        terms = {variable: c for variable, c in sorted(row.terms().items()) if variable not in self._fixed}
        constant = sum(c * self._fixed.get(variable, 0) for variable, c in row.terms().items())
        divisor = math.gcd(*terms.values()) or 1
        for sign, bound in ((1, row.lower), (-1, row.upper)):
            if bound is not None:
                form = tuple((variable, sign * c // divisor) for variable, c in terms.items())
                yield form, math.ceil(Fraction(sign * (bound - constant), divisor))
