"""Copies that a count leaves out, and conflicts that it merges."""

import random
from itertools import combinations, product

import reducer
from reducer.counters.part import Part
from reducer.presolve.conflicts import merged_conflicts
from reducer.problems import Measure, Points, Polytope, Row, Weighted


def points(count, rows):
    return [point for point in product((0, 1), repeat=count) if all(row.holds(point) for row in rows)]


def test_merged_conflicts_keep_the_points():
    merged = 0
    for seed in range(20):
        rng = random.Random(seed)
        rows = [Row((0, 1, 2, 3), (1,) * 4, 1, 1)]
        clique = {rng.randrange(4), *range(4, 11)}
        for pair in combinations(range(11), 2):
            if clique.issuperset(pair) or rng.random() < 0.1:
                rows.append(rng.choice([Row(pair, (1, 1), None, 1), Row(pair, (-1, -1), -1, None)]))
        found = merged_conflicts(rows)
        merged += len(found) < len(rows)
        assert points(11, found) == points(11, rows), seed
    assert merged >= 10


def test_queens_pair_by_pair_become_the_lines_of_the_board():
    problem = reducer.parse(
        "model Q { var q[1..9] in 1..9\n"
        "forall i in 1..9, j in i+1..9: q[i] != q[j] and abs(q[i] - q[j]) != j - i }\ncount solutions(Q)"
    )
    part, _ = Part.of(reducer.compile(problem, to="bits").target)
    assert len(part.presolved().rows) == 9 + 9 + 2 * 15
    assert reducer.count(problem) == 352


def test_copies_are_left_out_only_where_the_count_stays():
    for seed in range(80):
        rng = random.Random(seed)
        rows = [Row((0, 1, 2), (1, 1, 1), None, 2)]
        for copy in range(3, 7):
            pair = (rng.randrange(copy), copy)
            rows.append(
                rng.choice([Row(pair, (1, -1), 0, 0), Row(pair, (1, 1), 1, 1), Row(pair, (1, 1), 0, 1)])
            )
        shown = frozenset(rng.sample(range(7), 3))
        measure = Measure({min(shown): (2, 3)}, shown if seed % 2 else None)
        problem = Weighted(Points(Polytope(list("abcdefg"), rows)), measure)
        assert reducer.count(problem) == measure.total(points(7, rows)), seed
