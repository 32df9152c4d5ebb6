"""Sums, products, powers, the least and the most, and the absolute value."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from reducer.constraints.sums import Sum
from reducer.problems.expressions import Expression
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ONE, ZERO, combined, minus, negation, scaled
from reducer.verification.models.lemmas import Lemmas


def is_sum(lemmas: Lemmas, node: Sum, operands: Sequence[Form], result: Form) -> bool:
    total = combined(zip(node.coefficients, operands, strict=True), node.constant)
    return lemmas.circuit.are_equal(result, total)


def is_product(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    return _is_product(lemmas, result, *operands)


def _is_product(lemmas: Lemmas, result: Form, first: Form, second: Form) -> bool:
    is_table = lemmas.is_table(result, mul, first, second)
    return is_table or lemmas.circuit.are_equal(result, lemmas.product(first, second))


def _times(lemmas: Lemmas, first: Form, second: Form) -> Form:
    return lemmas.form(
        "times", (first, second), lambda own: _is_product(lemmas, own, first, second), "a product"
    )


def is_power(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    """Square and multiply, by digits that spell the exponent wherever it is not negative."""
    base, exponent = operands
    highest = max(0, lemmas.circuit.bounds(exponent)[1])
    power = ONE
    for digit in reversed(lemmas.digits(exponent, highest.bit_length())):
        power = _times(lemmas, _times(lemmas, power, power), lemmas.if_else(digit, base, ONE))
    return lemmas.circuit.are_equal(result, power)


def power_defined(
    lemmas: Lemmas, node: Expression, operands: Sequence[Form], defined: Sequence[Form]
) -> Form:
    return lemmas.all_of([lemmas.all_defined(defined), negation(lemmas.negative_flag(operands[1]))])


def is_extreme(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    """The best of all is the better of the last and the best of the others."""
    sign = node.value([-1, 1])
    assert sign is not None
    best = operands[0]
    for form in operands[1:]:
        best = _better(lemmas, sign, best, form)
    return lemmas.circuit.are_equal(result, best)


def _better(lemmas: Lemmas, sign: int, first: Form, second: Form) -> Form:
    """Return the larger of two forms if the sign is 1, and else the smaller."""

    def is_right(result: Form) -> bool:
        if lemmas.is_table(result, max if sign > 0 else min, first, second):
            return True
        is_worse = lemmas.negative_flag(scaled(minus(first, second), sign))
        return lemmas.is_choice_between(result, is_worse, second, first)

    return lemmas.form("better", (sign, first, second), is_right, "the better of two terms")


def is_absolute(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    (form,) = operands
    if lemmas.is_table(result, lambda _, value: abs(value), ZERO, form):
        return True
    return lemmas.is_choice_between(result, lemmas.negative_flag(form), scaled(form, -1), form)
