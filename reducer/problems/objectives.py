"""The objective of a program in a file, and an optimum. Neither is part of an instance or a fingerprint."""

from __future__ import annotations

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from reducer.numerals import Rational, number_text, simplest
from reducer.problems.base import Problem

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


class UnreadObjective(NamedTuple):
    """An objective that is not read, such as a quadratic one. Only a search for the optimum refuses it."""

    cause: str
    """Where it stands in the file, and why it is not read."""


class Optimality(NamedTuple):
    """What is known of a problem that has been restricted to its optimal solutions."""

    value: Rational | None
    """The objective's value at each of them, or None if there are none."""
    tightened: Problem | None = None
    """The same solutions, without a measure, by rows that are quicker to count.

    Which rows those are depends on a solver's floats, so they are never compiled into a file.
    """


def optimum_report(problem: Problem) -> dict[str, str | None]:
    """Return what JSON says about the optimum, which is nothing unless the problem is restricted to it."""
    if problem._optimality is None:
        return {}
    return {"optimum": None if problem.optimum is None else number_text(problem.optimum)}
