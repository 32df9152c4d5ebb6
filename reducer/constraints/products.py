"""The product of two terms, and a term to the power of another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul

from reducer.constraints.extremes import at_least_the_size
from reducer.limits import check_bits
from reducer.problems.expressions import Constant, Expression, Value
from reducer.problems.value_sets import Interval
from reducer.translation.arithmetic import by_cases, if_else, product
from reducer.translation.claims import claimed
from reducer.translation.forms import TRUE, Flag, Form
from reducer.translation.operations import Limit, Term
from reducer.translation.translation import Translation


class Product(Term):
    kind = "product"

    def __init__(self, first: Expression, second: Expression) -> None:
        self.operands = (first, second)

    def of(self, operands: Sequence[int]) -> int:
        check_bits(operands[0].bit_length() + operands[1].bit_length())
        return operands[0] * operands[1]

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        corners = [self.of((first, second)) for first in operands[0] for second in operands[1]]
        return min(corners), max(corners)

    def limits(self) -> Iterator[Limit]:
        if self.operands[0] is self.operands[1]:
            yield from at_least_the_size(self, self.operands[0])

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        return _times(translation, *operands)


class Power(Term):
    """base ^ exponent. It is undefined for a negative exponent, and 0 ^ 0 is 1."""

    kind = "power"

    def __init__(self, base: Expression, exponent: Expression) -> None:
        self.operands = (base, exponent)

    def of(self, operands: Sequence[int]) -> Value:
        base, exponent = operands
        if exponent < 0:
            return None
        check_bits(max(0, abs(base) - 1).bit_length() * exponent)
        return int(base**exponent)

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        (least, most), (_, highest) = operands
        size = self.of((max(1, -least, most), max(0, highest))) or 1
        return -size if least < 0 else 0, size

    def limits(self) -> Iterator[Limit]:
        base, exponent = self.operands
        if isinstance(exponent, Constant) and exponent.number > 0 and exponent.number % 2 == 0:
            yield from at_least_the_size(self, base)

    def is_defined(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        return translation.all_of(
            [translation.all_defined(self.operands), 1 - translation.is_negative(operands[1])]
        )

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        base, exponent = operands
        # This refuses a power of too many digits before any of it is built.
        self.bounds([translation.bounds(base), translation.bounds(exponent)])
        digits = translation.digits(exponent, max(0, translation.bounds(exponent)[1]).bit_length())
        power = TRUE
        for digit in reversed(digits):
            power = _times(translation, power, power)
            power = _times(translation, power, if_else(translation, digit, base, TRUE))
        return power


@claimed("times")
def _times(translation: Translation, first: Form, second: Form) -> Form:
    # For two bits, a gate is smaller than a table.
    if len(first.terms) + len(second.terms) > 2 and (table := by_cases(translation, mul, first, second)):
        return table
    return product(translation, first, second)
