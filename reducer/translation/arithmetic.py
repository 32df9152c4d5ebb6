"""Comparisons, selections, products and quotients of forms.

Terms of few values are worked out case by case, and others in binary.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from reducer.limits import check_bits
from reducer.problems.value_sets import ValueSet
from reducer.translation import tuning
from reducer.translation.builder import Builder
from reducer.translation.claims import claimed
from reducer.translation.definitions import Divided
from reducer.translation.forms import FALSE, Cases, Flag, Form, combination, in_binary

_TERMS_PER_GATE = 8
"""A gate for the product of two bits has seven terms in its rows, and is a term of the product."""


def opposed_cases(builder: Builder, form: Form) -> tuple[Cases, Cases] | None:
    """If the form is a - b for terms a and b of one choice each, return the cases of a and those of b."""
    parts = builder.parts(form)
    if len(parts) != 2:
        return None
    return builder.own_cases(parts[0] + form.constant), builder.own_cases(-parts[1])


@claimed("is_zero")
def is_zero(builder: Builder, form: Form) -> Flag:
    """Return the flag that is 1 if the form is 0."""
    least, most = builder.bounds(form)
    sides = opposed_cases(builder, form) if least < 0 < most else None
    if sides is None:
        return is_member(builder, form, ValueSet.between(0, 0))
    if form.terms[min(form.terms)] < 0:
        # This way, x == y and y == x share their bit.
        return is_zero(builder, -form)
    left, right = sides
    return select(builder, [(flag, right.get(value, FALSE)) for value, flag in left.items()])


def is_member(builder: Builder, form: Form, values: ValueSet) -> Flag:
    """Return the flag that is 1 if the form has one of the values."""
    if builder.choice_count(form) <= 1:
        return builder.mapped(form, values.__contains__)
    least, most = builder.bounds(form)
    intervals = values.clipped(least, most).intervals
    comparisons = sum((low > least) + (high < most) for low, high in intervals)
    if comparisons > 1 and len(set(map(abs, form.terms.values()))) > 1:
        # All the comparisons then share one adder. A plain count has counters, which are shared anyway.
        form = builder.spelled(form)

    def is_within(low: int, high: int) -> Flag:
        outside = [form - low] if low > least else []
        if high < most:
            outside.append(high - form)
        return builder.all_of(1 - builder.is_negative(side) for side in outside)

    return builder.any_of(is_within(low, high) for low, high in intervals)


@claimed("select")
def select(builder: Builder, branches: Sequence[tuple[Flag, Form]]) -> Form:
    """Return the form of the branch whose flag is 1. Exactly one flag must be."""
    branches = [(flag, form) for flag, form in branches if not flag.is_constant(0)]
    forms = [form for _, form in branches]
    if all(form == forms[0] for form in forms):
        return forms[0]
    if not any(form.terms for form in forms):
        picked = combination((form.constant, flag) for flag, form in branches)
        if builder.choice_count(picked) <= 1:
            return builder.shortest(picked)
    is_small = sum(len(form.terms) + 1 for form in forms) <= tuning.MOST_BRANCH_CASES
    if is_small and all(builder.choice_count(form) <= 1 for form in forms):
        return builder.selected([(flag, builder.own_cases(form)) for flag, form in branches])
    ranges = [builder.bounds(form) for form in forms]
    least, most = min(low for low, _ in ranges), max(high for _, high in ranges)
    count = (most - least).bit_length()
    builder.make_room(_TERMS_PER_GATE * count * len(branches))
    spellings = [(flag, builder.digits(form - least, count)) for flag, form in branches]
    digits = [
        builder.selected([(flag, builder.own_cases(own[place])) for flag, own in spellings])
        for place in range(count)
    ]
    return in_binary(digits, least)


def if_else(builder: Builder, flag: Flag, then: Form, otherwise: Form) -> Form:
    return select(builder, [(flag, then), (1 - flag, otherwise)])


def by_cases(builder: Builder, function: Callable[[int, int], int], first: Form, second: Form) -> Form | None:
    """Return a function of two forms by its table, or None unless each has one choice of few values."""
    if not first.terms and builder.choice_count(second) <= 1:
        return builder.mapped(second, partial(function, first.constant))
    if not second.terms and builder.choice_count(first) <= 1:
        return builder.mapped(first, lambda value: function(value, second.constant))
    for form in (first, second):
        if builder.choice_count(form) > 1 or len(form.terms) >= tuning.VALUES_IN_ARITHMETIC:
            return None
    cases = builder.own_cases(first).items()
    return select(
        builder, [(flag, builder.mapped(second, partial(function, value))) for value, flag in cases]
    )


@claimed("product")
def product(builder: Builder, first: Form, second: Form) -> Form:
    """Return the product of two forms, by shifts and adds: a gate for each pair of their digits."""
    if not first.terms or not second.terms:
        return second * first.constant if not first.terms else first * second.constant
    check_bits(builder.modulus(first).bit_length() + builder.modulus(second).bit_length())
    first, second = builder.spelled(first), builder.spelled(second)
    builder.make_room(_TERMS_PER_GATE * len(first.terms) * len(second.terms))
    # With first = a + A and second = b + B, the product is a * second + b * A + A * B.
    multiples = [(first.constant, second), (second.constant, first - first.constant)]
    for bit, coefficient in first.terms.items():
        for other, factor in second.terms.items():
            multiples.append((coefficient * factor, builder.all_of([Form.of_bit(bit), Form.of_bit(other)])))
    return combination(multiples)


def divided(builder: Builder, dividend: Form, divisor: Form) -> tuple[Form, Form]:
    """Return the quotient, rounded down, and the remainder. The bounds of the divisor must be positive.

    They are the only q and r with dividend = q * divisor + r and 0 <= r < divisor.
    """
    lowest, highest = builder.bounds(divisor)
    assert lowest >= 1

    def make() -> Form:
        quotients = [end // own for end in builder.bounds(dividend) for own in (lowest, highest)]
        least = min(quotients)
        quotient, first_bits = builder.new_digits((max(quotients) - least).bit_length(), least)
        remainder, last_bits = builder.new_digits((highest - 1).bit_length())
        bits = range(first_bits.start, last_bits.stop)
        rows = builder.defined(Divided(quotient, bits, dividend, divisor, remainder)).rows
        rows += builder.row(product(builder, quotient, divisor) + remainder - dividend, 0, 0)
        rows += builder.row(divisor - remainder, 1, None)
        builder.once(("remainder", dividend, divisor), lambda: remainder)
        return quotient

    quotient = builder.once((Divided, dividend, divisor), make)
    return quotient, builder.once(("remainder", dividend, divisor), Form)
