"""Problems as domains and rows, for the checks.

Each problem has rows of its own, which the reductions read. These are written again from the definitions, on
purpose, so that a fault in those cannot hide.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reducer.polyhedra.certificates.network import tree_matrix
from reducer.problems import (
    Connectivity,
    ConnectivityProblem,
    DegreeProblem,
    Downsets,
    Flows,
    Graph,
    IndependentSets,
    Indices,
    LinearProblem,
    PathOrCycle,
    Problem,
    Row,
    System,
    TreeVertices,
)
from reducer.problems.integers import Domain
from reducer.problems.linear import RowGroup
from reducer.problems.matchings import EdgeProblem
from reducer.verification.features import Feature, UnsupportedError, require_supported

ZERO_ONE_ROWS = Feature.ROWS | Feature.GRAPH | Feature.DEGREES | Feature.ORDER | Feature.CLAUSES
"""The features of the problems that are 0/1 rows and nothing more."""
DEFINABLE = ZERO_ONE_ROWS | Feature.DOMAINS | Feature.CONNECTIVITY | Feature.NETWORK
"""The features that a `Definition` can state."""


class Definition(NamedTuple):
    """The solutions are the integer points within the domains that keep the rows and the connectivity."""

    domains: Sequence[Domain]
    rows: Sequence[Row]
    connectivity: tuple[Connectivity, ...] = ()

    def all_rows(self) -> list[Row]:
        return [
            *self.rows,
            *(Row((variable,), (1,), *domain) for variable, domain in enumerate(self.domains)),
        ]


def definition(problem: Problem) -> Definition | None:
    """Return the problem's definition, or None if it has a feature that a definition cannot state."""
    try:
        # The vertices of a tree's polytope are its 0/1 points, since its matrix is totally unimodular.
        require_supported(
            problem, DEFINABLE | Feature.VERTICES if isinstance(problem, TreeVertices) else DEFINABLE
        )
    except UnsupportedError:
        return None
    bits = [(0, 1)] * problem.dimension
    if isinstance(problem, System):
        return Definition(problem.domains, collected(problem.rows), problem.connectivity)
    if isinstance(problem, IndependentSets):
        return Definition(bits, [Row((u, v), (1, 1), None, 1) for u, v in problem.graph.edges.tolist()])
    if isinstance(problem, Downsets):
        return Definition(bits, [Row((a, b), (1, -1), 0, None) for a, b in problem.poset.relations.tolist()])
    if isinstance(problem, DegreeProblem):
        return Definition(bits, degree_rows(problem))
    if isinstance(problem, ConnectivityProblem):
        ends = tuple((edge, u, v) for edge, (u, v) in enumerate(problem.graph.edges.tolist()))
        rows = degree_rows(problem)
        if problem.connected and not problem.graph.order:
            # A graph without vertices does not count as connected.
            rows.append(Row((), (), 1, None))
        connectivity = Connectivity(problem.graph.order, ends, problem.connected, problem.acyclic)
        return Definition(bits, rows, (connectivity,))
    if isinstance(problem, PathOrCycle):
        return _path_or_cycle(problem)
    if isinstance(problem, TreeVertices):
        lines = tree_matrix(list(problem.network.tree), list(problem.network.arcs))
        lines = lines if problem.transposed else _transposed(lines, len(problem.network.tree))
        return Definition(bits, [_row(line, *ends) for line, ends in zip(lines, problem.ranges, strict=True)])
    if isinstance(problem, Flows):
        arcs = [{tail: -1, head: 1} if tail != head else {} for tail, head in problem.network.arcs]
        balance = _transposed(arcs, len(problem.network.node_names))
        return Definition(problem.network.ranges, [_row(line, 0, 0) for line in balance])
    return Definition(bits, collected(problem.rows)) if isinstance(problem, LinearProblem) else None


