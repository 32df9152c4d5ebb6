"""A reduced binary decision diagram, with a variable for each node.

A node stands for what the remaining inputs must do. It is remembered with a whole interval of partial sums
that lead to it (Abio et al., "A new look at BDDs for pseudo-Boolean constraints"), so the work follows
the size of the diagram and not the size of the weights.
"""

from __future__ import annotations

from bisect import bisect_right
from typing import NamedTuple

from reducer.encodings.circuit import FALSE, TRUE, Circuit
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula

# A node takes four clauses, and a search that is slower than a counter's.
NODE_COST = 250


class _Node(NamedTuple):
    first_sum: int
    last_sum: int
    literal: int


def encode(shape: Shape, budget: int) -> Formula:
    circuit = Circuit(len(shape.weights))
    diagram = _Diagram(shape)
    gates: dict[tuple[int, int, int], int] = {}
    pending = [(0, 0)]
    while pending:
        place, partial = pending[-1]
        if diagram.find(place, partial):
            pending.pop()
            continue
        weight = shape.weights[place]
        without, chosen = diagram.find(place + 1, partial), diagram.find(place + 1, partial + weight)
        if without is None or chosen is None:
            pending.append((place + 1, partial if without is None else partial + weight))
            continue
        budget -= NODE_COST
        if budget < 0:
            raise BudgetError
        key = (place + 1, chosen.literal, without.literal)
        if key not in gates:
            gates[key] = circuit.choose(*key)
        first = max(without.first_sum, chosen.first_sum - weight)
        diagram.add(place, _Node(first, min(without.last_sum, chosen.last_sum - weight), gates[key]))
    root = diagram.find(0, 0)
    assert root is not None
    circuit.require(root.literal)
    return circuit.formula()


class _Diagram:
    """For each place, the nodes by their disjoint intervals."""

    def __init__(self, shape: Shape) -> None:
        self._layers: list[list[_Node]] = []
        total = shape.total
        for rest in shape.remaining():
            settled = [
                _Node(-total - 1, shape.low - rest - 1, FALSE),
                _Node(shape.low, shape.high - rest, TRUE),
                _Node(shape.high + 1, total + 1, FALSE),
            ]
            self._layers.append([node for node in settled if node.first_sum <= node.last_sum])

    def find(self, place: int, partial: int) -> _Node | None:
        layer = self._layers[place]
        node = layer[bisect_right(layer, (partial + 1,)) - 1]
        return node if node.first_sum <= partial <= node.last_sum else None

    def add(self, place: int, node: _Node) -> None:
        layer = self._layers[place]
        layer.insert(bisect_right(layer, node), node)
