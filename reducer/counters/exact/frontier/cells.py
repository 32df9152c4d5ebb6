"""A small number for each slot of a graph's open nodes, packed into the words of a state.

A state that fits one word sorts several times as fast as one of two. So the cells start in the word where the
state's other fields end.
"""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.frontier.layout import Layout, Slot
from reducer.counters.exact.frontier.loop import Keys

Values = NDArray[np.int64]
"""A number for each state."""

Mask = NDArray[np.bool_]
"""A truth value for each state."""


class FreeBits:
    """Hands out the bits of a state that lie beyond those of a layout."""

    def __init__(self, layout: Layout) -> None:
        self.words = layout.words
        taken = [row.slot for row in layout.long_rows] + [exclusion.flag for exclusion in layout.exclusions]
        self._shift = max(
            (slot.shift + slot.bits for slot in taken if slot.word == self.words - 1), default=0
        )

    def take(self, bits: int) -> Slot:
        """Reserve that many adjacent bits, in a new word if the last has no room."""
        if self._shift + bits > tuning.WORD_BITS:
            self.words, self._shift = self.words + 1, 0
        self._shift += bits
        return Slot(self.words - 1, self._shift - bits, bits)


class Cells:
    """A cell of the same number of bits for each slot. The methods change the keys in place."""

    def __init__(self, free: FreeBits, slots: int, bits: int) -> None:
        self.fields = [free.take(bits) for _ in range(slots)]
        self._bits = bits
        # For each word, the number that has a 1 in each of its cells.
        self._ones: dict[int, int] = defaultdict(int)
        for field in self.fields:
            self._ones[field.word] |= 1 << field.shift
        # For each word and slot, a 1 in the slot's cell. It is 0 for another word's slot, and for no slot.
        self._units = {word: np.zeros(1 << bits, dtype=np.int64) for word in self._ones}
        for slot, field in enumerate(self.fields):
            self._units[field.word][slot] = 1 << field.shift

    def read(self, keys: Keys, slot: int) -> Values:
        return self.fields[slot].read(keys)

    def write(self, keys: Keys, slot: int, value: int) -> None:
        """Put the same value into the slot's cell of every state."""
        field = self.fields[slot]
        keys[field.word] &= ~field.mask
        keys[field.word] |= value << field.shift

    def add(self, keys: Keys, slot: int, amounts: Values | int) -> None:
        field = self.fields[slot]
        keys[field.word] += amounts * (1 << field.shift)

    def add_at(self, keys: Keys, slots: Values, amounts: Values) -> None:
        """Add to another cell in each state. A number that is no slot's changes nothing."""
        for word, units in self._units.items():
            keys[word] += units.take(slots) * amounts

    def replace(self, keys: Keys, old: Values, new: Values) -> None:
        """In each state, change every cell that holds its old value to its new one."""
        change = old ^ new
        for word, ones in self._ones.items():
            tops = ones << (self._bits - 1)
            below_tops = tops - ones
            differences = old * ones
            differences ^= keys[word]
            # Adding ones to all of a cell's lower bits carries into its top bit, unless those are all 0.
            differs = differences & below_tops
            differs += below_tops
            differs |= differences
            differs &= tops
            equal = (differs ^ tops) >> (self._bits - 1)
            equal *= change
            keys[word] ^= equal

    def any_has(self, keys: Keys, bits: int) -> Mask:
        """Return for each state whether one of its cells has one of these bits."""
        found = np.zeros(len(keys[0]), dtype=bool)
        for word, ones in self._ones.items():
            found |= (keys[word] & (ones * bits)) != 0
        return found
