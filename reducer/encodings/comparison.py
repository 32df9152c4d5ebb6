"""Compare a binary numeral with a constant."""

from __future__ import annotations

from collections.abc import Sequence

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
