"""The blocks of graphs, posets, marriages, networks and formulas, each evaluated to an instance."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from lark import Token, Tree

from reducer.disjoint_sets import DisjointSets
from reducer.errors import InputError, suggestion
from reducer.language.evaluator import Evaluator
from reducer.language.expressions import string_value
from reducer.language.loops import unrolled
from reducer.language.names import vertex
from reducer.language.parser import Node
from reducer.language.values import NotLinearError, TreePolytope, as_integer, as_number
from reducer.limits import check_size
from reducer.numerals import Rational
from reducer.problems import (
    FlowNetwork,
    Formula,
    Graph,
    Marriage,
    Network,
    NetworkVertices,
    Polytope,
    Poset,
    Row,
    TransposedVertices,
)
from reducer.problems.linear import unit_cube

Bounds = tuple[Rational | None, Rational | None]

BINARY_WORDS = ("binary", "bool", "boolean")


def bounds(evaluator: Evaluator, node: Any) -> Bounds:
    """Return the lower and the upper bound that `in [a, b]`, `<= b`, `>= a`, `== a` or `binary` sets.

    A bound that is not given is None.
    """
    if node is None:
        return None, None
    if node.data == "word":
        with evaluator.at(node):
            if node.children[0] not in BINARY_WORDS:
                raise InputError(
                    f"expected bounds such as `binary`, `in 0..3` or `>= 0`, but found {node.children[0]}; "
                    "to count whole values, ask for integer_points"
                )
        return 0, 1
    if node.data == "interval":
        with evaluator.at(node):
            if len(ends := node.children[0].children) != 2:
                raise InputError("a range has two ends, as in `in [0, 1]` or `in 0..3`")
        lower, upper = (evaluator.converted(side, as_number) for side in ends)
        return lower, upper
    return relation_bounds(evaluator, node.children[0], evaluator.converted(node.children[1], as_number))


def relation_bounds(evaluator: Evaluator, relation: Token, bound: Rational) -> Bounds:
    """Return the lower and upper bound that `... relation bound` sets."""
    sign = str(relation)
    if sign not in ("<=", ">=", "==", "="):
        error = NotLinearError(f"a polytope is closed, so it cannot use {sign}; write <=, >= or ==")
        raise evaluator.placed(error, relation)
    return None if sign == "<=" else bound, None if sign == ">=" else bound


def graph(evaluator: Evaluator, statements: Sequence[Node]) -> Graph:
    """Evaluate a `graph` block. The vertices are numbered in the order in which they first stand."""
    index: dict[str, int] = {}
    pairs: list[tuple[int, int]] = []
    for walk in unrolled(evaluator, statements):
        pairs += pairwise([index.setdefault(vertex(evaluator, node), len(index)) for node in walk.children])
    return Graph.of(len(index), pairs, list(index))


def poset(evaluator: Evaluator, statements: Sequence[Node]) -> Poset:
    """Evaluate a `poset` block. The elements are numbered in the order in which they first stand."""
    index: dict[str, int] = {}
    pairs = []
    for ascent in unrolled(evaluator, statements):
        elements = [index.setdefault(vertex(evaluator, node), len(index)) for node in ascent.children[::2]]
        for relation, pair in zip(ascent.children[1::2], pairwise(elements), strict=True):
            with evaluator.at(relation):
                if relation not in ("<", ">"):
                    raise InputError(f"a poset is written with < or >, not {relation}")
            pairs.append(pair if relation == "<" else pair[::-1])
    return Poset.of(len(index), pairs, list(index))


def marriage(evaluator: Evaluator, statements: Sequence[Any]) -> Marriage:
    """Evaluate a `marriage` block."""
    sides: dict[str, dict[str, list[Any]]] = {"left": {}, "right": {}}
    for statement in statements:
        side, person, *choices = statement.children
        with evaluator.at(person):
            if _person(person) in sides[side]:
                raise InputError(f"{person} has a list already")
        sides[side][_person(person)] = choices
    lists = []
    for side, other in (("left", "right"), ("right", "left")):
        index = {name: place for place, name in enumerate(sides[other])}
        lists.append([_choices(evaluator, choices, index, other) for choices in sides[side].values()])
    return Marriage.of(lists[0], lists[1], list(sides["left"]), list(sides["right"]))


def _person(token: Token) -> str:
    return string_value(token) if token.type == "STRING" else str(token)


def _choices(evaluator: Evaluator, choices: list[Any], index: dict[str, int], other: str) -> list[int]:
    """Return one person's list as numbers of people. `index` numbers those on the side `other`."""
    listed: dict[int, None] = {}
    for choice in choices:
        with evaluator.at(choice):
            if isinstance(choice, Tree) and len(choice.children) != 1:
                raise InputError(
                    "ties are refused: with them the stable matchings form no lattice; order the list"
                )
            token: Any = choice.children[0] if isinstance(choice, Tree) else choice
            name = _person(token)
            if name not in index:
                raise InputError(f"nobody on the {other} is called {name}{suggestion(name, index)}")
            if index[name] in listed:
                raise InputError(f"{name} stands twice in this list")
            listed[index[name]] = None
    return list(listed)


