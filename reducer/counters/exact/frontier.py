"""The frontier counter: a dynamic programme over the variables of a 0/1 linear system.

After some variables, all that matters about their values is what the rows now open still need. So keep one
count for each such state, extend every state by 0 and by 1, and add up the counts of equal states. It
reads the problem's own rows and uses no encoding, which makes it an oracle for the formulas too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters.exact.frontier_plan import make_plan
from reducer.counters.exact.frontier_states import extend, merge
from reducer.counters.method import DEFAULT_MEMORY
from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.problems import Row
from reducer.progress import track
from reducer.randomness import Random

Counts = NDArray[Any]
Weights = Sequence[tuple[int, int]]
"""For each variable, the weights of its two values."""

_BYTES_PER_ROW_STATE = 100
_MACHINE_COUNTS = 2**61


class Layer(NamedTuple):
    """One variable's step: each way to arrive in a state, grouped by that state."""

    variable: int
    before: Counts
    sources: NDArray[np.intp]
    values: NDArray[np.bool_]
    starts: NDArray[np.intp]

    def arrivals(self, state: int) -> slice:
        return slice(self.starts[state], self.starts[state + 1] if state + 1 < len(self.starts) else None)


@dataclass
class Sweep:
    """One pass over the variables, in the given order. Its methods raise BudgetError past `memory` bytes."""

    order: Sequence[int]
    rows: Sequence[Row]
    memory: int = DEFAULT_MEMORY

    def count(self, weights: Weights | None = None) -> int:
        return self._run(weights, None)

    def sample(self, amount: int, random: Random) -> list[list[int]] | None:
        """Exactly uniform solutions, drawn backwards through the layers; None if there is none."""
        layers: list[Layer] = []
        if not self._run(None, layers):
            return None
        solutions = [[0] * len(self.order) for _ in range(amount)]
        for solution in solutions:
            check_time()
            state = 0
            for layer in reversed(layers):
                arrivals = layer.arrivals(state)
                sources = layer.sources[arrivals]
                pick = random.weighted(layer.before[sources].tolist()) if len(sources) > 1 else 0
                state, solution[layer.variable] = int(sources[pick]), int(layer.values[arrivals][pick])
        return solutions

    def count_prefixes(self, length: int) -> int:
        """How many assignments of the first `length` variables of the order extend to a solution."""
        layers: list[Layer] = []
        if not self._run(None, layers):
            return 0
        extends = np.ones(1, dtype=bool)
        for layer in reversed(layers[length:]):
            arriving = np.repeat(extends, np.diff(layer.starts, append=len(layer.sources)))
            extends = np.zeros(len(layer.before), dtype=bool)
            extends[layer.sources[arriving]] = True
        return sum(layers[length].before[extends].tolist()) if length < len(layers) else self.count()

    def _run(self, weights: Weights | None, layers: list[Layer] | None) -> int:
        plan = make_plan(self.order, self.rows, self.memory // _BYTES_PER_ROW_STATE)
        if plan is None:
            return 0
        keys = [np.zeros(1, dtype=np.int64) for _ in range(plan.words)]
        counts: Counts = np.ones(1, dtype=object if weights else np.int64)
        memory = self.memory
        for move in track(plan.moves, len(plan.moves), "counting"):
            check_time()
            # No new count exceeds twice the sum of the old ones.
            if counts.dtype != object and counts.sum(dtype=float) >= _MACHINE_COUNTS:
                counts = counts.astype(object)
            count_bytes = (
                8 if counts.dtype != object else 48 + int(counts[len(counts) // 2]).bit_length() // 7
            )
            if len(counts) * 2 * (32 * plan.words + 40 + count_bytes) > memory:
                raise BudgetError(f"the frontier has {len(counts):,} states")
            (sources0, keys0), (sources1, keys1) = extend(move, keys)
            if not len(sources0) + len(sources1):
                return 0
            order, starts, keys = merge([np.concatenate(pair) for pair in zip(keys0, keys1, strict=True)])
            sources = np.concatenate([sources0, sources1])[order]
            arriving = counts[sources]
            if weights:
                arriving *= np.array(weights[move.variable], dtype=object)[
                    (order >= len(sources0)).astype(int)
                ]
            if layers is not None:
                layers.append(Layer(move.variable, counts, sources, order >= len(sources0), starts))
                memory -= len(counts) * count_bytes + 17 * len(sources)
            counts = arriving if len(starts) == len(arriving) else np.add.reduceat(arriving, starts)
        return int(counts[0])
