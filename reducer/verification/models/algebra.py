"""Arithmetic on forms and on sets of values.

The proof takes a `Form` as plain data and never uses its operators, so that a fault in those cannot hide.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reducer.polyhedra.certificates.kind import require
from reducer.problems import Row
from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form

ZERO, ONE = Form(0), Form(1)


def combined(multiples: Iterable[tuple[int, Form]], constant: int = 0) -> Form:
    """Return the constant plus the sum of factor * form."""
    terms: dict[int, int] = {}
    for factor, form in multiples:
        constant += factor * form.constant
        for bit, coefficient in form.terms.items():
            if total := terms.get(bit, 0) + factor * coefficient:
                terms[bit] = total
            else:
                terms.pop(bit, None)
    return Form(constant, terms)


def added(forms: Iterable[Form]) -> Form:
    return combined((1, form) for form in forms)


def minus(first: Form, second: Form) -> Form:
    return combined([(1, first), (-1, second)])


def scaled(form: Form, factor: int, constant: int = 0) -> Form:
    """Return factor * form + constant."""
    return combined([(factor, form)], constant)


def shifted(form: Form, amount: int) -> Form:
    return Form(form.constant + amount, form.terms)


def negation(flag: Form) -> Form:
    return scaled(flag, -1, 1)


def bit_form(bit: int) -> Form:
    return Form(0, {bit: 1})


def binary_number(digits: Sequence[Form]) -> Form:
    """Return the number with these binary digits, of which the lowest comes first."""
    return combined((2**place, digit) for place, digit in enumerate(digits))


def row_form(row: Row) -> Form:
    """Return the sum that a row bounds. Raises CheckError if it repeats a bit."""
    terms = dict(zip(row.variables, row.coefficients, strict=True))
    require(len(terms) == len(row.variables), "a row repeats a bit")
    return Form(0, terms)


def only(value: int) -> ValueSet:
    return ValueSet(((value, value),))


def outside(values: ValueSet, least: int, most: int) -> ValueSet:
    """Return the integers from `least` to `most` that are not in the set."""
    gaps = []
    for low, high in values.intervals:
        gaps.append((least, min(low - 1, most)))
        least = max(least, high + 1)
    return ValueSet(tuple((low, high) for low, high in [*gaps, (least, most)] if low <= high))


def inside(values: ValueSet, least: int, most: int) -> ValueSet:
    """Return the values of the set from `least` to `most`."""
    return outside(outside(values, least, most), least, most)


def joined(sets: Iterable[ValueSet]) -> ValueSet:
    return ValueSet.union(interval for own in sets for interval in own.intervals)