def network(evaluator: Evaluator, statements: Sequence[Node], transposed: bool) -> TreePolytope | Polytope:
    """Evaluate a `network` block, or a transposed one."""
    index: dict[str, int] = {}
    arcs: dict[str, list[tuple[int, int]]] = {"tree": [], "arc": []}
    ranges: list[Any] = []
    joined = DisjointSets()
    for statement in unrolled(evaluator, statements):
        kind, *ends, limit = statement.children
        tail, head = (index.setdefault(vertex(evaluator, end), len(index)) for end in ends)
        arcs[kind].append((tail, head))
        with evaluator.at(statement):
            # The rows are the tree arcs, or in a transposed network the other arcs.
            if (kind == "arc") == transposed:
                ranges.append(bounds(evaluator, limit))
            elif limit is not None and bounds(evaluator, limit) != (0, 1):
                rows = "`arc`" if transposed else "`tree`"
                raise InputError(
                    f"this is a variable in [0, 1]; in this kind of network, bounds belong on {rows}"
                )
            if kind == "tree" and not joined.join(tail, head):
                raise InputError("this tree arc closes a cycle; make it an `arc`")
    names = list(index)
    if apart := [name for name, node in index.items() if joined.find(node) != joined.find(0)]:
        raise InputError(f"the tree does not join {apart[0]} to {names[0]}; add a tree arc")
    shape = Network(arcs["tree"], arcs["arc"], names or None)
    problem = (TransposedVertices if transposed else NetworkVertices)(shape, ranges)
    if all(bound is None or isinstance(bound, int) for pair in ranges for bound in pair):
        return TreePolytope(problem)
    # With a fractional bound the theorem does not apply, so this is a polytope like any other.
    matrix = shape.columns() if transposed else shape.rows()
    fractional = [Row.of(terms, *pair) for terms, pair in zip(matrix, ranges, strict=True)]
    return Polytope(problem.names, fractional + unit_cube(problem.dimension))


def flows(evaluator: Evaluator, statements: Sequence[Node]) -> FlowNetwork:
    """Evaluate a `flows` block."""
    index: dict[str, int] = {}
    arcs, ranges = [], []
    for statement in unrolled(evaluator, statements):
        kind, *ends, limit = statement.children
        tail, head = (index.setdefault(vertex(evaluator, end), len(index)) for end in ends)
        lower, upper = bounds(evaluator, limit)
        with evaluator.at(statement):
            if kind != "arc" or lower is None or upper is None:
                raise InputError(
                    "a flow network has only arcs with both bounds, as in `arc a -> b in [0, 2]`"
                )
            arcs.append((tail, head))
            ranges.append((as_integer(lower), as_integer(upper)))
    return FlowNetwork(list(index), arcs, ranges)


def formula(evaluator: Evaluator, statements: Sequence[Node]) -> Formula:
    """Evaluate a `formula` block."""
    variables, clauses = None, []
    for statement in unrolled(evaluator, statements):
        numbers = [evaluator.converted(node, as_integer) for node in statement.children]
        with evaluator.at(statement):
            if statement.data == "clause" and any(map(_lacks_commas, statement.children)):
                raise InputError(
                    "put commas between literals, as in `clause 1, -2`, and a difference in brackets"
                )
            if statement.data == "variable_count" and variables is None and numbers[0] >= 0:
                variables = numbers[0]
                check_size(variables, "Boolean variables")
            elif statement.data == "clause" and variables is not None:
                if not all(0 < abs(literal) <= variables for literal in numbers):
                    raise InputError(f"a literal is a number from 1 to {variables}, or its negative")
                clauses.append(numbers)
            else:
                raise InputError("a formula starts with one `variables N`, and then has its clauses")
    return Formula.of(variables or 0, clauses)


def _lacks_commas(literal: Any) -> bool:
    """Return whether a literal is written like `1 -2`, which in DIMACS is two and here a difference."""
    return bool(literal.data == "expression" and "-" in literal.children)
