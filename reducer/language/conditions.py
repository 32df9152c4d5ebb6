"""The conditions after `where`."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from lark import Token

from reducer.errors import InputError
from reducer.language.evaluator import Code, Evaluator
from reducer.language.lists import flattened
from reducer.language.names import label
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, Value, as_member, as_number, kind_of, unexpected

RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "==": operator.eq, "=": operator.eq, "!=": operator.ne,
}  # fmt: skip


def condition(evaluator: Evaluator, node: Node) -> Callable[[], bool]:
    """Translate an expression whose value must be true or false."""
    own = evaluator.code(node)

    def run() -> bool:
        result = own()
        if type(result) is bool:
            return result
        raise evaluator.placed(unexpected("a condition such as i < j", result), node)

    return run


def compare(evaluator: Evaluator, first: Node, *rest: Any) -> Code:
    """Translate a chain of comparisons such as `1 <= i < j`."""
    start = evaluator.code(first)
    chain = [
        (RELATIONS[sign], evaluator.code(node)) for sign, node in zip(rest[::2], rest[1::2], strict=True)
    ]

    def run() -> bool:
        left = start()
        for relation, side in chain:
            right = side()
            if type(left) is int and type(right) is int:
                holds = relation(left, right)
            else:
                holds = relation(sort_key(left), sort_key(right))
            if not holds:
                return False
            left = right
        return True

    return run


def sort_key(value: Value) -> list[tuple[bool, Value]]:
    """Return what a value is compared by. An edge equals its reverse, but a list keeps its order.

    Numbers come before names, so that `where u < v` takes each pair of any graph once.
    """
    if type(value) in (tuple, list):
        members = flattened(value)
        if type(value) is list:
            _refuse_variables(members)
    else:
        members = [value if type(value) is str else as_number(value)]
    keys = [(isinstance(member, str), member) for member in map(as_member, members)]
    return keys if type(value) is list else sorted(keys)


def member(evaluator: Evaluator, element: Node, source: Node) -> Code:
    """Translate `v in S`."""
    wanted, collection = evaluator.translated(label, element), evaluator.code(source)

    def run() -> bool:
        members, value = collection(), wanted()
        if evaluator.is_in_model:
            _refuse_variables(flattened([value, members]))
        return is_among(value, members)

    return run


def is_among(value: Value, members: Value) -> bool:
    """Return whether the value is a member of an edge, a list or a range."""
    if not isinstance(members, tuple | list | range):
        raise InputError(f"expected an edge or a set of vertices or numbers, but this is {kind_of(members)}")
    value = as_member(value)
    if type(members) is range and not isinstance(value, int):
        # Python would compare it with every member of the range.
        return False
    return value in members


def _refuse_variables(values: list[Value]) -> None:
    for value in values:
        if type(value) in (Linear, Family):
            raise unexpected("a number or a name", value)


def any_of(evaluator: Evaluator, *nodes: Node) -> Code:
    parts = [condition(evaluator, node) for node in nodes]
    return lambda: any(map(operator.call, parts))


def all_of(evaluator: Evaluator, *nodes: Node) -> Code:
    parts = [condition(evaluator, node) for node in nodes]
    return lambda: all(map(operator.call, parts))


def implies(evaluator: Evaluator, *nodes: Node) -> Code:
    """Translate `a => b => c`, which is `a => (b => c)`."""
    *premises, conclusion = (condition(evaluator, node) for node in nodes)
    return lambda: not all(map(operator.call, premises)) or conclusion()


def equivalent(evaluator: Evaluator, left: Node, _sign: Token, right: Node) -> Code:
    first, second = condition(evaluator, left), condition(evaluator, right)
    return lambda: first() == second()


def opposite(evaluator: Evaluator, node: Node) -> Code:
    inner = condition(evaluator, node)
    return lambda: not inner()
