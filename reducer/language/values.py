"""What expressions evaluate to, beyond numbers, strings and instances."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import compress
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
    Model,
    Polytope,
    Poset,
    TreeVertices,
)
from reducer.problems.hull import Hull
from reducer.problems.lattice import LatticePolytope

Value = Any
Key = tuple[Value, ...]
"""The indices of one variable of a family: numbers and names."""


MODEL_HINT = "a polytope has only linear rows; declare a `model` in its place, and count `solutions`"


class NotLinearError(InputError):
    """A variable stands where a linear row cannot have one. The block around it says what would do."""


@dataclass(slots=True)
class Linear:
    """A sum of variables with coefficients, and a constant."""

    terms: dict[int, Rational] = field(default_factory=dict)
    constant: Rational = 0

    def add(self, value: Linear | Rational, factor: Rational = 1) -> None:
        """Add `factor * value` in place. A variable whose coefficient becomes 0 stays among the terms."""
        if isinstance(value, Linear):
            for variable, coefficient in value.terms.items():
                self.terms[variable] = checked(self.terms.get(variable, 0) + factor * coefficient)
            value = value.constant
        if value:
            self.constant = checked(self.constant + factor * value)

    def scaled(self, factor: Rational) -> Linear:
        result = Linear()
        result.add(self, factor)
        return result

    def value(self) -> Linear | Rational:
        """Return the sum itself, or the constant if it has no variables."""
        return self if self.terms else self.constant


@dataclass
class Family:
    """The variables that one name declares: for each key, the variable's number in its block."""

    name: str
    variables: dict[Key, int] = field(default_factory=dict)
    _groups: dict[tuple[bool, ...], dict[Key, list[Key]]] = field(default_factory=dict, repr=False)

    def variable(self, key: Key) -> int:
        """Return the number of the variable at these indices. Raises InputError if there is none."""
        if key in self.variables:
            return self.variables[key]
        cause = f"{written(self.name, key)} is not declared"
        if self.variables:
            first, last = next(iter(self.variables)), next(reversed(self.variables))
            cause += f"; they run from {written(self.name, first)} to {written(self.name, last)}"
            if len(key) < len(first) and self.keys_like(row := key + (None,) * (len(first) - len(key))):
                cause += f"; for all that start so, write {written(self.name, row)}"
        raise InputError(cause)

    def members(self) -> list[Linear]:
        """Return its variables in order. An edge has a key for each direction, and is still one variable."""
        return [Linear({variable: 1}) for variable in dict.fromkeys(self.variables.values())]

    def keys_like(self, pattern: Key) -> list[Key]:
        """Return the keys that fit a pattern, in which None fits any index."""
        fixed = tuple(index is not None for index in pattern)
        return self._grouped(fixed).get(tuple(compress(pattern, fixed)), [])

    def indices_at(self, place: int, length: int) -> Collection[Key]:
        """Return each index that stands at this place in a key of this length, as a key of its own."""
        return self._grouped(tuple(own == place for own in range(length))).keys()

    def _grouped(self, fixed: tuple[bool, ...]) -> dict[Key, list[Key]]:
        """Return the keys that are as long as `fixed`, by their indices at the places that it marks."""
        if fixed not in self._groups:
            # A loop asks for each row in turn, so all rows are found in one pass.
            groups = self._groups[fixed] = {}
            for key in self.variables:
                if len(key) == len(fixed):
                    groups.setdefault(tuple(compress(key, fixed)), []).append(key)
        return self._groups[fixed]


@dataclass(frozen=True)
class Edges:
    """The set `edges(G)`. As an index, an edge may be written in either direction."""

    pairs: Sequence[Sequence[Value]]


@dataclass(frozen=True)
class Measured:
    """A polytope, a model or a formula with weights or a projection."""

    instance: Value
    measure: Measure


@dataclass(frozen=True)
class TreePolytope:
    """A declared network. Its vertices are a problem with a known tree, so no tree is searched for."""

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
    Hull: "a polytope",
    LatticePolytope: "a polytope",
    Model: "a model",
    TreePolytope: "a network",
    FlowNetwork: "a flow network",
    Formula: "a formula",
}


def unmeasured(value: Value) -> Value:
    """Return the instance without its weights or projection."""
    return value.instance if isinstance(value, Measured) else value


def kind_of(value: Value) -> str:
    """Return what a message calls this value, such as "a graph"."""
    value = unmeasured(value)
    return _KINDS.get(Model if isinstance(value, Model) else type(value), "a problem to count")


def kind_named(kind: type) -> str:
    return _KINDS[kind]


def checked(number: Rational) -> Rational:
    """Return the number, as an int if it is whole. Raises LimitError if it has too many digits."""
    if type(number) is int and -(2**64) < number < 2**64:
        return number
    check_bits(max(number.numerator.bit_length(), number.denominator.bit_length()))
    return simplest(number)


def unexpected(wanted: str, value: Value) -> InputError:
    """Return the error for a value that stands where something else is wanted."""
    kind = NotLinearError if type(value) in (Linear, Family, bool) else InputError
    return kind(f"expected {wanted}, but this is {kind_of(value)}")


def as_number(value: Value) -> Rational:
    if type(value) not in (int, Fraction):
        raise unexpected("a number", value)
    number: Rational = value
    return number


def as_integer(value: Value) -> int:
    number = as_number(value)
    if not isinstance(number, int):
        raise InputError(f"expected a whole number, but this is {number_text(number)}")
    return number


def as_name(value: Value) -> str:
    """Return the name of a vertex, an element or an index."""
    return value if isinstance(value, str) else number_text(as_number(value))


def written(name: str, key: Sequence[Value]) -> str:
    """Return an indexed name as a message spells it, with `..` for an index of None."""
    return f"{name}[{', '.join('..' if index is None else as_name(index) for index in key)}]"


def from_name(name: str) -> Value:
    """Return the number that a name spells, if it is a plain integer of 64 bits, and otherwise the name."""
    digits = name.removeprefix("-")
    if digits.isascii() and digits.isdigit() and len(name) < 19 and str(int(name)) == name:
        return int(name)
    return name


def as_member(value: Value) -> Value:
    """Return the value as a member of a set, where the vertex "1" is the vertex 1."""
    return from_name(value) if type(value) is str else value
