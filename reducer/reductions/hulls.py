"""Questions about the convex hull of some points, as questions about rows. Each step is parsimonious.

The facets describe the same set, so every question keeps its answer. But they may be exponentially many.
Where the solutions are among the given points, a choice of one of those needs no facets: it has a 0/1
variable for each, of which exactly one is 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from reducer.errors import RouteError
from reducer.polyhedra.hulls import extreme_points, hull_rows
from reducer.problems import Points, Polytope, Row, Solution, Vertices
from reducer.problems.base import numbered
from reducer.problems.hull import Hull, HullPoints, HullVertices, ZeroOneHullPoints
from reducer.problems.lattice import LatticePoints, LatticePolytope, ZeroOneLatticePoints
from reducer.problems.linear import unit_cube
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import Affine, Form, same


@reduction(HullVertices, Points, cost=1)
def choose_vertex(problem: HullVertices, options: Options) -> Reduced:
    """A solution chooses one of the points that are not in the hull of the others."""
    return _choice(extreme_points(problem.instance.points), problem.dimension)


@reduction(HullPoints, Points, cost=1)
def choose_corner(problem: HullPoints, options: Options) -> Reduced:
    """The hull of some 0/1 points has no other integer point, so a solution chooses one of them."""
    hull = problem.instance
    if not all(set(point) <= {0, 1} for point in hull.points):
        raise RouteError("not all of its points are 0/1")
    chosen = [point for point in hull.points if all(own.holds(point) for own in hull.congruences)]
    return _choice(chosen, problem.dimension)


@reduction(HullVertices, Vertices, cost=2)
def hull_to_polytope(problem: HullVertices, options: Options) -> Reduced:
    """The hull's equations and facets become the rows."""
    return Reduced(Vertices(_polytope(problem.instance)), same)


@reduction(HullPoints, LatticePoints, cost=2)
def hull_to_lattice_points(problem: HullPoints, options: Options) -> Reduced:
    """The hull's equations and facets become the rows, and any congruences stay."""
    kind = ZeroOneLatticePoints if isinstance(problem, ZeroOneHullPoints) else LatticePoints
    return Reduced(kind(LatticePolytope(_polytope(problem.instance), problem.instance.congruences)), same)


def _polytope(hull: Hull) -> Polytope:
    return Polytope(hull.names, hull_rows(len(hull.names), hull.points))


def _choice(points: Sequence[Solution], dimension: int) -> Reduced:
    """Return the choice of one of the points. Its lift adds up the points, each times its variable."""

    def coordinate(variable: int) -> Form:
        return 0, {choice: point[variable] for choice, point in enumerate(points) if point[variable]}

    count = len(points)
    rows = [Row(tuple(range(count)), (1,) * count, 1, 1), *unit_cube(count)]
    lift = Affine(dimension, cache(coordinate), are_codes=False)
    return Reduced(Points(Polytope(numbered(count, "point"), rows)), lift)
