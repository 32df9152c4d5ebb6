"""An objective as a *score* of a problem's solutions, of which more is better.

A score has neither the objective's unit nor its constant, so that on integer points it is an integer.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from reducer.errors import InputError
from reducer.numerals import Rational
from reducer.operations.optimal.relaxation import Relaxation
from reducer.polyhedra.linear.bounds import beyond_zero_one
from reducer.polyhedra.linear.domains import integer_domains
from reducer.polyhedra.normal_form import FALSE_ROW, form_of
from reducer.problems import IntegerPoints, Points, Polytope, Problem, Row
from reducer.problems.linear import PolytopeProblem, RowPlaces
from reducer.problems.value_sets import Interval

P = TypeVar("P", bound=Problem)

UNBOUNDED = "the objective is unbounded, as far as the rows show, so no solution is optimal; give it a bound"


class Score(ABC):
    """A function of the solutions of a problem without weights or a projection."""

    @abstractmethod
    def at_least(self, least: Rational | None) -> Problem:
        """Return the problem of the solutions that score this much, in the same variables. None leaves none.

        Compiled files store its fingerprint, so it must depend on nothing but the source and `least`.
        """

    def tightened(self, least: Rational) -> Problem:
        """Return a problem with the same solutions as `at_least`, in whichever form is quickest to count."""
        return self.at_least(least)


class IntegerScore(Score):
    """A score whose values are integers."""

    stride = 1
    """About the most that the score changes by when one variable does by 1."""

    @abstractmethod
    def suggested(self) -> int | None:
        """Return the score of a solution that is likely to be optimal, or None if none is at hand."""

    @abstractmethod
    def bounds(self) -> Interval:
        """Return bounds on the score that follow from those of the variables. Raises InputError."""

    @abstractmethod
    def upper_bound(self) -> int:
        """Return the least upper bound that is quickly proved. Raises InputError if there is none."""


class PointScore(IntegerScore):
    """A linear sum on the integer points or the 0/1 points of a polytope."""

    def __init__(self, problem: PolytopeProblem, terms: Mapping[int, int]) -> None:
        self._problem, self._terms = problem, terms
        self._sum = sum_row(terms)
        self.stride = max(map(abs, terms.values()), default=1)

    @cached_property
    def _relaxation(self) -> Relaxation:
        problem = self._problem
        form = form_of(problem.dimension, problem.polytope.rows, in_unit_cube=isinstance(problem, Points))
        return Relaxation(form, self._terms)

    def at_least(self, least: Rational | None) -> Problem:
        row = FALSE_ROW if least is None else self._sum._replace(lower=least)
        return altered(self._problem, _polytope=with_row(self._problem.polytope, row))

    def tightened(self, least: Rational) -> Problem:
        """Add the bounds and the equations that reduced costs force. They often imply the score's own row."""
        bound, problem = self._relaxation.bound, self._problem
        if bound is None:
            return self.at_least(least)
        rows = list(problem.polytope.rows)
        for variables, coefficients, lower, upper in self._relaxation.nearly_tight(least):
            assert lower is not None and upper is not None
            # A second bound on a sum would cost the counters more than it saves, unless it makes an equation.
            if len(variables) == 1 or math.ceil(lower) >= math.floor(upper):
                rows.append(Row(variables, coefficients, math.ceil(lower), math.floor(upper)))
        if least != bound.value:
            rows.append(self._sum._replace(lower=least))
        polytope = Polytope(problem.names, form_of(problem.dimension, rows).all_rows())
        # Several methods read only 0/1 points.
        is_zero_one = isinstance(problem, Points) or beyond_zero_one(polytope) is None
        return Points(polytope) if is_zero_one else IntegerPoints(polytope)

    def suggested(self) -> int | None:
        point = self._relaxation.suggested_point()
        return int(self._sum.value(point)) if point is not None and self._problem.is_solution(point) else None

    def bounds(self) -> Interval:
        domains = [(0, 1)] * self._problem.dimension
        if not isinstance(self._problem, Points):
            # Where there is no point, any bounds are true.
            domains = integer_domains(self._problem.polytope) or domains
        ends = [(c * domains[v][0], c * domains[v][1]) for v, c in self._terms.items()]
        return sum(map(min, ends)), sum(map(max, ends))

    def upper_bound(self) -> int:
        if self._relaxation.is_unbounded():
            raise InputError(UNBOUNDED)
        if bound := self._relaxation.bound:
            return math.floor(bound.value)
        try:
            return self.bounds()[1]
        except InputError:
            # Floats were too coarse and a variable is unbounded, but perhaps only where the score gets worse.
            form = self._relaxation.form
            ends = [(c, form.upper[v] if c > 0 else form.lower[v]) for v, c in self._terms.items()]
            products = [c * end for c, end in ends if end is not None]
            if len(products) < len(ends):
                raise
            return math.floor(sum(products))


def sum_row(terms: Mapping[int, int]) -> Row:
    """Return the row of these terms, without bounds. Their coefficients must be coprime."""
    return Row.of(terms, None, None)


def with_row(polytope: Polytope, row: Row) -> Polytope:
    """Return the polytope with one more row, which stands on no line of its file."""
    places = polytope.places and RowPlaces(polytope.places.file, [*polytope.places.lines, 0])
    return replace(polytope, rows=[*polytope.rows, row], places=places)


def altered(problem: P, **fields: Any) -> P:
    """Return a copy of the problem with these fields changed, and with nothing cached from the old ones.

    A copy keeps what a reader has added, such as how to print a solution. The source's `expect` is dropped.
    """
    other = copy(problem)
    for name in vars(problem):
        if isinstance(getattr(type(problem), name, None), cached_property):
            delattr(other, name)
    vars(other).update(fields, expected=None)
    return other
