"""What each new bit of a translation stands for. `verify` reads these records, and trusts none of them.

A definition's rows hold for exactly one value of its bits, whatever the earlier bits are. So the bits of the
model's variables decide all others, and the translation is parsimonious.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from reducer.problems import Row
from reducer.translation.forms import Cases, Flag, Form


@dataclass(eq=False)
class Definition:
    result: Form
    """A form of the new bits alone, which has each value for just one of their values."""
    bits: range
    rows: list[Row] = field(default_factory=list, init=False)


@dataclass(eq=False)
class Coding(Definition):
    """The bits of a model's variable. These alone are free: their rows allow each value of its domain."""

    variable: int


@dataclass(eq=False)
class Conjunction(Definition):
    """The result is 1 if all the flags are."""

    flags: Sequence[Flag]


@dataclass(eq=False)
class Negative(Definition):
    """The result is 1 if the form is below 0."""

    form: Form


@dataclass(eq=False)
class Copy(Definition):
    """The result equals the form, in other bits: its binary digits, or one bit for each value."""

    form: Form


@dataclass(eq=False)
class Selected(Definition):
    """The result has the value of the one branch whose flag is 1."""

    branches: Sequence[tuple[Flag, Cases]]


@dataclass(eq=False)
class Divided(Definition):
    """The result is the quotient, rounded down, by a divisor that is at least 1.

    Its bits are those of the result and then those of the remainder. Its rows also use the gates for the
    product of result and divisor, whose definitions follow it.
    """

    dividend: Form
    divisor: Form
    remainder: Form
