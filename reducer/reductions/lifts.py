"""Lifts that are data, so that weights and projection can be carried the other way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from reducer.errors import InputError, RouteError
from reducer.numerals import Rational, simplest
from reducer.problems import Measure, Solution
from reducer.problems.weighted import power

Lift = Callable[[Solution], Solution | None]
Numeral = tuple[Rational, Mapping[int, Rational]]
"""An offset, and the coefficients of some of the target's variables."""


@dataclass(frozen=True)
class Prefix:
    """The source's values are the target's first."""

    length: int | None

    def __call__(self, solution: Solution) -> Solution:
        return solution[: self.length]


@dataclass(frozen=True)
class Affine:
    length: int
    numeral: Callable[[int], Numeral]
    are_codes: bool = True
    """Whether each of the source's values fixes the target's variables in its numeral."""

    def __call__(self, solution: Solution) -> Solution:
        numerals = map(self.numeral, range(self.length))
        return tuple(
            simplest(start + sum(c * solution[v] for v, c in terms.items())) for start, terms in numerals
        )


same: Lift = Prefix(None)
first = Prefix


def carried(measure: Measure, lift: Lift | None) -> Measure:
    """The measure under which the target of a parsimonious reduction has the source's count."""
    if isinstance(lift, Prefix):
        return measure
    if not isinstance(lift, Affine):
        raise RouteError("its target has no variables that stand for the source's")
    if measure.shown is not None and not lift.are_codes:
        raise RouteError("it mixes shown variables with others")
    weights: dict[int, tuple[Rational, Rational]] = {}
    factor = measure.factor
    for variable, (at_0, at_1) in measure.weights.items():
        start, terms = lift.numeral(variable)
        if at_0 != 1 and (start, list(terms.values())) != (0, [1]):
            raise RouteError("it changes a variable whose two values both have a weight")
        try:
            factor *= power(at_1, start)
            for own, coefficient in terms.items():
                before = weights.get(own, (1, 1))
                weights[own] = (before[0] * at_0, before[1] * power(at_1, coefficient))
        except InputError as error:
            raise RouteError(error.cause) from None
    shown = (
        None if measure.shown is None else frozenset(v for own in measure.shown for v in lift.numeral(own)[1])
    )
    return Measure(weights, shown, simplest(factor))
