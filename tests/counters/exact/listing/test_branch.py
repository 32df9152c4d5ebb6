"""Branching on dense rows, against a check of every point. Each way through the tree is forced in turn."""

import math
import random

import numpy as np
import pytest

import reducer
from reducer.counters import tuning
from reducer.counters.exact.listing.branch import method
from reducer.counters.exact.listing.branch.expansion import Estimate, Expansion
from reducer.counters.exact.listing.branch.relaxation import Relaxation
from reducer.counters.exact.listing.branch.rows import Rows
from reducer.counters.method import Job
from reducer.counters.part import Part
from reducer.errors import BudgetError, RouteError
from reducer.polyhedra.linear.highs import Solver
from reducer.problems import Row


def dense_program(seed, scale=1):
    """Return a part whose rows all hold at one point, and its solutions in order."""
    chance = random.Random(seed)
    sizes = [2] * 9 + chance.choices([2, 2, 3, 7], k=2)
    point = [1, 0, 0, *(chance.randrange(size) for size in sizes[3:])]
    rows = [Row((0, 1, 2), (1, 1, 1), chance.choice([None, 1]), 1), Row((2, 3), (1, 1), None, 1)]
    for _ in range(chance.randint(1, 6)):
        terms = {v: chance.randint(-9 * scale, 9 * scale) for v in range(chance.randint(9, 11))}
        value = sum(c * point[v] for v, c in terms.items())
        room = chance.randint(0, 6 * scale)
        rows.append(
            Row.of(terms, *chance.choice([(None, value + room), (value - room, None), (value, value)]))
        )
    points = np.indices(sizes).reshape(len(sizes), -1).T
    for row in rows:
        sums = points[:, row.variables] @ np.array(row.coefficients)
        points = points[[row.allows(total) for total in sums.tolist()]]
    return Part(sizes, rows), list(map(tuple, points.tolist()))


def listed(part):
    return sorted(solution for block in method.solutions(part) for solution in block.solutions())


SPLITTING = {"BRANCH_QUICK_WORK": 0, "BRANCH_LONG_WORK": 0, "BRANCH_BOX_WORK": 600}
WAYS = {
    "one expansion": {},
    "a long expansion": {"BRANCH_QUICK_WORK": 0, "BRANCH_TIGHTNESS": math.inf},
    "tiny blocks": {"EXPANSION_BLOCK_ENTRIES": 60, "EXPANSION_SAMPLE": 2, "WORD_BITS": 8},
    "pseudo-costs": SPLITTING | {"BRANCH_TIGHTNESS": -1, "EXPANSION_SURROGATE_BITS": 3},
    "splits in order": SPLITTING | {"BRANCH_TIGHTNESS": math.inf, "BRANCH_PROPAGATION_ROUNDS": 1},
    "restarts": SPLITTING | {"BRANCH_RESTART_SHARE": 1, "BRANCH_PIVOTS_PER_TURN": 1, "BRANCH_MOST_TURNS": 3},
    "no tables": {"EXPANSION_MOST_COSTS": 30, "EXPANSION_MOST_VALUES": 3},
}


def tune(monkeypatch, settings):
    for name, value in settings.items():
        monkeypatch.setattr(tuning, name, value)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("scale", [1, 2**52])
def test_every_way_finds_the_same_points(way, scale, monkeypatch):
    tune(monkeypatch, WAYS[way])
    for seed in range(6):
        part, points = dense_program(f"{way}{seed}", scale)
        assert listed(part) == points


@pytest.mark.parametrize("nonsense", [math.nan, math.inf, 1e300, -1e-300, 3.7])
def test_wrong_multipliers_lose_no_solution(nonsense, monkeypatch):
    tune(monkeypatch, SPLITTING)
    chance = random.Random(0)

    def garbled(solver):
        return [chance.choice([own, -own, nonsense]) for own in solver.duals()[0]]

    monkeypatch.setattr(Solver, "row_duals", garbled)
    part, points = dense_program(3)
    assert listed(part) == points


def test_an_estimate_that_is_far_too_low_loses_no_solution(monkeypatch):
    tune(monkeypatch, {"BRANCH_QUICK_WORK": 100, "BRANCH_LONG_WORK": 100, "BRANCH_BOX_WORK": 100})
    monkeypatch.setattr(Expansion, "estimate", lambda self, most_work: Estimate(0, 0))
    part, points = dense_program(3)
    assert listed(part) == points


@pytest.mark.parametrize("sides", [(1, 1, 1), (1, -1, 1), (-1, -1, -1)])
def test_the_relaxation_refutes_what_no_single_row_does(sides):
    # Each triple has at least 2 of its 3, and all together at most 5.
    bounds = [((0, 1, 2), 2, None), ((3, 4, 5), 2, None), ((6, 7, 8), 2, None), (range(9), None, 5)]
    given = [
        Row.of(dict.fromkeys(own, sign), *((low, high) if sign > 0 else (high and -high, low and -low)))
        for (own, low, high), sign in zip(bounds, [*sides, sides[0]], strict=True)
    ]
    rows = Rows.of(Part([2] * 9, given))
    assert rows.propagated(rows.whole_box) is not None
    # Without an objective the proof is a ray, and with one it is the duals.
    assert Relaxation(rows).advice(rows.whole_box).surrogate.slack(rows.whole_box) < 0
    assert Relaxation(rows).choose_objective()[0].slack(rows.whole_box) < 0


def test_free_variables_multiply_past_64_bits():
    # If x0 is 1, the others are free; otherwise they are all 0.
    part = Part([2] + [1000] * 9, [Row((0, v), (-999, 1), None, 0) for v in range(1, 10)])
    assert sum(block.amount() for block in method.solutions(part)) == 1000**9 + 1


def test_the_cheapest_assignments_of_a_program_too_wide_for_the_frontier():
    # By the rearrangement inequality, the best assignments give the 3 heavy jobs the 3 cheapest places.
    source = """polytope A { var x[1..30, 1..30] binary
      forall i in 1..30: { sum(j in 1..30) x[i, j] == 1; sum(j in 1..30) x[j, i] == 1 }
      sum(i, j in 1..30) min(i, 28) * (31 - j) * x[i, j] <=
        sum(i in 1..30) min(i, 28) * (31 - i) }; points(A)"""
    assert reducer.count(reducer.parse(source), counter="branch") == math.factorial(3)


def test_sums_past_64_bits_are_refused():
    with pytest.raises(RouteError, match=r"past 2\^60"):
        method.predict.predict(Job(Part([2, 2], [Row((0, 1), (2**60, 1), 1, 5)]), named=True))


def test_it_gives_up_where_nothing_prunes_unless_it_is_named(monkeypatch):
    tune(monkeypatch, WAYS["splits in order"] | {"BRANCH_LOOSE_TERMS": 1, "BRANCH_RESTART_SHARE": 0})
    part, points = dense_program(3)
    with pytest.raises(BudgetError, match="prune too little"):
        list(method.solutions(part, 10**6))
    with pytest.raises(BudgetError, match="not a short one"):
        list(method.quick_solutions(part))
    assert listed(part) == points
