"""A small instance written out, as a reader of the paper would draw it up."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.formats.rdx import range_text
from reducer.polyhedra.normal_form import row_text
from reducer.problems import (
    Downsets,
    Flows,
    GraphProblem,
    Models,
    Points,
    Problem,
    System,
    TreeVertices,
    Vertices,
)
from reducer.problems.weighted import plain
from reducer.reductions import Step
from reducer.reductions.lifts import Prefix

_MOST_ITEMS = 48
_MOST_COLUMNS = 12
_LINE = 96


def shown(problem: Problem, made_by: Step | None) -> list[str]:
    """No lines for a large one."""
    problem = plain(problem)
    if max(problem.size().values(), default=0) > _MOST_ITEMS:
        return []
    if isinstance(problem, TreeVertices):
        return _matrix(problem) if problem.dimension <= _MOST_COLUMNS else []
    if isinstance(problem, Models):
        return _clauses(problem, made_by)
    if isinstance(problem, Downsets):
        return _wrapped(
            [f"{problem.names[a]} < {problem.names[b]}" for a, b in problem.poset.covers().tolist()]
        )
    if isinstance(problem, Flows):
        return _wrapped(
            [
                name + range_text(*ends)
                for name, ends in zip(problem.names, problem.network.ranges, strict=True)
            ]
        )
    if isinstance(problem, GraphProblem):
        return _wrapped([problem.graph.edge_name(u, v) for u, v in problem.graph.pairs])
    is_new = made_by is not None and getattr(plain(made_by.source), "polytope", 0) is not getattr(
        problem, "polytope", 1
    )
    rows = (
        problem.polytope.rows
        if isinstance(problem, Vertices | Points)
        else problem.rows
        if isinstance(problem, System)
        else []
    )
    return _wrapped(
        [row_text(row, problem.names) for row in rows if is_new and row.variables and row[1:] != ((1,), 0, 1)]
    )


def _matrix(problem: TreeVertices) -> list[str]:
    network = problem.network
    tree, arcs = network.arc_names(network.tree), network.arc_names(network.arcs)
    titles, columns, lines = (
        (arcs, tree, network.columns()) if problem.transposed else (tree, arcs, network.rows())
    )
    cells = [["", *columns]] + [
        [title, *(f"{line[place]:+}" if place in line else "." for place in range(len(columns)))]
        for title, line in zip(titles, lines, strict=True)
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    table = [
        "  ".join(map(str.rjust, row, widths)) + (f" {range_text(*ends)}" if ends else "")
        for row, ends in zip(cells, [None, *problem.ranges], strict=True)
    ]
    meaning = "column" if problem.transposed else "row"
    names = _wrapped(
        [f"{arc} is {name}" for arc, name in zip(columns, problem.names, strict=True) if arc != name]
    )
    return [*_wrapped(tree, f"the tree, with a {meaning} for each arc: "), *table, *names]


def _clauses(problem: Models, made_by: Step | None) -> list[str]:
    names: list[str] = []
    lines: list[str] = []
    source = made_by and plain(made_by.source)
    if made_by and isinstance(source, TreeVertices) and made_by.evidence:
        ranges = list(zip(source.network.node_names, *made_by.evidence[1:], strict=True))
        lines = _wrapped([f"z[{node}] in {low}..{high}" for node, low, high in ranges], "potentials: ")
        names = [f"z[{node}] >= {i}" for node, low, high in ranges for i in range(low + 1, high + 1)]
    elif made_by and source and isinstance(made_by.lift, Prefix):
        names = list(source.names)
    names += [
        f"aux{number}" if made_by else str(number) for number in range(len(names) + 1, problem.dimension + 1)
    ]

    def clause_text(clause: list[int]) -> str:
        given, then = ([names[abs(x) - 1] for x in clause if (x > 0) == side] for side in (False, True))
        if given and then:
            return f"{' and '.join(given)} => {' or '.join(then)}"
        return " or ".join(then) or (f"not ({' and '.join(given)})" if given else "false")

    return lines + _wrapped(list(map(clause_text, problem.formula.clauses())))


def _wrapped(items: Sequence[str], start: str = "") -> list[str]:
    lines: list[str] = []
    for item in (item if item.isprintable() else repr(item) for item in items):
        if lines and len(lines[-1]) + len(item) < _LINE:
            lines[-1] += f";  {item}"
        else:
            lines.append(start * (not lines) + item)
    return lines
