"""Affine functions of bits. The translation of every term is one, and so is that of every condition."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any


class Form:
    """A constant, plus a multiple of each of some bits. It must not be changed once it is made."""

    __slots__ = ("constant", "terms")

    def __init__(self, constant: int = 0, terms: Mapping[int, int] | None = None) -> None:
        """`terms` has the coefficient of each bit, which must not be 0."""
        self.constant, self.terms = constant, terms or {}

    @classmethod
    def of_bit(cls, bit: int) -> Form:
        return cls(0, {bit: 1})

    @property
    def key(self) -> tuple[int, frozenset[tuple[int, int]]]:
        """A hashable value that is equal for equal forms."""
        return self.constant, frozenset(self.terms.items())

    def is_constant(self, number: int) -> bool:
        return not self.terms and self.constant == number

    def value(self, bits: Sequence[int] | Mapping[int, int]) -> int:
        return self.constant + sum(c * bits[bit] for bit, c in self.terms.items())

    def __add__(self, other: Form | int) -> Form:
        if isinstance(other, int):
            return Form(self.constant + other, self.terms)
        return combination([(1, self), (1, other)])

    def __sub__(self, other: Form | int) -> Form:
        return self + -other

    def __rsub__(self, other: int) -> Form:
        return -self + other

    def __neg__(self) -> Form:
        return self * -1

    def __mul__(self, factor: int) -> Form:
        if not factor:
            return Form()
        return Form(self.constant * factor, {bit: c * factor for bit, c in self.terms.items()})

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, Form) and (self.constant, self.terms) == (other.constant, other.terms)

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"Form({self.constant}, {self.terms})"


Flag = Form
"""A form of at most one choice (see `bits.py`) whose values are 0 or 1. Its negation is `1 - flag`."""
Cases = Mapping[int, Flag]
"""For each value of a term, the flag that says that it has that value. Exactly one of them is 1."""

FALSE, TRUE = Form(0), Form(1)


def combination(multiples: Iterable[tuple[int, Form]], constant: int = 0) -> Form:
    """Return the constant plus the sum of factor * form over the pairs (factor, form)."""
    terms: dict[int, int] = {}
    for factor, form in multiples:
        constant += factor * form.constant
        for bit, coefficient in form.terms.items():
            terms[bit] = terms.get(bit, 0) + factor * coefficient
    return Form(constant, {bit: c for bit, c in terms.items() if c})


def total(forms: Iterable[Form]) -> Form:
    return combination((1, form) for form in forms)


def in_binary(digits: Sequence[Flag], least: int = 0) -> Form:
    """Return `least` plus the number with these binary digits, of which the lowest comes first."""
    return combination(((1 << place, digit) for place, digit in enumerate(digits)), least)
