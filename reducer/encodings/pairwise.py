"""No auxiliary variables: a clause for each minimal set of inputs that breaks a bound.

For at-most-one these are the pairs. In general their number is exponential.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula, Indices

# Sets of unequal weights are found one at a time, where those of a cardinality row come as an array.
_STEP_COST = 100
_LITERALS_PER_CLAUSE = 8


def encode(shape: Shape, budget: int) -> Formula:
    count = len(shape.weights)
    blocks = []
    for sign, room in ((-1, shape.high), (1, shape.total - shape.low)):
        if room >= shape.total:
            continue
        if shape.is_cardinality:
            size = room + 1
            if min(size, count - size) > 64 or (
                math.comb(count, size) * max(size, _LITERALS_PER_CLAUSE) > budget * _LITERALS_PER_CLAUSE
            ):
                raise BudgetError
            blocks.append(np.pad(sign * _subsets(count, size), ((0, 0), (0, 1))).ravel())
        else:
            sets = _heavy_sets(shape.weights, room, budget // _STEP_COST)
            blocks.append(np.array([sign * i for chosen in sets for i in (*chosen, 0)], dtype=np.int32))
    return Formula(count, blocks)


def without_repeated_pairs(formula: Formula) -> Formula:
    """Where cliques overlap, each would state their common pairs."""
    literals = formula.flat()
    ends = np.flatnonzero(literals == 0)
    ends = ends[np.diff(ends, prepend=-1) == 3]
    pairs = np.sort(literals[ends[:, None] - [1, 2]], axis=1)
    repeats = np.delete(ends, np.unique(pairs, axis=0, return_index=True)[1])
    return Formula(formula.variables, [np.delete(literals, (repeats[:, None] - [0, 1, 2]).ravel())])


def _subsets(count: int, size: int) -> Indices:
    """All increasing rows of `size` numbers from 1 .. count."""
    if size == count:
        return np.arange(1, count + 1, dtype=np.int32)[None, :]
    rows = np.arange(1, count - size + 2, dtype=np.int32)[:, None]
    for filled in range(1, size):
        choices = count - size + filled + 1 - rows[:, -1]
        rows = np.repeat(rows, choices, axis=0)
        steps = np.arange(1, len(rows) + 1) - np.repeat(np.cumsum(choices) - choices, choices)
        rows = np.column_stack([rows, (rows[:, -1] + steps).astype(np.int32)])
    return rows


def _heavy_sets(weights: tuple[int, ...], room: int, steps: int) -> Iterator[tuple[int, ...]]:
    """The minimal sets of inputs that weigh more than `room`."""
    inputs = sorted(range(1, len(weights) + 1), key=lambda i: -weights[i - 1])
    pending: list[tuple[tuple[int, ...], int, int, int]] = [((), 0, room, sum(weights))]
    while pending:
        chosen, place, left, rest = pending.pop()
        steps -= 1 + len(chosen) // 64
        if steps < 0:
            raise BudgetError
        if left < 0:
            yield chosen
        elif rest > left:
            weight = weights[inputs[place] - 1]
            pending.append((chosen, place + 1, left, rest - weight))
            pending.append(((*chosen, inputs[place]), place + 1, left - weight, rest - weight))
