"""The values that a model's `var` allows: `binary`, `in 1..n`, `in {1, 3, 7}`, or a bound on one side."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from itertools import repeat
from typing import Any

from reducer.constraints.bounds import OpenRange
from reducer.errors import InputError
from reducer.language.ambiguity import bound_names
from reducer.language.blocks import BINARY_WORDS
from reducer.language.evaluator import Evaluator
from reducer.language.loops import binders_of, values_over
from reducer.language.values import Value, as_integer, as_number, kind_of
from reducer.problems.value_sets import ValueSet

Declared = ValueSet | OpenRange
"""A domain, or bounds of which one or both must still be inferred."""

_NAMING = ("name", "indexed", "grand_total")


def declared_domains(evaluator: Evaluator, family: Any, limit: Any, size: int) -> Iterator[Declared]:
    """Yield the domain of each of a family's `size` variables. It may depend on the family's indices."""
    used = {node.children[0] for node in limit.iter_subtrees() if node.data in _NAMING} if limit else set()
    if used.isdisjoint(bound_names(family)):
        return repeat(_domain(evaluator, limit), size)
    return values_over(binders_of(evaluator, family.children[1:]), lambda: _domain(evaluator, limit))


def _domain(evaluator: Evaluator, limit: Any) -> Declared:
    """Evaluate what follows the names in a `var`, which may be None."""
    if limit is None:
        return None, None
    with evaluator.at(limit):
        if limit.data == "one_side":
            return _one_side(evaluator, *limit.children)
        (inner,) = limit.children
        if limit.data == "word":
            if inner not in BINARY_WORDS:
                raise InputError(
                    f"expected `binary`, `in 0..3`, `in {{1, 3, 7}}` or `>= 0`, but found {inner}; "
                    "a model's variables are always integers"
                )
            return ValueSet.between(0, 1)
        if inner.data not in ("span", "items"):
            return evaluator.converted(inner, partial(_listed, evaluator))
        if len(inner.children) != 2:
            raise InputError("a range has two ends, as in `in [0, 9]`; write a set as `in {1, 3, 7}`")
        least, most = (evaluator.converted(end, as_number) for end in inner.children)
        return ValueSet.between(math.ceil(least), math.floor(most))


def _one_side(evaluator: Evaluator, relation: str, node: Any) -> Declared:
    """Evaluate a bound such as `>= 0`, to whole numbers."""
    bound = evaluator.converted(node, as_number)
    below, above = math.floor(bound), math.ceil(bound)
    if relation in ("==", "="):
        return ValueSet.between(above, below)
    if relation == "!=":
        raise InputError("`!=` gives no bound; declare a range, and state this as a constraint")
    return {"<": (None, above - 1), "<=": (None, below), ">=": (above, None), ">": (below + 1, None)}[
        relation
    ]


def _listed(evaluator: Evaluator, members: Value) -> ValueSet:
    if not isinstance(members, list | range):
        raise InputError(f"expected a set such as 1..n or {{1, 3, 7}}, but this is {kind_of(members)}")
    evaluator.spend(len(members))
    if word := next((member for member in members if isinstance(member, str)), None):
        raise InputError(f"a variable takes whole numbers, but {word} is a name; number them, or use `param`")
    return ValueSet.of(map(as_integer, members))
