"""Systems in which a few prefixes, which a beam does not keep, carry most of the count.

Each has 0/1 variables x and some equations on them that few x meet. A switch that needs the equations sets
further variables free, so the count is a closed form in the number of those x.
"""

import json
import math
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from support import run, zero_one_points

import reducer
from reducer.counters.estimators import beam, blind_spots, tuning
from reducer.counters.estimators.intervals import Interval
from reducer.counters.estimators.refuting import is_refuted
from reducer.counters.estimators.repeats import Verdict
from reducer.operations.counting import tally
from reducer.operations.request import Request
from reducer.problems import LinearProblem, Row
from reducer.randomness import Random
from reducer.reductions import route

N = 18
draw = random.Random(4)
A = np.array([[draw.randint(1, 90) for _ in range(N)] for _ in range(3)])
B = A @ [draw.randrange(2) for _ in range(N)]


def meeting(b, compare=np.equal):
    """How many x have A x = b, or another relation, by brute force."""
    sums = np.zeros((1, 3), dtype=int)
    for column in A.T:
        sums = np.vstack([sums, sums + column])
    return int(compare(sums, b).all(axis=1).sum())


MEETING = meeting(B)

X, Z, Y = f"var x[1..{N}] binary", "var z binary", "var y[1..24] binary"
FREED = "forall j in 1..24: y[j] <= z"
HEAVY = 2**N, MEETING * 2**24


def source(*lines, above="z", below="z", b=B):
    """`above` and `below` switch on the two halves of the equations."""
    total = f"sum(j in 1..{N}) A[i, j]*x[j]"
    return "\n".join(
        [
            f"param A = {A.tolist()}\nparam b = {b.tolist()}\nparam top = {A.sum(axis=1).tolist()}",
            "polytope P {",
            *lines,
            f"forall i in 1..3: {total} >= b[i]*{above}",
            f"forall i in 1..3: {total} + (top[i] - b[i])*{below} <= top[i]",
            "}\ncount integer_points(P)",
        ]
    )


# Each has its source, the count of its usual solutions, and the count of those behind the rare prefixes.
SIBLINGS = {
    "the rare part first": (source(X, Z, Y, FREED), *HEAVY),
    "the rare part last": (source(Y, Z, X, FREED), *HEAVY),
    "the switch first": (source(Z, X, Y, FREED), *HEAVY),
    "the rare part in the middle": (
        source("var u[1..12] binary", X, Z, "var v[1..12] binary", "forall j in 1..12: u[j] + v[j] <= 2*z"),
        *HEAVY,
    ),
    "a switch that is on at 0": (
        source(X, Z, Y, "forall j in 1..24: y[j] + z <= 1", above="(1 - z)", below="(1 - z)"),
        *HEAVY,
    ),
    "one row with a large weight": (
        source(X, Z, "var y[1..28] binary", "sum(j in 1..28) y[j] <= 1 + 27*z"),
        2**N * 29,
        MEETING * 2**28,
    ),
    "integers that weigh the rare prefixes": (
        source(X, Z, "var w[1..4] in 0..63", "forall j in 1..4: w[j] <= 63*z"),
        *HEAVY,
    ),
    # A binary tree with d levels has t(d) = 1 + t(d - 1)^2 subtrees at its root: 2, 5, 26, 677, 458330, ...
    "a tree of implications, with no strong switch": (
        source(X, Z, "var y[1..63] binary", "y[1] <= z", "forall j in 2..63: y[j] <= y[j // 2]"),
        2**N,
        MEETING * (1 + 458330**2),
    ),
    "switches that are rare only together": (
        source(
            *(X, Z, "var v binary", "var y[1..30] binary"),
            *(f"sum(j in 1..30) y[j] <= 1 + 29*{switch}" for switch in "zv"),
            below="v",
        ),
        31 * (2**N + meeting(B, np.greater_equal) + meeting(B, np.less_equal)),
        MEETING * 2**30,
    ),
    "among other rare values": (
        source(
            *(X, Z, Y, "var d[1..4] binary", "var e[1..4, 1..10] binary", FREED),
            "forall i in 1..4, j in 1..10: d[i] + e[i, j] <= 1",
        ),
        *(count * (2**10 + 1) ** 4 for count in HEAVY),
    ),
}


@pytest.fixture(autouse=True)
def narrow_beam(monkeypatch):
    for name, value in {
        "NARROWEST_BEAM": 32,
        "BEAM_LEVELS": 3,
        "BEAM_EXACT_BYTES": 1,
        "MOST_ROUNDS": 10,
        "SOLVER_NODES": 1,
    }.items():
        monkeypatch.setattr(tuning, name, value)


def estimated(problem, seed=1, epsilon=0.2):
    problem = reducer.parse(problem) if isinstance(problem, str) else problem
    return tally(problem, Request(counter="beam", approx=True, epsilon=epsilon, delta=0.05, seed=seed))


def holds(found, true):
    low, high = map(int, found.details["interval"])
    return low <= true <= high