def _path_or_cycle(problem: PathOrCycle) -> Definition:
    """Return the definition of the paths or the cycles of a graph.

    If only the ends have the degree 1, and no vertex has more than 2, the edges are a path between the ends
    and some cycles. It remains to say that there is no cycle, or that there is exactly one.
    """
    order, pairs = problem.graph.order, problem.graph.edges.tolist()
    rows = degree_rows(problem)
    for vertex, star in enumerate(rows[:order]):
        if vertex not in problem.ends:
            rows += [_row(star.terms() | {edge: -1}, 0, None) for edge in star.variables]
    edges = tuple((edge, u, v) for edge, (u, v) in enumerate(pairs))
    condition = Connectivity(order, edges, connected=False, acyclic=True)
    if not problem.ends:
        rows.append(_row(dict.fromkeys(range(len(edges)), 1), 1, None))
        # An edge is in the component of either of its ends.
        marks = tuple((edge, u) for edge, u, _ in edges)
        condition = Connectivity(order, edges, True, False, terminals=frozenset(), marks=marks)
    return Definition([(0, 1)] * len(edges), rows, (condition,))


def collected(rows: Sequence[Row]) -> list[Row]:
    """Return the rows with the terms of each variable added up.

    No row should repeat a variable, but a faulty reduction may make one, and the proofs would read one term.
    """
    found = list(rows)
    for number, row in enumerate(found):
        if len(row.variables) > 1 and len(set(row.variables)) < len(row.variables):
            terms = dict.fromkeys(row.variables, 0)
            for variable, coefficient in zip(row.variables, row.coefficients, strict=True):
                terms[variable] += coefficient
            found[number] = Row.of(terms, *row.bounds)
    return found


def zero_one_definition(problem: Problem) -> tuple[list[RowGroup], tuple[Connectivity, ...]]:
    """Return the rows of a problem over 0/1 variables in groups, and its connectivity.

    Raises UnsupportedError for any other problem. Graphs and orders may have millions of rows, which are
    never made one by one.
    """
    if isinstance(problem, IndependentSets | Downsets | DegreeProblem):
        require_supported(problem, ZERO_ONE_ROWS)
        if isinstance(problem, IndependentSets):
            return [RowGroup(problem.graph.edges, (1, 1), None, 1)], ()
        if isinstance(problem, Downsets):
            return [RowGroup(problem.poset.relations, (1, -1), 0, None)], ()
        if type(problem).degree_range is DegreeProblem.degree_range:
            stars = incident_edges(problem.graph)
            return [
                RowGroup(edges, (1,) * edges.shape[1], problem.least, problem.most) for edges in stars
            ], ()
    found = definition(problem)
    if found is None or set(found.domains) - {(0, 1)}:
        raise UnsupportedError(f"this {problem.node} is not rows over 0/1 variables")
    alike: dict[object, list[Row]] = {}
    for row in found.rows:
        alike.setdefault((row.coefficients, row.lower, row.upper), []).append(row)
    groups = [
        RowGroup(
            np.array([row.variables for row in rows], dtype=np.int32), rows[0].coefficients, *rows[0].bounds
        )
        for rows in alike.values()
    ]
    return groups, found.connectivity


def incident_edges(graph: Graph) -> list[Indices]:
    """Return a matrix for each degree that occurs. Each line has the edges of one vertex of that degree."""
    ends = graph.edges.ravel()
    degrees = np.bincount(ends, minlength=graph.order)
    by_degree = np.argsort(degrees[ends] * graph.order + ends, kind="stable") // 2
    values, counts = np.unique(degrees, return_counts=True)
    parts = np.split(by_degree, np.cumsum(values * counts))
    return [part.reshape(count, degree) for part, count, degree in zip(parts, counts, values, strict=False)]


def degree_rows(problem: EdgeProblem) -> list[Row]:
    """Return a row for each vertex, which bounds the sum of its edges."""
    stars = _transposed(
        [dict.fromkeys(pair, 1) for pair in problem.graph.edges.tolist()], problem.graph.order
    )
    return [_row(star, *problem.degree_range(vertex)) for vertex, star in enumerate(stars)]


def _row(terms: dict[int, int], lower: int | None, upper: int | None) -> Row:
    return Row(tuple(terms), tuple(terms.values()), lower, upper)


def _transposed(lines: list[dict[int, int]], count: int) -> list[dict[int, int]]:
    """Return the `count` columns of a sparse matrix that is given by its rows."""
    other: list[dict[int, int]] = [{} for _ in range(count)]
    for index, line in enumerate(lines):
        for place, entry in line.items():
            other[place][index] = entry
    return other
