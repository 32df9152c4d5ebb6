"""Names and indices: `n`, `x[i, j]`, `cost[i][j]`, and the words that stand for themselves as vertices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from lark import Token

from reducer.errors import InputError, suggestion
from reducer.language import library
from reducer.language.evaluator import Code, Evaluator
from reducer.language.lists import flattened, member_at
from reducer.language.parser import Node
from reducer.language.slices import SLICES, sliced
from reducer.language.values import (
    Family,
    Key,
    Linear,
    NotLinearError,
    Value,
    as_member,
    as_name,
    as_number,
    kind_of,
)

_LABEL_TYPES = frozenset([int, Fraction, str, tuple, list])


def named(evaluator: Evaluator, token: Token) -> Code:
    """Translate a name that must be declared."""
    scope, name = evaluator.scope, str(token)

    def run() -> Value:
        if name in scope:
            return scope[name]
        if name in library.FUNCTIONS:
            raise InputError(f"{name} is a function; write {name}({', '.join(library.parameters(name))})")
        if name in ("true", "false"):
            raise InputError(
                f"there is no `{name}`; a 0/1 variable p is a condition by itself, as is `not p`"
            )
        if name in ("inf", "infinity"):
            raise InputError("there is no infinity; give just the other bound, as in `var x >= 0`")
        raise InputError(f"{name} is not declared{suggestion(name, scope)}")

    return run


def label(evaluator: Evaluator, node: Any) -> Code:
    """Translate an index or a vertex. There a word that names no such thing stands for itself."""
    if node.data not in ("name", "indexed"):
        return evaluator.code(node)
    scope, name = evaluator.scope, str(node.children[0])
    if node.data == "name":
        # In a model a variable may be an index, so there its name never stands for itself.
        kinds = _LABEL_TYPES | {Linear, Family} if evaluator.is_in_model else _LABEL_TYPES
        return lambda: value if type(value := scope.get(name)) in kinds else name
    declared, own = evaluator.code(node), indices(evaluator, node.children[1:])
    return lambda: declared() if name in scope else f"{name}[{','.join(map(as_name, as_key(own())))}]"


def vertex(evaluator: Evaluator, node: Node) -> str:
    """Return the name of the vertex or element that the node stands for."""
    with evaluator.at(node):
        return as_name(evaluator.translated(label, node)())


def indices(evaluator: Evaluator, nodes: Sequence[Node]) -> Callable[[], tuple[Value, ...]]:
    """Translate a list of indices into code that gives their values, as they are."""
    labels = [evaluator.translated(label, node) for node in nodes]
    # Nearly every term has one index or two, and a loop over them would take longer than their values do.
    if len(labels) == 1:
        (only,) = labels
        return lambda: (only(),)
    if len(labels) == 2:
        first, second = labels
        return lambda: (first(), second())
    return lambda: tuple([own() for own in labels])


def as_key(values: Iterable[Value]) -> Key:
    """Return indices as numbers and names alone: an edge or a list gives one index for each member."""
    key: list[Value] = []
    for value in values:
        if type(value) is int:
            key.append(value)
        elif type(value) in (tuple, list):
            key += flattened(value)
        else:
            key.append(as_member(value) if type(value) is str else as_number(value))
    return tuple(key)


def variable_at(evaluator: Evaluator, token: Token, nodes: Sequence[Node]) -> Callable[[], int | None]:
    """Translate `x[...]` into code that gives the variable's number, or None if x is no family."""
    scope, name, own = evaluator.scope, str(token), indices(evaluator, nodes)
    # A condition is no index, but as a key it would pass for 0 or 1. It can only stand in brackets.
    has_brackets = any(node.data == "group" for node in nodes)

    def run() -> int | None:
        family = scope.get(name)
        if type(family) is not Family:
            return None
        values = own()
        try:
            return family.variables[as_key(values) if has_brackets else values]
        except (KeyError, TypeError):
            return _number_in(family, as_key(values), scope)

    return run


def _number_in(family: Family, key: Key, scope: Mapping[str, Value]) -> int:
    """Return the number of a family's variable. Raises InputError if there is none."""
    try:
        return family.variable(key)
    except InputError as error:
        raise _variable_index(key, scope) or error from None


def _variable_index(key: Key, scope: Mapping[str, Value]) -> InputError | None:
    """Return the error for a key that was not found, if a word in it is the name of a variable."""
    for index in key:
        if type(index) is str and type(scope.get(index)) is Linear:
            return NotLinearError(f"the index {index} is a variable")
    return None


def indexed(evaluator: Evaluator, token: Token, *nodes: Node) -> Code:
    """Translate a member of a list, a variable of a family, or a slice of either."""
    if any(node.data in SLICES for node in nodes):
        return _slice(evaluator, token, nodes)
    name, whole, own = str(token), named(evaluator, token), indices(evaluator, nodes)

    def run() -> Value:
        found, key = whole(), as_key(own())
        if type(found) is list:
            try:
                return member_at(name, found, key)
            except InputError as error:
                raise _variable_index(key, evaluator.scope) or error from None
        if type(found) is Family:
            return Linear({_number_in(found, key, evaluator.scope): 1})
        raise InputError(f"{name} is {kind_of(found)}, which takes no index")

    return run


def _slice(evaluator: Evaluator, token: Token, nodes: Sequence[Node]) -> Code:
    """Translate `x[i, 1..3]` or `x[i, ..]` into code that gives the members as a list."""
    whole = named(evaluator, token)

    def run() -> list[Value]:
        found = whole()
        if not isinstance(found, list | Family):
            raise InputError(f"{token} is {kind_of(found)}, which takes no index")
        return sliced(evaluator, str(token), found, slice_choices(evaluator, nodes))

    return run


def slice_choices(evaluator: Evaluator, nodes: Sequence[Node]) -> list[Sequence[Value]]:
    """Return the values of each index of a slice, which are [None] for `..`."""
    choices: list[Sequence[Value]] = []
    for node in nodes:
        if node.data == "whole":
            choices.append([None])
        elif node.data == "span":
            choices.append(evaluator.value(node))
        else:
            choices += [[index] for index in as_key([evaluator.translated(label, node)()])]
    return choices


def misplaced_whole(evaluator: Evaluator) -> Code:
    """Translate a `..` that stands where one member is needed."""

    def run() -> Value:
        raise InputError("`..` gives many members, but one is needed here; to add them, write sum(x[i, ..])")

    return run


def target(evaluator: Evaluator, token: Token, *nodes: Node) -> Code:
    """Translate what `weight` or `show` names into code that gives the numbers of its variables."""
    own = indexed(evaluator, token, *nodes) if nodes else named(evaluator, token)

    def run() -> list[int]:
        found = own()
        if isinstance(found, Family):
            return list(found.variables.values())
        if type(found) is list and type(evaluator.scope[token]) is Family:
            return [variable for member in found for variable in member.terms]
        if not isinstance(found, Linear):
            raise InputError(f"expected a variable, but {token} is {kind_of(found)}")
        return list(found.terms)

    return run
