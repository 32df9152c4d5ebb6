"""What the formats that list points, rays and lines have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from reducer.formats.text import Text
from reducer.numerals import Rational, simplest
from reducer.polyhedra.hulls import hull_rows
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.hull import Hull

Vector = list[Rational]


@dataclass
class Generators:
    """A polyhedron: the hull of the points, plus the cone of the rays, plus the span of the lines."""

    points: list[Vector] = field(default_factory=list)
    rays: list[Vector] = field(default_factory=list)
    lines: list[Vector] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.points or self.rays or self.lines)

    def add(self, text: Text, line: int, entries: Sequence[Rational], scale: Rational) -> None:
        """Add the point entries / scale, or the ray if the scale is 0. Errors name that line of the text."""
        if scale < 0:
            raise text.error(line, "a point's denominator must be positive, and a ray's is 0")
        if scale:
            self.points.append(divided(entries, scale))
        else:
            self.rays.append(list(entries))

    @property
    def is_bounded(self) -> bool:
        return not any(map(any, [*self.rays, *self.lines]))

    def points_or_apex(self, dimension: int) -> list[Vector]:
        """Return the points. Rays and lines without any point start at the origin, in all these formats."""
        return [[0] * dimension] if self and not self.points else self.points

    def rows(self, dimension: int) -> list[Row]:
        return hull_rows(dimension, self.points_or_apex(dimension), self.rays, self.lines)

    def instance(self, dimension: int) -> Hull | Polytope:
        """Return the hull. An unbounded polyhedron is given by its rows, and then fares like any other."""
        names = numbered(dimension, "x")
        if self.is_bounded:
            return Hull.of(names, self.points_or_apex(dimension))
        return Polytope(names, self.rows(dimension))


def divided(entries: Sequence[Rational], scale: Rational) -> Vector:
    return list(entries) if scale == 1 else [simplest(Fraction(entry, scale)) for entry in entries]
