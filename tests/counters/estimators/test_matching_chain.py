"""Each move's whole transition matrix, found by trying it from every state with every random choice."""

import math
from itertools import permutations, product

import numpy as np
import pytest

from reducer.counters.estimators.matching_chain import Landscape, Walkers

GRAPHS = {
    "hexagon": [[1, 1, 0], [0, 1, 1], [1, 0, 1]],
    "uneven": [[1, 1, 1], [1, 0, 0], [1, 1, 0]],
    "unmatchable": [[1, 1], [0, 0]],
    "four": [[1, 1, 0, 0], [1, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 1]],
}


def matchings(order):
    """Each as the column of each row, with None for a hole; and a perfect matching that contains it."""
    for columns in permutations(range(order)):
        yield columns, columns, None
        for row in range(order):
            yield (*columns[:row], None, *columns[row + 1 :]), columns, row


def weight(matching, matrix, activity, hole_weights):
    total = math.prod(1 if matrix[r][c] else activity for r, c in enumerate(matching) if c is not None)
    if None in matching:
        (column,) = set(range(len(matrix))) - set(matching)
        total *= hole_weights[matching.index(None)][column]
    return total


def walkers_at(states, matrix):
    columns = np.array([columns for _, columns, _ in states])
    rows = np.array([row or 0 for _, _, row in states])
    is_perfect = np.array([row is None for _, _, row in states])
    holes = np.stack([rows, columns[np.arange(len(states)), rows]])
    partners = np.stack([columns, np.argsort(columns, axis=1)]).astype(np.uint8)
    for side, walker in product((0, 1), np.flatnonzero(~is_perfect)):
        # A move may not rely on these.
        partners[side, walker, holes[side, walker]] = 0
    used = [sum(c is not None and not matrix[r][c] for r, c in enumerate(m)) for m, _, _ in states]
    return Walkers(partners, holes, is_perfect, np.array(used, dtype=np.int16))


def read(walkers, matrix):
    for columns, rows, row, column, is_perfect, used in zip(
        *walkers.partners.tolist(),
        *walkers.holes.tolist(),
        walkers.is_perfect,
        walkers.non_edges,
        strict=True,
    ):
        pairs = {(r, c) for r, c in enumerate(columns) if is_perfect or r != row}
        assert pairs == {(r, c) for c, r in enumerate(rows) if is_perfect or c != column}
        assert used == sum(not matrix[r][c] for r, c in pairs)
        yield tuple(c if (r, c) in pairs else None for r, c in enumerate(columns))


def transitions(move, choices, states, matrix):
    """The chance that a move is made is found by bisection on the threshold that decides it."""
    start = walkers_at(states, matrix).chosen(np.repeat(np.arange(len(states)), choices))
    picks = np.tile(np.arange(choices), len(states))

    def after(thresholds):
        move(walkers := start.chosen(np.arange(len(start))), picks, thresholds)
        return walkers

    low, high = np.full(len(start), -60.0), np.zeros(len(start))
    for _ in range(55):
        moved = after(middle := (low + high) / 2).patterns() != start.patterns()
        low, high = np.where(moved, middle, low), np.where(moved, high, middle)
    index = {matching: place for place, (matching, _, _) in enumerate(states)}
    ends = [[index[m] for m in read(after(np.full(len(start), t)), matrix)] for t in (-np.inf, np.inf)]
    sources = np.repeat(np.arange(len(states)), choices)
    assert ends[1] == sources.tolist()
    chances = np.zeros((len(states), len(states)))
    np.add.at(chances, (sources, ends[0]), np.exp(low) / choices)
    np.add.at(chances, (sources, sources), (1 - np.exp(low)) / choices)
    return chances


@pytest.mark.parametrize(
    ("name", "activity"), [*product(["hexagon", "uneven", "unmatchable"], [1, 0.3, 1e-4]), ("four", 0.1)]
)
def test_each_move_keeps_the_stationary_distribution_and_together_they_reach_every_state(name, activity):
    matrix, order = GRAPHS[name], len(GRAPHS[name])
    hole_weights = [[0.05 + (3 * r + 5 * c) % 7 / 4 for c in range(order)] for r in range(order)]
    landscape = Landscape(1 - np.array(matrix, dtype=np.int8), math.log(activity), np.log(hole_weights))
    states = list(matchings(order))
    weights = np.array([weight(matching, matrix, activity, hole_weights) for matching, _, _ in states])
    tickets = landscape.sides[0].tickets
    moves = [
        transitions(lambda walkers, *draws: walkers.slide(landscape, 0, *draws), tickets, states, matrix),
        transitions(lambda walkers, *draws: walkers.slide(landscape, 1, *draws), tickets, states, matrix),
        transitions(lambda walkers, *draws: walkers.toggle(landscape, *draws), order, states, matrix),
    ]
    for chances in moves:
        flow = weights[:, None] * chances
        np.testing.assert_allclose(flow, flow.T, rtol=1e-11)
        np.testing.assert_allclose(weights @ chances, weights, rtol=1e-11)
        assert chances.trace() < len(states) - 0.1
    assert np.linalg.matrix_power(sum(moves) > 0, 2 * order + 2).all()


@pytest.mark.parametrize("order", [256, 257])
def test_vertices_past_a_byte(order):
    missing = np.ones((order, order), dtype=np.int8)
    landscape = Landscape(missing, 0.0, np.zeros((order, order)))
    walkers = Walkers.perfect(np.arange(order)[None], missing)
    walkers.toggle(landscape, np.array([0]), np.array([-np.inf]))
    walkers.slide(landscape, 0, np.array([landscape.sides[0].tickets - 1]), np.array([-np.inf]))
    assert list(read(walkers, 1 - missing)) == [(order - 1, *range(1, order - 1), None)]
