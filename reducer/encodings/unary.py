"""A sequential counter: after each input, a variable "the sum so far is at least s" for each s that matters.

A sum that must break a bound is forbidden on the spot, and all sums that can no longer break one count as
the same. So a counter has no more states than the row needs. The last few inputs get no variables: clauses
hold them to the sum before them, on which d4 and Ganak are both faster.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from itertools import combinations

from reducer.encodings.circuit import FALSE, TRUE, Circuit
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula

# A state takes four clauses, which are made one at a time.
_STATE_COST = 20
_LAST_INPUTS = 3


def encode(shape: Shape, budget: int) -> Formula:
    layers = _sums(shape, budget // _STATE_COST)
    circuit = Circuit(len(shape.weights))
    at_least = [TRUE, FALSE]
    counted = max(len(shape.weights) - _LAST_INPUTS, min(2, len(shape.weights)))
    for place, (weight, rest) in enumerate(zip(shape.weights[:counted], shape.remaining()[1:], strict=False)):
        before, chosen = layers[place], place + 1
        circuit.require(-chosen, -at_least[bisect_left(before, shape.high + 1 - weight)])
        circuit.require(chosen, at_least[bisect_left(before, shape.low - rest)])
        gates = []
        for least in layers[place + 1][1:]:
            without = at_least[bisect_left(before, least)]
            gates.append(circuit.widen(without, chosen, at_least[bisect_left(before, least - weight)]))
        at_least = [TRUE, *gates, FALSE]
    last = dict(enumerate(shape.weights[counted:], counted + 1))
    for sign, bound in ((-1, shape.high + 1), (1, shape.low - sum(last.values()))):
        # With these inputs all true, the sum before must be low enough; with all false, high enough.
        needs: list[tuple[set[int], int]] = []
        for inputs in (set(own) for size in range(len(last)) for own in combinations(last, size + 1)):
            need = sign * at_least[bisect_left(layers[counted], bound + sign * sum(last[i] for i in inputs))]
            if not any(fewer < inputs and other in (need, FALSE) for fewer, other in needs):
                needs.append((inputs, need))
                circuit.require(*(sign * i for i in sorted(inputs)), need)
    return circuit.formula()


def is_narrow(shape: Shape, width: int) -> bool:
    """Whether the counter never has more than that many states."""
    return all(len(layer) <= width for layer in _layers(shape))


def _sums(shape: Shape, states: int) -> list[list[int]]:
    count = len(shape.weights)
    if shape.is_cardinality and max(min(b, count - b) * count // 2 for b in (shape.low, shape.high)) > states:
        raise BudgetError
    layers = []
    for layer in _layers(shape):
        layers.append(layer)
        states -= len(layer)
        if states < 0:
            raise BudgetError
    return layers


def _layers(shape: Shape) -> Iterator[list[int]]:
    """For each place, the sums to tell apart. The least sum of the safe range stands for all of it."""
    layer, low, high = [0], shape.low, shape.high
    yield layer
    for weight, rest in zip(shape.weights, shape.remaining()[1:], strict=True):
        reached = {s for old in layer for s in (old, old + weight) if low - rest <= s <= high}
        yield (layer := sorted({low if low <= s <= high - rest else s for s in reached}))
