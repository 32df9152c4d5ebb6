"""Two terms compared by one of < <= == != >= >."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence

from reducer.constraints.sums import Sum, difference
from reducer.problems.expressions import Expression
from reducer.translation import tuning
from reducer.translation.arithmetic import is_zero, opposed_cases
from reducer.translation.forms import FALSE, Flag, Form
from reducer.translation.operations import Condition, Limit
from reducer.translation.translation import Translation

RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_BOUNDS_ON_DIFFERENCE = {"<": (None, -1), "<=": (None, 0), "==": (0, 0), ">=": (0, None), ">": (1, None)}


class Comparison(Condition):
    """left relation right. Between two conditions, `==` says that they are equivalent."""

    kind = "comparison"

    def __init__(self, left: Expression, relation: str, right: Expression) -> None:
        self.operands, self.relation = (left, right), relation

    @property
    def parameters(self) -> tuple[str]:
        return (self.relation,)

    @property
    def most_values(self) -> int:
        # An equation with three or more terms is an adder's work, whatever their values.
        terms = sum(len(side.operands) if isinstance(side, Sum) else 1 for side in self.operands)
        constants = sum(side.kind == "constant" for side in self.operands)
        is_between_values = self.relation in ("==", "!=") and terms - constants <= 2
        return tuning.VALUES_IN_EQUALITIES if is_between_values else 0

    def holds(self, operands: Sequence[int]) -> bool:
        return bool(RELATIONS[self.relation](*operands))

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        excess = operands[0] - operands[1]
        if self.relation in ("==", "!="):
            is_equal = is_zero(translation, excess)
            return is_equal if self.relation == "==" else 1 - is_equal
        lower, upper = _BOUNDS_ON_DIFFERENCE[self.relation]
        return translation.is_negative(excess - upper - 1 if upper is not None else (lower or 0) - 1 - excess)

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        excess = operands[0] - operands[1]
        if self.relation == "!=":
            require_nonzero(translation, excess)
        elif self.relation == "==" and (sides := opposed_cases(translation, excess)):
            left, right = sides
            for value in {**left, **right}:
                translation.require(left.get(value, FALSE) - right.get(value, FALSE), 0, 0)
        else:
            translation.require(excess, *_BOUNDS_ON_DIFFERENCE[self.relation])

    def limits(self) -> Iterator[Limit]:
        if row := self.as_row():
            yield row

    def as_row(self) -> Limit | None:
        if self.relation == "!=":
            return None
        return Limit(difference(*self.operands), *_BOUNDS_ON_DIFFERENCE[self.relation])


def require_nonzero(translation: Translation, form: Form) -> None:
    """Add rows by which the form is not 0."""
    least, most = translation.bounds(form)
    if sides := opposed_cases(translation, form):
        left, right = sides
        for value, flag in left.items():
            translation.require(flag + right.get(value, FALSE), None, 1)
    elif translation.choice_count(form) <= 1:
        translation.require_flag(1 - is_zero(translation, form))
    elif least >= 0 or most <= 0:
        translation.require(form if least >= 0 else -form, 1, None)
    else:
        # These are the terms of the row that defines the sign, so the two rows become one.
        form = form if form.terms[min(form.terms)] > 0 else -form
        translation.require(form + translation.is_negative(form) * translation.modulus(form), 1, None)
