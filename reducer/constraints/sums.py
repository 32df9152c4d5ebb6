"""A constant plus multiples of terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import mul

from reducer.problems.expressions import Constant, Expression
from reducer.problems.value_sets import Interval
from reducer.translation.forms import Form, combination
from reducer.translation.operations import Term
from reducer.translation.translation import Translation


class Sum(Term):
    """The constant, plus each operand times its coefficient. `linear` makes one in its simplest form."""

    kind = "sum"
    is_tabulated = False

    def __init__(
        self, operands: Iterable[Expression], coefficients: Iterable[int], constant: int = 0
    ) -> None:
        self.operands, self.coefficients, self.constant = tuple(operands), tuple(coefficients), constant

    @property
    def parameters(self) -> tuple[tuple[int, ...], int]:
        return self.coefficients, self.constant

    @property
    def most_values(self) -> int:
        return 0

    def of(self, operands: Sequence[int]) -> int:
        return self.constant + sum(map(mul, self.coefficients, operands))

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        ends = [(c * low, c * high) for c, (low, high) in zip(self.coefficients, operands, strict=True)]
        return self.constant + sum(map(min, ends)), self.constant + sum(map(max, ends))

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        translation.make_room(sum(len(operand.terms) for operand in operands))
        return combination(zip(self.coefficients, operands, strict=True), self.constant)


def linear(multiples: Iterable[tuple[int, Expression]], constant: int = 0) -> Expression:
    """Return the constant plus the sum of coefficient * term over the pairs (coefficient, term).

    Constants are added up, and equal terms are joined. A term whose coefficient is 0 stays, since it may be
    undefined.
    """
    coefficients: dict[Expression, int] = {}
    for coefficient, term in multiples:
        if isinstance(term, Constant):
            constant += coefficient * term.number
        else:
            coefficients[term] = coefficients.get(term, 0) + coefficient
    if not coefficients:
        return Constant(constant)
    if not constant and list(coefficients.values()) == [1]:
        return next(iter(coefficients))
    return Sum(coefficients, coefficients.values(), constant)


def difference(left: Expression, right: Expression) -> Expression:
    return linear([(1, left), (-1, right)])
