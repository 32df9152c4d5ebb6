"""Decide whether a polyhedron, bounded or not, has an integer point; if it has none, give a proof.

The integer linear forms that are bounded on the polyhedron make a lattice. Suppose that a basis of it takes
whole values at some point. Some integer vector has the same values, and so keeps each row that is bounded.
All other rows grow along an integer ray, so far enough along that ray there is an integer point. It is
therefore enough to branch on the finitely many values of those forms.

As in Lenstra's algorithm, the next form is one along which the polyhedron is thin, found by basis reduction.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reducer.numerals import Rational
from reducer.polyhedra import tuning
from reducer.polyhedra.lattices.bases import Vector, kernel, reduced
from reducer.polyhedra.lattices.spans import dot
from reducer.polyhedra.linear.simplex import Minimum, Simplex, StepBudget, inequalities, opposed, rounded
from reducer.problems import Row
from reducer.widths.components import components


class Split(NamedTuple):
    """A proof that there is no integer point: a form's range, and a proof for each whole value in it."""

    form: dict[int, int]
    least: Minimum
    least_negated: Minimum
    """The least value of the form's negative."""
    cases: dict[int, Split]
    """Each may cite, besides what this one may, that the form has that value."""

    @property
    def values(self) -> range:
        return range(math.ceil(self.least.value), math.floor(-self.least_negated.value) + 1)


def refutation(dimension: int, rows: Sequence[Row]) -> Split | None:
    """Return a proof that the rows have no integer point, or None if they have one.

    Raises BudgetError if neither is found soon.
    """
    for side in inequalities(row for row in rows if not row.variables):
        if not side.allows(0):
            return _contradiction(Minimum(side.lower or 0, [(1, side)]))
    budget = StepBudget()
    for members, own in sorted(components(dimension, rows), key=lambda component: len(component.variables)):
        sides = inequalities(rounded(row.with_variables(members[v] for v in row.variables)) for row in own)
        if not _has_plain_point(sides) and (proof := _Search(members, budget).refutation(sides)):
            return proof
    return None


def _has_plain_point(sides: Sequence[Row]) -> bool:
    """Return whether the rows hold where each variable is as near to 0 as its own bounds allow."""
    point: dict[int, int] = {}
    for side in sides:
        if len(side.variables) == 1 and not side.allows(0):
            point[side.variables[0]] = side.coefficients[0] * int(side.lower or 0)
    return all(side.allows(sum(c * point.get(v, 0) for v, c in side.terms().items())) for side in sides)


def _contradiction(proof: Minimum) -> Split:
    """Return the split on the form 0, which the proof shows to be positive."""
    return Split({}, proof, Minimum(0, []), {})


class _Search:
    """The branching for some variables. A vector has an entry for each of them, in their order."""

    def __init__(self, variables: Sequence[int], budget: StepBudget) -> None:
        self._variables, self._budget = variables, budget

    def refutation(self, sides: Sequence[Row]) -> Split | None:
        # The kernels below are paid for first, so that a system too large for them is refused at once.
        dimension = len(self._variables)
        self._budget.spend(dimension * (dimension + len(sides)) * tuning.KERNEL_STEPS_PER_ENTRY)
        simplex = Simplex(sides, self._budget)
        if simplex.contradiction:
            return _contradiction(simplex.contradiction)
        if self._is_at_integer_point(simplex):
            return None
        # Equations without an integer solution are refuted at once, by one of the forms that they fix.
        for form in self._forms_spanned_by(opposed(sides)):
            if not (split := self._range(simplex, form, [])).values:
                return split
        bounded = [side for side in sides if simplex.minimum({v: -c for v, c in side.terms().items()})]
        return self._branch(simplex, self._forms_spanned_by(bounded))

    def _forms_spanned_by(self, rows: Sequence[Row]) -> list[Vector]:
        """Return a basis of all integer forms that are rational combinations of the rows."""
        dimension = len(self._variables)
        vectors = [[terms.get(variable, 0) for variable in self._variables] for terms in map(Row.terms, rows)]
        return kernel(kernel(vectors, dimension), dimension)

    def _is_at_integer_point(self, simplex: Simplex) -> bool:
        return all(value.denominator == 1 for value in simplex.point(self._variables))

    def _branch(self, simplex: Simplex, forms: list[Vector]) -> Split | None:
        """Refute a polyhedron that has a point, on which the bounded forms but these have whole values."""
        if not forms or self._is_at_integer_point(simplex):
            return None
        split, others = self._thin_form(simplex, forms)
        for value in _from_the_middle(split.values):
            case = simplex.restricted(inequalities([Row.of(split.form, value, value)]))
            if (proof := self._branch(case, others)) is None:
                return None
            split.cases[value] = proof
        return split

    def _thin_form(self, simplex: Simplex, forms: list[Vector]) -> tuple[Split, list[Vector]]:
        """Return the range of a form with few whole values, and the forms that make a basis with it.

        A form's width is estimated by its spread over the extreme points that are known. The least spread is
        sought by basis reduction, and to find that form's true range adds two points.
        """
        points: list[list[Rational]] = []
        best: tuple[Split, list[Vector]] | None = None
        tried: list[Vector] = []
        while forms[0] not in tried and len(tried) <= tuning.THIN_FORM_ROUNDS * len(forms):
            tried.append(forms[0])
            split = self._range(simplex, forms[0], points)
            if best is None or _length(split.values) < _length(best[0].values):
                best = split, forms[1:]
            if _length(split.values) <= tuning.FEW_BRANCHES or len(forms) == 1:
                break
            forms = self._by_spread(forms, points)
        assert best is not None
        return best

    def _by_spread(self, forms: list[Vector], points: Sequence[Sequence[Rational]]) -> list[Vector]:
        """Return a basis of the same forms, in which the first has about the least spread over the points."""
        # The spreads are magnified, so that the forms' own entries, which keep the vectors independent, and
        # the rounding hardly count.
        scale = (1 + max(abs(entry) for form in forms for entry in form)) << tuning.SPREAD_BITS
        chords = [[round(scale * (a - b)) for a, b in zip(own, points[0], strict=True)] for own in points[1:]]
        vectors = [[*form, *(dot(form, chord) for chord in chords)] for form in forms]
        return [vector[: len(self._variables)] for vector in reduced(vectors, self._budget.spend)]

    def _range(self, simplex: Simplex, vector: Vector, points: list[list[Rational]]) -> Split:
        """Return a split on a bounded form, still without its cases, and add its extreme points."""
        form = {variable: c for variable, c in zip(self._variables, vector, strict=True) if c}
        ends = []
        for sign in (1, -1):
            least = simplex.minimum({variable: sign * c for variable, c in form.items()})
            assert least is not None
            ends.append(least)
            points.append(simplex.point(self._variables))
        return Split(form, ends[0], ends[1], {})


def _length(values: range) -> int:
    """Return the length of a range, which may be too large for `len`."""
    return values.stop - values.start


def _from_the_middle(values: range) -> Iterator[int]:
    """Yield the values from the middle outwards, since the slices of a convex body are largest there."""
    middle = (values.start + values.stop - 1) // 2
    for step in range(_length(values)):
        yield middle + (step + 1) // 2 if step % 2 else middle - step // 2
