"""What a class of 0/1 polytopes gives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from reducer.errors import CheckError, RouteError
from reducer.polyhedra.normal_form import NormalForm
from reducer.problems import Polytope, Row


@dataclass(frozen=True)
class Claim:
    """By the class's theorem, these rows and the unit cube make a 0/1 polytope.

    They are read off the user's, and need not be all of them: the two are compared afterwards.
    """

    text: str
    rows: list[Row]
    evidence: Any


@dataclass(frozen=True)
class Kind:
    name: str
    find: Callable[[Polytope], Claim]
    """Raises RouteError with the reason, or BudgetError."""
    check: Callable[[int, list[Row], Any], None]
    """Of the dimension, the rows and the evidence. Raises CheckError, or BudgetError."""


class Obstacle(RouteError):
    """A refusal that names an objective whose optimum is likely to be a fractional vertex."""

    objective: dict[int, int]

    def toward(self, objective: dict[int, int]) -> Obstacle:
        self.objective = objective
        return self


def require(condition: object, fault: str) -> None:
    if not condition:
        raise CheckError(fault)


def plain_sums(form: NormalForm) -> Iterator[Row]:
    """The rows that add up some variables."""
    return (row for row in form.rows if set(row.coefficients) == {1})


def sum_row(variables: Any, lower: int | None, upper: int | None) -> Row:
    ordered = tuple(sorted(variables))
    return Row(ordered, (1,) * len(ordered), lower, upper)
