"""The simplex method in exact integers, for small systems whose numbers may be far beyond floats.

An inequality is a row with a lower bound alone. Its slack is its sum less that bound. The method keeps a
dictionary, which gives each basic slack and each variable in terms of the slacks that are now 0.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from fractions import Fraction
from typing import NamedTuple

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.numerals import Rational, simplest
from reducer.polyhedra import tuning
from reducer.problems import Row


class Minimum(NamedTuple):
    """The least value of a linear form. The cited inequalities, each times its factor, add up to it."""

    value: Rational
    cited: list[tuple[Rational, Row]]


def inequalities(rows: Iterable[Row]) -> list[Row]:
    """Return an inequality for each bound of each row, the lower before the upper."""
    found = []
    for variables, coefficients, lower, upper in rows:
        if lower is not None:
            found.append(Row(variables, coefficients, lower, None))
        if upper is not None:
            found.append(Row(variables, tuple(-c for c in coefficients), -upper, None))
    return found


def opposed(sides: Sequence[Row]) -> list[Row]:
    """Return the inequalities whose opposites are there too, which makes them equations."""
    opposites = set(inequalities(side._replace(lower=None, upper=side.lower) for side in sides))
    return [side for side in sides if side in opposites]


def rounded(row: Row) -> Row:
    """Return the row with the same integer points that has coprime coefficients and whole bounds."""
    variables, coefficients, lower, upper = Row.of(row.terms(), *row.bounds)
    least = None if lower is None else math.ceil(lower)
    most = None if upper is None else math.floor(upper)
    return Row(variables, coefficients, least, most)


class StepBudget:
    """The work that is left for a task that may give up, in terms that are rewritten."""

    def __init__(self) -> None:
        self._left = tuning.EXACT_STEPS

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise BudgetError("it is too large for exact linear programs")


class _Line(NamedTuple):
    """The quantity (constant + terms) / scale, with a positive scale.

    In terms, the key k stands for the slack of inequality k, and ~v for the variable v.
    """

    scale: int
    constant: int
    terms: dict[int, int]

    @property
    def value(self) -> Rational:
        return simplest(Fraction(self.constant, self.scale))

    def substituted(self, key: int, line: _Line) -> _Line:
        """Return the same quantity with the line in the place of the key."""
        factor = self.terms[key]
        terms = {own: c * line.scale for own, c in self.terms.items() if own != key}
        for own, c in line.terms.items():
            if total := terms.get(own, 0) + factor * c:
                terms[own] = total
            else:
                del terms[own]
        scale, constant = self.scale * line.scale, self.constant * line.scale + factor * line.constant
        divisor = math.gcd(scale, constant, *terms.values())
        if divisor > 1:
            terms = {own: c // divisor for own, c in terms.items()}
        return _Line(scale // divisor, constant // divisor, terms)


class Simplex:
    """The polyhedron of some inequalities, with one of its points. The variables have no other bounds.

    With a budget, any of its methods may raise BudgetError.
    """

    def __init__(self, rows: Iterable[Row], budget: StepBudget | None = None) -> None:
        self._spend = budget.spend if budget else lambda steps: None
        self._rows: list[Row] = []
        self._lines: dict[int, _Line] = {}
        self.index = 1
        """At a vertex of rows with whole bounds, the absolute determinant of the rows that define it."""
        self.contradiction: Minimum | None = None
        """If the polyhedron is empty, the proof: inequalities that add up to 0 >= a positive value."""
        self._add(rows)

    def restricted(self, rows: Iterable[Row]) -> Simplex:
        """Return the polyhedron that has these inequalities too."""
        other = self._copy()
        other._add(rows)
        return other

    def point(self, variables: Iterable[int]) -> list[Rational]:
        """Return the current point's values for these variables."""
        return [self._lines[~variable].value if ~variable in self._lines else 0 for variable in variables]

    def minimum(self, form: Mapping[int, int]) -> Minimum | None:
        """Move to a point at which the form is least, and return its value; or None if it has no least."""
        line = self._descend(self._line_of(form, 0))
        return None if line is None else Minimum(line.value, self._cited(line))

    def has_slack(self, index: int, amount: int) -> bool:
        """Return whether the slack of the inequality of that index is at least `amount` at some point."""
        scale, constant, terms = self._lines.get(index, _Line(1, 0, {index: 1}))
        shortfall = _Line(scale, amount * scale - constant, {key: -c for key, c in terms.items()})
        least = self._descend(shortfall, stops_at_zero=True)
        return least is None or least.constant <= 0

    def drop_if_needless(self, index: int) -> list[tuple[Rational, Row]] | None:
        """Drop an inequality with a whole bound, if the others keep its slack above -1.

        No integer point is then gained. Returns the others that show it, or None if the inequality stays.
        """
        trial = self._copy()
        if index not in trial._lines:
            leaving = trial._blocking(index, -1)
            if leaving is None:
                return None
            trial._pivot(leaving, index)
        scale, constant, terms = trial._lines.pop(index)
        least = trial._descend(_Line(scale, constant + scale, terms), stops_at_zero=True)
        if least is None or least.constant <= 0:
            return None
        self._lines, self.index = trial._lines, trial.index
        return self._cited(least)

    def _copy(self) -> Simplex:
        other = copy(self)
        other._rows, other._lines = list(self._rows), dict(self._lines)
        return other

    def _add(self, rows: Iterable[Row]) -> None:
        """Take in more inequalities, and move to a point that meets them all."""
        first = len(self._rows)
        self._rows += rows
        # Short rows come first, so that bounds stand in for their variables and the lines stay sparse.
        for index in sorted(range(first, len(self._rows)), key=lambda own: len(self._rows[own].variables)):
            row = self._rows[index]
            assert row.lower is not None and row.upper is None
            line = self._lines[index] = self._line_of(row.terms(), -row.lower)
            if (key := min(line.terms, default=0)) < 0:
                self._pivot(index, key)
        # This is the dual method for the objective 0. To take the least indices rules out cycling.
        while violated := [key for key, line in self._lines.items() if key >= 0 and line.constant < 0]:
            leaving = min(violated)
            line = self._lines[leaving]
            if raising := [key for key, c in line.terms.items() if c > 0]:
                self._pivot(leaving, min(raising))
            else:
                others = [(-factor, row) for factor, row in self._cited(line)]
                self.contradiction = Minimum(-line.value, [(1, self._rows[leaving]), *others])
                return

    def _line_of(self, form: Mapping[int, int], constant: Rational) -> _Line:
        """Return form + constant in terms of the dictionary."""
        scale = constant.denominator
        line = _Line(scale, constant.numerator, {~variable: c * scale for variable, c in form.items() if c})
        for key in [key for key in line.terms if key in self._lines]:
            self._spend(len(line.terms))
            line = line.substituted(key, self._lines[key])
        return line

    def _descend(self, line: _Line, stops_at_zero: bool = False) -> _Line | None:
        """Pivot until the line is least, or perhaps no longer positive. Returns None if it has no least."""
        # A variable that is not basic is in no slack's line, so it can move either way for ever.
        if min(line.terms, default=0) < 0:
            return None
        is_stalled = False
        while not (stops_at_zero and line.constant <= 0):
            falling = {key: c for key, c in line.terms.items() if c < 0}
            if not falling:
                break
            # The steepest slack is usually the quicker choice, but only the first rules out cycling.
            entering = min(falling) if is_stalled else min(falling, key=falling.__getitem__)
            leaving = self._blocking(entering, 1)
            if leaving is None:
                return None
            is_stalled = self._lines[leaving].constant == 0
            self._pivot(leaving, entering)
            line = line.substituted(entering, self._lines[entering])
        return line

    def _blocking(self, entering: int, way: int) -> int | None:
        """Return the first basic slack to reach 0 as another moves that way from 0, or None if none does."""
        first, room, rate = None, 1, 0
        for key, (_, constant, terms) in self._lines.items():
            own_rate = -way * terms.get(entering, 0)
            if key < 0 or own_rate <= 0:
                continue
            # This compares constant / own_rate with room / rate, and then the indices.
            if first is None or (constant * rate, key) < (room * own_rate, first):
                first, room, rate = key, constant, own_rate
        return first

    def _pivot(self, leaving: int, entering: int) -> None:
        """Solve the line of `leaving` for `entering`, and substitute that in all other lines."""
        check_time()
        scale, constant, terms = self._lines.pop(leaving)
        sign = 1 if terms[entering] > 0 else -1
        others = {key: -sign * c for key, c in terms.items() if key != entering}
        solved = _Line(abs(terms[entering]), -sign * constant, others | {leaving: sign * scale})
        changed = [key for key, line in self._lines.items() if entering in line.terms]
        words = 1 + solved.scale.bit_length() // tuning.BITS_PER_STEP
        self._spend(len(self._lines) + len(changed) * len(terms) * words)
        for key in changed:
            self._lines[key] = self._lines[key].substituted(entering, solved)
        self._lines[entering] = solved
        self.index = self.index * solved.scale // scale

    def _cited(self, line: _Line) -> list[tuple[Rational, Row]]:
        return [(simplest(Fraction(c, line.scale)), self._rows[key]) for key, c in line.terms.items()]
