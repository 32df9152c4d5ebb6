"""A `polytope` block, evaluated to its variables and rows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

from reducer.errors import InputError, suggestion
from reducer.language.blocks import bounds, relation_bounds, unrolled
from reducer.language.expressions import Evaluator
from reducer.language.lists import flattened
from reducer.language.parser import Node
from reducer.language.values import Family, Linear, Measured, Value, as_name, as_number
from reducer.numerals import Rational
from reducer.problems import Measure, Polytope, Row


def polytope(evaluator: Evaluator, statements: Sequence[Any]) -> Polytope | Measured:
    names: list[str] = []
    rows: list[Row] = []
    promised = False
    weights: dict[int, tuple[Rational, Rational]] = {}
    shown: set[int] | None = None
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
        elif statement.data == "directive":
            with evaluator.at(statement):
                variables, weight = _directive(evaluator, statement)
                if weight is None:
                    shown = (shown or set()).union(variables)
                elif twice := [v for v in variables if weights.setdefault(v, (1, weight))[1] != weight]:
                    raise InputError(f"{names[twice[0]]} has another weight already")
        else:
            with evaluator.at(statement):
                if statement.children[0] != "zero_one":
                    raise InputError("the only promise is `promise zero_one`")
            promised = True
    evaluator.scope = outer
    found = Polytope(names, rows, assumed_zero_one=promised)
    measure = Measure(weights, None if shown is None else frozenset(shown))
    return found if measure.track == "mc" else Measured(found, measure)


def _directive(evaluator: Evaluator, statement: Any) -> tuple[list[int], Rational | None]:
    """The variables that it names, and their weight; None if it shows them."""
    word, *targets, value = statement.children
    if word not in ("weight", "show"):
        raise InputError(
            f"there is no statement {word}{suggestion(word, ['var', 'forall', 'promise', 'weight', 'show'])}"
        )
    if (word == "weight") != bool(value and value.children[0] in ("=", "==")) or (word == "show" and value):
        raise InputError("write `weight x = 1/2`, or `show x`")
    variables = [variable for target in targets for variable in evaluator.value(target)]
    return variables, value and evaluator.converted(value.children[1], as_number)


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
        if all(type(member) is int for member, _ in members):
            keys: list[tuple[Value, ...]] = [tuple([member for member, _ in members])]
        else:
            spellings = product(*([m, m[::-1]] if is_edge else [m] for m, is_edge in members))
            keys = [tuple(flattened(spelling)) for spelling in spellings]
        if keys[0] in family.variables:
            with evaluator.at(name):
                raise InputError(
                    f"the index {', '.join(map(as_name, keys[0]))} stands twice; index by 1..len(...)"
                )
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
