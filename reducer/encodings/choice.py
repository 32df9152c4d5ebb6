"""What `auto` takes for a row. The thresholds are where model counters were fastest."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from reducer.encodings import adder, bdd, pairwise, shared_sums, unary
from reducer.encodings.shape import Shape, Shapes
from reducer.encodings.shared_sums import Encoded
from reducer.errors import BudgetError
from reducer.problems import Formula
from reducer.problems.linear import RowGroup, ungrouped
from reducer.widths.ordering import least_cuts

_SHORT_ROW = 4
_OVERLAPPING_ROW = 16
_ROWS_TO_OVERLAP = 4
_DISTINCT_PAIRS = 0.95
_LEAST_SAVING = 1 / 3
_CLAUSES_PER_ADDITION = 10
_ONE_SIDED_STATES = 3
_TWO_SIDED_STATES = 8
_STATES_OF_INTEGERS = 5
_NODES_PER_INPUT = 3


class Choice(NamedTuple):
    """For the rows of one system."""

    short: int = _SHORT_ROW
    """The longest row that gets no auxiliary variables, whatever it says."""
    overlapping: bool = False

    @classmethod
    def of(cls, variables: int, groups: Sequence[RowGroup]) -> Choice:
        return cls(_short_row(variables, groups), _overlap(groups))

    def shared(self, groups: Shapes, variables: int) -> tuple[Encoded, Shapes]:
        """A formula for the rows that share sums, and the others. Raises BudgetError if little is gained."""
        counting = [shape for shape in groups if shape.is_cardinality and not self._is_plain(shape)]
        places = [(shape, index) for shape in counting for index in range(len(groups[shape]))]
        counts = [shared_sums.Count(groups[shape][index].tolist(), *shape[1:]) for shape, index in places]
        sharing, saved = shared_sums.additions_saved(counts)
        taken = {places[row]: counts[row] for row in sharing}
        additions = sum(len(count.literals) - 1 for count in taken.values())
        if saved <= _LEAST_SAVING * additions:
            raise BudgetError
        encoded = shared_sums.encode(list(taken.values()), variables, _CLAUSES_PER_ADDITION * additions)
        rest = groups | {
            shape: groups[shape][[(shape, index) not in taken for index in range(len(groups[shape]))]]
            for shape in counting
        }
        return encoded, {shape: inputs for shape, inputs in rest.items() if len(inputs)}

    def _is_plain(self, shape: Shape) -> bool:
        count = len(shape.weights)
        return count <= self.short or (
            shape.is_cardinality and shape.low in (0, 1, count) and shape.high in (0, count - 1, count)
        )

    def encode(self, shape: Shape, budget: int) -> Formula:
        """Each choice is linear in the row's bits."""
        if self._is_plain(shape) or (self.overlapping and _is_quadratic(shape)):
            return pairwise.encode(shape, max(budget, 10**6))
        one_sided = shape.low == 0 or shape.high == shape.total
        states = _ONE_SIDED_STATES if one_sided else _TWO_SIDED_STATES
        adds_integers = 2 * len(shape.numerals()) <= len(shape.weights)
        if unary.is_narrow(shape, min(states, _STATES_OF_INTEGERS) if adds_integers else states):
            return unary.encode(shape, budget)
        if not (shape.is_cardinality or adds_integers):
            with suppress(BudgetError):
                return bdd.encode(shape, min(budget, _NODES_PER_INPUT * len(shape.weights) * bdd.NODE_COST))
        return adder.encode(shape, budget)


def _short_row(variables: int, groups: Sequence[RowGroup]) -> int:
    """The longest row to write without auxiliary variables.

    A counter for "at most one of four" pays only if cuts through its one state are much narrower than any
    through the variables, as in an Aztec diamond and not in a small rectangle.
    """
    shapes = [Shape.of(*group[1:]) for group in groups if len(group.coefficients) >= _SHORT_ROW]
    if not shapes or any(len(shape.weights) > _SHORT_ROW or shape.high > 1 for shape in shapes):
        return _SHORT_ROW
    in_variables, in_rows = least_cuts(variables, ungrouped(groups))
    narrower = 2 * in_variables >= 3 * in_rows + 2 or (in_rows > 10 and in_variables >= in_rows + 4)
    return _SHORT_ROW - narrower


def _overlap(groups: Sequence[RowGroup]) -> bool:
    """Whether the rows' counters would be wider cuts than their variables are.

    So it is if each variable is in many rows, or in one fewer while rows meet in pairs, as in a tiling.
    """
    rows = [row.variables for row in ungrouped(groups) if len(row.variables) > 1]
    rows_each = sum(map(len, rows)) / max(1, len({variable for row in rows for variable in row}))
    if not _ROWS_TO_OVERLAP - 1 <= rows_each < _ROWS_TO_OVERLAP:
        return rows_each >= _ROWS_TO_OVERLAP
    pairs = [pair for row in rows if len(row) <= _OVERLAPPING_ROW for pair in combinations(sorted(row), 2)]
    return len(set(pairs)) < _DISTINCT_PAIRS * len(pairs)


def _is_quadratic(shape: Shape) -> bool:
    """Whether it is short, and each bound takes no more clauses than there are pairs."""
    few_clauses = all(room <= 1 or room >= shape.total - 3 for room in (shape.high, shape.total - shape.low))
    return shape.is_cardinality and shape.total <= _OVERLAPPING_ROW and few_clauses
