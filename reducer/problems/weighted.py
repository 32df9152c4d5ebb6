"""Weights and projection: solutions count with a weight, or once for all that agree on some variables."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reducer.errors import InputError, suggestion
from reducer.limits import check_size
from reducer.numerals import Rational, exact_number, number_text, simplest
from reducer.problems.base import Problem, Solution, ValueSum, number_bytes, require_problem
from reducer.problems.marriage import StableMatchings
from reducer.problems.model import Model


@dataclass(frozen=True)
class Measure:
    """How solutions are counted.

    The count is the factor times the sum of the weights of the distinct values that the shown variables take.
    """

    weights: Mapping[int, tuple[Rational, Rational]] = field(default_factory=dict)
    """For some variables, their weights (a, b) at 0 and at 1.

    If the variable can take another value x, then a must be 1, and x weighs b^x.
    """
    shown: frozenset[int] | None = None
    """The variables of a projection; None shows all."""
    factor: Rational = 1

    @property
    def track(self) -> str:
        """The Model Counting Competition's name for this kind of count: mc, wmc, pmc or pwmc."""
        projected = "" if self.shown is None else "p"
        weighted = "w" if self.weights or self.factor != 1 else ""
        return f"{projected}{weighted}mc"

    def weight(self, solution: Solution) -> Rational:
        """Return the weight of one solution, with the factor."""
        own = (weight_at(pair, solution[variable]) for variable, pair in self.weights.items())
        return simplest(self.factor * math.prod(own))

    def distinct(self, solutions: Iterable[Solution]) -> Iterable[Solution]:
        """Return the solutions that differ on the shown variables, with 0 for all others."""
        if self.shown is None:
            return solutions
        shown = self.shown
        return {tuple(x if v in shown else 0 for v, x in enumerate(solution)) for solution in solutions}

    def total(self, solutions: Iterable[Solution]) -> Rational:
        """Return the count, from all the solutions."""
        return simplest(sum(map(self.weight, self.distinct(solutions))))


def weight_at(pair: tuple[Rational, Rational], value: Rational) -> Rational:
    """Return the weight of one value of a variable that has this pair of weights in a `Measure`."""
    at_0, at_1 = pair
    return power(at_1, value) if value else at_0


def power(base: Rational, exponent: Rational) -> Rational:
    """Return base^exponent exactly. Raises InputError for a fractional exponent, or a division by 0."""
    if base == 1:
        return 1
    if exponent.denominator != 1 or (base == 0 and exponent < 0):
        raise InputError(
            f"the weight {number_text(base)} has no exact power {number_text(exponent)}; "
            "shift or scale its variable"
        )
    check_size(
        abs(int(exponent)) * (base.numerator.bit_length() + base.denominator.bit_length()), "bits of a weight"
    )
    return simplest(Fraction(base) ** int(exponent))


class Weighted(Problem):
    """A problem in which a solution weighs the product of weight^value over its variables.

    `weights` is one number for all variables, or a mapping from some of their names. With `shown`, solutions
    that agree on those names count once. `weights` may also be a whole `Measure`, and `shown` is then unused.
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
        self.objective, self._optimality = problem.objective, problem._optimality
        self.describes_all_values = problem.describes_all_values
        # These are attributes of the class elsewhere, but here they depend on the problem inside.
        vars(self).update(node=problem.node, question=problem.question)
        shown_variables = self.measure.shown
        if shown_variables is not None and (hidden := self.measure.weights.keys() - shown_variables):
            raise InputError(
                f"{self.names[min(hidden)]} has a weight, but is not shown; show it, or drop the weight"
            )

    def _measure(self, weights: Any, shown: Iterable[object] | None) -> Measure:
        """Convert a caller's weights and shown names. An edge may be named by the pair of its ends."""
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
        projection = Measure(shown=chosen)
        return projection if weights is None else evenly(self.problem, projection, exact_number(weights))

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

    def describe(self, solution: Solution) -> dict[str, str]:
        described, shown = self.problem.describe(solution), self.measure.shown
        if shown is None or not isinstance(self.problem, Model):
            return described
        # A model's solution is its shown values. The hidden ones only complete it.
        hidden = {name for variable, name in enumerate(self.names) if variable not in shown}
        return {name: value for name, value in described.items() if name not in hidden}

    def _content(self) -> Iterator[bytes]:
        yield self.problem.fingerprint.encode()
        yield number_bytes([self.measure.factor, *sorted(self.measure.shown or ())])
        yield from (
            number_bytes([variable, *pair]) for variable, pair in sorted(self.measure.weights.items())
        )


def plain(problem: Problem) -> Problem:
    """Return the problem without its weights or projection."""
    return problem.problem if isinstance(problem, Weighted) else problem


def measure_of(problem: Problem) -> Measure:
    """Return the problem's measure, which for a plain problem counts each solution once."""
    return problem.measure if isinstance(problem, Weighted) else Measure()


def measured(problem: Problem, measure: Measure | None) -> Problem:
    """Return the problem under this measure, or the problem itself if that changes nothing."""
    return problem if measure is None or measure.track == "mc" else Weighted(problem, measure)


def shown_sum(problem: Problem, measure: Measure) -> ValueSum:
    """Return the sum of the values that the measure shows of a solution."""
    times, constant = plain(problem)._value_sum()
    if measure.shown is not None:
        times = {variable: times[variable] for variable in measure.shown if variable in times}
    return ValueSum(times, constant)


def evenly(problem: Problem, measure: Measure, weight: Rational) -> Measure:
    """Return a measure without weights, changed so that a solution weighs `weight` to its shown sum."""
    times, constant = shown_sum(problem, measure)
    pairs = {own: (1, power(weight, own)) for own in set(times.values())}
    weights = {variable: pairs[own] for variable, own in times.items()}
    return Measure(weights, measure.shown, measure.factor * power(weight, constant))
