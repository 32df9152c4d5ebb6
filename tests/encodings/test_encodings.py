import math
import tracemalloc
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import all_models, zero_one_points

import reducer
from reducer.problems import Points, Polytope, Row

ENCODINGS = ["auto", "pairwise", "unary", "bdd", "adder"]


@st.composite
def systems(draw):
    count, rows = draw(st.integers(0, 8)), []
    for _ in range(draw(st.integers(0, 3))):
        size = draw(st.sampled_from([1, 1, 4, 30, 2**70]))
        coefficients = draw(st.lists(st.integers(-size, size), min_size=count, max_size=count))
        near = sum(c for c in coefficients if draw(st.booleans()))
        lower = draw(st.sampled_from([None, near, near - 1, near - size, near + Fraction(1, 2)]))
        rows.append((coefficients, lower, draw(st.sampled_from([None, near, near + 1, near + size]))))
    return count, rows


def points(count, rows):
    made = [Row.of(dict(enumerate(coefficients)), lower, upper) for coefficients, lower, upper in rows]
    return Points(Polytope([f"x{i}" for i in range(count)], made))


@pytest.mark.parametrize("encoding", ENCODINGS)
@given(system=systems())
def test_each_point_has_exactly_one_model(encoding, system):
    models = all_models(reducer.compile(points(*system), encoding=encoding).to_pysat())
    assert sorted(model[: system[0]] for model in models) == zero_one_points(*system)


@given(system=systems())
def test_the_frontier_counts_the_points(system):
    assert reducer.count(points(*system), counter="frontier") == len(zero_one_points(*system))


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_cardinality_range(encoding):
    for count in range(1, 9):
        for low in range(count + 1):
            for high in range(low, count + 1):
                cnf = reducer.compile(points(count, [([1] * count, low, high)]), encoding=encoding).to_pysat()
                assert len(all_models(cnf)) == sum(math.comb(count, k) for k in range(low, high + 1))


def test_a_count_past_64_bits():
    problem = points(80, [([1] * 80, None, 78)])
    assert reducer.count(problem, encoding="unary") == reducer.count(problem) == 2**80 - 81


def test_auto_never_blows_up():
    weights = [pow(7, i, 2**61 - 1) for i in range(30, 130)]
    assert (
        reducer.compile(points(100, [(weights, None, sum(weights) // 2)])).target.size()["clauses"] < 100_000
    )
    assert reducer.compile(points(5000, [([1] * 5000, 2500, 2500)])).target.size()["clauses"] < 100_000


@pytest.mark.parametrize("encoding", ["pairwise", "unary", "bdd"])
def test_a_chosen_encoding_that_would_blow_up_is_refused(encoding):
    weights = [pow(7, i, 2**61 - 1) for i in range(30, 130)]
    with pytest.raises(reducer.LimitError, match="another `encoding`"), reducer.size_limit(10**6):
        reducer.compile(points(100, [(weights, None, sum(weights) // 2)]), encoding=encoding)


def test_short_rows_get_counters_only_where_that_narrows_the_cuts():
    for source, tilings, counters in [("aztec_diamond(8)", 2**36, True), ("grid(8, 8)", 12988816, False)]:
        problem = reducer.parse(f"perfect_matchings({source})")
        formula = reducer.compile(problem).target
        assert (formula.dimension > problem.dimension, reducer.count(formula)) == (counters, tilings)


def test_pairwise_has_the_pigeonhole_formulas_size():
    problem = reducer.parse("perfect_matchings(complete_bipartite(20, 20))")
    size = reducer.compile(problem, encoding="pairwise").target.size()
    assert size == {"variables": 400, "clauses": 40 * (1 + math.comb(20, 2))}


@pytest.mark.parametrize(
    ("length", "rows", "counters"), [(6, 12, False), (6, 3, True), (16, 17, False), (17, 18, True)]
)
def test_overlapping_rows_get_no_counters_while_they_are_short(length, rows, counters):
    n = max(rows, length + 1)
    windows = [[int((v - start) % n < length) for v in range(n)] for start in range(rows)]
    formula = reducer.compile(points(n, [(window, 2, None) for window in windows]), encoding="auto").target
    masks = [sum(bit << v for v, bit in enumerate(window)) for window in windows]
    covers = sum(all((x & mask).bit_count() >= 2 for mask in masks) for x in range(2**n))
    assert (formula.dimension > n, reducer.count(formula)) == (counters, covers)


def test_a_large_formula_is_written_without_being_held(tmp_path):
    problem = reducer.parse("perfect_matchings(complete_bipartite(100, 100))")
    reducer.compile(points(1, []))
    tracemalloc.start()
    reducer.compile(problem, encoding="pairwise").write(path := tmp_path / "a.cnf")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    clauses = 200 * (1 + math.comb(100, 2))
    assert path.read_bytes().count(b" 0\n") == clauses
    assert peak < 3 * 4 * clauses / 2
