"""The constraints that are written as calls: `all_different`, `table`, and those on a graph."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from lark import Token

from reducer.constraints.all_different import AllDifferent
from reducer.constraints.table import Table
from reducer.errors import InputError
from reducer.language import library
from reducer.language.arithmetic import Quantity, quantity
from reducer.language.loops import binders_of, values_over
from reducer.language.models import graph_constraints
from reducer.language.models.evaluator import ModelEvaluator, denominator
from reducer.language.models.terms import quantities
from reducer.language.parser import Node
from reducer.language.values import Edges, Linear, Value, as_number, kind_of
from reducer.numerals import Rational
from reducer.problems.expressions import Expression


def translated(evaluator: ModelEvaluator, token: Token, *nodes: Node) -> Callable[[], Expression | bool]:
    """Translate a call of a constraint."""
    form, counts = library.CONSTRAINTS[token]

    def run() -> Expression | bool:
        if len(nodes) not in counts:
            raise InputError(f"{token} is called as {form}, but this has {len(nodes)} arguments")
        return RULES[token](evaluator, *nodes)

    return run


def distinct(evaluator: ModelEvaluator, head: Node, node: Node) -> Callable[[], Expression | bool]:
    """Translate `all_different(i in S) term`."""
    binders, term = binders_of(evaluator.data, head.children), quantity(evaluator, node)
    return lambda: _differing(evaluator, list(values_over(binders, term)))


def _all_different(evaluator: ModelEvaluator, *nodes: Node) -> Expression | bool:
    return _differing(evaluator, [own for node in nodes for own in _terms(evaluator, node)])


def _terms(evaluator: ModelEvaluator, node: Node) -> list[Quantity]:
    return evaluator.converted(node, partial(quantities, evaluator))


def _differing(evaluator: ModelEvaluator, terms: list[Quantity]) -> Expression | bool:
    if Linear not in map(type, terms):
        return len(set(terms)) == len(terms)
    return AllDifferent(evaluator.scaled(terms)[0])


def _table(evaluator: ModelEvaluator, terms_node: Node, tuples_node: Node) -> Expression:
    """Return the condition `table(terms, tuples)`."""
    terms = _terms(evaluator, terms_node)
    tuples = evaluator.data.converted(tuples_node, partial(_tuples, evaluator, len(terms)))
    factors = [denominator(term) for term in terms]
    scaled = ([number * factor for number, factor in zip(own, factors, strict=True)] for own in tuples)
    # A tuple that keeps a fraction can equal no values of the terms.
    allowed = [list(map(int, own)) for own in scaled if all(number.denominator == 1 for number in own)]
    return Table(map(evaluator.expression, terms, factors), allowed)


def _tuples(evaluator: ModelEvaluator, width: int, listed: Value) -> list[list[Rational]]:
    """Return the tuples of a table, each with `width` numbers. An edge gives one for each direction."""
    if isinstance(listed, Edges):
        listed = [*listed.pairs, *(pair[::-1] for pair in listed.pairs)]
    if not isinstance(listed, list | range):
        raise InputError(f"expected a list of tuples such as [[1, 2], [2, 3]], but this is {kind_of(listed)}")
    evaluator.spend(len(listed) * width)
    # A table of one column is a plain list.
    tuples = [own if isinstance(own, list | tuple) else [own] for own in listed]
    for place, own in enumerate(tuples, 1):
        if len(own) != width:
            raise InputError(
                f"each tuple needs {width} numbers, one for each term, but tuple {place} has {len(own)}"
            )
    return [list(map(as_number, own)) for own in tuples]


RULES: dict[str, Callable[..., Expression | bool]] = {
    "all_different": _all_different,
    "table": _table,
    "connected": graph_constraints.connected,
    "acyclic": graph_constraints.acyclic,
    "simple_path": graph_constraints.simple_path,
}
"""For each name in `library.CONSTRAINTS`, the function from the nodes of its arguments to its condition."""
