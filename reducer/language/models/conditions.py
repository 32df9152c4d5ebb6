"""The conditions of a model: comparisons, membership, and the logic that joins them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from functools import partial
from itertools import pairwise
from typing import Any

from lark import Token

from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AllOf, AnyOf, Not
from reducer.constraints.membership import Member
from reducer.errors import InputError, ReducerError
from reducer.language.arithmetic import Quantity, quantity
from reducer.language.conditions import RELATIONS, is_among, sort_key
from reducer.language.evaluator import Code
from reducer.language.lists import flattened
from reducer.language.loops import binders_of, values_over
from reducer.language.models import global_constraints
from reducer.language.models.evaluator import Assumption, ModelEvaluator, is_undefined
from reducer.language.models.terms import quantities
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, Value, kind_of
from reducer.numerals import Rational, number_text
from reducer.problems.expressions import Expression, Variable
from reducer.problems.value_sets import ValueSet

Truth = Expression | bool
"""A condition. It is a bool where the data settle it."""

Test = Callable[[], Truth]
"""A translated condition."""


def condition(evaluator: ModelEvaluator, node: Any) -> Test:
    """Translate a node that stands where a condition must."""
    if node.data == "group":
        return condition(evaluator, node.children[0])
    if node.data in RULES:
        run = RULES[node.data](evaluator, *node.children)
    elif node.data == "call" and node.children[0] in global_constraints.RULES:
        run = global_constraints.translated(evaluator, *node.children)
    else:
        run = _alone(evaluator, node)

    def placing_errors() -> Truth:
        try:
            return run()
        except ReducerError as error:
            raise evaluator.placed(error, node) from None

    return placing_errors


def as_term(evaluator: ModelEvaluator, test: Test) -> Code:
    """Return code that gives 1 where the condition holds, and 0 where it does not."""

    def run() -> Quantity:
        truth = test()
        return int(truth) if isinstance(truth, bool) else evaluator.subterm(truth)

    return run


def _alone(evaluator: ModelEvaluator, node: Any) -> Test:
    """Translate a 0/1 variable, or a 0/1 number of the data, that stands as a condition."""
    own = evaluator.code(node)
    cause = "only what is 0 or 1 is a condition by itself; declare this `binary`, or compare it, as in x != 0"

    def run() -> Truth:
        value = own()
        if node.data == "number":
            raise InputError("a number is no condition; `=>` is `implies`, and `at least` is written >=")
        if node.data not in ("name", "indexed"):
            raise InputError("expected a condition, but this is a term; compare it, as in x + y >= 1")
        if is_undefined(value):
            return False
        if not isinstance(value, Linear):
            if value not in (0, 1):
                found = number_text(value) if isinstance(value, Rational) else kind_of(value)
                raise InputError(f"expected a condition, or a 0 or 1, but this is {found}")
            return bool(value)
        expression = evaluator.whole(value)
        evaluator.assume(expression, Assumption(0, 1, node, cause))
        return expression if isinstance(expression, Variable) else _related(evaluator, value, "==", 1)

    return run


def _joined(settling: bool, truths: Iterable[Truth]) -> Truth:
    """Join conditions by `or` if `settling` is True, and by `and` if it is False.

    None is taken after one that the data make `settling`, so an earlier condition can guard a later one.
    """
    parts: dict[Expression, None] = {}
    for truth in truths:
        if not isinstance(truth, bool):
            parts[truth] = None
        elif truth == settling:
            return settling
    if len(parts) <= 1:
        return next(iter(parts), not settling)
    return AnyOf(parts) if settling else AllOf(parts)


def _negated(truth: Truth) -> Truth:
    return not truth if isinstance(truth, bool) else Not(truth)


def _connected_by(settling: bool, evaluator: ModelEvaluator, *nodes: Node) -> Test:
    """Translate `a or b or c` if `settling` is True, and `a and b and c` if it is False."""
    tests = [condition(evaluator, node) for node in nodes]
    return lambda: _joined(settling, (test() for test in tests))


def _quantified(settling: bool, evaluator: ModelEvaluator, head: Node, body: Node) -> Test:
    """Translate `exists` if `settling` is True, and `forall` if it is False."""
    binders, test = binders_of(evaluator.data, head.children), condition(evaluator, body)

    def run() -> Truth:
        with closing(values_over(binders, test)) as truths:
            return _joined(settling, truths)

    return run


def _opposite(evaluator: ModelEvaluator, node: Node) -> Test:
    test = condition(evaluator, node)
    return lambda: _negated(test())


def _implies(evaluator: ModelEvaluator, *nodes: Node) -> Test:
    """Translate `a => b => c`, which is `not a or not b or c`."""
    tests = [*(_opposite(evaluator, node) for node in nodes[:-1]), condition(evaluator, nodes[-1])]
    return lambda: _joined(True, (test() for test in tests))


def _equivalent(evaluator: ModelEvaluator, left: Node, _sign: Token, right: Node) -> Test:
    own_first, own_second = condition(evaluator, left), condition(evaluator, right)

    def run() -> Truth:
        first, second = own_first(), own_second()
        if isinstance(first, bool):
            return second if first else _negated(second)
        if isinstance(second, bool):
            return first if second else _negated(first)
        return Comparison(first, "==", second)

    return run


def _compare(evaluator: ModelEvaluator, *children: Any) -> Test:
    """Translate a chain such as `a < b <= c`, which is `a < b and b <= c`."""
    sides = [evaluator.code(node) for node in children[::2]]
    relations = ["==" if sign == "=" else str(sign) for sign in children[1::2]]

    def run() -> Truth:
        pairs = zip(relations, pairwise(side() for side in sides), strict=False)
        return _joined(
            False, (_related(evaluator, left, relation, right) for relation, (left, right) in pairs)
        )

    return run


def _related(evaluator: ModelEvaluator, left: Value, relation: str, right: Value) -> Truth:
    """Return the condition `left relation right`. Values without variables are compared as after `where`."""
    if is_undefined(left) or is_undefined(right):
        return False
    if type(left) is int and type(right) is int:
        return RELATIONS[relation](left, right)
    if not _has_variables(left) and not _has_variables(right):
        return RELATIONS[relation](sort_key(left), sort_key(right))
    for side in (left, right):
        if not isinstance(side, Linear | Rational):
            raise InputError(f"variables are compared one number at a time, but one side is {kind_of(side)}")
    (first, second), _ = evaluator.scaled([left, right])
    return Comparison(first, relation, second)


def _has_variables(value: Value) -> bool:
    return any(type(member) in (Linear, Family) for member in flattened(value))


def _member(evaluator: ModelEvaluator, element: Node, source: Any) -> Test:
    """Translate `term in S`."""
    if source.data == "span":
        return _between(evaluator, element, *source.children)
    # Here no word stands for itself, or a misspelt variable would just be no member.
    wanted, collection = evaluator.code(element), evaluator.code(source)

    def run() -> Truth:
        if source.data == "items" and len(source.children) == 2:
            raise InputError(
                "`in [a, b]` is a range after `var`, but a list elsewhere; write a..b, or {a, b}"
            )
        value, members = wanted(), collection()
        if is_undefined(value) or is_undefined(members):
            return False
        if not _has_variables(value) and not _has_variables(members):
            return is_among(value, members)
        if not isinstance(value, Linear | Rational):
            raise InputError(
                f"expected a number before `in`, but this is {kind_of(value)}; for tuples, use table"
            )
        if not isinstance(members, list | tuple | range | Family):
            raise InputError(f"expected a set such as 1..n or {{1, 3, 7}}, but this is {kind_of(members)}")
        if isinstance(members, list) and list in map(type, members):
            raise InputError("the members of this list are lists; name one of them, as in t[i]")
        return _among(evaluator, value, quantities(evaluator, members))

    return run


def _among(evaluator: ModelEvaluator, value: Quantity, members: Sequence[Quantity]) -> Truth:
    """Return the condition that the value equals a member. It fails if any of them is undefined."""
    if Linear not in map(type, members):
        (term,), factor = evaluator.scaled([value])
        numbers = [factor * member for member in members if not isinstance(member, Linear)]
        return Member(term, ValueSet.of(int(number) for number in numbers if number.denominator == 1))
    is_equal = _joined(True, (_related(evaluator, value, "==", member) for member in members))
    # A term equals itself just where it is defined. Only one with a subterm can be undefined.
    partial_terms = [own for own in members if isinstance(own, Linear) and min(own.terms) < 0]
    return _joined(False, [is_equal, *(_related(evaluator, own, "==", own) for own in partial_terms)])


def _between(evaluator: ModelEvaluator, *nodes: Node) -> Test:
    """Translate `term in a..b`. The range is never listed, so it may have any size."""
    terms = [quantity(evaluator, node) for node in nodes]

    def run() -> Truth:
        value, least, most = (term() for term in terms)
        if any(map(is_undefined, (value, least, most))):
            return False
        term, _, _ = map(evaluator.whole, (value, least, most))
        if isinstance(value, Linear) and not isinstance(least, Linear) and not isinstance(most, Linear):
            return Member(term, ValueSet.between(int(least), int(most)))
        return _joined(
            False, [_related(evaluator, least, "<=", value), _related(evaluator, value, "<=", most)]
        )

    return run


RULES: dict[str, Callable[..., Test]] = {
    "compare": _compare,
    "member": _member,
    "distinct": global_constraints.distinct,
    "opposite": _opposite,
    "all_of": partial(_connected_by, False),
    "any_of": partial(_connected_by, True),
    "implies": _implies,
    "equivalent": _equivalent,
    "for_some": partial(_quantified, True),
    "for_every": partial(_quantified, False),
}
"""By the names that grammars/rdx.lark gives to the nodes."""
