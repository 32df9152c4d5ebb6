"""The gradings of a cone in a lattice.

A grading is a linear form. Its value at a point is the point's degree, and the points of one degree make a
polytope. What matters of the lattice is its part in the cone's span, which equations and congruences give.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from reducer.limits import check_time
from reducer.polyhedra.cones import Effort
from reducer.polyhedra.double_description import cone_of, homogenised
from reducer.polyhedra.integer_matrices import Matrix
from reducer.polyhedra.lattices.spans import Vectors, equations_of_span, whole
from reducer.polyhedra.linear.tight_rows import always_tight
from reducer.polyhedra.normal_form import form_of
from reducer.problems import Row
from reducer.problems.lattice import Congruence


def rays_and_lines(dimension: int, rows: Sequence[Row]) -> tuple[Vectors, Vectors]:
    """Return the extreme rays and the lines of the cone that homogeneous rows describe."""
    cone = cone_of(*_constraints(dimension, rows), Effort())
    return cone.rays.tolist(), cone.lines.tolist()


def span_of_rows(dimension: int, rows: Sequence[Row]) -> Vectors:
    """Return equations of the span of the cone that homogeneous rows describe."""
    equations, inequalities = _constraints(dimension, rows)
    is_tight = always_tight(equations, inequalities)
    if is_tight is None:
        rays, lines = rays_and_lines(dimension, rows)
        return equations_of_span([*rays, *lines], dimension)
    return [*equations.tolist(), *inequalities[is_tight].tolist()]


def _constraints(dimension: int, rows: Sequence[Row]) -> tuple[Matrix, Matrix]:
    equations, inequalities = homogenised(form_of(dimension, rows), Effort())
    # The rows have no constants, so the last coordinate and its own inequality are not needed.
    return equations[:, :-1], inequalities[1:, :-1]


def least_degree(grading: Sequence[int], equations: Vectors, congruences: Sequence[Congruence]) -> int:
    """Return the least positive degree of an integer point of the equations and congruences, or else 0.

    Euclid's algorithm on columns changes the basis of the lattice until an equation has one entry left. That
    coordinate must be 0, so its column is dropped. A congruence is an equation with a column of its own.
    """
    residues = [own.terms() for own in congruences]
    columns = [
        [*(row[variable] for row in equations), *(terms.get(variable, 0) for terms in residues), degree]
        for variable, degree in enumerate(grading)
    ]
    height = len(equations) + len(congruences)
    for own, congruence in enumerate(congruences, len(equations)):
        columns.append([congruence.modulus * (place == own) for place in range(height + 1)])
    for place in range(height):
        while len(used := [column for column in columns if column[place]]) > 1:
            check_time()
            pivot = min(used, key=lambda column: abs(column[place]))
            for column in used:
                if column is not pivot:
                    times = column[place] // pivot[place]
                    column[:] = [entry - times * other for entry, other in zip(column, pivot, strict=True)]
        columns = [column for column in columns if not column[place]]
    return math.gcd(*(column[-1] for column in columns))


def implicit_grading(rays: Vectors, congruences: Sequence[Congruence]) -> tuple[list[int], int] | None:
    """Return a grading with its least degree, if the first lattice point on each of the rays has that degree.

    The rays are not 0, and there is at least one. Returns None if there is no such grading.
    """
    dimension = len(rays[0])
    # With the degree as the first coordinate, the reduced echelon form has it in its first equation only.
    first_points = [[-1, *_first_lattice_point(ray, congruences)] for ray in rays]
    solutions = equations_of_span(first_points, dimension + 1)
    if not solutions or not solutions[0][0]:
        return None
    degree, *grading = solutions[0]
    is_least = least_degree(grading, equations_of_span(rays, dimension), congruences) == degree
    return (grading, degree) if is_least else None


def _first_lattice_point(ray: Sequence[int], congruences: Sequence[Congruence]) -> list[int]:
    shortest = whole(ray)
    times = math.lcm(*(own.modulus // math.gcd(own.modulus, own.value(shortest)) for own in congruences))
    return [times * entry for entry in shortest]
