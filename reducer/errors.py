"""The errors that users see. Each class carries the command's exit status."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Self

Wording = Callable[[str, str | None], str]
"""How a front end names a setting, alone or with a value."""

_SETTING = re.compile(r"\{(\w+)(?:=([^{}]*))?\}")
_FUNCTIONS = {"max_size": "size_limit()", "approx": "estimate()", "plugin": "register()"}
"""The settings that are functions in the API, and no keywords."""
# More would not fit two or three lines.
_MOST_CHOICES = 24


class ReducerError(Exception):
    """The base of every error that reducer raises on purpose.

    Its `hint` names settings in braces, as in "raise {memory}" or "add {via=p2m}", since the command and the
    Python API spell them differently. Users' text belongs in the cause, which is never interpreted.
    """

    status = 2

    def __init__(self, *cause: object, hint: str = "", mend: str = "") -> None:
        super().__init__(*cause)
        self.hint = hint or mend

    @property
    def mend(self) -> str:
        """The released name of `hint`, which the constructor takes too."""
        return self.hint

    def __str__(self) -> str:
        return self.worded(as_keyword)

    @property
    def cause(self) -> str:
        return super().__str__()

    def worded(self, setting: Wording) -> str:
        """Return the message, with each setting in its hint spelled by the front end."""
        return f"{self.cause}; {with_settings(self.hint, setting)}" if self.hint else self.cause

    def within(self, place: str) -> Self:
        """Return the same error, with the place where it arose in front of its cause."""
        return type(self)(f"{place}: {self.cause}", hint=self.hint)


def with_settings(template: str, setting: Wording) -> str:
    """Replace each `{name}` or `{name=value}` in the template by the front end's spelling."""
    return _SETTING.sub(lambda found: setting(found[1], found[2]), template)


def as_keyword(name: str, value: str | None) -> str:
    """Spell a setting as the Python API takes it."""
    if name in _FUNCTIONS or value is None:
        return f"`{_FUNCTIONS.get(name, name)}`"
    is_literal = value in ("True", "False") or value.isdigit()
    return f"`{name}={value}`" if is_literal else f'`{name}="{value}"`'


class CheckError(ReducerError):
    """A check or an `expect` failed."""

    status = 1


class InputError(ReducerError):
    """Bad input or usage."""


class RouteError(ReducerError):
    """A reduction does not apply to this instance, or no route does."""


class MissingExtraError(RouteError):
    """A method would apply, but its library is not installed. The hint names the extra that brings it."""


class LimitError(ReducerError):
    """A stated limit or a time-out was reached."""

    status = 3


class BudgetError(LimitError):
    """One method gave up; another may still succeed."""


class CounterError(ReducerError):
    """A model counter failed, or gave no usable count."""

    status = 3


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return the end of a message about an unknown name: the nearest known one, or else the choices."""
    from difflib import get_close_matches

    choices = sorted(known)
    by_lower_case = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    if nearest or len(choices) == 1:
        return f"; did you mean {by_lower_case[nearest[0]] if nearest else choices[0]}?"
    return f"; choose from {', '.join(choices)}" if 0 < len(choices) <= _MOST_CHOICES else ""
