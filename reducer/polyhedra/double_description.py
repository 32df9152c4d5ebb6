"""Exact vertex enumeration, by the double description method.

The polytope becomes the cone of all (x, t) with t >= 0 and each bound multiplied by t. The cone's extreme
rays with t > 0 are the vertices, and any other ray or line shows that the polyhedron is unbounded.
"""

from __future__ import annotations

import math
from contextlib import suppress
from fractions import Fraction

import numpy as np

from reducer.errors import BudgetError, InputError
from reducer.limits import check_time
from reducer.numerals import Rational, simplest
from reducer.polyhedra import tuning
from reducer.polyhedra.cones import Cone, Effort
from reducer.polyhedra.integer_matrices import Matrix, wide_enough
from reducer.polyhedra.linear.tight_rows import always_tight
from reducer.polyhedra.normal_form import NormalForm
from reducer.problems import Row, Solution

Form = list[tuple[int, int]]
"""A linear form on the cone's space, as pairs (coordinate, coefficient)."""

UNBOUNDED = "the polyhedron is unbounded, so it is no polytope; bound its variables"


def enumerate_vertices(
    form: NormalForm, budget: float = tuning.ENUMERATION_STEPS, memory: float = math.inf
) -> list[Solution]:
    """Return all vertices, sorted.

    Raises BudgetError past `budget` steps or `memory` bytes, and InputError if the polyhedron is unbounded.
    """
    if form.plainly_empty:
        return []
    effort = Effort(budget, memory)
    cone = cone_of(*homogenised(form, effort), effort)
    points = cone.rays[cone.rays[:, -1] > 0]
    # Without a ray that has t > 0 the polyhedron is empty, whatever directions the cone has at t = 0.
    if len(points) and (len(cone.lines) or len(points) < len(cone.rays)):
        raise InputError(UNBOUNDED)
    effort.spend(points.size)
    return _sorted_points(points.tolist())


def cone_of(equations: Matrix, inequalities: Matrix, effort: Effort) -> Cone:
    """Return the cone of these constraints. Raises BudgetError past the effort.

    An inequality that is tight on the whole cone shows as such only late, and until then the cone has more
    dimensions and far more rays. So unless the cone is quickly found, those become equations first.
    """
    if effort.steps <= 2 * tuning.STEPS_BEFORE_AFFINE_HULL:
        return Cone(equations, inequalities, effort)
    with suppress(BudgetError):
        return Cone(equations, inequalities, effort.share(tuning.STEPS_BEFORE_AFFINE_HULL))
    terms = np.count_nonzero(equations) + np.count_nonzero(inequalities)
    effort.spend(tuning.STEPS_PER_PROGRAM_TERM * int(terms))
    is_tight = always_tight(equations, inequalities)
    if is_tight is None:
        return Cone(equations, inequalities, effort)
    return Cone(np.vstack([equations, inequalities[is_tight]]), inequalities[~is_tight], effort)


def _sorted_points(rays: list[list[int]]) -> list[Solution]:
    """Return the point x / t of each ray (x, t), in sorted order.

    Fractions are slow to make and to compare, and the same few occur again and again. So each is made once,
    and the points are sorted by the ranks of their coordinates.
    """
    if all(ray[-1] == 1 for ray in rays):
        return sorted(tuple(ray[:-1]) for ray in rays)
    pairs = {(x, scale) for *point, scale in rays for x in point}
    quotients = {pair: simplest(Fraction(*pair)) for pair in pairs}
    values = sorted(set(quotients.values()))
    rank_of_value = {value: rank for rank, value in enumerate(values)}
    ranks = {pair: rank_of_value[quotient] for pair, quotient in quotients.items()}
    check_time()
    ranked = sorted([ranks[x, scale] for x in point] for *point, scale in rays)
    return [tuple(map(values.__getitem__, point)) for point in ranked]


def homogenised(form: NormalForm, effort: Effort) -> tuple[Matrix, Matrix]:
    """Return the equations and the inequalities of the polytope's cone. The last coordinate is t."""
    last = len(form.lower)
    height = last + len(form.rows)
    effort.require_room(height, last + 1)
    effort.spend(tuning.STEPS_PER_TERM * form.terms + height * (last + 1) // tuning.MACHINE_ENTRIES_PER_STEP)
    rows = _with_forced_values(form).bound_rows() + form.rows
    equations = [
        _side(row, 1, row.lower, last) for row in rows if row.lower is not None and row.lower == row.upper
    ]
    # Lower bounds come first, then rows. Upper bounds come last: with the lower ones alone they would
    # make a cube, of 2^n rays.
    ranked = [
        (1 if len(row.variables) > 1 else 1 - sign, _side(row, sign, bound, last))
        for row in rows
        for sign, bound in ((1, row.lower), (-1, row.upper))
        if bound is not None and row.lower != row.upper
    ]
    inequalities = [side for _, side in sorted(ranked, key=lambda pair: (pair[0], pair[1][::-1]))]
    return _dense(equations, last + 1), _dense([[(last, 1)], *inequalities], last + 1)


def _with_forced_values(form: NormalForm) -> NormalForm:
    """Fix the variables of each row that holds only at their bounds, as x + y <= 0 does if x, y >= 0."""
    lower, upper = list(form.lower), list(form.upper)
    for row in form.rows:
        for bound, sign in ((row.upper, 1), (row.lower, -1)):
            ends = {v: lower[v] if sign * c > 0 else upper[v] for v, c in row.terms().items()}
            known = [
                c * end for c, end in zip(row.coefficients, ends.values(), strict=True) if end is not None
            ]
            if len(known) == len(ends) and sum(known) == bound:
                for variable, end in ends.items():
                    lower[variable] = upper[variable] = end
    return form._replace(lower=lower, upper=upper)


def _side(row: Row, sign: int, bound: Rational, last: int) -> Form:
    """Return the form sign * (row - bound * t), in integers. `last` is the coordinate of t."""
    terms = [(v, sign * c * bound.denominator) for v, c in zip(row.variables, row.coefficients, strict=True)]
    return [*terms, (last, -sign * bound.numerator)]


def _dense(forms: list[Form], width: int) -> Matrix:
    bound = max((abs(coefficient) for form in forms for _, coefficient in form), default=0)
    matrix = wide_enough(np.zeros((len(forms), width), dtype=np.int64), bound)
    for row, form in zip(matrix, forms, strict=True):
        for coordinate, coefficient in form:
            row[coordinate] = coefficient
    return matrix
