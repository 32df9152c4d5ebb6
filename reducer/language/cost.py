"""Predict a block's work before any of it is done, so that a huge one is refused at once.

The size of a loop nest is the mean, over random descents through it, of the product of the set sizes on
the way (Knuth's estimator). It is exact where inner sets do not depend on outer indices.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lark import Tree

from reducer.errors import InputError
from reducer.language import tuning
from reducer.language.evaluator import Evaluator
from reducer.language.loops import Binder
from reducer.language.parser import Node
from reducer.randomness import Random

_LOOPS = frozenset(["forall", "total", "for_some", "for_every", "distinct", "least", "greatest"])
"""The nodes that have binders and then a body."""


def predicted_steps(evaluator: Evaluator, statement: Node) -> int:
    """Return an estimate of the variables, terms and loop steps that a statement takes."""
    random = Random(0, "descents")
    first = _steps(evaluator, statement, random)
    if first < tuning.SURELY_SMALL and not any(node.data == "binder" for node in statement.iter_subtrees()):
        return first
    # The least of several means: a rare heavy branch should not refuse a source that fits.
    batches = (
        sum(_steps(evaluator, statement, random) for _ in range(tuning.DESCENTS))
        for _ in range(tuning.BATCHES)
    )
    return min(batches) // tuning.DESCENTS


def _steps(evaluator: Evaluator, node: Any, random: Random) -> int:
    """Return the estimate of one random descent through a node."""
    if not isinstance(node, Tree):
        return 0
    children: list[Any] = node.children
    if node.data in _LOOPS:
        return _loop(evaluator, children[0].children, children[1:], random)
    if node.data == "family":
        return _loop(evaluator, children[1:], [], random)
    if node.data in ("indexed", "name"):
        return 1
    return sum(_steps(evaluator, child, random) for child in children)


def _loop(evaluator: Evaluator, binders: Sequence[Node], body: Sequence[Node], random: Random) -> int:
    """Return the estimate of one descent through nested binders, each bound to a random member of its set."""
    if not binders:
        return max(1, sum(_steps(evaluator, node, random) for node in body))
    try:
        return _descent(evaluator, binders, body, random)
    except InputError:
        # The loop may run over variables, which are not declared yet, or stand behind a condition that
        # keeps it from running. A true fault is reported when the statement is evaluated.
        return 0


def _descent(evaluator: Evaluator, binders: Sequence[Node], body: Sequence[Node], random: Random) -> int:
    """Bind the first binder to a random choice, and return its size times the estimate of the rest."""
    binder = evaluator.translated(Binder, binders[0])
    choices = binder.choices()
    if not choices.members:
        return 0
    chosen = [random.choice(choices.members) for _ in range(choices.repeat)]
    with evaluator.shadowing(binder.names):
        binder.bind(chosen if choices.repeat > 1 else chosen[0])
        passes = binder.condition is None or binder.condition()
        inner = _loop(evaluator, binders[1:], body, random) if passes else 1
    return choices.size * max(1, inner)
