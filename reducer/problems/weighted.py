"""Weights and projection: a problem whose solutions count with a weight, or only where they
differ in part.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reducer.errors import InputError, suggestion
from reducer.limits import check_size
from reducer.numerals import Rational, exact_number, simplest
from reducer.problems.base import Problem, Solution, number_bytes, require_problem
from reducer.problems.marriage import StableMatchings


@dataclass(frozen=True)
class Measure:
    """The count is the factor times the sum, over the distinct values of the shown variables,
    of their weights.
    """

    weights: Mapping[int, tuple[Rational, Rational]] = field(default_factory=dict)
    """A variable's weights at 0 and at 1.

    Any other value x needs the first to be 1, and weighs the second^x.
    """
    shown: frozenset[int] | None = None
    factor: Rational = 1

    @property
    def track(self) -> str:
        """As the Model Counting Competition calls it."""
        return f"{'p' * (self.shown is not None)}{'w' * bool(self.weights or self.factor != 1)}mc"

    def weight(self, solution: Solution) -> Rational:
        own = (
            at_0 if solution[v] == 0 else power(at_1, solution[v]) for v, (at_0, at_1) in self.weights.items()
        )
        return simplest(self.factor * math.prod(own))

    def distinct(self, solutions: Iterable[Solution]) -> Iterable[Solution]:
        if self.shown is None:
            return solutions
        shown = self.shown
        return {tuple(x if v in shown else 0 for v, x in enumerate(solution)) for solution in solutions}

    def total(self, solutions: Iterable[Solution]) -> Rational:
        return simplest(sum(map(self.weight, self.distinct(solutions))))


def power(base: Rational, exponent: Rational) -> Rational:
    if base == 1:
        return 1
    if exponent.denominator != 1 or (base == 0 and exponent < 0):
        raise InputError(f"the weight {base} has no exact power {exponent}; shift or scale its variable")
    check_size(
        abs(int(exponent)) * (base.numerator.bit_length() + base.denominator.bit_length()), "bits of a weight"
    )
    return simplest(Fraction(base) ** int(exponent))


class Weighted(Problem):
    """A solution weighs the product of weight^value. `weights` is one number for all, or has some of the
    names.

    With `shown`, solutions that agree on those names count once.
    """

    def __init__(self, problem: Problem, weights: Any = None, shown: Iterable[object] | None = None) -> None:
        require_problem(problem)
        if isinstance(problem, Weighted | StableMatchings):
            having = (
                "has weights or a projection already" if isinstance(problem, Weighted) else "has no numbers"
            )
            raise InputError(f"{problem.node} cannot be weighted or projected, since it {having}")
        self.problem = problem
        self.measure = weights if isinstance(weights, Measure) else self._measure(weights, shown)
        self.expected = None
        vars(self).update(node=problem.node, question=problem.question)
        shown_variables = self.measure.shown
        if shown_variables is not None and (hidden := self.measure.weights.keys() - shown_variables):
            raise InputError(
                f"{self.names[min(hidden)]} has a weight, but is not shown; show it, or drop the weight"
            )

    def _measure(self, weights: Any, shown: Iterable[object] | None) -> Measure:
        place = {name: variable for variable, name in enumerate(self.names)}

        def variable(name: object) -> int:
            spellings = [str(name)]
            if isinstance(name, tuple) and len(name) == 2:
                spellings += [f"{name[0]}--{name[1]}", f"{name[1]}--{name[0]}"]
            if known := [place[spelling] for spelling in spellings if spelling in place]:
                return known[0]
            raise InputError(f"the problem has no name {name}{suggestion(str(name), place)}")

        chosen = None if shown is None else frozenset(map(variable, shown))
        if isinstance(weights, Mapping):
            return Measure({variable(name): (1, exact_number(w)) for name, w in weights.items()}, chosen)
        everywhere = () if weights is None else range(self.dimension) if chosen is None else chosen
        return Measure(
            dict.fromkeys(everywhere, (1, exact_number(1 if weights is None else weights))), chosen
        )

    @property
    def names(self) -> Sequence[str]:
        return self.problem.names

    @property
    def dimension(self) -> int:
        return self.problem.dimension

    def size(self) -> dict[str, int]:
        return self.problem.size()

    def is_solution(self, values: Solution) -> bool:
        return self.problem.is_solution(values)

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        return self.problem.solutions(max_steps)

    def _content(self) -> Iterator[bytes]:
        yield self.problem.fingerprint.encode()
        yield number_bytes([self.measure.factor, *sorted(self.measure.shown or ())])
        yield from (
            number_bytes([variable, *pair]) for variable, pair in sorted(self.measure.weights.items())
        )


def plain(problem: Problem) -> Problem:
    return problem.problem if isinstance(problem, Weighted) else problem


def measure_of(problem: Problem) -> Measure:
    return problem.measure if isinstance(problem, Weighted) else Measure()


def measured(problem: Problem, measure: Measure | None) -> Problem:
    return problem if measure is None or measure.track == "mc" else Weighted(problem, measure)
