"""A batch is an array with a row for each of some solutions, and a column for each variable."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Block
from reducer.problems import Solution

Batch = NDArray[Any]
"""It holds machine integers, or else Python's integers and fractions."""

Batches = Generator[Batch, None, None]
"""A stream that has each solution once. Close it if you leave it early, so that its programs end."""


def rows_per_batch(dimension: int) -> int:
    return max(1, tuning.BATCH_ENTRIES // max(1, dimension))


def batch_of(solutions: Sequence[Solution], dimension: int) -> Batch:
    return np.array(solutions, dtype=object).reshape(len(solutions), dimension)


def type_for(least: int, most: int) -> np.dtype[Any]:
    """Return the narrowest type of array that holds the integers of this range."""
    for kind in (np.int8, np.int16, np.int32, np.int64):
        if np.iinfo(kind).min <= least and most <= np.iinfo(kind).max:
            return np.dtype(kind)
    return np.dtype(object)


def spelled_out(block: Block, kind: np.dtype[Any]) -> Iterator[Batch]:
    """Yield the solutions that a block stands for, with each choice for its free variables."""
    values, amount = block.values.astype(kind), block.amount()
    if not block.free:
        yield values
        return
    # A solution's rank has a digit for its row, and one for each free variable.
    ranks_kind = np.promote_types(type_for(0, amount), np.int64)
    step = rows_per_batch(values.shape[1])
    for start in range(0, amount, step):
        ranks = np.arange(min(step, amount - start)).astype(ranks_kind) + start
        batch = values[(ranks % len(values)).astype(np.intp)]
        ranks //= len(values)
        for variable, own in block.free.items():
            batch[:, variable] = ranks % (own.stop - own.start) + own.start
            ranks //= own.stop - own.start
        yield batch


def row_keys(batch: Batch, columns: Sequence[int] | None) -> list[Hashable]:
    """Return a key for each row. In batches of one type, keys are equal if the rows agree on the columns.

    None stands for all columns.
    """
    values = batch if columns is None else batch[:, columns]
    if values.dtype == object or not values.shape[1]:
        return list(map(tuple, values.tolist()))
    keys: list[Hashable] = np.ascontiguousarray(values).view(f"V{values[0].nbytes}").ravel().tolist()
    return keys
