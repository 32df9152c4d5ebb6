"""The item of a list at an index that is a term."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from reducer.problems.expressions import Expression, Value
from reducer.problems.value_sets import Interval
from reducer.translation import tuning
from reducer.translation.arithmetic import select
from reducer.translation.automata import value_flags
from reducer.translation.claims import claimed
from reducer.translation.forms import FALSE, Flag, Form
from reducer.translation.operations import Term
from reducer.translation.translation import Translation


class Element(Term):
    """items[index], where the first item has the index `first`.

    It is undefined where the index is undefined or out of range, or the item at it is. No other item matters.
    """

    kind = "element"

    def __init__(self, index: Expression, items: Iterable[Expression], first: int = 1) -> None:
        self.operands, self.first = (index, *items), first

    @property
    def parameters(self) -> tuple[int]:
        return (self.first,)

    @property
    def most_values(self) -> int:
        return max(tuning.VALUES_IN_EQUALITIES, len(self.operands))

    def value(self, operands: Sequence[Value]) -> Value:
        index = operands[0]
        if index is None or not 0 <= index - self.first < len(operands) - 1:
            return None
        return operands[1 + index - self.first]

    def of(self, operands: Sequence[int]) -> Value:
        return self.value(operands)

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        (low, high), *items = operands
        reached = [own for index, own in enumerate(items, self.first) if low <= index <= high] or [(0, 0)]
        return min(least for least, _ in reached), max(most for _, most in reached)

    def is_defined(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        items = [translation.all_defined([item]) for item in self.operands[1:]]
        has_item = self._at(translation, operands[0], items, FALSE)
        return translation.all_of([translation.all_defined(self.operands[:1]), has_item])

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        index, *items = operands
        # Out of range, any value will do; one that an item has adds no new case.
        elsewhere = Form(translation.bounds(items[0])[0]) if items else FALSE
        return self._at(translation, index, items, elsewhere)

    def _at(self, translation: Translation, index: Form, items: Sequence[Form], elsewhere: Form) -> Form:
        """Return the item at the index, or `elsewhere` if there is none."""
        indices = range(self.first, self.first + len(items))
        flags, is_outside = _positions(translation, index, indices, self.most_values)
        return select(translation, [*zip(flags, items, strict=True), (is_outside, elsewhere)])


@claimed("positions")
def _positions(
    translation: Translation, index: Form, indices: range, most_values: int
) -> tuple[list[Flag], Flag]:
    """Return for each of the indices the flag that says that the form has it, and the flag for none."""
    cases = translation.cases(index, most_values)
    if cases is None:
        flags = list(value_flags(translation, index, indices).values())
        return flags, 1 - translation.any_of(flags)
    is_outside = translation.any_of(flag for own, flag in cases.items() if own not in indices)
    return [cases.get(own, FALSE) for own in indices], is_outside
