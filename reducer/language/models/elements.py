"""Indexing in a model, where an index may be a variable, and one out of range makes the term undefined."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from lark import Token

from reducer.constraints.comparisons import Comparison
from reducer.constraints.element import Element
from reducer.constraints.sums import linear
from reducer.errors import InputError
from reducer.language import names, tuning
from reducer.language.arithmetic import quantity
from reducer.language.evaluator import Code
from reducer.language.lists import LITERAL, flattened, member_at
from reducer.language.models.evaluator import UNDEFINED, IndexedTable, ModelEvaluator
from reducer.language.parser import Node
from reducer.language.slices import SLICES, entries
from reducer.language.values import Family, Key, Linear, Value, kind_of, written
from reducer.numerals import Rational
from reducer.problems.expressions import Constant, Expression


def indexed(evaluator: ModelEvaluator, token: Token, *nodes: Node) -> Code:
    """Translate `t[...]`, of a list or a family."""
    if any(node.data in SLICES for node in nodes):
        return names.indexed(evaluator.data, token, *nodes)
    name, whole, indices = str(token), names.named(evaluator, token), names.indices(evaluator, nodes)

    def run() -> Value:
        found = whole()
        if not isinstance(found, list | Family):
            raise InputError(f"{name} is {kind_of(found)}, which takes no index")
        return _member(evaluator, token, name, found, _key(indices()))

    return run


def picked(evaluator: ModelEvaluator, items: Node, index: Node) -> Code:
    """Translate `[a, b, c][i]`."""
    own = quantity(evaluator, index)
    return lambda: _member(evaluator, index, LITERAL, evaluator.value(items), (own(),))


def _member(
    evaluator: ModelEvaluator, node: Node | Token, name: str, whole: Family | list[Value], key: Key
) -> Value:
    """Return the member at a key, or an undefined term. The node and the name are for messages."""
    if Linear in map(type, key):
        return _chosen(evaluator, name, whole, key) or evaluator.undefined(node, f"this member of {name}")
    try:
        return Linear({whole.variable(key): 1}) if isinstance(whole, Family) else member_at(name, whole, key)
    except InputError:
        if not _has_the_shape(whole, key):
            raise
    return evaluator.undefined(node, written(name, key))


def _key(values: Sequence[Value]) -> Key:
    """Return indices as numbers, names and terms: an edge or a list gives one index for each member."""
    if all(type(value) is int for value in values):
        return tuple(values)
    return tuple(own if type(own) is Linear else names.as_key([own])[0] for own in flattened(list(values)))


def _has_the_shape(whole: Family | list[Value], key: Key) -> bool:
    """Return whether a key is at worst out of range. None in it stands for any whole number.

    A key with too many or too few indices, or with a word that is no index anywhere, is a slip in the source.
    """
    is_number = [index is None or type(index) is int for index in key]
    if isinstance(whole, list):
        levels, first = 0, whole
        while type(first) is list and first:
            levels, first = levels + 1, first[0]
        depth = len(key) - 1 if len(key) > 1 and key[-1] == 1 else len(key)
        return all(is_number) and (depth <= levels or first == [])
    if not whole.variables:
        return all(is_number)
    for place, index in enumerate(key):
        known = whole.indices_at(place, len(key))
        if not (any(type(own) is int for (own,) in known) if is_number[place] else (index,) in known):
            return False
    return bool(key)


def _chosen(evaluator: ModelEvaluator, name: str, whole: Family | list[Value], key: Key) -> Linear | None:
    """Return the member at a key of which some indices are terms, or None if no values of those reach one."""
    pattern = tuple(None if type(index) is Linear else index for index in key)
    if (id(whole), pattern) not in evaluator.tables:
        evaluator.tables[id(whole), pattern] = _table(evaluator, name, whole, pattern)
    _, items, factor = evaluator.tables[id(whole), pattern]
    evaluator.spend(len(items))
    if not items:
        return None
    indices = [evaluator.whole(index) for index in key if type(index) is Linear]
    return evaluator.subterm(_nested(indices, items), factor)


def _table(evaluator: ModelEvaluator, name: str, whole: Family | list[Value], pattern: Key) -> IndexedTable:
    """Return the members that whole numbers can reach, in the places where the pattern has None."""
    if not _has_the_shape(whole, pattern):
        raise InputError(
            f"{name} has no members {written(name, pattern)} with whole numbers as indices; "
            "a name that is also a variable's needs quotes"
        )
    members, is_free = {}, [index is None for index in pattern]
    for key, member in entries(whole, pattern).items():
        if not isinstance(member, Linear | Rational):
            raise InputError(
                f"a variable can only choose a number, but {written(name, key)} is {kind_of(member)}"
            )
        free = tuple(compress(key, is_free))
        if all(type(index) is int for index in free):
            members[free] = member
    items, factor = evaluator.scaled(list(members.values()))
    return IndexedTable(whole, dict(zip(members, items, strict=True)), factor)


def _nested(indices: Sequence[Expression], items: dict[Key, Expression]) -> Expression:
    """Return the item at the indices: the first chooses a row, in which the others choose in turn."""
    for index in reversed(indices):
        rows: dict[Key, dict[int, Expression]] = {}
        for key, item in items.items():
            rows.setdefault(key[:-1], {})[key[-1]] = item
        items = {key: _element(index, row) for key, row in rows.items()}
    return items[()]


def _element(index: Expression, items: dict[int, Expression]) -> Expression:
    """Return the item at one index. The term is undefined at any other value of that."""
    first, last = min(items), max(items)
    if last - first < tuning.PLACES_PER_ITEM * len(items):
        return Element(index, [items.get(own, UNDEFINED) for own in range(first, last + 1)], first)
    # This is the item's place in the list, from 1, or 0 if the index is none of theirs.
    place = linear((number, Comparison(index, "==", Constant(own))) for number, own in enumerate(items, 1))
    return Element(place, items.values())
