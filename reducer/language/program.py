"""A whole source: declarations, then one `count`, then an optional `expect`."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from typing import Any

from lark import Token

from reducer.errors import InputError, suggestion
from reducer.formats.text import Text, tidy
from reducer.language import blocks, library
from reducer.language.cost import predicted_steps
from reducer.language.expressions import Evaluator
from reducer.language.parser import Node, parse, with_plain_code
from reducer.language.polytopes import polytope
from reducer.language.values import Value, as_integer, as_number, checked, kind_of
from reducer.limits import check_terms
from reducer.numerals import Rational, exact_number, parse_number
from reducer.problems import Problem

Parameters = Mapping[str, Rational | float | str]

_BLOCKS: dict[str, Callable[..., Value]] = {
    "polytope": polytope,
    "graph": blocks.graph,
    "poset": blocks.poset,
    "marriage": blocks.marriage,
    "network": blocks.network,
    "flows": blocks.flows,
    "formula": blocks.formula,
}


def evaluate(
    text: Text, parameters: Parameters, load: Callable[..., Value], accept: Callable[[Value], Value]
) -> Problem:
    text = with_plain_code(text)
    statements: list[Any] = parse(text).children
    evaluator = Evaluator(text, load, accept)
    declared = [str(s.children[0]) for s in statements if s.data == "param"]
    free = [name for name in parameters if name not in declared]
    mentioned = {
        str(n.children[0]) for s in statements if free for n in s.iter_subtrees() if n.data == "name"
    }
    for name in free:
        if name not in mentioned:
            raise text.error(None, f"there is no parameter {name}{suggestion(name, declared)}")
        evaluator.scope[name] = parameter_value(name, parameters[name], None)
    problem: Problem | None = None
    for statement in statements:
        with evaluator.at(statement):
            if (problem is None) == (statement.data == "expect") or (
                problem and problem.expected is not None
            ):
                raise InputError("a source has its declarations, then one `count`, then at most one `expect`")
            evaluator.steps = 0
            if statement.data == "count":
                problem = _problem(evaluator, statement)
            elif problem is not None:
                problem.expected = as_integer(_checked_value(evaluator, statement.children[0]))
            else:
                _declare(evaluator, statement, parameters)
    if problem is None:
        raise text.error(None, "there is nothing to count; end with a line such as `count vertices(P)`")
    return problem


def parameter_value(name: str, given: Rational | float | str, default: Value) -> Value:
    """A number or an expression; text, if the default is text or there is no default and it is no number."""
    if isinstance(default, str):
        return str(given)
    if not isinstance(given, str):
        try:
            return checked(exact_number(given))
        except InputError as error:
            raise error.within(f"the parameter {name}") from None
    try:
        return parse_number(str(given))
    except ValueError:
        text = with_plain_code(tidy(f"the parameter {name}", str(given)))
    try:
        expression: Any = parse(text, "value").children[0]
        return as_number(_checked_value(Evaluator(text, str, lambda value: value), expression))
    except InputError:
        if default is None:
            return str(given)
        raise InputError(f"the parameter {name} needs a number, not {str(given)!r}") from None


def _checked_value(evaluator: Evaluator, node: Node) -> Value:
    check_terms(predicted_steps(evaluator, node), "loop steps")
    return evaluator.value(node)


def _problem(evaluator: Evaluator, statement: Any) -> Problem:
    problem = _checked_value(evaluator, statement.children[0])
    if not isinstance(problem, Problem):
        choices = ", ".join(library.questions_about(problem) or library.QUESTIONS)
        raise InputError(f"this is {kind_of(problem)}; say what to count with one of {choices}")
    return copy.copy(problem)


def _declare(evaluator: Evaluator, statement: Any, parameters: Parameters) -> None:
    words = [child for child in statement.children if isinstance(child, Token)]
    name, body = words[-1], [child for child in statement.children if child and not isinstance(child, Token)]
    with evaluator.at(name):
        if name in evaluator.scope:
            raise InputError(f"{name} is declared already; choose another name")
    if statement.data == "param":
        value = _checked_value(evaluator, body[0])
        value = value if isinstance(value, str) else as_number(value)
        value = parameter_value(name, parameters[name], value) if name in parameters else value
    elif statement.data == "alias":
        value = _checked_value(evaluator, body[0])
        library.as_kind("Polytope" if words[0] == "network" else words[0].capitalize(), value)
    else:
        steps = 0
        for inner in body:
            steps += predicted_steps(evaluator, inner)
            with evaluator.at(inner):
                check_terms(steps, "variables, terms and loop steps")
        transposed = [words[0] == "transposed"] if statement.data == "network" else []
        value = _BLOCKS[statement.data](evaluator, body, *transposed)
    evaluator.scope[str(name)] = value
