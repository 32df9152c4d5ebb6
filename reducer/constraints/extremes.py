"""The least or the most of some terms, and the absolute value."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from reducer.constraints.sums import linear
from reducer.problems.expressions import Expression, Value
from reducer.problems.value_sets import Interval
from reducer.translation.arithmetic import by_cases, if_else
from reducer.translation.claims import claimed
from reducer.translation.forms import Form
from reducer.translation.operations import Limit, Term
from reducer.translation.translation import Translation


class _Extreme(Term):
    """What minimum and maximum share. There must be at least one term."""

    sign: ClassVar[int]
    """1 for the most, and -1 for the least."""

    def __init__(self, terms: Iterable[Expression]) -> None:
        self.operands = tuple(terms)

    @property
    def _best(self) -> Callable[..., Any]:
        return max if self.sign > 0 else min

    def of(self, operands: Sequence[int]) -> Value:
        return int(self._best(operands))

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        return self._best(low for low, _ in operands), self._best(high for _, high in operands)

    def limits(self) -> Iterator[Limit]:
        for operand in self.operands:
            yield Limit(linear([(self.sign, self), (-self.sign, operand)]), 0, None)

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        best = operands[0]
        for form in operands[1:]:
            best = _better(translation, self.sign, best, form)
        return best


@claimed("better")
def _better(translation: Translation, sign: int, first: Form, second: Form) -> Form:
    """Return the larger of two forms if the sign is 1, and else the smaller."""
    table = by_cases(translation, max if sign > 0 else min, first, second)
    return table or if_else(translation, translation.is_negative((first - second) * sign), second, first)


class Minimum(_Extreme):
    kind, sign = "min", -1


class Maximum(_Extreme):
    kind, sign = "max", 1


def at_least_the_size(term: Expression, of: Expression) -> Iterator[Limit]:
    """Yield the limits by which a term is at least the absolute value of another."""
    for sign in (0, 1, -1):
        yield Limit(linear([(1, term), (sign, of)]), 0, None)


class Absolute(Term):
    kind = "abs"

    def __init__(self, term: Expression) -> None:
        self.operands = (term,)

    def of(self, operands: Sequence[int]) -> int:
        return abs(operands[0])

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        low, high = operands[0]
        return max(0, low, -high), max(-low, high)

    def limits(self) -> Iterator[Limit]:
        return at_least_the_size(self, self.operands[0])

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        (form,) = operands
        if translation.choice_count(form) <= 1:
            return translation.mapped(form, abs)
        return if_else(translation, translation.is_negative(form), -form, form)
