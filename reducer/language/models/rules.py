"""The rule that translates each kind of expression in a model."""

from __future__ import annotations

from functools import partial
from typing import Any

from lark import Token

from reducer.language import expressions, names
from reducer.language.evaluator import Code, Rule
from reducer.language.lists import flattened
from reducer.language.models import conditions, elements, global_constraints, terms
from reducer.language.models.evaluator import ModelEvaluator
from reducer.language.parser import Node


def _call(evaluator: ModelEvaluator, token: Token, *nodes: Node) -> Code:
    """Translate a call. Only `abs`, `min`, `max` and the constraints take variables."""
    if token in global_constraints.RULES:
        return conditions.as_term(evaluator, global_constraints.translated(evaluator, token, *nodes))
    if token == "abs" and len(nodes) == 1:
        return terms.absolute(evaluator, *nodes)
    if token in ("min", "max") and nodes:
        return terms.listed_extreme(min if token == "min" else max, evaluator, *nodes)
    return _on_data("call", evaluator, token, *nodes)


def _set(evaluator: ModelEvaluator, *nodes: Node) -> Code:
    """Translate `{a, b, c}`, whose members may be terms."""
    members = names.indices(evaluator, nodes)
    return lambda: flattened(list(members()))


def _on_data(kind: str, evaluator: ModelEvaluator, *children: Any) -> Code:
    """Translate a node that can hold no variable, by its usual rule."""
    return expressions.RULES[kind](evaluator.data, *children)


def _counted(kind: str, evaluator: ModelEvaluator, *children: Any) -> Code:
    """Translate a condition that stands in a term, where it counts as 0 or 1."""
    return conditions.as_term(evaluator, conditions.RULES[kind](evaluator, *children))


RULES: dict[str, Rule] = {
    **expressions.RULES,
    **{kind: partial(_counted, kind) for kind in conditions.RULES},
    "span": partial(_on_data, "span"),
    "listing": _set,
    "call": _call,
    "indexed": elements.indexed,
    "picked": elements.picked,
    "total": terms.loop_sum,
    "term": terms.product,
    "power": terms.power,
    "least": partial(terms.loop_extreme, min),
    "greatest": partial(terms.loop_extreme, max),
}
"""By the names that grammars/rdx.lark gives to the nodes. Sums and literals keep their usual rules."""
