"""Not, and, or, and parity. Each operand is a condition, or a variable or constant that is 0 or 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reducer.constraints.comparisons import Comparison
from reducer.problems.expressions import Expression
from reducer.translation.arithmetic import if_else
from reducer.translation.forms import FALSE, Flag, Form
from reducer.translation.operations import Condition, Connective, Literal
from reducer.translation.translation import Translation


class Not(Connective):
    kind = "not"

    def __init__(self, condition: Expression) -> None:
        self.operands = (condition,)

    def holds(self, operands: Sequence[int]) -> bool:
        return not operands[0]

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return 1 - operands[0]

    def clauses(self, holds: bool) -> list[list[Literal]]:
        return [[Literal(self.operands[0], not holds)]]


class AllOf(Connective):
    """All the conditions hold. With none, it holds."""

    kind = "and"

    def __init__(self, conditions: Iterable[Expression]) -> None:
        self.operands = tuple(conditions)

    def holds(self, operands: Sequence[int]) -> bool:
        return all(operands)

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return translation.all_of(operands)

    def clauses(self, holds: bool) -> list[list[Literal]]:
        literals = [Literal(operand, holds) for operand in self.operands]
        return [[literal] for literal in literals] if holds else [literals]


class AnyOf(Connective):
    """Some condition holds. With none, it fails."""

    kind = "or"

    def __init__(self, conditions: Iterable[Expression]) -> None:
        self.operands = tuple(conditions)

    def holds(self, operands: Sequence[int]) -> bool:
        return any(operands)

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return translation.any_of(operands)

    def clauses(self, holds: bool) -> list[list[Literal]]:
        literals = [Literal(operand, holds) for operand in self.operands]
        return [literals] if holds else [[literal] for literal in literals]


class Odd(Condition):
    """An odd number of the conditions hold: their XOR."""

    kind = "xor"

    def __init__(self, conditions: Iterable[Expression]) -> None:
        self.operands = tuple(conditions)

    def holds(self, operands: Sequence[int]) -> bool:
        return sum(operands) % 2 == 1

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        # A chain keeps one bit of state, in whatever order a counter meets the operands' neighbours.
        parity = FALSE
        for flag in operands:
            parity = if_else(translation, flag, 1 - parity, parity)
        return parity


def implies(cause: Expression, effect: Expression) -> Expression:
    return AnyOf([Not(cause), effect])


def equivalent(first: Expression, second: Expression) -> Expression:
    return Comparison(first, "==", second)
