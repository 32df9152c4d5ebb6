"""The form in which every listing method hands over its solutions, and the count that follows from them."""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import closing
from itertools import product
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters.part import Part
from reducer.limits import check_time


class Block(NamedTuple):
    """Some solutions of a part."""

    values: NDArray[Any]
    """A row for each solution, and a column for each variable."""
    free: Mapping[int, range] = MappingProxyType({})
    """Variables that may take any of these values in every row, whatever their columns hold."""

    def amount(self) -> int:
        """Return how many solutions it stands for."""
        return len(self.values) * math.prod(own.stop - own.start for own in self.free.values())

    def solutions(self) -> Iterator[tuple[int, ...]]:
        """Yield each of its solutions."""
        for values in self.values.tolist():
            for chosen in product(*self.free.values()):
                for variable, value in zip(self.free, chosen, strict=True):
                    values[variable] = value
                yield tuple(values)

    def weight(self, part: Part) -> int:
        """Return the total weight of its solutions, by the part's weights."""
        if not part.weights:
            return self.amount()
        weights = np.ones(len(self.values), dtype=object)
        for variable in part.weights.keys() - self.free.keys():
            taken, places = np.unique(self.values[:, variable], return_inverse=True)
            by_value = [value_weight(part, variable, value) for value in taken.tolist()]
            weights *= np.array(by_value, dtype=object)[places]
        free_weights = (_range_weight(part, variable, values) for variable, values in self.free.items())
        return int(weights.sum()) * math.prod(free_weights)


Blocks = Generator[Block, None, None]
"""A stream that has each solution once. Under a projection, it has one solution for each choice of the shown
values. Close it if you leave it early, so that its child process ends."""

Lister = Callable[[Part, float], Blocks]
"""Lists a part's solutions. It may raise TooManySolutions once they seem to be more than the number."""


def total_weight(part: Part, blocks: Blocks) -> int:
    """Return the part's count, from the stream of all its solutions."""
    with closing(blocks):
        return sum(block.weight(part) for block in blocks)


def value_weight(part: Part, variable: int, value: int) -> int:
    """Return the weight of one value of a variable that has weights."""
    check_time()
    at_0, at_1 = part.weights[variable]
    return int(at_0 ** (part.sizes[variable] - 1 - value) * at_1**value)


def _range_weight(part: Part, variable: int, values: range) -> int:
    if variable not in part.weights:
        return values.stop - values.start
    return sum(value_weight(part, variable, value) for value in values)
