"""Recognise a condition of connectivity that, with the rows on the degrees, asks for one path or one cycle.

Such edges have a much smaller frontier. The rows are read as they are, so it does not matter whether a
built-in problem wrote them or a user.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from reducer.problems import Connectivity, Row


class PathShape(NamedTuple):
    """The chosen edges are a path between the two `ends`. If there are none, they are a cycle, or nothing."""

    edges: Sequence[tuple[int, int, int]]
    """Each as its variable and its two nodes."""
    ends: frozenset[int]
    required: frozenset[int]
    """The nodes that must be visited. The ends are among them."""
    implied_rows: frozenset[Row]
    """The rows that every such path or cycle keeps."""


def path_shape(condition: Connectivity, rows: Iterable[Row]) -> PathShape | None:
    """Return a shape that allows just what the condition does where the rows hold, if there is one."""
    edges_at: dict[int, set[int]] = {}
    for variable, u, v in condition.ends:
        edges_at.setdefault(u, set()).add(variable)
        edges_at.setdefault(v, set()).add(variable)
    rows_at = _rows_by_node(condition, edges_at, rows)
    if not edges_at or not all(
        _has_at_most_two(condition, edges_at[node], rows_at[node]) for node in edges_at
    ):
        return None
    is_spanning = len(condition.fixed_terminals) == condition.nodes
    required = {node for node in edges_at if is_spanning or not all(row.allows(0) for row in rows_at[node])}
    ends = {node for node, edges in edges_at.items() if _may_have_one(edges, rows_at[node])}
    if not all(node in required and not _may_have_two(edges_at[node], rows_at[node]) for node in ends):
        return None
    # The edges are now some cycles, and paths between the ends. The condition must leave just one of these.
    is_one_piece = is_spanning or _joins_its_edges(condition)
    is_path = len(ends) == 2 and (is_one_piece or (condition.acyclic and not condition.connected))
    is_cycle = not ends and is_one_piece and not condition.acyclic
    if not (is_path or is_cycle):
        return None
    implied: set[Row] = set()
    for node, edges in edges_at.items():
        degrees = [1] if node in ends else [2] if node in required else [0, 2]
        implied.update(row for row in rows_at[node] if _always_holds(row, len(edges), degrees))
    return PathShape(condition.ends, frozenset(ends), frozenset(required), frozenset(implied))


def _rows_by_node(
    condition: Connectivity, edges_at: dict[int, set[int]], rows: Iterable[Row]
) -> dict[int, list[Row]]:
    """Return, for each node with an edge, the rows that read nothing but its edges."""
    nodes_of = {variable: (u, v) for variable, u, v in condition.ends}
    rows_at: dict[int, list[Row]] = {node: [] for node in edges_at}
    for row in rows:
        for node in nodes_of.get(row.variables[0], ()) if row.variables else ():
            if edges_at[node].issuperset(row.variables):
                rows_at[node].append(row)
    return rows_at


def _joins_its_edges(condition: Connectivity) -> bool:
    """Return whether the condition says that the chosen edges hang together, and has no other terminals."""
    nodes_of = {variable: (u, v) for variable, u, v in condition.ends}
    return (
        condition.connected
        and not condition.fixed_terminals
        and all(node in nodes_of.get(variable, ()) for variable, node in condition.marks)
        and len({variable for variable, _ in condition.marks}) == len(nodes_of)
    )


def _has_at_most_two(condition: Connectivity, edges: Collection[int], rows: Sequence[Row]) -> bool:
    """Return True only if the rows of a node with these edges allow no three of them."""
    if len(edges) <= 2 or condition.most_degree in (1, 2):
        return True
    degrees = range(3, len(edges) + 1)
    uniform = (row for row in rows if len(row.variables) == len(edges) and len(set(row.coefficients)) == 1)
    return any(not any(row.allows(degree * row.coefficients[0]) for degree in degrees) for row in uniform)


def _may_have_one(edges: Iterable[int], rows: Sequence[Row]) -> bool:
    """Return whether the rows of a node allow one of its edges alone."""
    allowed = set(edges)
    for row in rows:
        allowed -= {v for v, c in zip(row.variables, row.coefficients, strict=True) if not row.allows(c)}
        if not row.allows(0):
            allowed.intersection_update(row.variables)
    return bool(allowed)


def _may_have_two(edges: Collection[int], rows: Sequence[Row]) -> bool:
    """Return False only if the rows of a node allow no two of its edges."""
    if len(edges) < 2:
        return False
    for row in rows:
        least, most = _range_of_sums(row, len(edges), 2)
        if (row.lower is not None and most < row.lower) or (row.upper is not None and least > row.upper):
            return False
    return True


def _always_holds(row: Row, edges: int, degrees: Iterable[int]) -> bool:
    """Return whether a row of a node with so many edges holds whenever the node has one of these degrees."""
    possible = [degree for degree in degrees if degree <= edges]
    return all(row.allows(total) for degree in possible for total in _range_of_sums(row, edges, degree))


def _range_of_sums(row: Row, edges: int, degree: int) -> tuple[int, int]:
    """Return the least and the greatest sum of a row when `degree` of its node's edges are chosen."""
    absent = min(degree, edges - len(row.variables))
    coefficients = sorted([*row.coefficients, *[0] * absent])
    return sum(coefficients[:degree]), sum(coefficients[len(coefficients) - degree :])
