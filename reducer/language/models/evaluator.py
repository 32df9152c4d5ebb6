"""The state of a model's evaluation.

Every term evaluates to a number or to a `Linear`, as in a polytope. A subterm that is not linear, such as
`abs(x - y)`, is built as an expression and gets a negative number, under which it stands in a `Linear` as a
variable does. So coefficients stay exact fractions until a comparison clears their denominators.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from lark import Token

from reducer.constraints.element import Element
from reducer.constraints.sums import Sum
from reducer.errors import InputError, ReducerError
from reducer.language.arithmetic import Quantity
from reducer.language.evaluator import Evaluator, Rule
from reducer.language.parser import Node, position_of
from reducer.language.values import Key, Linear, as_integer
from reducer.notes import note
from reducer.problems.expressions import Constant, Expression, Variable

UNDEFINED = Element(Constant(0), [])
"""A term that has no value anywhere."""
_UNDEFINED_NUMBER = -1


class Assumption(NamedTuple):
    """Bounds on a term that its use needs. They are checked last, since later rows may give them."""

    least: int
    most: int | None
    node: Node | Token
    cause: str
    """What the error says if they may not hold."""


class IndexedTable(NamedTuple):
    """The members of a list or a family among which terms choose."""

    whole: object
    """The list or family. It is held so that no other gets its id."""
    items: dict[Key, Expression]
    """Each member times the factor, by the values of the terms that choose it."""
    factor: int


class ModelEvaluator(Evaluator):
    """Evaluates a model's terms and conditions.

    Sets, `where`, bounds and weights are data, and `data` evaluates them as it does elsewhere: there a
    division by 0 is an error. The two share their scope and their count of work.
    """

    def __init__(self, data: Evaluator, rules: Mapping[str, Rule]) -> None:
        super().__init__(data.text, rules, data.load, data.accept)
        self.scope = data.scope
        self.is_in_model = True
        self.data = data
        self.assumptions: dict[tuple[Expression, int | None], Assumption] = {}
        self.tables: dict[tuple[int, Key], IndexedTable] = {}
        """The tables so far, by the id of their list or family, and their indices with None for each term."""
        self._expressions: dict[int, Expression] = {_UNDEFINED_NUMBER: UNDEFINED}
        self._numbers: dict[Expression, int] = {UNDEFINED: _UNDEFINED_NUMBER}
        self._noted: set[int] = set()

    def placed(self, error: ReducerError, node: Node | Token) -> ReducerError:
        return self.data.placed(error, node)

    def spend(self, steps: int) -> None:
        self.data.spend(steps)

    def subterm(self, expression: Expression, denominator: int = 1) -> Linear:
        """Return an expression, divided by the denominator, as a value of the language."""
        if isinstance(expression, Variable):
            number = expression.index
        else:
            self.spend(len(expression.operands))
            number = self._numbers.setdefault(expression, -1 - len(self._numbers))
            self._expressions[number] = expression
        return Linear({number: 1 if denominator == 1 else Fraction(1, denominator)})

    def expression(self, value: Quantity, factor: int = 1) -> Expression:
        """Return the value times the factor as an expression. The factor must clear its denominators."""
        if not isinstance(value, Linear):
            return Constant(int(value * factor))
        # A subterm stays even where its coefficient is 0, since it may be undefined.
        numbers = [number for number, coefficient in value.terms.items() if coefficient or number < 0]
        operands = [self._numbered(number) for number in numbers]
        coefficients = [int(value.terms[number] * factor) for number in numbers]
        constant = int(value.constant * factor)
        if not operands:
            return Constant(constant)
        if coefficients == [1] and not constant:
            return operands[0]
        return Sum(operands, coefficients, constant)

    def scaled(self, values: Sequence[Quantity]) -> tuple[list[Expression], int]:
        """Return the values as expressions, all multiplied by their common denominator; and that number."""
        factor = math.lcm(*map(denominator, values))
        return [self.expression(value, factor) for value in values], factor

    def whole(self, value: Quantity) -> Expression:
        """Return the value as an expression. Raises InputError if it has a fraction in it."""
        if not isinstance(value, Linear):
            return Constant(as_integer(value))
        if denominator(value) != 1:
            raise InputError("expected a whole number, but this may be a fraction; to round down, write //")
        return self.expression(value)

    def undefined(self, node: Node | Token, what: str) -> Linear:
        """Return the value of a term that is undefined whatever the variables are. `what` names it."""
        # This is often a slip in the ends of a loop, and would otherwise just give a smaller count.
        if id(node) not in self._noted:
            self._noted.add(id(node))
            place = self.text.place(position_of(node))
            note("%s: %s is undefined, so the comparison around it is false", place, what)
        return Linear({_UNDEFINED_NUMBER: 1})

    def assume(self, expression: Expression, assumption: Assumption) -> None:
        self.assumptions.setdefault((expression, assumption.most), assumption)

    def _numbered(self, number: int) -> Expression:
        if number not in self._expressions:
            self._expressions[number] = Variable(number)
        return self._expressions[number]


def is_undefined(value: object) -> bool:
    """Return whether a value is undefined whatever the variables are."""
    return isinstance(value, Linear) and _UNDEFINED_NUMBER in value.terms


def denominator(value: Quantity) -> int:
    """Return the least factor that makes all numbers in the value whole."""
    if not isinstance(value, Linear):
        return value.denominator
    return math.lcm(value.constant.denominator, *(own.denominator for own in value.terms.values()))
