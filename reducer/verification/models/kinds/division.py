"""Quotients and remainders, each from a division of n or -n by |d| that rounds down."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.division import Quotient, Remainder
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ZERO, binary_number, negation, scaled, shifted
from reducer.verification.models.lemmas import Lemmas


def is_division(lemmas: Lemmas, node: Quotient | Remainder, operands: Sequence[Form], result: Form) -> bool:
    """Let q and r be the quotient and the remainder of the turned dividend by |d|.

    Rounding down, n / d = -n / -d, so n is turned where d is negative. The quotient is then q, and the
    remainder is turned back. Rounding towards 0, n is turned where it is negative itself. The quotient is
    then -q where the signs differ, and the remainder has the sign of n.
    """
    dividend, divisor = operands
    if lemmas.is_table(result, lambda first, second: node.value([first, second]) or 0, dividend, divisor):
        return True
    is_below = lemmas.negative_flag(divisor)
    is_turned = lemmas.negative_flag(dividend) if node.towards_zero else is_below
    turned = lemmas.if_else(is_turned, scaled(dividend, -1), dividend)
    quotient, remainder = lemmas.divided(turned, _size(lemmas, divisor))
    if isinstance(node, Remainder):
        return lemmas.is_choice_between(result, is_turned, scaled(remainder, -1), remainder)
    signs_differ = lemmas.if_else(is_turned, negation(is_below), is_below) if node.towards_zero else ZERO
    return lemmas.is_choice_between(result, signs_differ, scaled(quotient, -1), quotient)


def division_defined(
    lemmas: Lemmas, node: Quotient | Remainder, operands: Sequence[Form], defined: Sequence[Form]
) -> Form:
    return lemmas.all_of([lemmas.all_defined(defined), negation(lemmas.zero_flag(operands[1]))])


def _size(lemmas: Lemmas, divisor: Form) -> Form:
    """Return a form that is |d| wherever d is not 0."""
    least, most = lemmas.circuit.bounds(divisor)
    opposite = scaled(divisor, -1)
    if least > 0 or most < 0:
        return divisor if least > 0 else opposite
    signs = [lemmas.negative_flag(divisor), lemmas.negative_flag(opposite)]
    is_zero = negation(lemmas.any_of(signs))
    less_one = lemmas.select(
        [(signs[0], shifted(opposite, -1)), (signs[1], shifted(divisor, -1)), (is_zero, ZERO)]
    )
    # |d| - 1 is below 2^count, so these digits spell all of it.
    count = max(0, -least - 1, most - 1).bit_length()
    return shifted(binary_number(lemmas.digits(less_one, count)), 1)
