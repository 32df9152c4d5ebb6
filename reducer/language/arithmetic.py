"""Sums, products and powers, of numbers and of variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from lark import Token

from reducer.errors import InputError, ReducerError
from reducer.language import tuning
from reducer.language.evaluator import Code, Evaluator
from reducer.language.lists import flattened
from reducer.language.loops import binders_of, bindings
from reducer.language.names import indexed, named, variable_at
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, NotLinearError, as_integer, as_number, checked, kind_of
from reducer.limits import check_bits
from reducer.numerals import Rational

Quantity = Linear | Rational

Adder = Callable[[Linear, Rational], None]
"""A translated expression that adds its value, times a factor, to a sum."""


def adder(evaluator: Evaluator, node: Any) -> Adder:
    """Translate an expression that is a part of a sum.

    A variable goes straight into the sum. To make a `Linear` of it first would take longer than all the rest.
    """
    if node.data == "expression":
        return _sum_adder(evaluator, node.children)
    if node.data == "total":
        return _loop_adder(evaluator, node)
    if node.data == "indexed":
        return _variable_adder(evaluator, node)
    if node.data == "term" and node.children[-2] == "*" and node.children[-1].data == "indexed":
        return _multiple_adder(evaluator, node)
    own = quantity(evaluator, node)
    return lambda total, factor: total.add(own(), factor)


def _sum_adder(evaluator: Evaluator, children: Sequence[Any]) -> Adder:
    """Translate terms joined by + and - to code that adds each of them to a total."""
    parts = [(sign, evaluator.translated(adder, node)) for sign, node in _signed_terms(children)]

    def add(total: Linear, factor: Rational) -> None:
        for sign, add_part in parts:
            add_part(total, sign * factor)

    return add


def _loop_adder(evaluator: Evaluator, node: Any) -> Adder:
    """Translate a `sum` to code that adds its term to a total, once for each binding."""
    head, term = node.children
    binders, add_term = binders_of(evaluator, head.children), evaluator.translated(adder, term)

    def add(total: Linear, factor: Rational) -> None:
        try:
            for _ in bindings(binders):
                add_term(total, factor)
        except ReducerError as error:
            raise evaluator.placed(error, node) from None

    return add


def _variable_adder(evaluator: Evaluator, node: Any) -> Adder:
    """Translate an indexed name to code that adds it to a total, most quickly if it is a variable."""
    number_of = variable_at(evaluator, node.children[0], node.children[1:])

    def add(total: Linear, factor: Rational) -> None:
        try:
            variable = number_of()
        except ReducerError as error:
            raise evaluator.placed(error, node) from None
        if variable is None:
            total.add(evaluator.translated(quantity, node)(), factor)
        elif variable in total.terms:
            total.terms[variable] = checked(total.terms[variable] + factor)
        else:
            total.terms[variable] = factor

    return add


def _multiple_adder(evaluator: Evaluator, node: Any) -> Adder:
    """Translate a product that ends in `* x[...]`, by passing the other factors on as its coefficient."""
    *others, _, last = node.children
    coefficient = product(evaluator, *others) if len(others) > 1 else quantity(evaluator, others[0])
    add_last = evaluator.translated(adder, last)

    def add(total: Linear, factor: Rational) -> None:
        try:
            found = coefficient()
            if isinstance(found, Linear):
                total.add(times(evaluator, found, "*", evaluator.translated(quantity, last)(), last), factor)
            else:
                add_last(total, checked(found * factor))
        except ReducerError as error:
            raise evaluator.placed(error, node) from None

    return add


def _signed_terms(children: Sequence[Any]) -> list[tuple[int, Node]]:
    """Return the terms of `a - b + c`, each with 1 or -1."""
    signs = [1 if sign == "+" else -1 for sign in children[1::2]]
    return list(zip([1, *signs], children[::2], strict=True))


def quantity(evaluator: Evaluator, node: Node) -> Callable[[], Quantity]:
    """Translate an expression whose value must be a number or a sum of variables."""
    own = evaluator.code(node)

    def run() -> Quantity:
        value = own()
        if type(value) is int or type(value) is Linear or type(value) is Fraction:
            return value
        kind = NotLinearError if type(value) is bool else InputError
        raise evaluator.placed(kind(f"expected a number or a variable, but this is {kind_of(value)}"), node)

    return run


def sum_of(evaluator: Evaluator, *children: Any) -> Code:
    """Translate `a - b + c`."""
    return _combination(evaluator, _signed_terms(children))


def signed(evaluator: Evaluator, sign: Token, inner: Node) -> Code:
    """Translate `-a` or `+a`."""
    return _combination(evaluator, [(1 if sign == "+" else -1, inner)])


def _combination(evaluator: Evaluator, terms: list[tuple[int, Node]]) -> Code:
    """Translate (sign, node) pairs to code that returns their signed sum."""
    parts = [(sign, quantity(evaluator, node)) for sign, node in terms]

    def run() -> Quantity:
        # Most of these are indices such as `i - 1`, which need no `Linear`.
        whole, rest = 0, None
        for sign, part in parts:
            value = part()
            if type(value) is int:
                whole += sign * value
            else:
                rest = rest or Linear()
                rest.add(value, sign)
        if rest is None:
            return checked(whole)
        rest.add(whole)
        return rest.value()

    return run


def loop_sum(evaluator: Evaluator, head: Node, term: Node) -> Code:
    """Translate `sum(i in S) term`."""
    binders, add_term = binders_of(evaluator, head.children), evaluator.translated(adder, term)

    def run() -> Quantity:
        total = Linear()
        for _ in bindings(binders):
            add_term(total, 1)
        return total.value()

    return run


def whole_sum(evaluator: Evaluator, name: Token, *indices: Node) -> Code:
    """Translate `sum(x)`, of a whole family or list, or of a slice."""
    own = indexed(evaluator, name, *indices) if indices else named(evaluator, name)

    def run() -> Quantity:
        whole = own()
        if isinstance(whole, Family):
            evaluator.spend(len(whole.variables))
            return Linear(dict.fromkeys(whole.variables.values(), 1)).value()
        if not isinstance(whole, list):
            raise InputError(
                f"{'this' if indices else name} is {kind_of(whole)}; write a sum as sum(i in 1..n) x[i]"
            )
        parts, total = flattened(whole), Linear()
        evaluator.spend(len(parts))
        for part in parts:
            total.add(part if type(part) is Linear else as_number(part))
        return total.value()

    return run


def product(evaluator: Evaluator, first: Node, *rest: Any) -> Code:
    """Translate a chain of `*`, `/`, `//` and `%` that is linear."""
    return chain(evaluator, first, rest, times)


def chain(evaluator: Evaluator, first: Node, rest: Sequence[Any], apply: Callable[..., Quantity]) -> Code:
    """Translate factors with signs between them, from left to right. `apply` is called as `times` is."""
    start = quantity(evaluator, first)
    steps = [
        (str(sign), quantity(evaluator, node), node) for sign, node in zip(rest[::2], rest[1::2], strict=True)
    ]

    def run() -> Quantity:
        result = start()
        for sign, factor, node in steps:
            result = apply(evaluator, result, sign, factor(), node)
        return result

    return run


def times(evaluator: Evaluator, left: Quantity, sign: str, right: Quantity, node: Node) -> Quantity:
    """Return `left sign right`. The node is that of the right side, for the position of an error."""
    if isinstance(right, Linear):
        if sign != "*" or isinstance(left, Linear):
            raise evaluator.placed(
                NotLinearError("this is not linear; multiply a variable by a number only"), node
            )
        return right.scaled(left)
    if sign != "*" and not right:
        raise evaluator.placed(InputError("division by zero"), node)
    if sign == "//":
        return as_integer(left) // as_integer(right)
    if sign == "%":
        return as_integer(left) % as_integer(right)
    factor = right if sign == "*" else 1 / Fraction(right)
    return left.scaled(factor) if isinstance(left, Linear) else checked(left * factor)


def power(evaluator: Evaluator, base_node: Node, exponent_node: Node) -> Code:
    """Translate `a^k`, for a whole k."""
    return lambda: raised(
        evaluator, evaluator.converted(base_node, as_number), evaluator.converted(exponent_node, as_integer)
    )


def raised(evaluator: Evaluator, base: Rational, exponent: int) -> Rational:
    """Return the exact power. One past the limit of digits is refused before it is computed."""
    if not base and exponent < 0:
        raise InputError("division by zero")
    if not exponent:
        return 1
    if base in (0, 1, -1):
        return base if exponent % 2 else base * base
    least_bits = (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent)
    check_bits(least_bits)
    evaluator.spend(least_bits // tuning.BITS_PER_STEP)
    return checked(base**exponent if exponent > 0 else Fraction(base) ** exponent)
