"""Check by algebra that a step keeps each solution's weight, and what it shows.

The lift gives each source variable as x = start + the sum of c * y over some target variables. A weight w^x
is then w^start times the product of the (w^c)^y, which says what the target's factor and weights must be. No
point is tried, so a weight of 0 cannot hide another.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from reducer.errors import CheckError
from reducer.numerals import Rational
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Measure, Weighted
from reducer.problems.weighted import measure_of
from reducer.reductions import Step
from reducer.reductions.lifts import Affine, Form, Prefix
from reducer.verification.features import Feature, require_supported

# The checks of these steps show that each value of a source variable has only one pattern of its bits.
_WITH_UNIQUE_BITS = (
    "integers_to_bits",
    "digits_and_carries",
    "flows_to_points",
    "covers_to_sat",
    "model_to_bits",
)


def require_same_measure(step: Step) -> None:
    """Raise CheckError unless the weighted counts agree, given that the lift is a bijection."""
    for side in (step.source, step.target):
        if isinstance(side, Weighted):
            require_supported(side, Feature.MEASURE)
    ours, theirs, terms_of = measure_of(step.source), measure_of(step.target), _terms_of(step)
    require(step.law.parsimonious, "there is a divisor")
    _require_weights(step, ours, theirs, terms_of)
    require((ours.shown is None) == (theirs.shown is None), "only one side is projected")
    if ours.shown is not None:
        read = [terms_of(variable)[1] for variable in ours.shown]
        require(
            theirs.shown == frozenset(bit for terms in read for bit in terms), "other variables are shown"
        )
        is_determined = step.reduction.name in _WITH_UNIQUE_BITS or all(len(terms) <= 1 for terms in read)
        require(is_determined, "the shown values do not determine the target's shown variables")


def _terms_of(step: Step) -> Callable[[int], Form]:
    require(isinstance(step.lift, Prefix | Affine), "the lift is not affine")
    return step.lift.form if isinstance(step.lift, Affine) else lambda variable: (0, {variable: 1})


def _require_weights(step: Step, ours: Measure, theirs: Measure, terms_of: Callable[[int], Form]) -> None:
    """Raise CheckError unless the target's weights are those that the source's become.

    `terms_of` gives a source variable as c + sum of a y over the target's variables. Its weight w then gives
    the factor w^c, and the weight w^a to each y.
    """
    factor, wanted = ours.factor, dict[int, tuple[Rational, Rational]]()
    for variable, (at_zero, at_one) in ours.weights.items():
        start, terms = terms_of(variable)
        if not terms:
            factor *= _power(at_one, start) if start else at_zero
            continue
        is_copy = start == 0 and list(terms.values()) == [1]
        require(at_zero == 1 or is_copy, "a variable with two weights is not one of the target's")
        if at_one <= 0 and terms and not is_copy and isinstance(step.lift, Affine):
            # (w^c)^y is w^(cy) for a fractional y only if w is positive. A later step proves that y is whole.
            require(step.lift.has_whole_target(), "a weight that is not positive passes to a fraction")
        factor *= _power(at_one, start)
        for bit, coefficient in terms.items():
            before = wanted.get(bit, (1, 1))
            wanted[bit] = before[0] * at_zero, before[1] * _power(at_one, coefficient)
    require(factor == theirs.factor, "the constant factor is not that of the weights' offsets")
    for bit in sorted(wanted.keys() | theirs.weights.keys()):
        if wanted.get(bit, (1, 1)) != tuple(theirs.weights.get(bit, (1, 1))):
            raise CheckError(f"{step.target.names[bit]} does not have the weight that the source gives it")


def _power(base: Rational, exponent: Rational) -> Rational:
    if base == 1 or exponent == 1:
        return base
    require(exponent.denominator == 1 and (base != 0 or exponent >= 0), "a weight has no exact power")
    return Fraction(base) ** int(exponent)
