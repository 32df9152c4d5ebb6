"""Exact counts over a state space: of its solutions, of their prefixes, and to draw samples by."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.frontier.counts import Counts, one_count
from reducer.counters.exact.frontier.loop import Keys, Places, Space, Step, traverse
from reducer.limits import check_time
from reducer.randomness import Random

Weights = Mapping[int, Callable[[], Sequence[int]]]
"""For each weighted variable, a function that lists its values' weights. All lists at once might not fit."""


class _Layer(NamedTuple):
    """A step that is kept for a walk backwards. The last three fields are those of the `Step`."""

    variable: int
    before: Counts
    """Of the old states."""
    values: NDArray[Any]
    sources: Places
    starts: Places

    def arrivals(self, state: int) -> slice:
        is_last = state + 1 == len(self.starts)
        return slice(self.starts[state], None if is_last else self.starts[state + 1])


class _ExactLedger:
    """Keeps every state, with the total weight of the partial solutions that lead to it.

    The steps from the place `first_kept` on stay in `layers`, and are taken out of the `memory` in bytes.
    """

    def __init__(self, space: Space, weights: Weights, memory: int, first_kept: int) -> None:
        self.counts = one_count()
        self.layers: list[_Layer] = []
        self._order, self._weights, self._memory, self._first_kept = space.order, weights, memory, first_kept
        self._arrival_bytes = tuning.BYTES_PER_ARRIVAL + tuning.BYTES_PER_WORD * len(space.start())
        self._working_copies = space.working_copies

    def prepare(self, size: int) -> float:
        """Return how many arrivals fit in memory."""
        fitting = self._memory // (self._arrival_bytes + self.counts.bytes_each)
        return fitting - self._working_copies * len(self.counts)

    def record(self, step: Step) -> Keys:
        """Add up the weights that arrive in each state, keep the layer if wanted, and return the keys."""
        variable, before = self._order[step.place], self.counts
        self.counts = before.after(step, self._weights[variable]() if variable in self._weights else None)
        if step.place >= self._first_kept:
            self.layers.append(_Layer(variable, before, step.values(), step.sources, step.starts))
            self._memory -= len(before) * before.bytes_each + tuning.BYTES_PER_KEPT_ARRIVAL * len(
                step.sources
            )
        return step.keys

    @property
    def total(self) -> int:
        """The count of the one state that is left at the end."""
        return self.counts.at(np.arange(1))[0]


def count_solutions(space: Space, weights: Weights, memory: int) -> int:
    """Return the total weight of the solutions. Raises BudgetError past `memory` bytes."""
    ledger = _ExactLedger(space, weights, memory, first_kept=len(space.order))
    return ledger.total if traverse(space, ledger) else 0


def count_prefixes(space: Space, weights: Weights, memory: int, length: int) -> int:
    """Return the total weight of the values of the first `length` variables that extend to a solution.

    There must be a variable after those. Raises BudgetError past `memory` bytes.
    """
    ledger = _ExactLedger(space, weights, memory, first_kept=length)
    if not traverse(space, ledger):
        return 0
    # Going backwards, a state extends to a solution if one of its arrivals leads to a state that does.
    extends = np.ones(1, dtype=bool)
    for layer in reversed(ledger.layers):
        leads_on = np.repeat(extends, np.diff(layer.starts, append=len(layer.sources)))
        extends = np.zeros(len(layer.before), dtype=bool)
        extends[layer.sources[leads_on]] = True
    return sum(ledger.layers[0].before.at(np.flatnonzero(extends)))


def draw_solutions(
    space: Space, weights: Weights, memory: int, amount: int, random: Random
) -> list[list[int]] | None:
    """Return independent solutions, in exact proportion to their weights; None if these add up to 0.

    Raises BudgetError past `memory` bytes.
    """
    ledger = _ExactLedger(space, weights, memory, first_kept=0)
    if not traverse(space, ledger) or not ledger.total:
        return None
    listed = {variable: own() for variable, own in weights.items()}
    return [_drawn(ledger.layers, listed, random) for _ in range(amount)]


def _drawn(layers: list[_Layer], weights: Mapping[int, Sequence[int]], random: Random) -> list[int]:
    """Walk back from the last state, and take each arrival in proportion to the weight that it brought."""
    check_time()
    solution, state = [0] * len(layers), 0
    for layer in reversed(layers):
        arrivals = layer.arrivals(state)
        sources, values = layer.sources[arrivals], layer.values[arrivals].tolist()
        pick = 0
        if len(sources) > 1:
            ways = layer.before.at(sources)
            if layer.variable in weights:
                ways = [way * weights[layer.variable][value] for way, value in zip(ways, values, strict=True)]
            pick = random.weighted(ways)
        state, solution[layer.variable] = int(sources[pick]), values[pick]
    return solution
