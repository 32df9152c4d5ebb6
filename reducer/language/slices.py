"""Several members of a list or a family at once: `x[i, 1..3]`, and `x[i, ..]` for all that there are."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import compress, product

from reducer.errors import InputError
from reducer.language.evaluator import Evaluator
from reducer.language.lists import member_at
from reducer.language.values import Family, Key, Linear, Value, written

SLICES = frozenset(["span", "whole"])
"""The indices that make a slice, by their names in the grammar."""


def entries(whole: Family | list[Value], pattern: Key) -> dict[Key, Value]:
    """Return by their indices the members that fit a pattern, in which None fits any index."""
    if isinstance(whole, Family):
        return {key: Linear({whole.variables[key]: 1}) for key in whole.keys_like(pattern)}
    found: dict[Key, Value] = {(): whole}
    for place, index in enumerate(pattern, 1):
        inner: dict[Key, Value] = {}
        for key, member in found.items():
            if type(member) is list:
                for own in range(1, len(member) + 1) if index is None else [index]:
                    if type(own) is int and 1 <= own <= len(member):
                        inner[*key, own] = member[own - 1]
            elif place == len(pattern) and index == 1:
                # A table of one column is a plain list, so a number takes a last index of 1.
                inner[*key, 1] = member
        found = inner
    return found


def at_free_places(name: str, whole: Family | list[Value], pattern: Key) -> dict[Key, Value]:
    """Return the members that fit a pattern, by their indices where it has None. There must be some."""
    fitted, found = pattern, entries(whole, pattern)
    if not found and isinstance(whole, Family) and pattern.count(None) == 1:
        # An edge is one index to whoever declares it, but two in a key.
        place = pattern.index(None)
        fitted = (*pattern[:place], None, *pattern[place:])
        found = entries(whole, fitted)
    if not found:
        raise InputError(f"{name} has no member at {written(name, pattern)}")
    is_free = [index is None for index in fitted]
    return {tuple(compress(key, is_free)): member for key, member in found.items()}


def sliced(
    evaluator: Evaluator, name: str, whole: Family | list[Value], choices: Sequence[Sequence[Value]]
) -> list[Value]:
    """Return a slice as one list, with the last index running fastest.

    `choices` has the values of each index, which are [None] for `..`. Every combination must exist.
    """
    evaluator.spend(math.prod(map(len, choices)))
    members: list[Value] = []
    for pattern in product(*choices):
        if None in pattern:
            found = at_free_places(name, whole, pattern)
            evaluator.spend(len(found))
            members += found.values()
        elif isinstance(whole, Family):
            members.append(Linear({whole.variable(pattern): 1}))
        else:
            members.append(member_at(name, whole, pattern))
    if isinstance(whole, Family):
        # An edge has a key for each direction, and is still one variable.
        return list({next(iter(member.terms)): member for member in members}.values())
    return members
