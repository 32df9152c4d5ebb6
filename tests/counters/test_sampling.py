"""Samples of rows that are too wide for the frontier."""

import random
from collections import Counter
from itertools import product

import pytest

import reducer
from reducer.counters import sampling, tuning
from reducer.counters.exact.listing import catalog
from reducer.errors import BudgetError

SOURCE = (
    "polytope P { var a, b, c in [1, 4]; var d in [-1, 5]; 2*a + 3*b - c == 9; d == 2 }; integer_points(P)"
)
POINTS = [(a, b, c, 2) for a, b, c in product(range(1, 5), repeat=3) if 2 * a + 3 * b - c == 9]


@pytest.fixture
def all_is_wide(monkeypatch):
    monkeypatch.setattr(tuning, "SAMPLING_NARROW_BITS", -1)
    monkeypatch.setattr(tuning, "SAMPLING_TRIAL_BYTES", 0)


def test_samples_from_the_list_follow_the_weights(all_is_wide):
    drawn = Counter(reducer.sample(reducer.Weighted(reducer.parse(SOURCE), {"a": 2}), 4000))
    total = sum(2**a for a, *_ in POINTS)
    assert set(drawn) == set(POINTS)
    # With five degrees of freedom or fewer, chi-squared passes 26 less than once in 10,000 seeds.
    expected = {point: 4000 * 2 ** point[0] / total for point in POINTS}
    assert len(POINTS) <= 6 and sum((drawn[own] - mean) ** 2 / mean for own, mean in expected.items()) < 26


def test_a_seed_gives_the_same_samples_whoever_lists(all_is_wide, monkeypatch):
    every, outcomes = catalog.listers_for, []
    monkeypatch.setattr(tuning, "SECOND_LISTING_DELAY_SECONDS", 600)
    for names in (["branch"], ["search"], []):
        monkeypatch.setattr(
            catalog, "listers_for", lambda part, names=names: {n: every(part)[n] for n in names}
        )
        outcomes.append(reducer.sample(reducer.parse(SOURCE), 20, seed=5))
    assert outcomes[0] == outcomes[1] == outcomes[2] and set(outcomes[0]) <= set(POINTS)


def test_too_many_to_list_are_left_to_the_frontier(all_is_wide, monkeypatch):
    monkeypatch.setattr(tuning, "SAMPLING_MOST_LISTED", len(POINTS) - 1)
    monkeypatch.setattr(catalog, "listers_for", None)
    assert set(reducer.sample(reducer.parse(SOURCE), 200)) == set(POINTS)


def test_a_count_of_0_has_no_sample(all_is_wide):
    with pytest.raises(reducer.InputError, match="the count is 0"):
        reducer.sample(reducer.parse(SOURCE.replace("2*a + 3*b - c == 9", "7*a + 11*b - 2*c == 13")))


def test_the_one_solution_of_dense_equations_is_sampled(monkeypatch):
    chance = random.Random(0)
    point = [chance.randrange(2) for _ in range(26)]
    matrix = [[chance.randint(-99, 99) for _ in point] for _ in range(12)]
    rows = [
        reducer.problems.Row.of(
            dict(enumerate(row)), *[sum(c * x for c, x in zip(row, point, strict=True))] * 2
        )
        for row in matrix
    ]
    problem = reducer.Points(reducer.problems.Polytope([f"x{v}" for v in range(26)], rows))

    def too_wide(*arguments):
        raise BudgetError("too wide")

    monkeypatch.setattr(sampling, "_frontier_samples", too_wide)
    monkeypatch.setattr("reducer.operations.sampling._by_self_reduction", None)
    assert reducer.sample(problem, 2) == [tuple(point)] * 2
