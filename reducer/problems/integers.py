"""Integer variables: the points of a polytope, and the systems that are counted in their place."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from reducer.problems.base import Problem, Solution, number_bytes
from reducer.problems.connectivity import Connectivity
from reducer.problems.linear import Polytope, PolytopeProblem, Row, rows_by_last_variable
from reducer.problems.vertices import Vertices

Domain = tuple[int, int]
"""The least and the most value."""


class IntegerPoints(PolytopeProblem):
    """The integer points of a bounded polytope."""

    node = question = "integer_points"

    def is_solution(self, values: Solution) -> bool:
        is_whole = len(values) == self.dimension and all(value % 1 == 0 for value in values)
        return is_whole and all(row.holds(values) for row in self.polytope.rows)

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        """Try all points within the declared ranges, or else in the box around the vertices."""
        declared = {
            row.variables[0]: row.bounds
            for row in self.polytope.rows
            if row.coefficients == (1,) and None not in row.bounds
        }
        columns = [declared.get(variable, ()) for variable in range(self.dimension)]
        if not all(columns):
            columns = list(zip(*Vertices(self.polytope).solutions(max_steps), strict=True))
        if len(columns) == self.dimension:
            box = [(math.ceil(min(column)), math.floor(max(column))) for column in columns]  # type: ignore[type-var,arg-type]
            yield from System(self.names, box, self.polytope.rows).solutions(max_steps)


class System(Problem):
    """Integer values within their domains that satisfy the rows, and each condition of connectivity."""

    node = question = "system"

    def __init__(
        self,
        names: Sequence[str],
        domains: Sequence[Domain],
        rows: Sequence[Row],
        connectivity: Iterable[Connectivity] = (),
    ) -> None:
        self._names, self.domains, self.rows = names, domains, rows
        self.connectivity = tuple(connectivity)

    @property
    def names(self) -> Sequence[str]:
        return self._names

    def size(self) -> dict[str, int]:
        size = {"variables": self.dimension, "rows": len(self.rows)}
        if self.connectivity:
            size["links"] = sum(len(condition.ends) for condition in self.connectivity)
        return size

    def is_solution(self, values: Solution) -> bool:
        return (
            self._within_domains(values)
            and all(row.holds(values) for row in self.rows)
            and all(condition.hold(values) for condition in self.connectivity)
        )

    def _domain(self, position: int) -> Iterable[int]:
        least, most = self.domains[position]
        return range(least, most + 1)

    @cached_property
    def _rows_ending_at(self) -> dict[int, list[Row]]:
        return rows_by_last_variable(self.rows)

    def _admits(self, prefix: Sequence[int]) -> bool:
        return all(row.holds(prefix) for row in self._rows_ending_at.get(len(prefix) - 1, ()))

    def _content(self) -> Iterator[bytes]:
        yield from map(number_bytes, self.domains)
        yield from Polytope(self.names, self.rows).content()
        yield b"".join(condition.content() for condition in self.connectivity) or b"None"


class Bits(System):
    """A system whose variables are all 0/1."""

    node = "bits"

    def __init__(
        self, names: Sequence[str], rows: Sequence[Row], connectivity: Iterable[Connectivity] = ()
    ) -> None:
        super().__init__(names, [(0, 1)] * len(names), rows, connectivity)


class Digits(Bits):
    """Bits that are the binary digits of some integers, and the carries of their rows."""

    node = "digits"
