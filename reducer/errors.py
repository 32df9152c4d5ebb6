"""The errors that users see. Each class carries the command's exit status."""

from __future__ import annotations

from collections.abc import Iterable


class ReducerError(Exception):
    """The base of every error that reducer raises on purpose."""

    status = 2


class CheckError(ReducerError):
    """A check or an `expect` failed."""

    status = 1


class InputError(ReducerError):
    """Bad input or usage."""


class RouteError(ReducerError):
    """A reduction does not apply to this instance, or no route does."""


class LimitError(ReducerError):
    """A stated limit or a time-out was reached."""

    status = 3


class BudgetError(LimitError):
    """One method gave up; another may still succeed."""


class CounterError(ReducerError):
    """A model counter failed, or gave no usable count."""

    status = 3


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest known one, or else the choices."""
    from difflib import get_close_matches

    choices = sorted(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    if nearest or len(choices) == 1:
        return f"; did you mean {by_lower_case[nearest[0]] if nearest else choices[0]}?"
    return f"; choose from {', '.join(choices)}" if 0 < len(choices) <= 24 else ""
