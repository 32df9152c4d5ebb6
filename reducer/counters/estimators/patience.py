"""How long an estimate may be predicted to take, when the user has set no time-out."""

from __future__ import annotations

from reducer.limits import seconds_left

PATIENCE_SECONDS = 1800.0
"""Of one core."""


def is_too_long(seconds: float) -> bool:
    return seconds_left() is None and seconds > PATIENCE_SECONDS


def rough_time(seconds: float) -> str:
    for unit, length, limit in (("seconds", 1, 120), ("minutes", 60, 120), ("hours", 3600, 1000)):
        if seconds < length * limit:
            return f"about {max(2, round(seconds / length))} {unit}"
    return "months or more"
