"""The frontier counter for a linear system, in a given order of its variables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from reducer.counters import tuning
from reducer.counters.exact.frontier.cells import FreeBits
from reducer.counters.exact.frontier.exact import Weights, count_prefixes, count_solutions, draw_solutions
from reducer.counters.exact.frontier.layout import lay_out
from reducer.counters.exact.frontier.loop import Space
from reducer.counters.exact.frontier.mates import Mates
from reducer.counters.exact.frontier.partitions import Partitions, can_connect
from reducer.counters.exact.frontier.rows import RowSpace
from reducer.counters.exact.frontier.tracking import TrackedSpace, Tracker
from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.part import Part
from reducer.randomness import Random


@dataclass
class Frontier:
    """Counts or samples a part, with its variables in this order. Raises BudgetError past `memory` bytes."""

    order: Sequence[int]
    part: Part
    memory: int = DEFAULT_MEMORY

    def count(self) -> int:
        """Return the part's count. Under a projection, the shown variables must come first in the order."""
        space, shown = self.space(), self.part.shown
        if space is None:
            return 0
        if shown is None or len(shown) == len(self.order):
            return count_solutions(space, self._weights(), self.memory)
        return count_prefixes(space, self._weights(), self.memory, len(shown))

    def sample(self, amount: int, random: Random) -> list[list[int]] | None:
        """Return independent solutions, in exact proportion to their weights; None if there is none."""
        space = self.space()
        if space is None:
            return None
        return draw_solutions(space, self._weights(), self.memory, amount, random)

    def space(self) -> Space | None:
        """Return the part's states, or None if one constraint alone has no solution."""
        part = self.part
        if not all(map(can_connect, part.connectivity)):
            return None
        max_row_states = self.memory // tuning.BYTES_PER_ROW_STATE
        layout = lay_out(self.order, part.rows_beside_paths, max_row_states, part.sizes)
        if layout is None:
            return None
        if not part.connectivity:
            return RowSpace(layout)
        free = FreeBits(layout)
        trackers: list[Tracker] = [
            Mates(shape, self.order, free) if shape else Partitions(condition, self.order, free)
            for condition, shape in zip(part.connectivity, part.path_shapes, strict=True)
        ]
        return TrackedSpace(RowSpace(layout), trackers, free.words)

    def _weights(self) -> Weights:
        return {variable: partial(self.part.value_weights, variable) for variable in self.part.weights}
