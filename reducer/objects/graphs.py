"""Graphs by name. Each checks its size before it builds anything."""

from __future__ import annotations

import numpy as np

from reducer.limits import check_bits, check_size
from reducer.problems import Graph, Indices
from reducer.problems.base import index_pairs


def check_graph(vertices: int, edges: int) -> None:
    check_size(vertices, "vertices")
    check_size(edges, "edges")


def path(n: int) -> Graph:
    return grid(1, n)


def cycle(n: int) -> Graph:
    check_graph(n, n)
    return Graph.of(n, np.column_stack([np.arange(n), np.roll(np.arange(n), -1)]))


def complete(n: int) -> Graph:
    check_graph(n, n * (n - 1) // 2)
    return Graph(n, index_pairs(np.column_stack(np.triu_indices(n, 1))))


def complete_bipartite(a: int, b: int) -> Graph:
    check_graph(a + b, a * b)
    left, right = np.arange(a, dtype=np.int32), np.arange(a, a + b, dtype=np.int32)
    return Graph(a + b, index_pairs(np.column_stack([left.repeat(b), np.tile(right, a)])))


def grid(r: int, c: int) -> Graph:
    check_graph(max(r, c, r * c), 2 * r * c - r - c)
    return board(np.ones((r, c), dtype=bool))


def torus(r: int, c: int) -> Graph:
    check_graph(max(r, c, r * c), 2 * r * c)
    cells = np.arange(r * c, dtype=np.int32).reshape(r, c)
    return Graph.of(r * c, _right_and_down(cells, np.roll(cells, -1, axis=1), np.roll(cells, -1, axis=0)))


def hypercube(d: int) -> Graph:
    check_bits(d)
    check_graph(1 << d, d << d >> 1)
    corners, axes = np.nonzero(
        ~np.arange(1 << d, dtype=np.int32)[:, None] >> np.arange(d, dtype=np.int32) & 1
    )
    return Graph(1 << d, index_pairs(np.column_stack([corners, corners | 1 << axes])))


def petersen() -> Graph:
    return Graph.of(
        10, [pair for i in range(5) for pair in ((i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5))]
    )


def aztec_diamond(n: int) -> Graph:
    """The cells of the diamond of order n; its perfect matchings are the domino tilings."""
    check_graph(2 * n * (n + 1), 4 * n * n)
    offsets = np.abs(2 * np.arange(2 * n, dtype=np.int32) - 2 * n + 1)
    return board(offsets[:, None] + offsets <= 2 * n)


def board(present: np.ndarray) -> Graph:
    """The marked cells, row by row, each joined to those beside it."""
    cells = np.full((present.shape[0] + 1, present.shape[1] + 1), -1, dtype=np.int32)
    order = int(present.sum())
    cells[:-1, :-1][present] = np.arange(order)
    pairs = _right_and_down(cells[:-1, :-1], cells[:-1, 1:], cells[1:, :-1])
    return Graph(order, index_pairs(pairs[(pairs[:, 0] >= 0) & (pairs[:, 1] >= 0)]))


def _right_and_down(cells: Indices, right: Indices, down: Indices) -> Indices:
    return np.stack([cells, right, cells, down], axis=-1).reshape(-1, 2)
