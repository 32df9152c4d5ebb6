"""Gates as clauses. Each gate's variable is defined in both directions, so it never adds a model."""

from __future__ import annotations

import numpy as np

from reducer.problems import Formula

# A constant is a literal like any other, so that negation is `-` throughout.
TRUE = 2**40
FALSE = -TRUE


class Circuit:
    """A formula under construction, whose first variables are its inputs."""

    def __init__(self, inputs: int) -> None:
        self.variables = inputs
        self._literals: list[int] = []

    def formula(self) -> Formula:
        return Formula(self.variables, [np.array(self._literals, dtype=np.int32)])

    def require(self, *clause: int) -> None:
        kept = dict.fromkeys(clause)
        kept.pop(FALSE, None)
        if TRUE not in kept and not any(-literal in kept for literal in kept):
            self._literals += [*kept, 0]

    def both(self, a: int, b: int) -> int:
        if FALSE in (a, b) or a == -b:
            return FALSE
        if TRUE in (a, b) or a == b:
            return min(a, b)
        gate = self.new()
        self._literals += [-gate, a, 0, -gate, b, 0, gate, -a, -b, 0]
        return gate

    def either(self, a: int, b: int) -> int:
        return -self.both(-a, -b)

    def choose(self, condition: int, then: int, otherwise: int) -> int:
        if then == otherwise:
            return then
        if abs(then) == TRUE:
            return self.either(condition, otherwise) if then > 0 else self.both(-condition, otherwise)
        if abs(otherwise) == TRUE:
            return self.choose(-condition, otherwise, then)
        gate = self.new()
        for sign in (1, -1):
            self.require(-condition, -sign * then, sign * gate)
            self.require(condition, -sign * otherwise, sign * gate)
        return gate

    def widen(self, narrow: int, condition: int, wide: int) -> int:
        """narrow or (condition and wide), where the formula so far makes `narrow` imply `wide`."""
        if narrow == wide or TRUE in (abs(narrow), abs(wide)):
            return self.choose(condition, wide, narrow)
        gate = self.new()
        self._literals += [-narrow, gate, 0, -condition, -wide, gate, 0]
        self._literals += [-gate, wide, 0, -gate, narrow, condition, 0]
        return gate

    def new(self) -> int:
        self.variables += 1
        return self.variables
