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
    IntegerPoints,
    Measure,
    Model,
    Models,
    PathProblem,
    Points,
    Polytope,
    Problem,
    Row,
    StableMatchings,
    TreeVertices,
    Vertices,
)
from reducer.problems.weighted import measure_of, plain

_KEYWORDS = {"and", "forall", "in", "not", "or", "promise", "sum", "var", "where"}
# Long lists of names are wrapped, so that the file can be read in an editor.
_NAMES_PER_LINE = 16


def write(problem: Problem, header: Header) -> Iterator[bytes]:
    lines = _lines(problem)
    # Any refusal comes with the first line, and so before anything is written.
    first = next(lines)
    yield comments(header, "#").encode()
    yield from (line.encode() for line in chain([first], lines))


def source_text(problem: Problem) -> str:
    return "".join(_lines(problem))


def arguments(problem: Problem, vertex_names: Sequence[str]) -> list[str]:
    """Return the arguments that the problem's function takes after the graph, as the language spells them."""
    if isinstance(problem, BMatchings | BEdgeCovers):
        return [number_text(problem.b)]
    if isinstance(problem, PathProblem):
        return [_name(vertex_names[end]) for end in problem.ends]
    return []


def _lines(problem: Problem) -> Iterator[str]:
    """Yield the source's lines: the block that declares the instance, and then `count`."""
    if isinstance(model := plain(problem), Model):
        yield from _model_lines(model, measure_of(problem))
        return
    kind, name, statements = _declaration(problem)
    rest = arguments(problem, problem.graph.vertex_names) if isinstance(problem, GraphProblem) else []
    yield f"{kind} {name} {{\n"
    yield from (f"  {statement}\n" for statement in statements)
    yield f"}}\ncount {problem.question}({', '.join([name, *rest])})\n"


def _model_lines(model: Model, measure: Measure) -> Iterator[str]:
    """Yield the lines of a model's source: the graphs that it names, its block, and then `count`."""
    from reducer.formats.rdx_models import ModelText, plain_names

    names = plain_names(model.names, _KEYWORDS | {"exists", "minimize", "maximize"})
    text = ModelText(model, names)
    statements = [*text.statements, *_measure(measure, names, has_probabilities=True)]
    yield from (f"{line}\n" for line in text.graphs())
    yield "model M {\n"
    yield from (f"  {statement}\n" for statement in statements)
    yield "}\ncount solutions(M)\n"


def _measure(measure: Measure, names: Sequence[str], has_probabilities: bool = False) -> list[str]:
    """Return the statements for the weights and the projection. Raises InputError if none can say them."""
    refusal = InputError("the language has no syntax for these weights")
    # The language has no factor, no free weight for the value 0, and no way to show nothing.
    if measure.factor != 1 or measure.shown == frozenset():
        raise refusal
    statements = []
    for variable, (at_0, at_1) in measure.weights.items():
        if at_0 != 1 and not (has_probabilities and at_0 + at_1 == 1 and 0 <= at_1 <= 1):
            raise refusal
        statements.append(
            f"{'weight' if at_0 == 1 else 'probability'} {names[variable]} = {number_text(at_1)}"
        )
    return statements + [f"show {names[variable]}" for variable in sorted(measure.shown or ())]


def _declaration(problem: Problem) -> tuple[str, str, Iterator[str]]:
    """Return the keyword that declares the problem's instance, a name for it, and its statements."""
    if isinstance(problem, GraphProblem):
        return "graph", "G", _pairs(problem.graph.vertex_names, problem.graph.pairs, "--")
    if isinstance(problem, Downsets):
        return "poset", "Q", _pairs(problem.poset.names, problem.poset.relations.tolist(), "<")
    if isinstance(problem, TreeVertices):
        return "transposed network" if problem.transposed else "network", "N", _network(problem)
    inner, measure = plain(problem), measure_of(problem)
    if isinstance(inner, Vertices | Points | IntegerPoints):
        return "polytope", "P", _polytope(inner.polytope, isinstance(inner, Vertices), measure)
    if isinstance(problem, StableMatchings):
        return "marriage", "M", _marriage(problem)
    if isinstance(problem, Flows):
        names = problem.network.node_names
        arcs = zip(problem.network.arcs, problem.network.ranges, strict=True)
        return "flows", "F", (f"arc {_arc(names, arc)}{range_text(*bounds)}" for arc, bounds in arcs)
    if isinstance(problem, Models):
        clauses = (f"clause {', '.join(map(str, clause))}".strip() for clause in problem.formula.clauses())
        return "formula", "F", chain([f"variables {problem.formula.variables}"], clauses)
    what = problem.node if inner is problem else f"{problem.node} with these weights"
    raise InputError(f"the language has no syntax for {what}")


