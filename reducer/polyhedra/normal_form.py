"""A polytope's rows with scaling, duplicates and bounds on single variables taken out."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from reducer.numerals import Rational, number_text
from reducer.problems import Polytope, Row
from reducer.problems.linear import bound_rows

Bound = Rational | None

FALSE_ROW = Row((), (), 1, None)
"""0 >= 1, which makes any system empty."""

# More terms than this would not fit the line of a message.
_LONGEST_SHOWN = 8


class NormalForm(NamedTuple):
    """The same polytope. Each row has two variables or more, coprime coefficients, and the first positive."""

    lower: list[Bound]
    upper: list[Bound]
    rows: list[Row]
    plainly_empty: bool

    def bound_rows(self) -> list[Row]:
        """Return a row for each variable, even for one without bounds."""
        return bound_rows(zip(self.lower, self.upper, strict=True))

    def all_rows(self) -> list[Row]:
        """Return the rows, then the bounds that there are, then a false row if it is plainly empty."""
        rows = self.rows + [row for row in self.bound_rows() if row.bounds != (None, None)]
        return [*rows, FALSE_ROW] if self.plainly_empty else rows

    def rows_missing_from(self, other: NormalForm) -> list[Row]:
        """Return those of `all_rows` that another form in the same variables does not have word for word."""
        known = set(other.rows)
        missing = [row for row in self.rows if row not in known]
        if self.lower != other.lower or self.upper != other.upper:
            for variable, bounds in enumerate(zip(self.lower, self.upper, strict=True)):
                if bounds not in ((None, None), (other.lower[variable], other.upper[variable])):
                    missing.append(Row((variable,), (1,), *bounds))
        if self.plainly_empty and not other.plainly_empty:
            missing.append(FALSE_ROW)
        return missing

    def not_in_unit_range(self) -> list[int]:
        """Return the variables whose bounds are other than exactly 0 and 1."""
        if self.lower.count(0) == self.upper.count(1) == len(self.lower):
            return []
        return [v for v, bounds in enumerate(zip(self.lower, self.upper, strict=True)) if bounds != (0, 1)]

    @property
    def terms(self) -> int:
        """The size of the system: one for each variable, and one for each term of a row."""
        return len(self.lower) + sum(len(row.variables) for row in self.rows)


_known: WeakKeyDictionary[Polytope, NormalForm] = WeakKeyDictionary()


def normal_form(polytope: Polytope) -> NormalForm:
    """Return the polytope's normal form, which is computed only once."""
    if polytope not in _known:
        _known[polytope] = form_of(len(polytope.names), polytope.rows)
    return _known[polytope]


def form_of(dimension: int, given: Iterable[Row], in_unit_cube: bool = False) -> NormalForm:
    """Return the normal form of some rows, or of their intersection with the unit cube."""
    lowers: list[Bound] = [0 if in_unit_cube else None] * dimension
    uppers: list[Bound] = [1 if in_unit_cube else None] * dimension
    merged: dict[tuple[tuple[int, ...], tuple[int, ...]], Row] = {}
    empty = False
    for row in given:
        variables, coefficients, lower, upper = row
        if coefficients != (1,):
            variables, coefficients, lower, upper = row = scaled(row)
        if len(variables) == 1:
            (variable,) = variables
            if lowers[variable] is not None or uppers[variable] is not None:
                lower, upper = _tighter(row, lowers[variable], uppers[variable])
            lowers[variable], uppers[variable] = lower, upper
        elif not variables:
            empty = empty or not row.allows(0)
        elif (twin := merged.setdefault((variables, coefficients), row)) is not row:
            lower, upper = _tighter(row, *twin.bounds)
            merged[variables, coefficients] = Row(variables, coefficients, lower, upper)
        if lower is not None and upper is not None and lower > upper:
            empty = True
    return NormalForm(lowers, uppers, [row for row in merged.values() if row.bounds != (None, None)], empty)


def _tighter(row: Row, lower: Bound, upper: Bound) -> tuple[Bound, Bound]:
    """Return the intersection of the row's range with another."""
    if lower is None or (row.lower is not None and row.lower > lower):
        lower = row.lower
    if upper is None or (row.upper is not None and row.upper < upper):
        upper = row.upper
    return lower, upper


def scaled(row: Row) -> Row:
    """Return the same constraint with sorted variables and coprime coefficients, the first positive."""
    if math.gcd(*row.coefficients) > 1 or list(row.variables) != sorted(row.variables):
        row = Row.of(row.terms(), row.lower, row.upper)
    if not row.variables or row.coefficients[0] > 0:
        return row
    lower, upper = (None if bound is None else -bound for bound in (row.upper, row.lower))
    return Row(row.variables, tuple(-c for c in row.coefficients), lower, upper)


def row_text(row: Row, names: Sequence[str]) -> str:
    """Return the row as the language writes it, shortened for a message."""
    terms = []
    for variable, coefficient in zip(row.variables[:_LONGEST_SHOWN], row.coefficients, strict=False):
        sign = "-" if coefficient < 0 else "+"
        factor = "" if abs(coefficient) == 1 else f"{number_text(abs(coefficient))}*"
        terms.append(f"{sign} {factor}{names[variable]}")
    text = " ".join(terms).removeprefix("+ ")
    if len(row.variables) > _LONGEST_SHOWN:
        text += " + ..."
    if row.upper is None:
        return text if row.lower is None else f"{text} >= {number_text(row.lower)}"
    if row.lower is None:
        return f"{text} <= {number_text(row.upper)}"
    if row.lower == row.upper:
        return f"{text} == {number_text(row.upper)}"
    return f"{number_text(row.lower)} <= {text} <= {number_text(row.upper)}"
