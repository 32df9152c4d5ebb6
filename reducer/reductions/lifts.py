"""Lifts that are data, so that weights and projection can be carried the other way."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from reducer.errors import InputError, RouteError
from reducer.numerals import Rational, simplest
from reducer.problems import Measure, Solution
from reducer.problems.weighted import power, weight_at

Lift = Callable[[Solution], Solution | None]
Form = tuple[Rational, Mapping[int, Rational]]
"""An affine function of the target's variables: a constant, and the coefficients of some of them."""


@dataclass(frozen=True)
class Prefix:
    """The source's values are the target's first `length`, or all of them if that is None."""

    length: int | None

    def __call__(self, solution: Solution) -> Solution:
        return solution[: self.length]


@dataclass(frozen=True)
class Affine:
    """Each of the source's `length` values is an affine function of the target's."""

    length: int
    form: Callable[[int], Form]
    """Gives the function for a variable of the source."""
    are_codes: bool = True
    """Whether each of the source's values fixes the target's variables in its function."""
    has_whole_target: Callable[[], bool] = lambda: True
    """Tells whether every value of every solution of the target is known to be an integer."""

    def __call__(self, solution: Solution) -> Solution:
        forms = map(self.form, range(self.length))
        return tuple(
            simplest(start + sum(c * solution[v] for v, c in terms.items())) for start, terms in forms
        )


same: Lift = Prefix(None)
first = Prefix


def carried(measure: Measure, lift: Lift | None) -> Measure:
    """Return the measure under which the target of a parsimonious reduction has the source's count.

    If x = s + c y, then w^x = w^s (w^c)^y, so w^s joins the factor and y gets the weight w^c. Raises
    RouteError if the measure cannot be carried.
    """
    if isinstance(lift, Prefix):
        return measure
    if not isinstance(lift, Affine):
        raise RouteError("its target has no variables that stand for the source's")
    if measure.shown is not None and not lift.are_codes:
        raise RouteError("it mixes shown variables with others")
    weights: dict[int, tuple[Rational, Rational]] = {}
    factor, needs_whole_target = measure.factor, False
    for variable, (at_0, at_1) in measure.weights.items():
        start, terms = lift.form(variable)
        is_copy = (start, list(terms.values())) == (0, [1])
        if at_0 != 1 and terms and not is_copy:
            raise RouteError("it changes a variable whose two values both have a weight")
        # The rule holds for a fractional y only if w is positive: (-1)^(2y) is not 1^y at y = 1/2.
        if at_1 <= 0 and terms and not (is_copy and weights.keys().isdisjoint(terms)):
            needs_whole_target = True
        try:
            factor *= power(at_1, start) if terms else weight_at((at_0, at_1), start)
            for own, coefficient in terms.items():
                before = weights.get(own, (1, 1))
                weights[own] = (before[0] * at_0, before[1] * power(at_1, coefficient))
        except InputError as error:
            raise RouteError(error.cause) from None
    if needs_whole_target and not lift.has_whole_target():
        raise RouteError("a weight that is not positive would pass to a variable that may be fractional")
    if measure.shown is None:
        return Measure(weights, None, simplest(factor))
    shown = frozenset(own for variable in measure.shown for own in lift.form(variable)[1])
    return Measure(weights, shown, simplest(factor))
