"""The objective of a program in a file. It is no part of an instance, and changes no fingerprint."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from reducer.numerals import Rational, simplest

Literals = tuple[int, ...]
"""Literals of 0/1 variables, as in DIMACS: v + 1 is the variable v, and -(v + 1) is 1 minus it."""


class ProgramObjective(NamedTuple):
    """The function `constant + unit * sum`, where the sum has coprime integer coefficients."""

    terms: Mapping[int, int]
    """The coefficients of variables. None is 0."""
    is_maximised: bool
    unit: Rational = 1
    """It is positive."""
    constant: Rational = 0
    products: Mapping[Literals, int] = {}
    """The coefficients of products of literals."""

    @classmethod
    def of(cls, terms: Mapping[int, Rational], constant: Rational, is_maximised: bool) -> ProgramObjective:
        """Return the linear objective with these coefficients, which may be any fractions but 0."""
        above = math.gcd(*(c.numerator for c in terms.values())) or 1
        unit = Fraction(above, math.lcm(*(c.denominator for c in terms.values())))
        return cls({v: c // unit for v, c in terms.items()}, is_maximised, simplest(unit), simplest(constant))

    @property
    def is_constant(self) -> bool:
        return not self.terms and not self.products


class UnreadObjective(NamedTuple):
    """An objective that is not read, such as a quadratic one. Only a search for the optimum refuses it."""

    cause: str
    """Where it stands in the file, and why it is not read."""
