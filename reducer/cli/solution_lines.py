"""A line for each solution of a batch, as `sample` prints it or in JSON.

To spell each value by itself would take many times as long as to find the solutions. So a line is put
together from pieces of text that are made once, each of which starts with a separator.
"""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reducer.cli.printing import EMPTY_SOLUTION, quoted_name
from reducer.counters.streams.batches import Batch
from reducer.numerals import number_text
from reducer.problems import Model, Problem
from reducer.problems.objectives import optimum_report
from reducer.problems.weighted import measure_of, plain

Pieces = NDArray[Any]
"""A row of strings for each solution."""

# Neighbouring columns share a piece while they have at most so many choices of values together.
_CHOICES_PER_PIECE = 256


class SolutionLines:
    """Spells the solutions of one problem. Hidden variables are left out."""

    def __init__(self, problem: Problem, as_json: bool) -> None:
        self._problem, self._as_json = problem, as_json
        shown = measure_of(problem).shown
        self._columns = list(range(problem.dimension)) if shown is None else sorted(shown)
        self._names = problem.names
        self._is_by_column = type(plain(problem)).describe in (Problem.describe, Model.describe)
        self._span = (0, 1)
        self._table: Pieces | None = None
        """The pieces for values within the span, by their group of columns and its values."""
        self._is_made = np.zeros(0, dtype=bool)

    def text(self, batch: Batch) -> str:
        """Return the lines, each with its end."""
        pieces = self._by_column(batch[:, self._columns]) if self._is_by_column else self._described(batch)
        lines = list(map("".join, pieces.tolist()))
        if not self._as_json:
            return "".join([f"{line[1:] or EMPTY_SOLUTION}\n" for line in lines])
        start, _, end = json.dumps({"solution": {}, **optimum_report(self._problem)}).partition("{}")
        return "".join([f"{start}{{{line[2:]}}}{end}\n" for line in lines])

    def _piece(self, name: str, value: str) -> str:
        if self._as_json:
            return f", {json.dumps(name)}: {json.dumps(value)}"
        if value == "1" and not self._problem.describes_all_values:
            return f" {quoted_name(name)}"
        return f" {quoted_name(name)}={value}"

    def _value_piece(self, place: int, value: Any) -> str:
        """Return the piece for a value in the shown column at this place. A 0 may have none."""
        if not value and not self._problem.describes_all_values:
            return ""
        return self._piece(self._names[self._columns[place]], number_text(value))

    def _described(self, batch: Batch) -> Pieces:
        """Return the pieces for a problem that describes a solution in its own way."""
        described = [self._problem.describe(tuple(values)).items() for values in batch.tolist()]
        return np.array([["".join(self._piece(*pair) for pair in own)] for own in described], dtype=object)

    def _by_column(self, values: Batch) -> Pieces:
        if not values.size:
            return np.empty(values.shape, dtype=object)
        if values.dtype == object:
            # Equal numbers are mostly one object, and its address is far quicker to compare than a fraction.
            addresses = np.fromiter(map(id, values.ravel().tolist()), dtype=np.uint64, count=values.size)
            return self._by_distinct(values, addresses.reshape(values.shape))
        span = (min(self._span[0], int(values.min())), max(self._span[1], int(values.max())))
        if span[1] - span[0] >= _CHOICES_PER_PIECE:
            return self._by_distinct(values, values)
        if span != self._span:
            self._span, self._table = span, None
        return self._by_table(values)

    def _by_distinct(self, values: Batch, identities: Batch) -> Pieces:
        """Return a piece for each value. Within a column, those of one identity are spelled once."""
        pieces = np.empty(values.shape, dtype=object)
        for place in range(values.shape[1]):
            _, firsts, which = np.unique(identities[:, place], return_index=True, return_inverse=True)
            distinct = [self._value_piece(place, value) for value in values[firsts, place].tolist()]
            pieces[:, place] = np.array(distinct, dtype=object)[which]
        return pieces

    def _by_table(self, values: Batch) -> Pieces:
        """Return a piece for each group of columns, whose values within the span are the digits of a key."""
        least, base = self._span[0], self._span[1] - self._span[0] + 1
        length = max(
            own for own in range(1, _CHOICES_PER_PIECE.bit_length()) if base**own <= _CHOICES_PER_PIECE
        )
        firsts = np.arange(0, values.shape[1], length)
        if self._table is None:
            self._table = np.full(len(firsts) * _CHOICES_PER_PIECE, None)
            self._is_made = np.zeros(len(self._table), dtype=bool)
        # A digit lies below 256, so the bytes may wrap around on the way to it.
        digits = values.T.astype(np.uint8) - np.uint8(least % 256)
        choices = np.zeros((len(firsts), len(values)), dtype=np.uint8)
        for position in range(length):
            own = digits[position::length]
            choices[: len(own)] += own * np.uint8(base**position)
        keys = choices.T + np.arange(len(firsts)) * _CHOICES_PER_PIECE
        for key in set(keys[~self._is_made[keys]].tolist()):
            group, choice = divmod(key, _CHOICES_PER_PIECE)
            places = range(group * length, min((group + 1) * length, values.shape[1]))
            self._table[key], self._is_made[key] = self._group_piece(places, choice, base), True
        pieces: Pieces = self._table[keys]
        return pieces

    def _group_piece(self, places: Sequence[int], choice: int, base: int) -> str:
        digits = (choice // base**position % base for position in range(len(places)))
        return "".join(map(self._value_piece, places, (self._span[0] + digit for digit in digits)))
