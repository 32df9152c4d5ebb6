"""Prove that a polytope lies in the unit cube: by propagating bounds, and by LP duals where that stalls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from reducer.errors import RouteError
from reducer.limits import check_time
from reducer.numerals import Rational, simplest
from reducer.polyhedra.linear_programs import LinearProgram
from reducer.polyhedra.normal_form import NormalForm, normal_form
from reducer.problems import Polytope, Row

# On an empty polytope, bounds can tighten each other for ever.
_UPDATES_PER_BOUND = 8

Direction = tuple[int, int]
"""A variable, and +1 to bound it from above or -1 to bound its negative."""


def require_inside_cube(form: NormalForm, names: Sequence[str]) -> None:
    if form.plainly_empty or all(
        low is not None and high is not None and low >= 0 and high <= 1
        for low, high in zip(form.lower, form.upper, strict=True)
    ):
        return
    bounds = _Bounds(form)
    bounds.propagate(range(len(form.rows)))
    program = None
    for variable in range(len(names)):
        for sign in (-1, 1):
            if bounds.inside((variable, sign)):
                continue
            check_time()
            program = program or LinearProgram(form)
            most = program.proved_maximum({variable: sign})
            if most is None or most > max(sign, 0):
                if program.proved_empty():
                    return
                raise RouteError(f"the rows do not keep {names[variable]} within [0, 1]")
            bounds.most[variable, sign] = most
            bounds.propagate(bounds.rows_of[variable])


def beyond_zero_one(polytope: Polytope) -> str | None:
    """A variable that its bounds, and those that the rows pass on, do not keep from -1 and 2."""
    plain = {row.variables for row in polytope.rows if row[1:] == ((1,), 0, 1)}
    if len(plain) == len(polytope.names) or (form := normal_form(polytope)).plainly_empty:
        return None
    bounds = _Bounds(form)
    bounds.propagate(range(len(form.rows)))
    for variable, name in enumerate(polytope.names):
        if bounds.most.get((variable, 1), 2) >= 2 or bounds.most.get((variable, -1), 1) >= 1:
            return name
    return None


class _Bounds:
    def __init__(self, form: NormalForm) -> None:
        self.rows = form.rows
        self.most: dict[Direction, Rational] = {(v, 1): b for v, b in enumerate(form.upper) if b is not None}
        self.most |= {(v, -1): -b for v, b in enumerate(form.lower) if b is not None}
        self.rows_of: list[list[int]] = [[] for _ in form.lower]
        for index, row in enumerate(form.rows):
            for variable in row.variables:
                self.rows_of[variable].append(index)
        self._updates: dict[Direction, int] = {}

    def inside(self, direction: Direction) -> bool:
        return direction in self.most and self.most[direction] <= max(direction[1], 0)

    def propagate(self, rows: Iterable[int]) -> None:
        while rows:
            changed = {v for index in rows for sign in (1, -1) for v in self._tighten(self.rows[index], sign)}
            rows = sorted({index for variable in changed for index in self.rows_of[variable]})

    def _tighten(self, row: Row, sign: int) -> Iterator[int]:
        """Use sign * row <= sign * bound, and yield the variables that it tightens."""
        bound = row.upper if sign > 0 else row.lower
        if bound is None:
            return
        terms = [
            (v, 1 if c * sign > 0 else -1, abs(c))
            for v, c in zip(row.variables, row.coefficients, strict=True)
        ]
        unbounded = [term for term in terms if (term[0], -term[1]) not in self.most]
        if len(unbounded) > 1:
            return
        slack = sign * bound + sum(size * self.most.get((v, -way), 0) for v, way, size in terms)
        for variable, way, size in unbounded or terms:
            direction = (variable, way)
            if self.inside(direction) or self._updates.get(direction, 0) >= _UPDATES_PER_BOUND:
                continue
            most = simplest(Fraction(slack, size)) - self.most.get((variable, -way), 0)
            if direction not in self.most or most < self.most[direction]:
                self.most[direction] = most
                self._updates[direction] = self._updates.get(direction, 0) + 1
                yield variable