def test_runs_that_agree_on_far_too_little_give_no_estimate(monkeypatch):
    with pytest.raises(reducer.CounterError, match="the runs miss the solutions with z = 1") as caught:
        estimated(source(X, Z, Y, FREED))
    assert caught.value.status == 3
    # No other sign shows it.
    monkeypatch.setattr(blind_spots._Search, "heaviest", lambda self: None)
    assert holds(estimated(source(X, Z, Y, FREED)), 2**N)


@pytest.mark.parametrize("name", SIBLINGS)
def test_the_search_finds_what_runs_without_the_rare_prefixes_lack(name):
    text, usual, rare = SIBLINGS[name]
    problem = route(reducer.parse(text), [LinearProblem]).target
    verdict = Verdict(0, Interval(math.log(usual), 0.01, 8), 0)
    found = blind_spots.overlooked(
        beam.beam_for(problem, 1 << 30), problem.names, 1 << 30, verdict, Random(1)
    )
    assert found.share > rare / usual / 4 > 2


@pytest.mark.long
@pytest.mark.parametrize("name", SIBLINGS)
def test_no_seed_gives_a_wrong_estimate(name):
    text, usual, rare = SIBLINGS[name]
    true = usual + rare
    for seed in range(1, 6):
        try:
            assert true / 1.5 < estimated(text, seed).count < true * 1.5
        except reducer.CounterError as error:
            assert "gives no estimate" in error.cause


def test_a_case_that_can_neither_be_counted_nor_ruled_out_is_refused(monkeypatch):
    monkeypatch.setattr(tuning, "DEAD_CASE_BYTES", 1 << 12)
    monkeypatch.setattr(tuning, "PROBE_LEVELS", 1)
    with pytest.raises(reducer.CounterError, match="no run finds a solution with z = 1, and none can be"):
        estimated(source(X, Z, Y, FREED))


@pytest.mark.long
def test_a_rare_case_that_carries_little_or_nothing_is_no_cause_to_refuse():
    assert holds(estimated(source(X, Z, "var y binary", "y <= z")), 2**N + 2 * MEETING)
    assert not meeting(B + 1)
    assert holds(estimated(source(X, Z, Y, FREED, b=B + 1)), 2**N)


def test_a_few_percent_that_the_runs_miss_widen_the_interval():
    rows = ("var y[1..14] binary", "forall j in 1..14: y[j] <= z")
    assert holds(estimated(source(X, Z, *rows), epsilon=0.8), 2**N + MEETING * 2**14)


def test_edges_that_parity_rules_out_are_no_cause_to_refuse(monkeypatch):
    """Five copies of K(8) in a row. Each has an even order, so no bridge is in a perfect matching."""
    monkeypatch.setattr(tuning, "DEAD_CASE_BYTES", 1)
    graph = nx.disjoint_union_all([nx.complete_graph(8)] * 5)
    graph.add_edges_from((8 * copy + 7, 8 * copy + 8) for copy in range(4))
    assert holds(estimated(reducer.PerfectMatchings(graph)), (7 * 5 * 3) ** 5)


def test_values_that_one_scout_misses_by_chance_are_no_cause_to_refuse():
    for seed in range(2):
        assert holds(estimated("perfect_matchings(complete_bipartite(12, 12))", seed), math.factorial(12))


def test_a_scout_that_keeps_all_states_draws_solutions_uniformly(monkeypatch):
    monkeypatch.setattr(tuning, "SCOUTED_SOLUTIONS", 6000)
    dense = [([1, 2, 0, 3, 1], 2, 5), ([1, 0, 1, 0, 0], None, 1)]
    rows = [Row.of(dict(enumerate(row)), lower, upper) for row, lower, upper in dense]
    points = set(map(tuple, zero_one_points(5, dense)))
    seen = Counter(map(tuple, beam.beam_on(5, rows, 1 << 30).scout(100, Random(1)).solutions.T.tolist()))
    assert seen.keys() == points
    assert list(seen.values()) == pytest.approx([6000 / len(points)] * len(points), rel=0.2)


def test_the_solver_refutes_only_what_has_no_point():
    assert is_refuted(3, [Row((0, 1, 2), (2, 2, 2), 3, 3)])
    assert not is_refuted(3, [Row((0, 1, 2), (2, 2, 1), 3, 3)])
    assert not is_refuted(2, [Row((0, 1), (10**400, 1 - 10**400), 1, 1)])


def test_weights_are_not_estimated():
    with pytest.raises(reducer.InputError, match="weights and a projection"):
        estimated(source(X, Z, "weight z = 2^24"))


def test_every_output_says_that_only_the_lower_end_is_safe(caplog):
    expression, warning = "independent_sets(hypercube(6))", "only the lower end is safe"
    arguments = ("count", "-e", expression, "--approx", "--counter", "beam", "--jobs", 1)
    assert warning in run(*arguments).stderr
    report = json.loads(run(*arguments, "--json").stdout)
    assert report["safe_end"] == "lower" and warning in report["guarantee"]
    reducer.estimate(reducer.parse("independent_sets(grid(6, 6))"), counter="beam")
    assert warning in caplog.text
