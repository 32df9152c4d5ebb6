"""Comparisons and membership. Each says that one form has one of some values."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.comparisons import Comparison
from reducer.constraints.membership import Member
from reducer.problems import Row
from reducer.problems.value_sets import ValueSet
from reducer.translation.definitions import Negative
from reducer.translation.forms import Form
from reducer.verification.models.algebra import added, inside, minus, only, outside
from reducer.verification.models.choices import NO_CHOICE, Split
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.kinds.argument import Required
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import (
    CONTRADICTION,
    Statement,
    allowed_values,
    are_equivalent,
    bounding,
    forbidding,
    of_rows,
)


def signs_that_hold(node: Comparison) -> list[int]:
    """Return the signs of left - right at which a comparison holds, by its meaning."""
    return [sign for sign in (-1, 0, 1) if node.value([sign, 0])]


def _differences(lemmas: Lemmas, node: Comparison, excess: Form) -> ValueSet:
    """Return the values of left - right, within its bounds, at which a comparison holds."""
    least, most = lemmas.circuit.bounds(excess)
    ranges = {-1: (least, -1), 0: (0, 0), 1: (1, most)}
    return inside(ValueSet.union(ranges[sign] for sign in signs_that_hold(node)), least, most)


def is_comparison(lemmas: Lemmas, node: Comparison, operands: Sequence[Form], result: Form) -> bool:
    excess = minus(*operands)
    return lemmas.is_test(result, excess, _differences(lemmas, node, excess))


def comparison_rows(lemmas: Lemmas, node: Comparison, operands: Sequence[Form], required: Required) -> bool:
    excess = minus(*operands)
    if signs_that_hold(node) == [-1, 1]:
        return say_nonzero(lemmas.circuit, required.rows, excess)
    return _say_within(lemmas.circuit, required.statements, excess, _differences(lemmas, node, excess))


def is_member(lemmas: Lemmas, node: Member, operands: Sequence[Form], result: Form) -> bool:
    return lemmas.is_test(result, operands[0], node.values)


def member_rows(lemmas: Lemmas, node: Member, operands: Sequence[Form], required: Required) -> bool:
    return _say_within(lemmas.circuit, required.statements, operands[0], node.values)


def _say_within(circuit: Circuit, statements: set[Statement], form: Form, values: ValueSet) -> bool:
    """Return whether the values are at most one interval, and the statements keep the form just to that."""
    if len(values.intervals) > 1:
        return False
    needed: set[Statement] = bounding(circuit, form, *values.intervals[0]) if values else {CONTRADICTION}
    return are_equivalent(circuit, statements, needed)


def say_nonzero(circuit: Circuit, rows: Sequence[Row], form: Form) -> bool:
    """Return whether the rows hold just where the form is not 0."""
    split, statements = circuit.split(form), of_rows(circuit, rows)
    if len(split.parts) <= 2 and are_equivalent(circuit, statements, _zeros(circuit, split)):
        return True
    others = outside(only(0), split.least, split.most)
    return _say_within(circuit, statements, form, others) or _say_nonzero_by_sign(circuit, rows, form)


def _zeros(circuit: Circuit, split: Split) -> set[Statement]:
    """Return the statements against each way in which a form of at most two choices is 0."""
    constant = (NO_CHOICE, {0: 1})
    (first, firsts), (second, seconds), *_ = [*split.parts.items(), constant, constant]
    pairs = (
        [(first, mask), (second, seconds.get(-split.least - value, 0))] for value, mask in firsts.items()
    )
    return forbidding(circuit, pairs)


def _say_nonzero_by_sign(circuit: Circuit, rows: Sequence[Row], form: Form) -> bool:
    """Try the case that the rows read the flag for the form's sign, and ask for at least 1 where it is 0."""
    sign = max((bit for row in rows for bit in row.variables), default=None)
    definition = None if sign is None else circuit.definition_of.get(sign)
    if sign is None or not isinstance(definition, Negative):
        return False
    signed = definition.form
    if not circuit.are_equal(signed, form) and circuit.constant_value(added([signed, form])) != 0:
        return False
    least, most = circuit.bounds(signed)
    if_not_negative, if_negative = (allowed_values(circuit, rows, signed, sign, value) for value in (0, 1))
    if if_not_negative is None or if_negative is None:
        return False
    return inside(if_not_negative, 0, most) == ValueSet.between(1, most) and not outside(
        if_negative, least, -1
    )
