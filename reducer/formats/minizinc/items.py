"""What a FlatZinc file states, with each name replaced by what it stands for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from reducer.problems.value_sets import ValueSet

Kind = Literal["bool", "int", "set", "float"]


@dataclass(eq=False)
class FlatVariable:
    """A variable of the FlatZinc. A Boolean is 0 or 1."""

    name: str
    kind: Kind
    domain: ValueSet | None
    """Its values, or for a set those of its members. None if it has no bounds."""
    place: str
    """Where messages say that it is declared."""
    is_introduced: bool = False


Scalar = int | float | str | ValueSet | FlatVariable
"""`true` and `false` are the integers 1 and 0."""
Argument = Scalar | list[Scalar]


class Call(NamedTuple):
    """A constraint: a predicate with its arguments."""

    predicate: str
    arguments: Sequence[Argument]
    file: str
    line: int
    """0 if it is not known."""
    defines: FlatVariable | None = None
    """The variable that an annotation says it defines. That only guides the choice among true definitions."""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class Declared(NamedTuple):
    """A variable of the user's model, or one cell of an array of them, as in `x[2,red]`."""

    name: str
    kind: Kind
    value: Scalar
    occurs: Scalar = 1
    """For an optional variable, the Boolean that says that it has a value."""
    labels: Sequence[str] = ()
    """For an enum, the names of the values from 1."""
    is_printed: bool = True
    """Whether MiniZinc's default output has it. That lacks a variable that is declared with a definition."""


@dataclass
class FlatZinc:
    """The items of a file. A solution is a distinct assignment of the `declared`."""

    variables: list[FlatVariable] = field(default_factory=list)
    calls: list[Call] = field(default_factory=list)
    declared: list[Declared] = field(default_factory=list)
    has_outputs: bool = False
    """Whether anything is marked as output, if only an empty array."""
    objective: Scalar | None = None
    is_maximised: bool = False


def variables_in(arguments: Iterable[Argument]) -> Iterator[FlatVariable]:
    """Yield each variable as often as it stands in the arguments."""
    for argument in arguments:
        for scalar in argument if isinstance(argument, list) else [argument]:
            if isinstance(scalar, FlatVariable):
                yield scalar
