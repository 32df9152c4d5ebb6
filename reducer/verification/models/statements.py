"""What rows say about choices, in a normal form, so that rows can be compared with what they should say."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from reducer.numerals import Rational
from reducer.problems import Row
from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form
from reducer.verification.models.algebra import row_form
from reducer.verification.models.choices import (
    ALWAYS,
    NEVER,
    NO_CHOICE,
    Choices,
    Cube,
    Event,
    Ladder,
    Split,
    positions,
)


class Inequality(NamedTuple):
    """The parts add up to at least `need`. Each is a choice, and its pairs of a value and a mask."""

    need: int
    parts: frozenset[tuple[int, frozenset[tuple[int, int]]]]


Statement = Cube | Inequality
"""A cube stands for the clause that forbids it."""
CONTRADICTION: Cube = frozenset()


def of_rows(choices: Choices, rows: Iterable[Row]) -> set[Statement]:
    return {own for row in rows for own in bounding(choices, row_form(row), row.lower, row.upper)}


def bounding(choices: Choices, form: Form, lower: Rational | None, upper: Rational | None) -> set[Statement]:
    """Return the statements that keep a form within the bounds. What always holds needs none."""
    split, found = choices.split(form), []
    if lower is not None:
        found.append(_at_least(split, math.ceil(lower)))
    if upper is not None:
        found.append(_at_least(split.mirrored(), -math.floor(upper)))
    return {own for own in found if own is not None}


def forbidding(choices: Choices, combinations: Iterable[Iterable[Event]]) -> set[Statement]:
    """Return the statements by which the events of no combination all happen."""
    return {cube for events in combinations if (cube := choices.cube(events)) is not None}


def demanding(choices: Choices, flags: Iterable[Form]) -> set[Statement]:
    """Return the statements by which each flag is 1."""
    return forbidding(choices, ([choices.opposite(choices.event(flag))] for flag in flags))


def _at_least(split: Split, bound: int) -> Statement | None:
    need, parts = bound - split.least, split.parts
    if need <= 0:
        return None
    if split.most < bound:
        return CONTRADICTION
    if len(parts) == 1 or all(value >= need for part in parts.values() for value in part if value):
        return frozenset(
            (choice, sum(mask for value, mask in part.items() if value < need))
            for choice, part in parts.items()
        )
    unit = math.gcd(*(value for part in parts.values() for value in part))
    reduced = (
        (choice, frozenset((value // unit, mask) for value, mask in part.items()))
        for choice, part in parts.items()
    )
    return Inequality(-(-need // unit), frozenset(reduced))


def are_equivalent(
    choices: Choices, found: set[Statement], needed: set[Statement], implied: Iterable[Statement] = ()
) -> bool:
    """Return whether the statements that were found are shown to say just what the needed ones do.

    The caller knows that the `implied` ones follow from the needed ones, so they may be there or not.
    """
    allowed = needed.union(implied)
    if needed <= found <= allowed or CONTRADICTION in found & allowed:
        return True
    read = {choice for own in found | needed for choice in _choices_of(own)}
    if len(read) > 2:
        return False
    first, second, *_ = [*read, NO_CHOICE, NO_CHOICE - 1]
    return _forbidden_pairs(choices, found, first, second) == _forbidden_pairs(choices, needed, first, second)


def _choices_of(statement: Statement) -> list[int]:
    return [choice for choice, _ in (statement.parts if isinstance(statement, Inequality) else statement)]


def _forbidden_pairs(choices: Choices, statements: set[Statement], first: int, second: int) -> list[int]:
    """Return for each position of the first choice those of the second that a statement forbids."""
    everywhere = [choices.full.get(choice, 1) for choice in (first, second)]
    boxes = []
    for statement in statements:
        if isinstance(statement, Inequality):
            parts = dict(statement.parts)
            ladder = Ladder(dict(parts[second]))
            boxes += [(mask, ladder.mask([(0, statement.need - 1 - value)])) for value, mask in parts[first]]
        else:
            masks = dict(statement)
            boxes.append((masks.get(first, everywhere[0]), masks.get(second, everywhere[1])))
    forbidden = [0] * everywhere[0].bit_length()
    for firsts, seconds in boxes:
        for position in positions(firsts if seconds else 0):
            forbidden[position] |= seconds
    return forbidden


def single_event(choices: Choices, statements: set[Statement]) -> Event | None:
    """Return the event that the statements demand, or None if they say anything else."""
    if CONTRADICTION in statements:
        return NEVER
    if not statements:
        return ALWAYS
    statement, *others = statements
    if others or isinstance(statement, Inequality) or len(statement) > 1:
        return None
    return choices.opposite(next(iter(statement)))


def allowed_values(
    choices: Choices, rows: Iterable[Row], form: Form, bit: int, value: int
) -> ValueSet | None:
    """Return the values of a form, within its bounds, that the rows allow where another bit has this value.

    Returns None unless each row is a multiple of the form plus one of the bit.
    """
    least, most = choices.bounds(form)
    for row in rows:
        terms = dict(row_form(row).terms)
        offset = terms.pop(bit, 0) * value
        if not terms or terms.keys() != form.terms.keys():
            return None
        some = next(iter(terms))
        if any(terms[own] * form.terms[some] != form.terms[own] * terms[some] for own in terms):
            return None
        scale = Fraction(form.terms[some], terms[some])
        ends = [None if end is None else form.constant + (end - offset) * scale for end in row.bounds]
        lower, upper = ends if scale > 0 else ends[::-1]
        least = least if lower is None else max(least, math.ceil(lower))
        most = most if upper is None else min(most, math.floor(upper))
    return ValueSet.between(least, most)
