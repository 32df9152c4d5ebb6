"""Add the weights in binary and compare the sum with the bounds: linear in the number of their bits.

The adders form a balanced tree over the inputs in their order. A counter that has fixed the few bits of one
subtree's sum can then count that subtree alone, and remember the result.
"""

from __future__ import annotations

from itertools import combinations, product, zip_longest

from reducer.encodings.circuit import FALSE, Circuit
from reducer.encodings.comparison import at_least
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError
from reducer.problems import Formula

# A full adder takes fourteen clauses, which are made one at a time.
_ADDER_COST = 70


def encode(shape: Shape, budget: int) -> Formula:
    if _ADDER_COST * sum(weight.bit_length() + 1 for weight in shape.weights) > budget:
        raise BudgetError
    circuit = Circuit(len(shape.weights))
    bits = _sum(circuit, shape, shape.numerals())
    circuit.require(at_least(circuit, bits, shape.low))
    if shape.high < shape.total:
        circuit.require(-at_least(circuit, bits, shape.high + 1))
    return circuit.formula()


def _sum(circuit: Circuit, shape: Shape, numerals: list[range]) -> list[int]:
    """The bits of their sum, lowest first. A bit above the upper bound's is forbidden."""
    start, stop = numerals[0].start, numerals[-1].stop
    if len(numerals) == 1:
        weights = dict(enumerate(shape.weights[start:stop], start + 1))
        bits = [FALSE] * max(weights.values()).bit_length()
        for literal, weight in weights.items():
            bits = [literal if weight >> power & 1 else bit for power, bit in enumerate(bits)]
    else:
        middle, carry, bits = len(numerals) // 2, FALSE, []
        halves = _sum(circuit, shape, numerals[:middle]), _sum(circuit, shape, numerals[middle:])
        for a, b in zip_longest(*halves, fillvalue=FALSE):
            bit, carry = _add(circuit, [literal for literal in (a, b, carry) if literal != FALSE])
            bits.append(bit)
        bits.append(carry)
    length = min(shape.high, sum(shape.weights[start:stop])).bit_length()
    for bit in bits[length:]:
        circuit.require(-bit)
    return bits[:length]


def _add(circuit: Circuit, addends: list[int]) -> tuple[int, int]:
    """The sum and the carry of up to three bits."""
    for place, literal in enumerate(addends):
        if literal in addends[:place]:
            rest = [*addends, FALSE]
            rest.remove(literal)
            rest.remove(literal)
            return rest[0], literal
    if len(addends) < 2:
        return (addends[0] if addends else FALSE), FALSE
    bit, carry = circuit.new(), circuit.new()
    for values in product((1, -1), repeat=len(addends)):
        odd = values.count(1) % 2
        circuit.require(*(-value * x for value, x in zip(values, addends, strict=True)), bit if odd else -bit)
    for pair in combinations(addends, 2):
        circuit.require(-pair[0], -pair[1], carry)
    for all_but_one in combinations(addends, len(addends) - 1):
        circuit.require(*all_but_one, -carry)
    return bit, carry
