"""A polytope in a reduced basis of the lattice, with its projections onto the first coordinates.

The basis is reduced by LLL until the polytope is thin along the first coordinates and wide along the last.
Few integer points of a projection then lack one of the polytope above them.

The facets of the next projection are those that do not use the last coordinate, and a sum of each two
adjacent ones in which it has opposite signs. That is Fourier-Motzkin elimination, and a step of double
description on the dual cone: the vertices on each facet tell which are adjacent.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reducer.polyhedra import tuning
from reducer.polyhedra.adjacency import Tight, crossing_edges, packed
from reducer.polyhedra.cones import Cone, Effort
from reducer.polyhedra.double_description import homogenised
from reducer.polyhedra.integer_matrices import Matrix, combinations, largest, matrix_of, narrowed, product
from reducer.polyhedra.lattices.spans import flint_matrix, rows_of
from reducer.polyhedra.normal_form import form_of
from reducer.problems import Row

# The vertices are rounded to this many bits after the point for LLL, which only affects the basis's quality.
_PRECISION = 24
# A projection's coefficients are shortened to the first, if the ranges together are within the second. The
# value of an inequality then mostly fits a machine integer.
_COEFFICIENT_BITS, _RANGE_BITS = 32, 20


class Level(NamedTuple):
    """What bounds one coordinate, given those before it."""

    sides: Matrix
    """Inequalities that are at least 0: a constant, and then the coefficients up to this coordinate's."""
    most: int
    """The coordinate runs from 0 to at most this."""


def levels(dimension: int, facets: Sequence[Row], effort: Effort) -> list[Level]:
    """Return a level for each coordinate of a polytope with as many integer points as the one given.

    That one is bounded, has an interior, and has these facets with none twice. An integer point belongs to
    the new one exactly if it meets every level. Raises BudgetError past the effort.
    """
    equations, sides = homogenised(form_of(dimension, facets), effort)
    # The first inequality says only that t >= 0, which the others imply.
    sides = sides[1:]
    vertices = Cone(equations, sides, effort).rays
    effort.spend(tuning.STEPS_PER_TERM * vertices.size)
    effort.require_room(len(sides), len(vertices))
    tight = packed(product(sides, vertices.T) == 0)
    sides, ranges = _in_reduced_basis(sides, vertices)
    found = [Level(sides, ranges[-1])]
    for count in range(dimension - 1, 0, -1):
        sides, tight = _projected(sides, tight, effort)
        found.append(Level(_shortened(sides, ranges[:count]), ranges[count - 1]))
    return found[::-1]


def _in_reduced_basis(sides: Matrix, vertices: Matrix) -> tuple[Matrix, list[int]]:
    """Change to coordinates that start at 0. Returns the sides with their constants first, and the ranges."""
    points, scales = vertices[:, :-1].astype(object), vertices[:, -1:].astype(object)
    dimension = points.shape[1]
    rounded = (points << _PRECISION) // scales
    # A short integer combination of these rows is a form that varies little over the vertices.
    spread = np.hstack([(rounded - rounded.sum(axis=0) // len(points)).T, np.eye(dimension, dtype=int)])
    reduced = rows_of(flint_matrix(spread.tolist(), spread.shape[1]).lll())
    forms = [row[-dimension:] for row in reduced]
    inverse, denominator = flint_matrix(forms, dimension).inv().numer_denom()
    assert denominator == 1
    values = product(narrowed(points), matrix_of(forms, dimension).T)
    least, most = -(-values // scales).max(axis=0), (values // scales).max(axis=0)
    coefficients = product(sides[:, :-1], matrix_of(rows_of(inverse), dimension)).astype(object)
    constants = sides[:, -1] + coefficients @ least
    return narrowed(np.column_stack([constants, coefficients])), (most - least).tolist()


def _projected(sides: Matrix, tight: Tight, effort: Effort) -> tuple[Matrix, Tight]:
    """Return the facets of the projection that drops the last coordinate, with the vertices on each."""
    slopes, rest = sides[:, -1], sides[:, :-1]
    new_sides, new_tight = [rest[slopes == 0]], [tight[:, slopes == 0]]
    count = len(sides)
    for first, second in crossing_edges(tight, sides.shape[1], slopes, effort.spend):
        count += len(first)
        effort.require_room(count, sides.shape[1] + len(tight))
        effort.spend_on(rest, 4 * len(first))
        new_sides.append(combinations(abs(slopes[second]), rest[first], abs(slopes[first]), rest[second]))
        new_tight.append(tight[:, first] & tight[:, second])
    return np.vstack(new_sides), np.hstack(new_tight)


def _shortened(sides: Matrix, ranges: Sequence[int]) -> Matrix:
    """Return inequalities with short coefficients that hold wherever these do, within the ranges.

    Rounding down takes less than 1 from each coefficient and from the constant, and the constant makes up for
    the most that this can take from the sum.
    """
    allowance = 1 + sum(max(0, most) for most in ranges)
    if allowance.bit_length() > _RANGE_BITS or largest(sides).bit_length() <= _COEFFICIENT_BITS:
        return sides
    shortened = []
    for constant, *coefficients in sides.tolist():
        shift = max(0, max(map(abs, coefficients)).bit_length() - _COEFFICIENT_BITS)
        shortened.append(
            [(constant >> shift) + (allowance if shift else 0), *(c >> shift for c in coefficients)]
        )
    return matrix_of(shortened, sides.shape[1])
