"""Not, and, or, and parity."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.problems.expressions import Expression
from reducer.translation.forms import Form
from reducer.verification.models.algebra import ZERO, negation
from reducer.verification.models.lemmas import Lemmas


def is_not(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    return lemmas.is_conjunction(negation(result), operands)


def is_all_of(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    return lemmas.is_conjunction(result, operands)


def is_any_of(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    return lemmas.is_conjunction(negation(result), map(negation, operands))


def is_odd(lemmas: Lemmas, node: Expression, operands: Sequence[Form], result: Form) -> bool:
    """Each operand that holds turns the parity of those before it."""
    parity = ZERO
    for flag in operands:
        parity = lemmas.if_else(flag, negation(parity), parity)
    return lemmas.circuit.are_equal(result, parity)
