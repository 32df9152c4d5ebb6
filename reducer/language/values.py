"""What expressions evaluate to, beyond numbers, strings and instances."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reducer.errors import InputError
from reducer.limits import check_bits
from reducer.numerals import Rational, number_text, simplest
from reducer.problems import (
    FlowNetwork,
    Formula,
    Graph,
    Marriage,
    Measure,
    Polytope,
    Poset,
    Problem,
    TreeVertices,
)

Value = Any


@dataclass(slots=True)
class Linear:
    """A sum of variables with coefficients, and a constant."""

    terms: dict[int, Rational] = field(default_factory=dict)
    constant: Rational = 0

    def add(self, value: Linear | Rational, factor: Rational = 1) -> Linear:
        if not isinstance(value, Linear):
            self.constant = checked(self.constant + factor * value)
            return self
        for variable, coefficient in value.terms.items():
            self.terms[variable] = checked(self.terms.get(variable, 0) + factor * coefficient)
        return self.add(value.constant, factor) if value.constant else self

    def value(self) -> Linear | Rational:
        return self if self.terms else self.constant


@dataclass
class Family:
    """The variables that one name declares, by their indices."""

    name: str
    variables: dict[tuple[Value, ...], int] = field(default_factory=dict)


@dataclass(frozen=True)
class Edges:
    """The set `edges(G)`. As an index, an edge may be written in either direction."""

    pairs: Sequence[Sequence[Value]]


@dataclass(frozen=True)
class Patterns(Edges):
    """A list of lists, under a binder such as `(a, b) in` that names their members."""


@dataclass(frozen=True)
class Measured:
    """A polytope or a formula with weights or a projection."""

    instance: Value
    measure: Measure


@dataclass(frozen=True)
class TreePolytope:
    """A declared network."""

    problem: TreeVertices


_KINDS: dict[type, str] = {
    bool: "a condition",
    int: "a number",
    Fraction: "a fraction",
    str: "a name",
    tuple: "an edge",
    list: "a list",
    range: "a set",
    Edges: "a set",
    Linear: "a variable",
    Family: "an indexed variable",
    Graph: "a graph",
    Poset: "a poset",
    Marriage: "a marriage",
    Polytope: "a polytope",
    TreePolytope: "a network",
    FlowNetwork: "a flow network",
    Formula: "a formula",
}


def unmeasured(value: Value) -> Value:
    return value.instance if isinstance(value, Measured) else value


def kind_of(value: Value) -> str:
    value = unmeasured(value)
    return "a problem to count" if isinstance(value, Problem) else _KINDS[type(value)]


def kind_named(kind: type) -> str:
    return _KINDS[kind]


def checked(number: Rational) -> Rational:
    if type(number) is int and -(2**64) < number < 2**64:
        return number
    check_bits(max(number.numerator.bit_length(), number.denominator.bit_length()))
    return simplest(number)


def as_number(value: Value) -> Rational:
    if type(value) not in (int, Fraction):
        raise InputError(f"expected a number, but this is {kind_of(value)}")
    number: Rational = value
    return number


def as_integer(value: Value) -> int:
    number = as_number(value)
    if not isinstance(number, int):
        raise InputError(f"expected a whole number, but this is {number_text(number)}")
    return number


def as_name(value: Value) -> str:
    """The name of a vertex, an element or an index."""
    return value if isinstance(value, str) else number_text(as_number(value))


def from_name(name: str) -> Value:
    """A vertex named by a numeral is that number."""
    digits = name.removeprefix("-")
    return (
        int(name)
        if digits.isascii() and digits.isdigit() and len(name) < 19 and str(int(name)) == name
        else name
    )