def _wrapped(names: Sequence[str], separator: str) -> Iterator[str]:
    for start in range(0, len(names), _NAMES_PER_LINE):
        yield separator.join(names[start : start + _NAMES_PER_LINE])


def _name(name: str) -> str:
    """Spell a name bare where the language reads it so, and otherwise in quotes."""
    is_plain = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*|0|[1-9][0-9]{0,17}", name) and name not in _KEYWORDS
    return name if is_plain else json.dumps(name)


def _pairs(names: Sequence[str], pairs: list[list[int]], sign: str) -> Iterator[str]:
    """Declare all names, which fixes their order, and then join each pair by the sign."""
    written = [_name(name) for name in names]
    yield from _wrapped(written, "; ")
    yield from (f"{written[u]} {sign} {written[v]}" for u, v in pairs)


def _arc(names: Sequence[str], arc: tuple[int, int]) -> str:
    return f"{_name(names[arc[0]])} -> {_name(names[arc[1]])}"


def range_text(lower: Rational | None, upper: Rational | None) -> str:
    """Spell bounds as they follow a name, with a space first. Without bounds the text is empty."""
    if lower is None:
        return "" if upper is None else f" <= {number_text(upper)}"
    if upper is None:
        return f" >= {number_text(lower)}"
    return f" in [{number_text(lower)}, {number_text(upper)}]"


def _network(problem: TreeVertices) -> Iterator[str]:
    """Yield a line for each tree arc and each other arc. Those that are rows carry their ranges."""
    network = problem.network
    for word, arcs, are_rows in (
        ("tree", network.tree, not problem.transposed),
        ("arc", network.arcs, problem.transposed),
    ):
        for index, arc in enumerate(arcs):
            bounds = range_text(*problem.ranges[index]) if are_rows else ""
            yield f"{word} {_arc(network.node_names, arc)}{bounds}"


def _polytope(polytope: Polytope, promise_matters: bool, measure: Measure) -> Iterator[str]:
    """Return the lines of a polytope's block: variables, promise, weights, projection and rows.

    `promise_matters` holds if vertices are counted. If the language cannot spell some name, all variables
    become `x[i]`.
    """
    names = polytope.names
    if all(name.isidentifier() and _name(name) == name for name in names):
        head = [f"var {line}" for line in _wrapped(names, ", ")]
    else:
        names = [f"x[{index + 1}]" for index in range(len(names))]
        head = [f"var x[1..{len(names)}]"]
    if promise_matters and (polytope.theorem or polytope.assumed_zero_one):
        head.append("promise zero_one")
    rows = (_row(row, names) for row in polytope.rows if row.bounds != (None, None))
    return chain(head, _measure(measure, names), rows)


def _row(row: Row, names: Sequence[str]) -> str:
    """Return a row as the language spells it. It must have a bound."""
    terms = []
    for variable, coefficient in row.terms().items():
        factor = "" if abs(coefficient) == 1 else f"{number_text(abs(coefficient))}*"
        terms.append(f"{'-' if coefficient < 0 else '+'} {factor}{names[variable]}")
    total = " ".join(terms).removeprefix("+ ") or "0"
    lower, upper = (None if bound is None else number_text(bound) for bound in row.bounds)
    if upper is None:
        return f"{total} >= {lower}"
    if lower is None:
        return f"{total} <= {upper}"
    return f"{total} == {upper}" if lower == upper else f"{lower} <= {total} <= {upper}"


def _marriage(problem: StableMatchings) -> Iterator[str]:
    """Yield a line with the preferences of each person, the left side first."""
    marriage = problem.marriage
    left, right = ([_name(name) for name in names] for names in (marriage.left_names, marriage.right_names))
    for word, own, other, lists in (
        ("left", left, right, marriage.left),
        ("right", right, left, marriage.right),
    ):
        for person, choices in zip(own, lists, strict=True):
            yield " ".join([f"{word} {person}:", *(other[choice] for choice in choices)])
