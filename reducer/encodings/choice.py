"""What `auto` takes for a row. The thresholds are where model counters were fastest."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from reducer.encodings import adder, bdd, pairwise, unary
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula
from reducer.problems.linear import RowGroup, ungrouped
from reducer.widths.ordering import least_cuts

_SHORT_ROW = 4
_OVERLAPPING_ROW = 16
_ROWS_TO_OVERLAP = 4
_ONE_SIDED_STATES = 3
_TWO_SIDED_STATES = 8
_NODES_PER_INPUT = 3


class Choice(NamedTuple):
    """For the rows of one system."""

    short: int = _SHORT_ROW
    """The longest row that gets no auxiliary variables, whatever it says."""
    overlapping: bool = False

    @classmethod
    def of(cls, variables: int, groups: Sequence[RowGroup]) -> Choice:
        return cls(_short_row(variables, groups), _overlap(groups))

    def is_plain(self, shape: Shape) -> bool:
        """Whether it gets no auxiliary variables."""
        count = len(shape.weights)
        clause_or_units = (
            shape.is_cardinality and shape.low in (0, 1, count) and shape.high in (0, count - 1, count)
        )
        return (
            count <= self.short
            or clause_or_units
            or (self.overlapping and count <= _OVERLAPPING_ROW and _is_quadratic(shape))
        )

    def encode(self, shape: Shape, budget: int) -> Formula:
        """Each choice is linear in the row's bits."""
        if self.is_plain(shape):
            return pairwise.encode(shape, max(budget, 10**6))
        one_sided = shape.low == 0 or shape.high == shape.total
        if unary.is_narrow(shape, _ONE_SIDED_STATES if one_sided else _TWO_SIDED_STATES):
            return unary.encode(shape, budget)
        if not shape.is_cardinality:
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
    """Whether variables are in so many rows that the rows' counters would be wider cuts than they are."""
    terms = [group.variables.ravel() for group in groups if len(group.coefficients) > 1]
    return bool(terms) and sum(map(len, terms)) >= _ROWS_TO_OVERLAP * len(np.unique(np.concatenate(terms)))


def _is_quadratic(shape: Shape) -> bool:
    """Whether each bound takes no more clauses than there are pairs, with no auxiliary variable."""
    rooms = (shape.high, shape.total - shape.low)
    return shape.is_cardinality and all(room <= 1 or room >= shape.total - 3 for room in rooms)
