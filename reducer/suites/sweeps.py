"""Parameters that take several values: a range `5..8`, or a set `{3, 5}`. A list `[6, 6]` is one value."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import combinations as subsets
from itertools import product
from math import prod
from typing import Any

from reducer.errors import InputError, LimitError
from reducer.formats.text import plain_signs
from reducer.notes import gathered_notes
from reducer.suites.recipes import MOST_INSTANCES

_RANGE = re.compile(r"(-?[0-9]{1,18})\s*\.\.\s*(-?[0-9]{1,18})")
_SET = re.compile(r"\{(.*)\}", re.DOTALL)
# How the language and MiniZinc say that a parameter takes no value of this kind.
_WRONG_KIND = re.compile(
    r"the parameter (\w+)(?: needs|: expected)|`(\w+)' has invalid type-inst|initialisation for enum `(\w+)'"
)


def is_swept(value: Any) -> bool:
    """Return whether a parameter is given as a range or a set, in text or in Python."""
    if isinstance(value, str):
        return any(pattern.fullmatch(plain_signs(value).strip()) for pattern in (_RANGE, _SET))
    return isinstance(value, range | set | frozenset)


def swept_names(
    parameters: Mapping[str, Any], read: Callable[[dict[str, Any]], object], likely: Collection[str]
) -> tuple[str, ...]:
    """Return the parameters to sweep: the choice nearest to `likely` whose first point `read` takes.

    To a parameter that is a list or a set, `1..3` is one value, and only the input knows which those are.
    If it cannot be read at all, the choice is one under which reading it will show its real fault.
    """
    names = [name for name, value in parameters.items() if is_swept(value)]
    choices = [swept for size in range(len(names) + 1) for swept in subsets(names, size)]
    choices.sort(key=lambda swept: sum((name in swept) != (name in likely) for name in names))
    faults: dict[tuple[str, ...], str] = {}
    for swept in choices:
        if swept == choices[-1] == tuple(names) and not faults:
            # Every other choice gave some parameter a value of the wrong kind.
            return swept
        try:
            with gathered_notes(shown=False):
                read({**parameters, **{name: _first_value(name, parameters[name]) for name in swept}})
        except InputError as error:
            refusal = _WRONG_KIND.search(error.cause)
            if not refusal or set(refusal.groups()).isdisjoint(names):
                faults[swept] = error.cause
        else:
            return swept
    if not faults:
        return tuple(names)
    # An undeclared parameter takes `1..3` as text and fails later, so the widest sweep has the real fault.
    # If a narrower one has it too, the fault is not that of a point.
    real = faults[max(faults, key=len)]
    return min((swept for swept, fault in faults.items() if fault == real), key=len)


def _first_value(name: str, given: Any) -> Any:
    """Return the first value of a sweep. If it is empty or too long, any number shows whether it is one."""
    try:
        return _values(name, given)[0]
    except (InputError, LimitError):
        return 1


def combinations(parameters: Mapping[str, Any], swept: Collection[str] | None = None) -> list[dict[str, Any]]:
    """Return each way to choose one value for every parameter. Raises LimitError if they are too many.

    If `swept` is given, the parameters that it does not name keep their values whole.
    """
    values = [
        _values(name, value) if swept is None or name in swept else [value]
        for name, value in parameters.items()
    ]
    check_room(prod(map(len, values)))
    return [dict(zip(parameters, chosen, strict=True)) for chosen in product(*values)]


def _values(name: str, given: Any) -> Sequence[Any]:
    """Return the values that a parameter takes: one, unless it is swept."""
    if not is_swept(given):
        return [given]
    values: Sequence[Any]
    if not isinstance(given, str):
        values = given if isinstance(given, range) else sorted(given)
    elif ends := _RANGE.fullmatch(plain_signs(given).strip()):
        values = range(int(ends[1]), int(ends[2]) + 1)
    else:
        values = [value for member in _members(given.strip()[1:-1]) for value in _values(name, member)]
    if not values or (not isinstance(values, range) and "" in values):
        raise InputError(
            f"the sweep of {name} lacks a value; write a range such as 5..8, or a set such as {{3,5}}"
        )
    check_room(len(values))
    return values


def _members(text: str) -> list[str]:
    """Split the inside of a set at the commas that stand in no brackets or quotes."""
    members, depth = [""], 0
    for piece in re.findall(r'"[^"]*"|.', text, re.DOTALL):
        if piece in ("(", "[", "{"):
            depth += 1
        elif piece in (")", "]", "}"):
            depth -= 1
        if piece == "," and not depth:
            members.append("")
        else:
            members[-1] += piece
    return [member.strip() for member in members]


def check_room(instances: int) -> None:
    if instances > MOST_INSTANCES:
        raise LimitError(f"the sweep is past the limit of {MOST_INSTANCES:,} instances")
