"""What it means when a file lists an edge in both directions."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reducer.problems import Graph, Indices


def listed_graph(order: int, pairs: Indices, labels: Sequence[str] | None = None) -> Graph:
    """If every edge stands in both directions, that is the file's style. Otherwise a repeat is parallel."""
    u, v = pairs[:, 0].astype(np.int64), pairs[:, 1].astype(np.int64)
    forward, backward = u < v, u > v
    if forward.sum() == backward.sum() and np.array_equal(
        np.sort((u * order + v)[forward]), np.sort((v * order + u)[backward])
    ):
        pairs = pairs[~backward]
    return Graph.of(order, pairs, labels)
