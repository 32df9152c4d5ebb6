"""A whole source: declarations, then one `count`, then an optional `expect`."""

from __future__ import annotations

import copy
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import Any

from lark import Token

from reducer.errors import InputError, suggestion
from reducer.formats.text import Text, tidy
from reducer.language import blocks, library, tuning
from reducer.language.cost import predicted_steps
from reducer.language.evaluator import Evaluator
from reducer.language.expressions import RULES
from reducer.language.lists import from_python
from reducer.language.parser import Node, parse, with_plain_code
from reducer.language.polytopes import polytope
from reducer.language.values import Value, as_integer, as_number, kind_of
from reducer.limits import MAX_NESTING, check_terms
from reducer.notes import note
from reducer.numerals import parse_number
from reducer.problems import Graph, Poset, Problem, Weighted

Parameters = Mapping[str, Any]


def _model(evaluator: Evaluator, statements: list[Any]) -> Value:
    # The constraints take time to import, which a source without a model should not pay.
    from reducer.language.models.block import model

    return model(evaluator, statements)


_BLOCKS: dict[str, Callable[..., Value]] = {
    "polytope": polytope,
    "model": _model,
    "graph": blocks.graph,
    "poset": blocks.poset,
    "marriage": blocks.marriage,
    "network": blocks.network,
    "flows": blocks.flows,
    "formula": blocks.formula,
}


@contextmanager
def _deep_stack() -> Iterator[None]:
    """Within the block, Python allows the calls that a source needs at the limit of nesting."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(before + tuning.CALLS_PER_LEVEL * MAX_NESTING)
    try:
        yield
    finally:
        sys.setrecursionlimit(before)


@_deep_stack()
def evaluate(
    text: Text, parameters: Parameters, load: Callable[..., Value], accept: Callable[[Value], Value]
) -> Problem:
    """Return the problem that a source counts, with the caller's parameters in the place of its own.

    `load` reads a file that the source names, and `accept` sees each argument of a function first.
    """
    text = with_plain_code(text)
    statements: list[Any] = parse(text).children
    evaluator = Evaluator(text, RULES, load, accept)
    _bind_undeclared(evaluator, statements, parameters)
    problem: Problem | None = None
    for statement in statements:
        with evaluator.at(statement):
            if problem is None:
                is_in_order = statement.data != "expect"
            else:
                is_in_order = statement.data == "expect" and problem.expected is None
            if not is_in_order:
                raise InputError("a source has its declarations, then one `count`, then at most one `expect`")
            evaluator.steps = 0
            if statement.data == "count":
                problem = _problem(evaluator, statement)
            elif problem is not None:
                expected = _checked_value(evaluator, statement.children[0])
                problem.expected = (
                    as_number(expected) if isinstance(problem, Weighted) else as_integer(expected)
                )
            else:
                _declare(evaluator, statement, parameters)
    if problem is None:
        raise text.error(
            None, f"there is nothing to count; end with a line such as `{_some_count(evaluator)}`"
        )
    return problem


def _some_count(evaluator: Evaluator) -> str:
    """Return a `count` statement that fits the last object declared, or any one if there is no object."""
    for name, value in reversed(evaluator.scope.items()):
        if questions := library.questions_about(value):
            return f"count {questions[0]}({name})"
    return "count solutions(M)"


def _bind_undeclared(evaluator: Evaluator, statements: list[Any], parameters: Parameters) -> None:
    """Bring into scope the caller's parameters that the source uses without declaring them."""
    declared = [str(statement.children[0]) for statement in statements if statement.data == "param"]
    declared += [str(statement.children[1]) for statement in statements if statement.data == "alias"]
    undeclared = [name for name in parameters if name not in declared]
    if not undeclared:
        return
    mentioned = {
        str(node.children[0])
        for statement in statements
        for node in statement.iter_subtrees()
        if node.data in ("name", "indexed", "grand_total")
    }
    for name in undeclared:
        if name not in mentioned:
            raise evaluator.text.error(None, f"there is no parameter {name}{suggestion(name, declared)}")
        evaluator.scope[name] = parameter_value(name, parameters[name], None)


