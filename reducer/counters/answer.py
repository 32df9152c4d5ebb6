"""What every counter returns."""

from __future__ import annotations

from dataclasses import dataclass

from reducer.numerals import Rational


@dataclass(frozen=True)
class Answer:
    value: Rational
    method: str
    precision: str = "exact"
    """`exact`; `approximate`, an estimate; or `rounded`, an exact method's result in floating point."""
