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

_LONGEST_SHOWN = 8


class NormalForm(NamedTuple):
    """The same polytope. Each row has two variables or more, coprime coefficients, and the first positive."""

    lower: list[Bound]
    upper: list[Bound]
    rows: list[Row]
    plainly_empty: bool

    def bound_rows(self) -> list[Row]:
        return bound_rows(zip(self.lower, self.upper, strict=True))

    def all_rows(self) -> list[Row]:
        """With the bounds that there are, and a false row if it is plainly empty."""
        bounds = [row for row in self.bound_rows() if row[2:] != (None, None)]
        return self.rows + bounds + [Row((), (), 1, None)] * self.plainly_empty

    @property
    def terms(self) -> int:
        return len(self.lower) + sum(len(row.variables) for row in self.rows)


_known: WeakKeyDictionary[Polytope, NormalForm] = WeakKeyDictionary()


def normal_form(polytope: Polytope) -> NormalForm:
    if polytope not in _known:
        _known[polytope] = form_of(len(polytope.names), polytope.rows)
    return _known[polytope]


def form_of(dimension: int, given: Iterable[Row]) -> NormalForm:
    merged: dict[tuple[tuple[int, ...], tuple[int, ...]], Row] = {}
    empty = False
    for row in map(scaled, given):
        if not row.variables:
            empty = empty or not row.allows(0)
            continue
        if twin := merged.get(row[:2]):
            lower = max((b for b in (row.lower, twin.lower) if b is not None), default=None)
            upper = min((b for b in (row.upper, twin.upper) if b is not None), default=None)
            row = row._replace(lower=lower, upper=upper)
        merged[row[:2]] = row
        empty = empty or (row.lower is not None and row.upper is not None and row.lower > row.upper)
    lowers: list[Bound] = [None] * dimension
    uppers = lowers.copy()
    for row in merged.values():
        if len(row.variables) == 1:
            lowers[row.variables[0]], uppers[row.variables[0]] = row.lower, row.upper
    rows = [row for row in merged.values() if len(row.variables) > 1 and row[2:] != (None, None)]
    return NormalForm(lowers, uppers, rows, empty)


def scaled(row: Row) -> Row:
    if math.gcd(*row.coefficients) > 1 or list(row.variables) != sorted(row.variables):
        row = Row.of(dict(zip(row.variables, row.coefficients, strict=True)), row.lower, row.upper)
    if not row.variables or row.coefficients[0] > 0:
        return row
    lower, upper = (None if bound is None else -bound for bound in (row.upper, row.lower))
    return Row(row.variables, tuple(-c for c in row.coefficients), lower, upper)


def row_text(row: Row, names: Sequence[str]) -> str:
    """The row, shortened for a message."""
    terms = [
        f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 else number_text(abs(c)) + '*'}{names[v]}"
        for v, c in zip(row.variables[:_LONGEST_SHOWN], row.coefficients, strict=False)
    ]
    text = " ".join(terms).removeprefix("+ ") + " + ..." * (len(row.variables) > _LONGEST_SHOWN)
    if row.upper is None:
        return text if row.lower is None else f"{text} >= {number_text(row.lower)}"
    if row.lower == row.upper:
        return f"{text} == {number_text(row.upper)}"
    return (
        "" if row.lower is None else f"{number_text(row.lower)} <= "
    ) + f"{text} <= {number_text(row.upper)}"
