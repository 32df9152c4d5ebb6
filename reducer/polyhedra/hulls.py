"""The facets and the vertices of a convex hull.

The linear forms that are at least 0 on some generators make the dual cone. Its extreme rays are the facets
of the generators' cone, and the generators that it cannot do without are the extreme ones. A point x is the
generator (x, 1), and a direction the generator (x, 0).
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from reducer.errors import BudgetError
from reducer.limits import check_terms, check_time
from reducer.numerals import Rational
from reducer.polyhedra import tuning
from reducer.polyhedra.cones import Cone, Effort
from reducer.polyhedra.integer_matrices import matrix_of, product
from reducer.polyhedra.lattices.spans import Vectors, equations_of_span, rank, whole
from reducer.polyhedra.linear.linear_programs import LinearProgram
from reducer.polyhedra.normal_form import FALSE_ROW, NormalForm
from reducer.problems import Row, Solution

Points = Sequence[Sequence[Rational]]


def hull_rows(dimension: int, points: Points, rays: Points = (), lines: Points = ()) -> list[Row]:
    """Return rows that describe the hull of the points plus the cone of the rays and lines.

    They are the equations of its affine hull, then its facets, then the bounds of its variables. They depend
    on that set alone, and stored files rest on their order.
    """
    if not points:
        return [FALSE_ROW]
    generators = [whole([*point, 1]) for point in _in_order(points)] + [whole([*ray, 0]) for ray in rays]
    cone, equations = dual_cone(generators, [whole([*line, 0]) for line in lines], dimension + 1, Effort())
    check_terms(cone.rays.size, "terms of the facets of a hull")
    rows = [Row.of(dict(enumerate(form)), -constant, -constant) for *form, constant in equations]
    for *form, constant in sorted(cone.rays.tolist()):
        if any(form):
            rows.append(Row.of(dict(enumerate(form)), -constant, None))
    # The facets imply these, but it would take linear programs to find that out again.
    for variable in range(dimension):
        values = [point[variable] for point in points]
        slopes = [ray[variable] for ray in rays] + [way * line[variable] for line in lines for way in (1, -1)]
        lower = None if any(slope < 0 for slope in slopes) else min(values)
        upper = None if any(slope > 0 for slope in slopes) else max(values)
        if (lower, upper) != (None, None):
            rows.append(Row((variable,), (1,), lower, upper))
    return rows


def dual_cone(
    generators: Vectors, lines: Vectors, width: int, effort: Effort
) -> tuple[Cone, list[list[int]]]:
    """Return the cone whose rays are the facets of the generators and lines, and the equations of their span.

    Each equation is solved for a coordinate, which no facet then uses.
    """
    equations = equations_of_span([*generators, *lines], width)
    solved = [next(place for place, entry in enumerate(equation) if entry) for equation in equations]
    units = [[int(place == own) for place in range(width)] for own in solved]
    return Cone(matrix_of([*units, *lines], width), matrix_of(generators, width), effort), equations


def extreme_points(points: Sequence[Solution]) -> list[Solution]:
    """Return those of some distinct points that are vertices of their hull, in sorted order."""
    if len(points) <= 2 or _lie_on_a_sphere(points):
        return sorted(points)
    # A hull in many dimensions may have far more facets than points, and then they are best avoided.
    with suppress(BudgetError):
        steps = tuning.HULL_TRIAL_STEPS + tuning.HULL_TRIAL_STEPS_PER_POINT * len(points)
        return _by_facets(points, Effort(steps))
    with suppress(BudgetError):
        return _by_separation(points)
    return _by_facets(points, Effort())


def _in_order(points: Points) -> list[Sequence[Rational]]:
    """Return the points in the order in which double description should add them.

    Sorted points keep the hulls on the way simple, but each of them changes the hull. So of very many points
    the farthest from their centre come first, and most of the others are then found to be inside.
    """
    ordered = sorted(points, key=tuple)
    if len(points) > tuning.MANY_POINTS_PER_DIMENSION * len(points[0]):
        centre = [sum(column) // len(points) for column in zip(*points, strict=True)]
        ordered.sort(key=lambda point: -sum((x - c) ** 2 for x, c in zip(point, centre, strict=True)))
    return ordered


def _lie_on_a_sphere(points: Sequence[Solution]) -> bool:
    """Return whether the points' squared lengths are an affine function of them. Then each is a vertex.

    That holds for 0/1 points, and for those of an orbit under rotations and reflections.
    """
    lifted = [whole([*point, 1, sum(x * x for x in point)]) for point in points]
    width = len(lifted[0])
    return rank(lifted, width) == rank([vector[:-1] for vector in lifted], width - 1)


def _by_facets(points: Sequence[Solution], effort: Effort) -> list[Solution]:
    ordered = _in_order(points)
    cone, _ = dual_cone([whole([*point, 1]) for point in ordered], [], len(points[0]) + 1, effort)
    return sorted(tuple(ordered[index]) for index in cone.needed_inequalities())


def _by_separation(points: Sequence[Solution]) -> list[Solution]:
    """Look for a hyperplane between each point and the others, by a linear program.

    Raises BudgetError if neither such a hyperplane nor the lack of one is confirmed exactly.
    """
    generators = [whole([*point, 1]) for point in points]
    width = len(generators[0])
    matrix = matrix_of(generators, width)
    rows = [Row.of(dict(enumerate(generator)), None, 0) for generator in generators]
    program = LinearProgram(NormalForm([None] * width, [None] * width, rows, plainly_empty=False))
    vertices = []
    for index, row in enumerate(rows):
        check_time()
        program.set_row(index, row._replace(upper=1))
        # The form need not be feasible. It is enough that this point alone gives its greatest value.
        form = whole(program.rounded_optimum(row.terms()) or [0] * width)
        values = product(matrix, matrix_of([form], width)[0]).tolist()
        heights = [value * Fraction(1, own[-1]) for value, own in zip(values, generators, strict=True)]
        if max(heights) == heights[index] and heights.count(heights[index]) == 1:
            vertices.append(points[index])
        elif program.maximum(row.terms(), wanted=0) is None:
            raise BudgetError("a linear program settled neither way whether a point is a vertex")
        program.set_row(index, row)
    return sorted(vertices)
