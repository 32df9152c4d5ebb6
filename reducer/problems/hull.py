"""Polytopes that are given as the convex hull of some points, with their vertices and lattice points."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.numerals import Rational
from reducer.problems.base import Problem, Solution, number_bytes
from reducer.problems.lattice import Congruence, congruence_bytes


@dataclass(frozen=True, eq=False)
class Hull:
    """The convex hull of some points, which need not be vertices, and the congruences of its lattice."""

    names: Sequence[str]
    points: Sequence[Solution]
    """They are distinct, and sorted."""
    congruences: Sequence[Congruence] = ()

    @classmethod
    def of(
        cls,
        names: Sequence[str],
        points: Iterable[Sequence[Rational]],
        congruences: Sequence[Congruence] = (),
    ) -> Hull:
        return cls(names, sorted(set(map(tuple, points))), congruences)


class HullProblem(Problem):
    """A problem whose solutions are some of the points of a hull."""

    def __init__(self, instance: Hull) -> None:
        self.instance = instance

    @property
    def names(self) -> Sequence[str]:
        return self.instance.names

    def size(self) -> dict[str, int]:
        size = {"variables": self.dimension, "points": len(self.instance.points)}
        if self.instance.congruences:
            size["congruences"] = len(self.instance.congruences)
        return size

    @cached_property
    def box(self) -> list[tuple[Rational, Rational]]:
        """The least and the most value of each coordinate. Those of an empty hull are 0."""
        columns = zip(*self.instance.points or [(0,) * self.dimension], strict=True)
        return [(min(column), max(column)) for column in columns]

    def _require_steps(self, candidates: int, max_steps: int | None) -> None:
        """Raise BudgetError unless the steps suffice to test so many points for being in the hull."""
        steps = candidates * len(self.instance.points) * (self.dimension + 1) ** 2
        if max_steps is not None and steps > max_steps:
            raise BudgetError(f"listing the solutions takes over {max_steps:,} steps")

    def _content(self) -> Iterator[bytes]:
        yield b"hull " + number_bytes([self.dimension])
        yield congruence_bytes(self.instance.congruences)
        yield from map(number_bytes, self.instance.points)


class HullVertices(HullProblem):
    """The vertices of a hull: those of its points that are not in the hull of the others."""

    node = "hull"
    question = "vertices"

    def is_solution(self, values: Solution) -> bool:
        others = [point for point in self.instance.points if point != tuple(values)]
        return len(others) < len(self.instance.points) and not is_in_hull(values, others)

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        self._require_steps(len(self.instance.points), max_steps)
        yield from filter(self.is_solution, self.instance.points)

    def _domain(self, position: int) -> Iterable[int]:
        return sorted({point[position] for point in self.instance.points} or {0})


class HullPoints(HullProblem):
    """The integer points of a hull that meet its congruences."""

    node = "hull_points"
    question = "integer_points"

    def is_solution(self, values: Solution) -> bool:
        return (
            self._within_domains(values)
            and all(congruence.holds(values) for congruence in self.instance.congruences)
            and is_in_hull(values, self.instance.points)
        )

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        domains = list(map(self._domain, range(self.dimension)))
        self._require_steps(math.prod(own.stop - own.start for own in domains), max_steps)
        yield from filter(self.is_solution, product(*domains))

    def _domain(self, position: int) -> range:
        least, most = self.box[position]
        return range(math.floor(least), math.floor(most) + 1)


class ZeroOneHullPoints(HullPoints):
    """The 0/1 points of a hull that meet its congruences."""

    question = "points"

    def _domain(self, position: int) -> range:
        return range(2)


def is_in_hull(point: Solution, points: Sequence[Solution]) -> bool:
    """Return whether some weights from 0, whose sum is 1, make the point the mean of the others.

    This is the first phase of the simplex method, in fractions. Bland's rule keeps it from cycling.
    """
    if tuple(point) in points:
        return True
    # An equation for each coordinate and one for the sum, each with its right side last.
    table = [
        [Fraction(other[place] - value) for other in points] + [Fraction(0)]
        for place, value in enumerate(point)
    ]
    table.append([Fraction(1)] * (len(points) + 1))
    # Each equation starts with an artificial variable, which is numbered after the weights and never returns.
    basis = list(range(len(points), len(points) + len(table)))
    while True:
        check_time()
        artificial = [row for row, basic in zip(table, basis, strict=True) if basic >= len(points)]
        if not any(row[-1] for row in artificial):
            return True
        entering = next((own for own in range(len(points)) if sum(row[own] for row in artificial) > 0), None)
        if entering is None:
            return False
        _, _, leaving = min(
            (row[-1] / row[entering], basis[place], place)
            for place, row in enumerate(table)
            if row[entering] > 0
        )
        pivot = [entry / table[leaving][entering] for entry in table[leaving]]
        table = [
            [entry - row[entering] * own for entry, own in zip(row, pivot, strict=True)] for row in table
        ]
        table[leaving], basis[leaving] = pivot, entering
