"""What a verification found, and how."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum


class Outcome(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    UNCHECKED = "too large"


@dataclass(frozen=True)
class Check:
    name: str
    outcome: Outcome
    how: str
    decisive: bool = False
    """Whether a pass of this check alone establishes the count law."""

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
        if any(check.outcome is Outcome.FAIL for check in self.checks):
            return Outcome.FAIL
        established = any(check.decisive and check.outcome is Outcome.PASS for check in self.checks)
        return Outcome.PASS if established else Outcome.UNCHECKED

    def failures(self) -> list[str]:
        return [f"{check.name}: {check.how}" for check in self.checks if check.outcome is Outcome.FAIL]


def overall(verdicts: Iterable[Verdict]) -> Outcome:
    outcomes = {verdict.outcome for verdict in verdicts} or {Outcome.UNCHECKED}
    return next(outcome for outcome in (Outcome.FAIL, Outcome.UNCHECKED, Outcome.PASS) if outcome in outcomes)


@dataclass(frozen=True)
class Budget:
    """How hard to try before a check is called too large."""

    scale: float = 1.0

    def times(self, amount: int) -> int:
        return max(1, int(amount * self.scale))
