"""Forms as functions of choices, in a normal form that does not depend on how they are written.

A *choice* is some bits of which exactly one is 1, or a single bit. It goes by the number of its first bit.
Its *positions* are its bits, or the values 0 and 1 of a single bit, and a set of positions is held as a mask.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterable, Iterator
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from reducer.errors import CheckError
from reducer.problems.value_sets import Interval
from reducer.translation.forms import Form

Event = tuple[int, int]
"""A choice and a mask. It happens where the choice is at one of those positions."""
Cube = frozenset[Event]
"""Events of different choices, which all happen."""
Part = dict[int, int]
"""A function of one choice: for each of its values, the mask of the positions that give it."""

NO_CHOICE = -1
"""What a constant depends on. It has one position."""
ALWAYS, NEVER = (NO_CHOICE, 1), (NO_CHOICE, 0)
WHEN_SET = 0b10
"""The mask for a single bit that is 1."""


class Split(NamedTuple):
    """A form as its least value plus a part for each choice that it depends on, whose least value is 0."""

    least: int
    parts: dict[int, Part]

    @property
    def most(self) -> int:
        return self.least + sum(map(max, self.parts.values()))

    @property
    def shape(self) -> Hashable:
        """A key that is equal for forms that differ by a constant."""
        return frozenset((choice, frozenset(part.items())) for choice, part in self.parts.items())

    def mirrored(self) -> Split:
        """Return the split of the negated form."""
        parts = {}
        for choice, part in self.parts.items():
            top = max(part)
            parts[choice] = {top - value: mask for value, mask in part.items()}
        return Split(-self.most, parts)

    def values(self, limit: int) -> set[int] | None:
        """Return all sums of the parts' values, or None if they are more than the limit."""
        sums = {self.least}
        for part in self.parts.values():
            earlier, sums = sums, set()
            for step in part:
                sums.update([value + step for value in earlier])
                if len(sums) > limit:
                    return None
        return sums


class Ladder:
    """Finds the positions at which a part has a value in a range."""

    def __init__(self, part: Part) -> None:
        self._values = sorted(part)
        self._below = list(accumulate(map(part.__getitem__, self._values), or_, initial=0))

    def mask(self, intervals: Iterable[Interval], offset: int = 0) -> int:
        """Return the positions at which the offset plus the part lies in one of the intervals."""
        found = 0
        for low, high in intervals:
            up_to_high = self._below[bisect_right(self._values, high - offset)]
            found |= up_to_high & ~self._below[bisect_left(self._values, low - offset)]
        return found


def positions(mask: int) -> Iterator[int]:
    while mask:
        position = mask.bit_length() - 1
        yield position
        mask ^= 1 << position


class Choices:
    """The choices of the bits that are defined so far. To read any other bit is a fault."""

    def __init__(self) -> None:
        self._event_of: dict[int, Event] = {}
        self.full = {NO_CHOICE: 1}
        """For each choice, the mask of all its positions."""
        self.bits_of: dict[int, range] = {}

    def add(self, bits: range, is_one_choice: bool = False) -> None:
        """Add the bits as one choice, which needs at least two, or else each as a choice of its own."""
        if is_one_choice:
            self.full[bits.start], self.bits_of[bits.start] = 2 ** len(bits) - 1, bits
            self._event_of |= {bit: (bits.start, 1 << position) for position, bit in enumerate(bits)}
            return
        for bit in bits:
            self.full[bit], self.bits_of[bit] = 0b11, range(bit, bit + 1)
            self._event_of[bit] = (bit, WHEN_SET)

    def choices_in(self, form: Form) -> set[int]:
        """Return the choices whose bits stand in a form."""
        return {self._event_of[bit][0] for bit in form.terms}

    def split(self, form: Form) -> Split:
        written: dict[int, Part] = {}
        for bit, coefficient in form.terms.items():
            if bit not in self._event_of:
                raise CheckError("a bit is read before it is defined")
            choice, mask = self._event_of[bit]
            part = written.setdefault(choice, {})
            part[coefficient] = part.get(coefficient, 0) | mask
        least, parts = form.constant, {}
        for choice, part in written.items():
            if unwritten := self.full[choice] - sum(part.values()):
                part[0] = part.get(0, 0) | unwritten
            low = min(part)
            least += low
            if len(part) > 1:
                parts[choice] = {value - low: mask for value, mask in part.items()} if low else part
        return Split(least, parts)

    def bounds(self, form: Form) -> Interval:
        split = self.split(form)
        return split.least, split.most

    def function(self, form: Form) -> tuple[int, Part] | None:
        """Return the choice of a form and the form as a function of it, or None if it has several."""
        least, parts = self.split(form)
        if len(parts) > 1:
            return None
        choice, part = next(iter(parts.items()), (NO_CHOICE, {0: 1}))
        return choice, {least + value: mask for value, mask in part.items()}

    def form_of(self, choice: int, part: Part) -> Form:
        """Return a short form for a function of one choice."""
        part = {value: mask for value, mask in part.items() if mask}
        if len(part) == 1:
            return Form(next(iter(part)))
        if len(self.bits_of[choice]) == 1:
            unset, when_set = sorted(part, key=part.__getitem__)
            return Form(unset, {choice: when_set - unset})
        commonest = max(part, key=lambda value: part[value].bit_count())
        others = [(value - commonest, mask) for value, mask in part.items() if value != commonest]
        return Form(commonest, {choice + own: step for step, mask in others for own in positions(mask)})

    def event(self, flag: Form) -> Event:
        """Return the event that a form is 1. Raises CheckError unless it is 0 or 1, by one choice."""
        if len(flag.terms) == 1:
            # Most flags are one bit, and rows for all values of many variables ask about millions.
            ((bit, coefficient),) = flag.terms.items()
            if (flag.constant, coefficient) == (0, 1) and bit in self._event_of:
                return self._event_of[bit]
        function = self.function(flag)
        if function is None or not function[1].keys() <= {0, 1}:
            raise CheckError("a form that stands for a condition is not 0 or 1")
        return self.event_at(function[0], function[1].get(1, 0))

    def event_at(self, choice: int, mask: int) -> Event:
        """Return the event for these positions, which is ALWAYS or NEVER if it can be."""
        if mask == self.full[choice]:
            return ALWAYS
        return (choice, mask) if mask else NEVER

    def flag_of(self, event: Event) -> Form:
        choice, mask = event
        return self.form_of(choice, {0: self.full[choice] ^ mask, 1: mask})

    def opposite(self, event: Event) -> Event:
        choice, mask = event
        return choice, self.full[choice] ^ mask

    def cube(self, events: Iterable[Event]) -> Cube | None:
        """Return the cube in which all the events happen, or None if two of one choice exclude that."""
        masks: dict[int, int] = {}
        for choice, mask in events:
            masks[choice] = masks.get(choice, mask) & mask
        if not all(masks.values()):
            return None
        return frozenset(event for event in masks.items() if event[1] != self.full[event[0]])
