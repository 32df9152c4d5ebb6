"""The graph of a matrix: an entry that is not 0 is an edge."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from reducer.formats.text import Text
from reducer.limits import check_size
from reducer.numerals import Rational
from reducer.problems import Graph, Indices


def meaning_of(text: Text, stated: str | None, rows: int, columns: int) -> str:
    """`graph` or `biadjacency`."""
    if stated is None and rows == columns:
        raise text.error(
            1,
            "a square matrix can be a graph's adjacency matrix or a bipartite graph's biadjacency matrix",
            "say which with {matrix=graph} or {matrix=biadjacency}",
        )
    if stated == "graph" and rows != columns:
        raise text.error(
            1, f"a {rows} x {columns} matrix is not square, so it can only be a biadjacency matrix"
        )
    return stated or "biadjacency"


def matrix_entries(
    text: Text, offset: int, positions: Indices, values: Iterable[Rational]
) -> dict[tuple[int, int], Rational]:
    """By the ends of each edge, where the columns' vertices start at `offset`."""
    entries: dict[tuple[int, int], Rational] = {}
    for (u, v), value in zip(positions.tolist(), values, strict=True):
        for pair in ((u, v + offset), (v + offset, u)):
            if entries.setdefault(pair, value) != value:
                raise text.error(None, "an edge has two different entries, so its weight is not clear")
    return entries


def matrix_graph(
    meaning: str, rows: int, columns: int, entries: Indices, labels: list[str] | None = None
) -> Graph:
    """From the positions of the entries, from 0. Rows come before columns in a biadjacency matrix's graph."""
    if meaning == "biadjacency":
        check_size(rows + columns, "vertices")
        return Graph.of(rows + columns, entries + np.array([0, rows]), labels)
    # The underlying graph of a digraph: opposite arcs are one edge.
    keys, opposite = entries @ np.array([rows, 1]), entries @ np.array([1, rows])
    return Graph.of(rows, entries[(keys <= opposite) | ~np.isin(opposite, keys)], labels)
