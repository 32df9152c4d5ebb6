"""Add the weights in binary and compare the sum with the bounds: linear in the number of their bits."""

from __future__ import annotations

from collections import deque

from reducer.encodings.circuit import FALSE, TRUE, Circuit
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula

# A full adder takes twelve clauses, which are made one at a time.
_ADDER_COST = 60


def encode(shape: Shape, budget: int) -> Formula:
    if _ADDER_COST * sum(weight.bit_count() for weight in shape.weights) > budget:
        raise BudgetError
    circuit = Circuit(len(shape.weights))
    bits = _sum_bits(circuit, shape)
    circuit.require(_at_least(circuit, bits, shape.low))
    if shape.high < shape.total:
        circuit.require(-_at_least(circuit, bits, shape.high + 1))
    return circuit.formula()


def _sum_bits(circuit: Circuit, shape: Shape) -> list[int]:
    bits = []
    column: deque[int] = deque()
    length = shape.total.bit_length()
    for power in range(length):
        column.extend(i for i, weight in enumerate(shape.weights, 1) if weight >> power & 1)
        carries: deque[int] = deque()
        while len(column) > 1:
            a, b = column.popleft(), column.popleft()
            c = column.popleft() if column else FALSE
            odd = circuit.differ(a, b)
            column.append(circuit.differ(odd, c))
            if power + 1 < length:
                carries.append(circuit.choose(odd, c, a) if c != FALSE else circuit.both(a, b))
        bits.append(column[0] if column else FALSE)
        column = carries
    return bits


def _at_least(circuit: Circuit, bits: list[int], bound: int) -> int:
    holds = TRUE
    for power, bit in enumerate(bits):
        holds = circuit.both(bit, holds) if bound >> power & 1 else circuit.either(bit, holds)
    return holds
