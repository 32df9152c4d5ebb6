"""`exists`, `forall`, `all_different`, `min` and `max` with binders, over data alone."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing

from reducer.errors import InputError
from reducer.language.conditions import condition
from reducer.language.evaluator import Code, Evaluator
from reducer.language.loops import binders_of, values_over
from reducer.language.parser import Node
from reducer.language.values import as_number
from reducer.numerals import Rational


def quantified(
    combine: Callable[[Iterable[bool]], bool], evaluator: Evaluator, head: Node, body: Node
) -> Code:
    """Translate `exists i in S: body` if `combine` is `any`, and `forall i in S: body` if it is `all`."""
    binders, holds = binders_of(evaluator, head.children), condition(evaluator, body)

    def run() -> bool:
        with closing(values_over(binders, holds)) as truths:
            return combine(truths)

    return run


def distinct(evaluator: Evaluator, head: Node, term: Node) -> Code:
    """Translate `all_different(i in S) term`."""
    binders = binders_of(evaluator, head.children)

    def run() -> bool:
        numbers = list(values_over(binders, lambda: evaluator.converted(term, as_number)))
        return len(set(numbers)) == len(numbers)

    return run


def extreme(
    choose: Callable[[list[Rational]], Rational], evaluator: Evaluator, head: Node, term: Node
) -> Code:
    """Translate `min(i in S) term` or `max(i in S) term`. `choose` is Python's function of that name."""
    binders = binders_of(evaluator, head.children)

    def run() -> Rational:
        numbers = list(values_over(binders, lambda: evaluator.converted(term, as_number)))
        if not numbers:
            raise InputError(f"{choose.__name__} runs over nothing here, so it has no value")
        return choose(numbers)

    return run
