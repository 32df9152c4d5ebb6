import random
from itertools import product

import pytest

import reducer
from reducer.errors import CheckError, InputError
from reducer.polyhedra import tuning
from reducer.polyhedra.lattices.bases import reduced
from reducer.polyhedra.lattices.branching import refutation
from reducer.problems import Row
from reducer.verification.integers import require_refuted
from reducer.verification.multipliers import IntegerFacts

# Aardal and Lenstra's kind of knapsack: 10^6 * 1000001 - 10^6 - 1000001 is the Frobenius number of the first
# two coins, and the other two are sums of those.
COINS = "var x[1..4] >= 0; 10^6*x[1] + 1000001*x[2] + 3000001*x[3] + 5000003*x[4] == {}"
FROBENIUS = 10**6 * 1000001 - 10**6 - 1000001


def points(body):
    return reducer.parse(f"polytope P {{ {body} }}; count integer_points(P)")


@pytest.mark.parametrize(
    "body",
    [
        "var a, b, c >= 0; a == 2*b; a == 2*c + 1",
        "var x, y; 1 <= 3*x - 3*y <= 2",
        "var x >= 0; var y in [1/3, 2/3]",
        # A prism over a triangle without an integer point, along (1, 1, 1).
        "var x, y, z; 1 <= 5*x - 3*y - 2*z; 3*x + 4*y - 7*z <= 3; 1 <= 7*y - x - 6*z",
        "var x[1..30] >= 0; var y, z; sum(x) == 6*y + 1; sum(x) == 10*z + 4",
        "var x[1..5] binary; var t >= 0; forall i in 1..5: x[i] + x[i % 5 + 1] == 1; t >= sum(x)",
        COINS.format(FROBENIUS) + "; var t; t >= x[1]",
    ],
    ids=["parity", "strip", "range", "prism", "congruences", "odd cycle", "Frobenius"],
)
def test_an_unbounded_polyhedron_without_integer_points_counts_0(body):
    problem = points(body)
    assert reducer.count(problem) == 0
    assert reducer.count_by_size(problem) == {}
    require_refuted(IntegerFacts(problem.polytope.rows), refutation(problem.dimension, problem.polytope.rows))


def test_that_is_verified_and_compiled():
    problem = points("var a, b, c >= 0; a == 2*b; a == 2*c + 1")
    assert reducer.verify(problem)
    assert reducer.count(reducer.compile(problem).target) == 0


@pytest.mark.parametrize(
    "body",
    [
        "var x >= 0",
        "var a, b, c >= 0; a == 2*b; a == 3*c + 1",
        # A narrow cone, whose first integer point is far from its apex.
        "var x, y; 10^20*y >= (10^20 - 3)*x + 1; 10^20*y <= (10^20 - 1)*x - 1",
        COINS.format(FROBENIUS + 1) + "; var t; 2*t >= x[1] + 1",
    ],
    ids=range(4),
)
def test_one_with_a_point_is_refused_as_infinite(body):
    with pytest.raises(InputError, match=r"is unbounded from \w+, and the rows have infinitely many"):
        reducer.count(points(body))


def test_a_search_that_gives_up_claims_neither(monkeypatch):
    monkeypatch.setattr(tuning, "EXACT_STEPS", 5)
    with pytest.raises(InputError, match="either no integer point or infinitely many"):
        reducer.count(points("var a, b, c >= 0; a == 2*b; a == 2*c + 1"))


def sheared_prism(draw):
    """Return rows in five variables, and whether they have an integer point, as a small polytope does."""
    base = [Row((variable,), (1,), -2, 2) for variable in range(3)]
    for _ in range(2):
        lower = draw.randint(-6, 6)
        base.append(Row.of({v: draw.randint(-7, 7) for v in range(3)}, lower, lower + draw.randint(0, 2)))
    has_point = any(all(row.holds(point) for row in base) for point in product(range(-2, 3), repeat=3))
    matrix = [[row.terms().get(v, 0) for v in range(5)] for row in base] + [[1, -2, 0, 3, 0]]
    for _ in range(8):
        (a, b), times = draw.sample(range(5), 2), draw.randint(-3, 3)
        for line in matrix:
            line[a] += times * line[b]
    bounds = [*(row.bounds for row in base), (1, None)]
    return [Row.of(dict(enumerate(line)), *own) for line, own in zip(matrix, bounds, strict=True)], has_point


def test_random_prisms_are_decided_as_their_bases_are():
    draw, answers = random.Random(1), []
    for _ in range(60):
        rows, has_point = sheared_prism(draw)
        proof = refutation(5, rows)
        assert (proof is None) == has_point
        if proof:
            require_refuted(IntegerFacts(rows), proof)
        answers.append(proof and bool(proof.cases))
    assert set(answers) == {None, False, True}


def test_a_proof_holds_only_for_its_rows_and_with_all_its_cases():
    rows = points("var x, y; 1 <= 5*x - 3*y; 3*x + 4*y <= 6; 1 <= 7*y - x").polytope.rows
    proof = refutation(2, rows)
    with pytest.raises(CheckError, match="not known to hold"):
        require_refuted(IntegerFacts(rows[:-1]), proof)
    with pytest.raises(CheckError, match="leaves a case out"):
        require_refuted(IntegerFacts(rows), proof._replace(cases={}))
    with pytest.raises(CheckError, match="another form"):
        require_refuted(IntegerFacts(rows), proof._replace(form={0: 2, 1: 9}))


def test_basis_reduction_finds_the_unit_vectors_again():
    basis = [[1, 10**9, 5], [10**9, 10**18 + 1, 5 * 10**9 + 7], [3, 3 * 10**9 + 2, 30]]
    short = reduced(basis, lambda steps: None)
    assert sorted(sorted(map(abs, vector)) for vector in short) == [[0, 0, 1]] * 3
