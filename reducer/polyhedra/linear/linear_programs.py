"""Linear programs by HiGHS. Its floats are only hints: what is called proved is confirmed exactly."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reducer.numerals import Rational, simplest
from reducer.polyhedra import tuning
from reducer.polyhedra.linear.echelon import Echelon
from reducer.polyhedra.linear.highs import Outcome, Range, Solver
from reducer.polyhedra.normal_form import Bound, NormalForm
from reducer.problems import Row, Solution
from reducer.problems.vertices import intersection

# Just inside the range of a float.
_LARGEST_FLOAT = 10**300

Cited = list[tuple[Rational, Row]]
"""Rows, each with the factor by which it enters a sum."""


class Maximum(NamedTuple):
    """A true upper bound. It follows from the cited rows and the variables' bounds."""

    value: Rational
    cited: Cited


class LinearProgram:
    """Maximises one objective after another over a polytope. Where HiGHS fails, nothing is proved."""

    def __init__(self, form: NormalForm) -> None:
        self._form = form = NormalForm(list(form.lower), list(form.upper), list(form.rows), False)
        # HiGHS works to absolute tolerances. So each row is divided by its largest coefficient, and
        # the variables are measured in a unit that makes the median bound 1.
        self._scales = [max(map(abs, row.coefficients)) for row in form.rows]
        scaled_rows = list(zip(form.rows, self._scales, strict=True))
        sizes: list[Rational] = [max(bound, -bound) for bound in (*form.lower, *form.upper) if bound]
        sizes += [abs(Fraction(bound, scale)) for row, scale in scaled_rows for bound in row.bounds if bound]
        self._unit: Rational = sorted(sizes)[len(sizes) // 2] if sizes else 1
        self._solver = Solver(
            [self._range(row, 1) for row in form.bound_rows()],
            [self._range(row, scale) for row, scale in scaled_rows],
            [{variable: c / scale for variable, c in row.terms().items()} for row, scale in scaled_rows],
        )

    def set_row(self, index: int, row: Row) -> None:
        """Give other bounds to the row of that index. The variables' own bounds come after the rows."""
        form = self._form
        if index < len(form.rows):
            form.rows[index] = row
            self._solver.set_row_range(index, self._range(row, self._scales[index]))
        else:
            (variable,) = row.variables
            form.lower[variable], form.upper[variable] = row.bounds
            self._solver.set_column_range(variable, self._range(row, 1))

    def maximum(self, objective: Mapping[int, int], wanted: Bound = None) -> Maximum | None:
        """Return a proved bound on the objective, or None if none is found, as on an empty polytope.

        With `wanted`, only a bound of at most that is returned.
        """
        if self._solve(objective) is not Outcome.OPTIMAL:
            return None
        scale, reached = _scale(objective), Fraction(self._solver.value)
        surely_reached = (reached - tuning.LP_TOLERANCE * (1 + abs(reached))) * self._unit * scale
        if wanted is not None and surely_reached > wanted:
            return None
        row_duals, reduced_costs = self._solver.duals()
        found = self._dual_bound(objective, self._rounded(row_duals, scale))
        # Rounding that misses the true multipliers leaves a rest on variables between their bounds.
        if not (
            found
            and (wanted is None or found.value <= wanted)
            and all(reduced_costs[variable] for variable in remainder(objective, found.cited))
        ):
            found = self._dual_bound(objective, self._basic_duals(objective)) or found
        return found if found and (wanted is None or found.value <= wanted) else None

    def emptiness(self) -> Cited | None:
        """Return rows that add up to a contradiction, or None if none are found."""
        if self._solve({}) is not Outcome.INFEASIBLE or (ray := self._solver.dual_ray()) is None:
            return None
        # The ray is tried with both signs. The objective is 0, so a true bound below 0 leaves no point.
        for sign in (1, -1):
            bound = self._dual_bound({}, self._rounded(ray * sign / np.abs(ray).max(), 1))
            if bound and bound.value < 0:
                return bound.cited
        return None

    def proved_unbounded(self, objective: Mapping[int, int]) -> bool:
        """Return whether the objective seems unbounded, and a point and a ray are confirmed exactly."""
        if self._solve(objective) is not Outcome.UNBOUNDED:
            return False
        ray = LinearProgram(_directions(self._form)).optimal_vertex(objective)
        return ray is not None and any(ray) and self.optimal_vertex({}) is not None

    def proved_other_vertex(self, objective: Mapping[int, int]) -> Solution | None:
        """Return the optimal vertex, exactly, if it is not 0/1."""
        if self._solve(objective) is not Outcome.OPTIMAL:
            return None
        values = np.array(self._solver.point()) * as_float(self._unit)
        if np.all(np.minimum(np.abs(values), np.abs(values - 1)) < float(tuning.LP_TOLERANCE)):
            return None
        vertex = self._basic_point()
        return None if vertex is None or set(vertex) <= {0, 1} else vertex

    def rounded_optimum(self, objective: Mapping[int, int]) -> list[Rational] | None:
        """Return simple fractions near an optimal point. The caller must check that they are feasible."""
        if self._solve(objective) is not Outcome.OPTIMAL:
            return None
        return [simplest(_nearby(value) * self._unit) for value in self._solver.point()]

    def _solve(self, objective: Mapping[int, int]) -> Outcome:
        scale = _scale(objective)
        return self._solver.maximise({variable: c / scale for variable, c in objective.items()})

    def optimal_vertex(self, objective: Mapping[int, int]) -> Solution | None:
        return self._basic_point() if self._solve(objective) is Outcome.OPTIMAL else None

    def _basic_point(self) -> Solution | None:
        """Solve the basis exactly. Return the point if it is feasible; it is a vertex if there are any."""
        rows = self._form.bound_rows() + self._form.rows
        # A free variable outside the basis has no bound to stand at, and stands at 0.
        planes = [
            (rows[place], (rows[place].upper if is_at_upper else rows[place].lower) or 0)
            for place, is_at_upper in self._solver.tight().items()
        ]
        point = intersection(planes, len(self._form.lower))
        return point if point is not None and all(row.holds(point) for row in rows) else None

    def _range(self, row: Row, scale: int) -> Range:
        """Return the row's bounds as HiGHS sees them."""
        divisor = scale * self._unit

        def scaled(bound: Rational) -> float:
            return as_float(bound if divisor == 1 else Fraction(bound, divisor))

        lower = -math.inf if row.lower is None else scaled(row.lower)
        upper = math.inf if row.upper is None else scaled(row.upper)
        return lower, upper

    def _rounded(self, duals: Iterable[float], scale: int) -> dict[int, Rational]:
        """Return simple fractions near HiGHS's multipliers, for the unscaled rows and objective."""
        values = np.array(duals)
        return {
            index: simplest(_nearby(values[index]) * scale / Fraction(self._scales[index]))
            for index in np.flatnonzero(np.abs(values) > tuning.LP_NOISE).tolist()
        }

    def _basic_duals(self, objective: Mapping[int, int]) -> dict[int, Rational]:
        """Return the exact multipliers of the tight rows that cancel the objective on the basic variables."""
        tight, echelon, independent = self._solver.tight(), Echelon(), []
        for index, row in enumerate(self._form.rows):
            if len(self._form.lower) + index not in tight:
                continue
            if echelon.add({v: c for v, c in row.terms().items() if v not in tight}) is not None:
                independent.append(index)
        factors = echelon.reduced({v: c for v, c in objective.items() if v not in tight})
        return {independent[~key]: factor for key, factor in factors.items() if key < 0}

    def _dual_bound(self, objective: Mapping[int, int], factors: dict[int, Rational]) -> Maximum | None:
        """Return the bound that any multipliers of the rows give by weak duality. None if it is infinite."""
        form = self._form
        cited = [(factor, form.rows[index]) for index, factor in factors.items() if factor]
        terms = [(factor, row.upper if factor > 0 else row.lower) for factor, row in cited]
        terms += [
            (c, form.upper[v] if c > 0 else form.lower[v]) for v, c in remainder(objective, cited).items()
        ]
        products = [factor * bound for factor, bound in terms if bound is not None]
        return Maximum(simplest(sum(products)), cited) if len(products) == len(terms) else None


def _scale(objective: Mapping[int, int]) -> int:
    return max(map(abs, objective.values()), default=1)


def remainder(objective: Mapping[int, int], cited: Cited) -> dict[int, Rational]:
    """Return what is left of the objective once the cited rows are taken from it."""
    rest: dict[int, Rational] = dict(objective)
    for factor, row in cited:
        for variable, coefficient in zip(row.variables, row.coefficients, strict=True):
            rest[variable] = rest.get(variable, 0) - factor * coefficient
    return {variable: c for variable, c in rest.items() if c}


def _nearby(value: float) -> Rational:
    whole = round(value)
    if abs(value - whole) < tuning.LP_NOISE:
        return whole
    return Fraction(value).limit_denominator(tuning.LARGEST_DENOMINATOR)


def _directions(form: NormalForm) -> NormalForm:
    """Return the directions in which the polyhedron goes on for ever, cut off at a length of 1."""
    lower: list[Bound] = [-1 if bound is None else 0 for bound in form.lower]
    upper: list[Bound] = [1 if bound is None else 0 for bound in form.upper]
    rows = [row._replace(lower=_zeroed(row.lower), upper=_zeroed(row.upper)) for row in form.rows]
    return NormalForm(lower, upper, rows, plainly_empty=False)


def _zeroed(bound: Bound) -> Bound:
    return None if bound is None else 0


def as_float(value: Rational) -> float:
    return float(max(-_LARGEST_FLOAT, min(value, _LARGEST_FLOAT)))
