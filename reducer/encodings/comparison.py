"""Compare a binary numeral with a constant, and so give a formula any number of further models."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from reducer.encodings.circuit import FALSE, TRUE, Circuit
from reducer.problems import Formula


def at_least(circuit: Circuit, bits: Sequence[int], bound: int) -> int:
    """A literal for "these bits, lowest first, are at least the bound"."""
    holds = FALSE if bound >> len(bits) else TRUE
    for power, bit in enumerate(bits if holds == TRUE else ()):
        holds = circuit.both(bit, holds) if bound >> power & 1 else circuit.either(bit, holds)
    return holds


def multiplied(formula: Formula, factor: int) -> Formula:
    """With `factor` times as many models: new variables spell any number below it."""
    circuit = Circuit(formula.variables)
    bits = [circuit.new() for _ in range(max(0, factor - 1).bit_length())]
    circuit.require(-at_least(circuit, bits, factor))
    gadget = circuit.formula()
    return Formula(gadget.variables, [*formula.blocks, *gadget.blocks])


def with_weights(formula: Formula, weights: Mapping[int, tuple[int, int]]) -> tuple[Formula, list[int]]:
    """Whole weights from 0, by variable from 1, as numbers of models; and the new variables
    that are no gates.
    """
    circuit, numerals = Circuit(formula.variables), []
    for variable, pair in weights.items():
        bits = [circuit.new() for _ in range(max(0, max(pair) - 1).bit_length())]
        for literal, weight in zip((-variable, variable), pair, strict=True):
            if weight & weight - 1 or not weight:
                circuit.require(-literal, -at_least(circuit, bits, weight))
            for bit in bits[weight.bit_length() - 1 :] if weight.bit_count() == 1 else ():
                circuit.require(-literal, -bit)
        numerals += bits
    gadgets = circuit.formula()
    return Formula(gadgets.variables, [*formula.blocks, *gadgets.blocks]), numerals
