"""The vertices of a polytope, by their definition: feasible points whose tight rows have full rank."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from reducer.errors import BudgetError
from reducer.numerals import Rational, simplest
from reducer.problems.base import Solution
from reducer.problems.linear import Polytope, PolytopeProblem, Row

if TYPE_CHECKING:
    from reducer.problems.lattice import Congruence

# The key of an equation's constant term. It sorts before every variable.
_CONSTANT = -1


class Vertices(PolytopeProblem):
    """The vertices of a polytope."""

    node = "polytope"
    question = "vertices"

    unused_congruences: Sequence[Congruence] = ()
    """Those that the polytope was given with. They change no vertex, but other questions about it."""

    def is_solution(self, values: Solution) -> bool:
        rows = self.polytope.rows
        if len(values) != len(self.names) or not all(row.holds(values) for row in rows):
            return False
        tight = [(row, total) for row in rows if (total := row.value(values)) in (row.lower, row.upper)]
        return intersection(tight, len(values)) is not None

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        """Yield each vertex once, by intersecting every choice of as many planes as there are variables."""
        rows, dimension = self.polytope.rows, len(self.names)
        planes = list(dict.fromkeys((r, b) for r in rows for b in (r.lower, r.upper) if b is not None))
        if max_steps is not None and math.comb(len(planes), dimension) * (dimension**2 + 1) > max_steps:
            raise BudgetError(f"listing the vertices takes over {max_steps:,} steps")
        seen = set()
        for chosen in combinations(planes, dimension):
            point = intersection(chosen, dimension)
            if point is not None and point not in seen:
                seen.add(point)
                if all(row.holds(point) for row in rows):
                    yield point


def intersection(planes: Iterable[tuple[Row, Rational]], dimension: int) -> Solution | None:
    """Return the point where `dimension` independent planes meet, or None if there are fewer.

    A plane is a row with the value of its sum. Those that depend on earlier ones are passed over.
    """
    # Each equation is solved for its last variable, so that the values follow from the first one on.
    pivots: dict[int, dict[int, Rational]] = {}
    for row, value in sorted(planes, key=lambda plane: len(plane[0].variables)):
        equation: dict[int, Rational] = dict(zip(row.variables, row.coefficients, strict=True))
        equation[_CONSTANT] = -value
        while (last := max(equation)) in pivots:
            factor = equation.pop(last)
            for variable, coefficient in pivots[last].items():
                equation[variable] = equation.get(variable, 0) + factor * coefficient
                if not equation[variable] and variable != _CONSTANT:
                    del equation[variable]
        if last != _CONSTANT:
            lead = equation.pop(last)
            pivots[last] = {variable: simplest(Fraction(-c, lead)) for variable, c in equation.items()}
    if len(pivots) < dimension:
        return None
    point: dict[int, Rational] = {_CONSTANT: 1}
    for variable in range(dimension):
        point[variable] = simplest(sum(c * point[other] for other, c in pivots[variable].items()))
    return tuple(point[variable] for variable in range(dimension))


class ProductVertices(Vertices):
    """The vertices of a polytope whose rows fall into groups: one vertex of each factor."""

    node = "product"

    def __init__(self, polytope: Polytope, factors: Sequence[tuple[Sequence[int], Polytope]]) -> None:
        super().__init__(polytope)
        self.factors = factors
