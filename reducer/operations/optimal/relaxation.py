"""What HiGHS can tell about the maximum of a linear sum over some rows.

A bound comes with multipliers that prove it in exact arithmetic. A point is a suggestion, which the caller
must check.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from reducer.limits import TimeLimitError, check_time, seconds_left, time_limit
from reducer.numerals import Rational
from reducer.operations.optimal import tuning
from reducer.polyhedra.linear.highs import Range, Solver
from reducer.polyhedra.linear.linear_programs import Cited, LinearProgram, Maximum, as_float, remainder
from reducer.polyhedra.normal_form import NormalForm
from reducer.problems import Row, Solution


class Relaxation:
    """The program of maximising the sum of some terms over a polyhedron."""

    def __init__(self, form: NormalForm, terms: Mapping[int, int]) -> None:
        self.form, self.terms = form, terms

    @cached_property
    def program(self) -> LinearProgram:
        return LinearProgram(self.form)

    @cached_property
    def bound(self) -> Maximum | None:
        """A proved upper bound on the sum, if one is found."""
        return None if self.form.plainly_empty else self.program.maximum(self.terms)

    def is_unbounded(self) -> bool:
        """Return True only if the sum is proved to have no upper bound."""
        return not self.bound and not self.form.plainly_empty and self.program.proved_unbounded(self.terms)

    def suggested_point(self) -> Solution | None:
        """Return integers that may well meet the rows and have the greatest sum, or None."""
        form = self.form
        if form.plainly_empty:
            return None
        scaled = [(row, _scale(row.terms())) for row in form.rows]
        solver = Solver(
            [_range(row, 1) for row in form.bound_rows()],
            [_range(row, scale) for row, scale in scaled],
            [_floats(row.terms(), scale) for row, scale in scaled],
        )
        solver.require_integers(tuning.SUGGESTION_NODES)
        seconds = min(tuning.SUGGESTION_SECONDS, tuning.SUGGESTION_SHARE * (seconds_left() or math.inf))
        # Whatever the outcome, the solver's last point is worth a check.
        with suppress(TimeLimitError), time_limit(seconds):
            solver.maximise(_floats(self.terms, _scale(self.terms)))
        check_time()
        point = solver.point()
        if len(point) != len(form.lower) or not all(map(math.isfinite, point)):
            return None
        return tuple(map(round, point))

    def nearly_tight(self, least: Rational) -> list[Row]:
        """Return rows that hold at each point of the polyhedron whose sum is at least `least`.

        At any point, the bound less the sum is the total of each cited row's slack times its multiplier, and
        none of those products is negative. So none can be more than the bound less `least`. If that is 0,
        this is complementary slackness, and the rows that are returned imply that the sum is `least`.
        """
        assert self.bound is not None
        bounds = self.form.bound_rows()
        rest: Cited = [(c, bounds[v]) for v, c in remainder(self.terms, self.bound.cited).items()]
        rows = []
        for factor, row in [*self.bound.cited, *rest]:
            side = row.upper if factor > 0 else row.lower
            assert side is not None
            furthest = side - Fraction(self.bound.value - least) / factor
            lower, upper = (furthest, side) if factor > 0 else (side, furthest)
            rows.append(Row.of(row.terms(), lower, upper))
        return rows


def _scale(terms: Mapping[int, int]) -> int:
    return max(1, max(map(abs, terms.values()), default=0) // tuning.LARGEST_COEFFICIENT)


def _floats(terms: Mapping[int, int], scale: int) -> dict[int, float]:
    return {variable: c / scale for variable, c in terms.items()}


def _range(row: Row, scale: int) -> Range:
    """Return the bounds of a row over integers, rounded inwards and then divided by the scale."""
    return (
        -math.inf if row.lower is None else as_float(Fraction(math.ceil(row.lower), scale)),
        math.inf if row.upper is None else as_float(Fraction(math.floor(row.upper), scale)),
    )
