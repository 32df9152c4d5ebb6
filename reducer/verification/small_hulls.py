"""Small hulls and small polytopes with a lattice, on which their reductions are tried."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from reducer.numerals import simplest
from reducer.problems import Polytope, Problem, Row, Solution
from reducer.problems.base import numbered
from reducer.problems.hull import Hull, HullPoints, HullVertices, ZeroOneHullPoints
from reducer.problems.lattice import Congruence, LatticePoints, LatticePolytope, ZeroOneLatticePoints
from reducer.randomness import Random


def all_hulls() -> Iterator[Hull]:
    """Yield the hulls in no dimension, and those of up to three of five points in the plane."""
    yield from (Hull.of([], []), Hull.of([], [()]))
    points: list[Solution] = [(0, 0), (1, 1), (2, 2), (1, 0), (Fraction(-1, 2), 2)]
    for size in range(4):
        yield from (Hull.of(["x", "y"], chosen) for chosen in combinations(points, size))


def random_hull(random: Random) -> Hull:
    """Draw up to six points in up to three dimensions: 0/1, whole or fractional, and most with a lattice."""
    dimension, (least, most, denominator) = (
        random.between(1, 3),
        random.choice([(0, 1, 1), (-1, 2, 1), (-1, 4, 2)]),
    )
    points = [
        [simplest(Fraction(random.between(least, most), denominator)) for _ in range(dimension)]
        for _ in range(random.between(2, 6))
    ]
    congruences = [
        Congruence.of(
            {v: random.between(-3, 3) for v in range(dimension)}, random.below(2), random.between(2, 4)
        )
        for _ in range(random.below(3))
    ]
    return Hull.of(numbered(dimension, "x"), points, congruences)


def hull_problems(hull: Hull) -> Iterator[Problem]:
    """Yield each question about the hull, and about the points of its lattice in a box."""
    yield from (HullVertices(hull), HullPoints(hull), ZeroOneHullPoints(hull))
    box = Polytope(hull.names, [Row((variable,), (1,), -1, 2) for variable in range(len(hull.names))])
    yield from (
        kind(LatticePolytope(box, hull.congruences)) for kind in (LatticePoints, ZeroOneLatticePoints)
    )