def parameter_value(name: str, given: Any, default: Value) -> Value:
    """Convert what a caller gave for a parameter to a value of the same kind as its default.

    Text is read as an expression. It stays text if the default is text, or if there is no default (None) and
    it is no expression. A set such as 1..3 is read only in the place of a list.
    """
    if isinstance(default, str):
        return str(given)
    if not isinstance(given, str):
        try:
            return _like(from_python(given), default)
        except InputError as error:
            raise error.within(f"the parameter {name}") from None
    if default is None or type(default) in (int, Fraction):
        with suppress(ValueError):
            return parse_number(given)
    text = with_plain_code(tidy(f"the parameter {name}", str(given)))
    try:
        expression: Any = parse(text, "value").children[0]
        if default is None and expression.data in ("span", "listing"):
            # As text it is unequal to every number, which nothing else would show.
            note("the parameter %s is the text %r; declare it with `param` to give it a list", name, given)
            return str(given)
        return _like(_checked_value(Evaluator(text, RULES, str, lambda value: value), expression), default)
    except InputError:
        if default is None:
            return str(given)
        raise InputError(f"the parameter {name} needs {_kind(default)}, not {given!r}") from None


def _kind(value: Value) -> str:
    return "a number" if type(value) is Fraction else kind_of(value)


def _like(value: Value, default: Value) -> Value:
    """Return the value. Raises InputError if there is a default, and it is of another kind."""
    if default is not None and _kind(value) != _kind(default):
        raise InputError(f"expected {_kind(default)}, but this is {_kind(value)}")
    return value


def _checked_value(evaluator: Evaluator, node: Node) -> Value:
    """Evaluate an expression, unless its predicted work is past the limit. A range gives a list."""
    check_terms(predicted_steps(evaluator, node), "loop steps")
    value = evaluator.value(node)
    return list(value) if node.data == "span" else value


def _problem(evaluator: Evaluator, statement: Any) -> Problem:
    """Return the problem of a `count` statement."""
    problem = _checked_value(evaluator, statement.children[0])
    if not isinstance(problem, Problem):
        choices = ", ".join(library.questions_about(problem) or library.QUESTIONS)
        raise InputError(f"this is {kind_of(problem)}; say what to count with one of {choices}")
    # It is about to get its own `expected`, and a loaded problem may be shared.
    return copy.copy(problem)


def _declare(evaluator: Evaluator, statement: Any, parameters: Parameters) -> None:
    """Evaluate a parameter, an alias such as `graph G = ...`, or a block, and bring its name into scope."""
    words = [child for child in statement.children if isinstance(child, Token)]
    name, body = words[-1], [child for child in statement.children if child and not isinstance(child, Token)]
    with evaluator.at(name):
        if name in evaluator.scope:
            raise InputError(f"{name} is declared already; choose another name")
    if statement.data in ("param", "alias"):
        evaluator.loads_tables = statement.data == "param"
        value = _checked_value(evaluator, body[0])
        evaluator.loads_tables = False
        if statement.data == "alias":
            library.as_kind("Polytope" if words[0] == "network" else words[0].capitalize(), value)
        elif not isinstance(value, str | list | Graph | Poset):
            value = as_number(value)
        value = parameter_value(name, parameters[name], value) if name in parameters else value
    else:
        steps = 0
        for inner in body:
            steps += predicted_steps(evaluator, inner)
            with evaluator.at(inner):
                check_terms(steps, "variables, terms and loop steps")
        transposed = [words[0] == "transposed"] if statement.data == "network" else []
        value = _BLOCKS[statement.data](evaluator, body, *transposed)
    evaluator.scope[str(name)] = value
