"""A `polytope` block, evaluated to its variables and rows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

from reducer.errors import InputError
from reducer.language.blocks import bounds, relation_bounds, unrolled
from reducer.language.expressions import Evaluator
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, Value, as_name
from reducer.problems import Polytope, Row


def polytope(evaluator: Evaluator, statements: Sequence[Any]) -> Polytope:
    names: list[str] = []
    rows: list[Row] = []
    promised = False
    outer = dict(evaluator.scope)
    for statement in unrolled(evaluator, statements):
        if statement.data == "constraint":
            rows += _rows(evaluator, statement)
        elif statement.data == "variables":
            *families, limit = statement.children
            first = len(names)
            for family in families:
                _declare(evaluator, family, names)
            lower, upper = bounds(evaluator, limit)
            rows += [Row((v,), (1,), lower, upper) for v in range(first, len(names)) if limit is not None]
        else:
            with evaluator.at(statement):
                if statement.children[0] != "zero_one":
                    raise InputError("the only promise is `promise zero_one`")
            promised = True
    evaluator.scope = outer
    return Polytope(names, rows, assumed_zero_one=promised)


def _declare(evaluator: Evaluator, node: Any, names: list[str]) -> None:
    name, *dimensions = node.children
    with evaluator.at(name):
        if name in evaluator.scope:
            raise InputError(f"{name} is declared already; choose another name")
    if not dimensions:
        evaluator.scope[str(name)] = Linear({len(names): 1})
        names.append(str(name))
        return
    family = Family(str(name))
    for members in evaluator.bindings(dimensions):
        if any(is_edge for _, is_edge in members):
            spellings = product(*([m, m[::-1]] if is_edge else [(m,)] for m, is_edge in members))
            keys: list[tuple[Value, ...]] = [sum(spelling, ()) for spelling in spellings]
        else:
            keys = [tuple([member for member, _ in members])]
        family.variables.update(dict.fromkeys(keys, len(names)))
        names.append(f"{name}[{','.join(map(as_name, keys[0]))}]")
    evaluator.scope[str(name)] = family


def _rows(evaluator: Evaluator, constraint: Node) -> list[Row]:
    children: list[Any] = constraint.children
    rows = []
    for relation, (left, right) in zip(
        children[1::2], pairwise(map(evaluator.linear, children[::2])), strict=True
    ):
        difference = Linear(dict(left.terms), left.constant).add(right, -1)
        rows.append(Row.of(difference.terms, *relation_bounds(evaluator, relation, -difference.constant)))
    return rows
