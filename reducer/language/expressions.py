"""The rule that translates each kind of expression, and those for literals, sets and calls of functions."""

from __future__ import annotations

import json
from functools import partial

from lark import Token

from reducer.errors import InputError, ReducerError, suggestion
from reducer.language import arithmetic, conditions, library, names, quantifiers, tuning
from reducer.language.evaluator import Code, Evaluator, Rule
from reducer.language.lists import LITERAL, member_at, within_limits
from reducer.language.parser import Node
from reducer.language.values import NotLinearError, Value, as_integer
from reducer.limits import check_terms
from reducer.numerals import Rational, parse_number


def _number(evaluator: Evaluator, token: Token) -> Code:
    """Translate a number to code that returns its exact value."""
    # It is read at its first use, since one past the limit of digits is an error only then.
    value: Rational | None = None

    def run() -> Rational:
        nonlocal value
        if value is None:
            value = parse_number(str(token))
        return value

    return run


def _string(evaluator: Evaluator, token: Token) -> Code:
    value = string_value(token)
    return lambda: value


def string_value(token: Token) -> str:
    """Return the text between the quotes, with JSON's escapes read.

    A string with any other backslash, such as a Windows path, is taken as it stands.
    """
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        return token[1:-1]


def _list(evaluator: Evaluator, *nodes: Node) -> Code:
    """Translate `[a, b, c]`."""
    return lambda: within_limits(list(map(evaluator.value, nodes)))


def _picked(evaluator: Evaluator, items: Node, index: Node) -> Code:
    """Translate `[a, b, c][i]`."""
    return lambda: member_at(LITERAL, evaluator.value(items), [evaluator.converted(index, as_integer)])


def _set(evaluator: Evaluator, *nodes: Node) -> Code:
    """Translate `{a, b, c}`, which holds each member once, and in which a word may stand for itself."""
    members = names.indices(evaluator, nodes)
    return lambda: list(dict.fromkeys(names.as_key(members())))


def _range(evaluator: Evaluator, first: Node, last: Node) -> Code:
    """Translate `a..b`."""

    def run() -> range:
        start, stop = evaluator.converted(first, as_integer), evaluator.converted(last, as_integer) + 1
        check_terms(stop - start, "members of this range")
        if words := max(start.bit_length(), stop.bit_length()) // tuning.BITS_PER_STEP:
            check_terms((stop - start) * words, "words for the digits of this range's members")
        return range(start, stop)

    return run


def _call(evaluator: Evaluator, token: Token, *nodes: Node) -> Code:
    """Translate a call of one of the library's functions, or of `load`."""
    name = str(token)
    if name == "load":
        return lambda: _loaded(evaluator, list(map(evaluator.value, nodes)))
    parameters: list[tuple[str, Code, Node]] = []

    def run() -> Value:
        if not nodes or not parameters:
            parameters[:] = _parameters(evaluator, name, nodes)
        arguments = []
        for kind, argument, node in parameters:
            try:
                arguments.append(library.as_kind(kind, argument()))
            except ReducerError as error:
                raise evaluator.placed(error, node) from None
        return library.call(name, list(map(evaluator.accept, arguments)))

    return run


def _parameters(evaluator: Evaluator, name: str, nodes: tuple[Node, ...]) -> list[tuple[str, Code, Node]]:
    """Return for each argument the kind that the function asks for, its code, and its node."""
    if name in library.CONSTRAINTS:
        raise NotLinearError(f"{name} is a constraint")
    if name not in library.FUNCTIONS and name not in library.QUESTIONS:
        known = [*library.FUNCTIONS, *library.QUESTIONS, *library.CONSTRAINTS, "load"]
        raise InputError(f"there is no function {name}{suggestion(name, known)}")
    return [
        (kind, names.label(evaluator, node) if kind == "Vertex" else evaluator.code(node), node)
        for kind, node in zip(library.argument_kinds(name, len(nodes)), nodes, strict=True)
    ]


def _loaded(evaluator: Evaluator, words: list[Value]) -> Value:
    """Evaluate `load`, whose arguments are a file's name and then words that say how to read it."""
    if not words or not all(isinstance(word, str) for word in words):
        raise InputError('load takes a file name in quotes, as in load("graph.col")')
    if evaluator.loads_tables and "table" not in words:
        words.append("table")
    return evaluator.load(*words)


RULES: dict[str, Rule] = {
    "number": _number,
    "string": _string,
    "group": Evaluator.code,
    "items": _list,
    "picked": _picked,
    "listing": _set,
    "span": _range,
    "call": _call,
    "name": names.named,
    "indexed": names.indexed,
    "whole": names.misplaced_whole,
    "target": names.target,
    "expression": arithmetic.sum_of,
    "signed": arithmetic.signed,
    "total": arithmetic.loop_sum,
    "grand_total": arithmetic.whole_sum,
    "term": arithmetic.product,
    "power": arithmetic.power,
    "compare": conditions.compare,
    "member": conditions.member,
    "any_of": conditions.any_of,
    "all_of": conditions.all_of,
    "implies": conditions.implies,
    "equivalent": conditions.equivalent,
    "opposite": conditions.opposite,
    "for_some": partial(quantifiers.quantified, any),
    "for_every": partial(quantifiers.quantified, all),
    "distinct": quantifiers.distinct,
    "least": partial(quantifiers.extreme, min),
    "greatest": partial(quantifiers.extreme, max),
}
"""By the names that grammars/rdx.lark gives to the nodes."""
