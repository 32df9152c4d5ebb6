"""The terms of a model that need not be linear: products, quotients, powers, `abs`, `min` and `max`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.extremes import Absolute, Maximum, Minimum
from reducer.constraints.products import Power, Product
from reducer.errors import InputError
from reducer.language import arithmetic
from reducer.language.arithmetic import Quantity, quantity
from reducer.language.evaluator import Code
from reducer.language.lists import flattened
from reducer.language.loops import binders_of, bindings, values_over
from reducer.language.models.evaluator import Assumption, ModelEvaluator, is_undefined
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, Value, as_integer, as_number, checked


def quantities(evaluator: ModelEvaluator, value: Value) -> list[Quantity]:
    """Return the terms in a family, a range or nested lists of those, in order. A term gives just itself."""
    found: list[Quantity] = []
    for member in flattened(value):
        if isinstance(member, Family):
            members: Sequence[Quantity] = member.members()
        elif isinstance(member, range):
            members = member
        else:
            members = [member if isinstance(member, Linear) else as_number(member)]
        evaluator.spend(len(members))
        found += members
    return found


def loop_sum(evaluator: ModelEvaluator, head: Node, node: Node) -> Code:
    """Translate `sum(i in S) term`."""
    binders, term = binders_of(evaluator.data, head.children), quantity(evaluator, node)

    def run() -> Quantity:
        total = Linear()
        for _ in bindings(binders):
            total.add(term())
        return total.value()

    return run


def product(evaluator: ModelEvaluator, first: Node, *rest: Any) -> Code:
    """Translate a chain of `*`, `/`, `//` and `%`."""
    return arithmetic.chain(evaluator, first, rest, _times)


def _times(evaluator: ModelEvaluator, left: Quantity, sign: str, right: Quantity, node: Node) -> Quantity:
    """Return `left sign right`. The node is that of the right side, for the position of an error."""
    if is_undefined(left) or is_undefined(right):
        return left if is_undefined(left) else right
    if sign != "*" and right == 0:
        return evaluator.undefined(node, "a division by 0")
    variable_sides = isinstance(left, Linear) + isinstance(right, Linear)
    if sign in ("//", "%") and variable_sides:
        kind = Quotient if sign == "//" else Remainder
        return evaluator.subterm(kind(evaluator.whole(left), evaluator.whole(right)))
    if sign == "/" and isinstance(right, Linear):
        error = InputError("`/` divides by a number only; write // to round down, or multiply both sides")
        raise evaluator.placed(error, node)
    if variable_sides == 2:
        (first,), first_factor = evaluator.scaled([left])
        (second,), second_factor = evaluator.scaled([right])
        return evaluator.subterm(Product(first, second), first_factor * second_factor)
    return arithmetic.times(evaluator, left, sign, right, node)


def power(evaluator: ModelEvaluator, base_node: Node, exponent_node: Node) -> Code:
    """Translate `a^k`. With a variable in it, the exponent must not be negative."""
    own_base, own_exponent = quantity(evaluator, base_node), quantity(evaluator, exponent_node)
    cause = "this exponent may be negative, and the power a fraction; give it a lower bound of 0"

    def run() -> Quantity:
        base, exponent = own_base(), own_exponent()
        if is_undefined(base) or is_undefined(exponent):
            return base if is_undefined(base) else exponent
        if not isinstance(base, Linear) and not isinstance(exponent, Linear):
            if base == 0 and exponent < 0:
                return evaluator.undefined(base_node, "a division by 0")
            return arithmetic.raised(evaluator, base, as_integer(exponent))
        whole_exponent = evaluator.whole(exponent)
        evaluator.assume(whole_exponent, Assumption(0, None, exponent_node, cause))
        if isinstance(exponent, Linear):
            return evaluator.subterm(Power(evaluator.whole(base), whole_exponent))
        (whole_base,), factor = evaluator.scaled([base])
        scale = arithmetic.raised(evaluator, checked(Fraction(1, factor)), as_integer(exponent))
        return evaluator.subterm(Power(whole_base, whole_exponent)).scaled(scale)

    return run


def absolute(evaluator: ModelEvaluator, node: Node) -> Code:
    """Translate `abs(term)`."""
    term = quantity(evaluator, node)

    def run() -> Quantity:
        value = term()
        if not isinstance(value, Linear):
            return checked(-value if value < 0 else value)
        (expression,), factor = evaluator.scaled([value])
        return evaluator.subterm(Absolute(expression), factor)

    return run


def listed_extreme(choose: Callable[..., Any], evaluator: ModelEvaluator, *nodes: Node) -> Code:
    """Translate `min(a, b, ...)` or `max(a, b, ...)`. `choose` is Python's function of that name."""
    return lambda: _extreme(choose, evaluator, quantities(evaluator, list(map(evaluator.value, nodes))))


def loop_extreme(choose: Callable[..., Any], evaluator: ModelEvaluator, head: Node, node: Node) -> Code:
    """Translate `min(i in S) term` or `max(i in S) term`."""
    binders, term = binders_of(evaluator.data, head.children), quantity(evaluator, node)
    return lambda: _extreme(choose, evaluator, values_over(binders, term))


def _extreme(choose: Callable[..., Any], evaluator: ModelEvaluator, terms: Iterable[Quantity]) -> Quantity:
    values = list(terms)
    if not values:
        raise InputError(f"{choose.__name__} runs over nothing here, so it has no value")
    if len(values) == 1:
        return values[0]
    if Linear not in map(type, values):
        return as_number(choose(values))
    expressions, factor = evaluator.scaled(values)
    return evaluator.subterm((Minimum if choose is min else Maximum)(expressions), factor)
