"""What a verification found, and how."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from reducer.numerals import Rational


class Outcome(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    UNCHECKED = "too large"


class Term(NamedTuple):
    name: str
    coefficient: int
    value: Rational


class WitnessRow(NamedTuple):
    """A row of the source, with the values that a witness gives its terms."""

    place: str | None
    """FILE:LINE, if the row was read from a file."""
    terms: Sequence[Term]
    lower: Rational | None
    upper: Rational | None

    @property
    def total(self) -> Rational:
        return sum(term.coefficient * term.value for term in self.terms)


class Witness(NamedTuple):
    """The whole of a point at which a formula and its source differ."""

    kind: str
    values: Mapping[str, Rational | None]
    """By the source's names. A value is None where the formula's literals spell none."""
    literals: Sequence[int]
    """The same point as literals of the formula, which a solver can take as assumptions."""
    row: WitnessRow | None
    """The row that a false model breaks, or the one whose clauses reject a lost solution."""
    constraint: str | None = None
    """For a model, FILE:LINE of the constraint that plays the part of the row."""


@dataclass(frozen=True)
class Check:
    """One way of looking at a subject. `how` says in a line what was shown, or what is wrong."""

    name: str
    outcome: Outcome
    how: str
    decisive: bool = False
    """Whether a pass of this check alone establishes the count law."""
    details: tuple[str, ...] = ()
    """Further lines about a failure."""
    witness: Witness | None = None

    @classmethod
    def of(cls, name: str, holds: bool, how: str, decisive: bool = False) -> Check:
        return cls(name, Outcome.PASS if holds else Outcome.FAIL, how, decisive)


@dataclass
class Verdict:
    """The checks of one step, one file, or one reduction on many instances."""

    subject: str
    checks: list[Check] = field(default_factory=list)
    counterexample: str | None = None
    """As .rdx source, with what is wrong in a comment."""

    @property
    def outcome(self) -> Outcome:
        """Any failed check fails the subject. It passes only if a decisive check passes."""
        if any(check.outcome is Outcome.FAIL for check in self.checks):
            return Outcome.FAIL
        established = any(check.decisive and check.outcome is Outcome.PASS for check in self.checks)
        return Outcome.PASS if established else Outcome.UNCHECKED

    def failures(self) -> list[str]:
        """Return what each failed check says, line by line."""
        failed = [check for check in self.checks if check.outcome is Outcome.FAIL]
        return [line for check in failed for line in (f"{check.name}: {check.how}", *check.details)]


def overall(verdicts: Iterable[Verdict]) -> Outcome:
    """Return the worst outcome. No verdict at all is no pass."""
    outcomes = {verdict.outcome for verdict in verdicts} or {Outcome.UNCHECKED}
    return next(outcome for outcome in (Outcome.FAIL, Outcome.UNCHECKED, Outcome.PASS) if outcome in outcomes)


@dataclass(frozen=True)
class Budget:
    """How hard to try before a check is called too large."""

    scale: float = 1.0

    def times(self, amount: int) -> int:
        """Scale a limit, which is given for the default budget."""
        return max(1, int(amount * self.scale))
