"""Any problem as a source in the language. `reducer.language` reads it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from itertools import chain

from reducer.errors import InputError
from reducer.formats.header import Header, comments
from reducer.numerals import Rational, number_text
from reducer.problems import (
    BEdgeCovers,
    BMatchings,
    Downsets,
    Flows,
    GraphProblem,
    HamiltonianPaths,
    IntegerPoints,
    Measure,
    Models,
    Points,
    Polytope,
    Problem,
    StableMatchings,
    TreeVertices,
    Vertices,
)
from reducer.problems.weighted import measure_of, plain

_KEYWORDS = {"and", "forall", "in", "not", "or", "promise", "sum", "var", "where"}


def write(problem: Problem, header: Header) -> Iterator[bytes]:
    yield comments(header, "#").encode()
    yield from (line.encode() for line in _lines(problem))


def source_text(problem: Problem) -> str:
    return "".join(_lines(problem))


def arguments(problem: Problem, vertex_names: Sequence[str]) -> list[str]:
    """What the problem's function takes after the graph."""
    if isinstance(problem, BMatchings | BEdgeCovers):
        return [number_text(problem.b)]
    return [_name(vertex_names[end]) for end in problem.ends] if isinstance(problem, HamiltonianPaths) else []


def _lines(problem: Problem) -> Iterator[str]:
    kind, name, statements = _declaration(problem)
    rest = arguments(problem, problem.graph.vertex_names) if isinstance(problem, GraphProblem) else []
    yield f"{kind} {name} {{\n"
    yield from (f"  {statement}\n" for statement in statements)
    yield f"}}\ncount {problem.question}({', '.join([name, *rest])})\n"


def _declaration(problem: Problem) -> tuple[str, str, Iterator[str]]:
    if isinstance(problem, GraphProblem):
        return "graph", "G", _pairs(problem.graph.vertex_names, problem.graph.pairs, "--")
    if isinstance(problem, Downsets):
        return "poset", "Q", _pairs(problem.poset.names, problem.poset.relations.tolist(), "<")
    if isinstance(problem, TreeVertices):
        return "transposed " * problem.transposed + "network", "N", _network(problem)
    inner, measure = plain(problem), measure_of(problem)
    is_sayable = measure.factor == 1 and all(at_0 == 1 for at_0, _ in measure.weights.values())
    if isinstance(inner, Vertices | Points | IntegerPoints) and is_sayable and measure.shown != frozenset():
        return "polytope", "P", _polytope(inner.polytope, isinstance(inner, Vertices), measure)
    if isinstance(problem, StableMatchings):
        return "marriage", "M", _marriage(problem)
    if isinstance(problem, Flows):
        names, arcs = (
            problem.network.node_names,
            zip(problem.network.arcs, problem.network.ranges, strict=True),
        )
        return "flows", "F", (f"arc {_arc(names, arc)}{range_text(*bounds)}" for arc, bounds in arcs)
    if isinstance(problem, Models):
        clauses = (f"clause {', '.join(map(str, clause))}".strip() for clause in problem.formula.clauses())
        return "formula", "F", chain([f"variables {problem.formula.variables}"], clauses)
    raise InputError(
        f"the language has no syntax for {problem.node}" + " with these weights" * (inner is not problem)
    )


def _name(name: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*|0|[1-9][0-9]{0,17}", name) and name not in _KEYWORDS
    return name if is_plain else json.dumps(name)


def _pairs(names: Sequence[str], pairs: list[list[int]], link: str) -> Iterator[str]:
    written = [_name(name) for name in names]
    yield from ("; ".join(written[start : start + 16]) for start in range(0, len(written), 16))
    yield from (f"{written[u]} {link} {written[v]}" for u, v in pairs)


def _arc(names: Sequence[str], arc: tuple[int, int]) -> str:
    return f"{_name(names[arc[0]])} -> {_name(names[arc[1]])}"


def range_text(lower: Rational | None, upper: Rational | None) -> str:
    if lower is None:
        return "" if upper is None else f" <= {number_text(upper)}"
    return (
        f" >= {number_text(lower)}" if upper is None else f" in [{number_text(lower)}, {number_text(upper)}]"
    )


def _network(problem: TreeVertices) -> Iterator[str]:
    network = problem.network
    for word, arcs, are_rows in (
        ("tree", network.tree, not problem.transposed),
        ("arc", network.arcs, problem.transposed),
    ):
        for index, arc in enumerate(arcs):
            bounds = range_text(*problem.ranges[index]) if are_rows else ""
            yield f"{word} {_arc(network.node_names, arc)}{bounds}"


def _polytope(polytope: Polytope, promise_matters: bool, measure: Measure) -> Iterator[str]:
    names = polytope.names
    if all(name.isidentifier() and _name(name) == name for name in names):
        yield from (f"var {', '.join(names[start : start + 16])}" for start in range(0, len(names), 16))
    else:
        names = [f"x[{index + 1}]" for index in range(len(names))]
        yield f"var x[1..{len(names)}]"
    if promise_matters and (polytope.theorem or polytope.assumed_zero_one):
        yield "promise zero_one"
    yield from (f"weight {names[v]} = {number_text(weight)}" for v, (_, weight) in measure.weights.items())
    yield from (f"show {names[variable]}" for variable in sorted(measure.shown or ()))
    for row in polytope.rows:
        terms = [
            f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 else number_text(abs(c)) + '*'}{names[v]}"
            for v, c in zip(row.variables, row.coefficients, strict=True)
        ]
        total = " ".join(terms).removeprefix("+ ") or "0"
        if row.upper is not None:
            start = "" if row.lower in (None, row.upper) else f"{number_text(row.lower or 0)} <= "
            yield f"{start}{total} {'==' if row.lower == row.upper else '<='} {number_text(row.upper)}"
        elif row.lower is not None:
            yield f"{total} >= {number_text(row.lower)}"


def _marriage(problem: StableMatchings) -> Iterator[str]:
    marriage = problem.marriage
    left, right = ([_name(name) for name in names] for names in (marriage.left_names, marriage.right_names))
    for word, own, other, lists in (
        ("left", left, right, marriage.left),
        ("right", right, left, marriage.right),
    ):
        for person, choices in zip(own, lists, strict=True):
            yield " ".join([f"{word} {person}:", *(other[choice] for choice in choices)])
