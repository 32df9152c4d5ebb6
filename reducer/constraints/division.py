"""Quotients and remainders. The language rounds down, as Python does, and MiniZinc rounds towards 0."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.problems.expressions import Expression, Value
from reducer.problems.value_sets import Interval
from reducer.translation.arithmetic import by_cases, divided, if_else, is_zero, select
from reducer.translation.forms import FALSE, Flag, Form, in_binary
from reducer.translation.operations import Term
from reducer.translation.translation import Translation


class _Division(Term):
    """What quotient and remainder share. Both are undefined where the divisor is 0."""

    def __init__(self, dividend: Expression, divisor: Expression, towards_zero: bool = False) -> None:
        self.operands, self.towards_zero = (dividend, divisor), towards_zero

    @property
    def parameters(self) -> tuple[bool]:
        return (self.towards_zero,)

    def is_defined(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return translation.all_of(
            [translation.all_defined(self.operands), 1 - is_zero(translation, operands[1])]
        )

    def _quotient(self, dividend: int, divisor: int) -> int:
        if self.towards_zero and (dividend < 0) != (divisor < 0):
            return -(-dividend // divisor)
        return dividend // divisor

    def _table(self, translation: Translation, operands: Sequence[Form]) -> Form | None:
        return by_cases(translation, lambda dividend, divisor: self.of((dividend, divisor)) or 0, *operands)

    def _by_positive(
        self, translation: Translation, dividend: Form, divisor: Form
    ) -> tuple[Form, Form, Flag, Flag]:
        """Divide by the size of the divisor, rounding down, with the dividend negated where that is needed.

        Returns the quotient, the remainder, and for each the flag that says that it must be negated.
        """
        is_below = translation.is_negative(divisor)
        if self.towards_zero:
            is_turned = translation.is_negative(dividend)
            turns_quotient = if_else(translation, is_turned, 1 - is_below, is_below)
        else:
            # To negate both leaves the quotient as it is.
            is_turned, turns_quotient = is_below, FALSE
        turned = _negated_if(translation, is_turned, dividend)
        quotient, remainder = divided(translation, turned, _positive_size(translation, divisor))
        return quotient, remainder, turns_quotient, is_turned


class Quotient(_Division):
    kind = "quotient"

    def of(self, operands: Sequence[int]) -> Value:
        return self._quotient(*operands) if operands[1] else None

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        dividends, (low, high) = operands
        divisors = [own for own in (low, -1, 1, high) if own and low <= own <= high]
        corners = [self._quotient(dividend, divisor) for dividend in dividends for divisor in divisors]
        return min(corners, default=0), max(corners, default=0)

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        if table := self._table(translation, operands):
            return table
        quotient, _, is_turned, _ = self._by_positive(translation, *operands)
        return _negated_if(translation, is_turned, quotient)


class Remainder(_Division):
    """dividend - divisor * quotient: of the divisor's sign when rounding down, else of the dividend's."""

    kind = "remainder"

    def of(self, operands: Sequence[int]) -> Value:
        dividend, divisor = operands
        return dividend - divisor * self._quotient(dividend, divisor) if divisor else None

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        size = max(1, *map(abs, operands[1])) - 1
        low, high = operands[0] if self.towards_zero else operands[1]
        return -size if low < 0 else 0, size if high > 0 else 0

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        if table := self._table(translation, operands):
            return table
        _, remainder, _, is_turned = self._by_positive(translation, *operands)
        return _negated_if(translation, is_turned, remainder)


def _negated_if(translation: Translation, flag: Flag, form: Form) -> Form:
    return if_else(translation, flag, -form, form)


def _positive_size(translation: Translation, divisor: Form) -> Form:
    """Return the size of the divisor, or 1 where it is 0, as a form whose bounds show that it is positive."""
    least, most = translation.bounds(divisor)
    if least > 0 or most < 0:
        return divisor if least > 0 else -divisor
    is_below, is_above = translation.is_negative(divisor), translation.is_negative(-divisor)
    branches = [(is_below, -divisor - 1), (is_above, divisor - 1)]
    less_one = select(translation, [*branches, (1 - translation.any_of([is_below, is_above]), FALSE)])
    return in_binary(translation.digits(less_one, (max(1, -least, most) - 1).bit_length()), 1)
