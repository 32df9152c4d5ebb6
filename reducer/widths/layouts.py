"""Ways to line up the nodes of a graph so that few of them have neighbours on both sides of any cut."""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

Adjacency = Sequence[Sequence[int]]


def layouts(neighbours: Adjacency) -> Iterator[list[int]]:
    """Yield candidate orders of all nodes. They use integers only, so every machine finds the same."""
    if not neighbours:
        return
    pivots, distances = _far_apart(neighbours, 4)
    least_degree = min(range(len(neighbours)), key=lambda node: len(neighbours[node]))
    for start in dict.fromkeys([*pivots, least_degree]):
        yield _greedy(neighbours, start, recent_first=False)
    yield _greedy(neighbours, pivots[0], recent_first=True)
    # Differences of distances act as coordinates, in which a planar piece can be crossed in any direction.
    a, b, c, d = distances
    for major, minor in [(a, c), (a - b, c - d), (c - d, a - b), (a - c, a - d), (a - d, a - c)]:
        yield np.lexsort((minor, major)).tolist()
    for sign in (1, -1):
        yield np.lexsort((a - b - sign * (c - d), a - b + sign * (c - d))).tolist()


def _far_apart(neighbours: Adjacency, count: int) -> tuple[list[int], list[np.ndarray]]:
    """Return that many nodes, each as far as can be from those before it, and all distances from each."""
    pivots, distances = [], []
    nearest = _distances(neighbours, 0)
    for _ in range(count):
        pivots.append(int(nearest.argmax()))
        distances.append(_distances(neighbours, pivots[-1]))
        # The distance to the nearest pivot decides, and the sum of all breaks ties.
        nearest = np.min(distances, axis=0) * len(neighbours) * count + np.sum(distances, axis=0)
    return pivots, distances


def _distances(neighbours: Adjacency, start: int) -> np.ndarray:
    """Return each node's distance from the start, or -1 if no path leads there."""
    distance = [-1] * len(neighbours)
    distance[start] = 0
    queue = [start]
    for node in queue:
        for other in neighbours[node]:
            if distance[other] < 0:
                distance[other] = distance[node] + 1
                queue.append(other)
    return np.array(distance, dtype=np.int64)


def _greedy(neighbours: Adjacency, start: int, recent_first: bool) -> list[int]:
    """Return the order that always places the node which adds the fewest to the boundary.

    The boundary is the unplaced nodes beside placed ones. Ties go to the node that was met first, or last.
    """
    count = len(neighbours)
    # A node is touched once it is placed or on the boundary. Placing a node adds its untouched neighbours.
    growth = [len(around) for around in neighbours]
    closed = [(node, *around) for node, around in enumerate(neighbours)]
    touched, placed = [False] * count, [False] * count
    age: dict[int, int] = {}
    heap: list[tuple[int, int, int]] = []

    def place(node: int) -> None:
        placed[node] = True
        fresh = [other for other in closed[node] if not touched[other]]
        for other in fresh:
            touched[other] = True
        # In a dense graph the fresh nodes share most of their neighbours, and each of those is queued once.
        for other, lost in Counter(chain.from_iterable(map(closed.__getitem__, fresh))).items():
            growth[other] -= lost
            if not placed[other]:
                since = age.setdefault(other, -len(age) if recent_first else len(age))
                heapq.heappush(heap, (growth[other], since, other))

    order: list[int] = []
    for root in (start, *range(count)):
        heap.append((growth[root], 0, root))
        while heap and len(order) < count:
            node = heapq.heappop(heap)[2]
            if not placed[node]:
                order.append(node)
                place(node)
    return order
