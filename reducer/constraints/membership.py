"""A term has one of a set of values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reducer.problems.expressions import Expression
from reducer.problems.value_sets import Interval, ValueSet
from reducer.translation import tuning
from reducer.translation.arithmetic import is_member
from reducer.translation.forms import Flag, Form
from reducer.translation.operations import Condition, Limit
from reducer.translation.translation import Translation


class Member(Condition):
    """term in values."""

    kind = "in"

    def __init__(self, term: Expression, values: ValueSet) -> None:
        self.operands, self.values = (term,), values

    @property
    def parameters(self) -> tuple[Interval, ...]:
        return self.values.intervals

    @property
    def most_values(self) -> int:
        return tuning.VALUES_IN_EQUALITIES if len(self.values.intervals) > 1 else 0

    def holds(self, operands: Sequence[int]) -> bool:
        return operands[0] in self.values

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return is_member(translation, operands[0], self.values)

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        if len(self.values.intervals) == 1 and translation.choice_count(operands[0]) > 1:
            translation.require(operands[0], *self.values.hull)
        else:
            super().require(translation, operands)

    def limits(self) -> Iterator[Limit]:
        yield Limit(self.operands[0], *self.values.hull)

    def as_row(self) -> Limit | None:
        return Limit(self.operands[0], *self.values.hull) if len(self.values.intervals) == 1 else None
