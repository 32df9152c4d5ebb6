"""`list_solutions`, against each problem's definition and against closed forms."""

import random
from fractions import Fraction
from itertools import islice, product

import pytest

import reducer
from reducer.counters.external import lrs
from reducer.limits import seconds_left
from reducer.reductions.routing import nodes
from reducer.verification.instances import instances


def listed(source, **options):
    return list(reducer.list_solutions(reducer.parse(source), **options))


@pytest.mark.parametrize("node", sorted(nodes()))
def test_every_kind_of_problem_lists_the_solutions_of_its_definition(node, small_thresholds):
    problems = instances(nodes()[node], 4, 0)
    for problem in random.Random(0).sample(problems, min(len(problems), 6)):
        try:
            wanted = sorted(problem.solutions(20_000))
        except reducer.LimitError:
            continue
        assert sorted(reducer.list_solutions(problem)) == wanted


def test_a_wide_problem_is_listed_by_all_ways_side_by_side(monkeypatch, small_thresholds):
    monkeypatch.setattr("reducer.counters.tuning.WALK_TRIAL_TERMS", 0)
    for source in ["matchings(grid(3, 3))", "spanning_trees(complete(4))", "paths(grid(3, 3), 1, 9)"]:
        problem = reducer.parse(source)
        assert sorted(reducer.list_solutions(problem)) == sorted(problem.solutions())


def test_values_past_64_bits_stay_exact():
    found = listed("model M { var x in 2^70..2^70+2; var y in -2^63..1-2^63; x != 2^70 + 1 }; solutions(M)")
    assert sorted(found) == list(product([2**70, 2**70 + 2], [-(2**63), 1 - 2**63]))


@pytest.mark.parametrize("top", ["10^17", "10^30"])
def test_a_vast_range_is_never_spelled_out(top):
    found = listed(f"polytope P {{ var x, y in [0, {top}] }}; integer_points(P)", limit=50)
    assert len(set(found)) == 50


def test_a_product_has_each_choice_of_its_factors_vertices(monkeypatch, small_thresholds):
    monkeypatch.setattr("reducer.counters.external.lrs.program", lambda: None)
    body = "var x[1..6] in [0, 1/2]; var y[1..4] in [0, 9]; sum(i in 1..4) y[i] <= 1/3"
    corners = [tuple(Fraction(i == j, 3) for j in range(4)) for i in range(5)]
    wanted = [(*x, *y) for x in product([0, Fraction(1, 2)], repeat=6) for y in corners]
    assert sorted(listed(f"polytope P {{ {body} }}; vertices(P)")) == sorted(wanted)


def test_fractional_vertices_are_projected():
    triangle = reducer.parse(
        "polytope P { var x, y, z in [0, 1]; x+y <= 1; y+z <= 1; x+z <= 1 }; vertices(P)"
    )
    found = reducer.list_solutions(reducer.Weighted(triangle, shown=["x"]))
    assert sorted(x for x, _, _ in found) == [0, Fraction(1, 2), 1]


@pytest.mark.skipif(not lrs.program(), reason="lrs is not installed")
def test_the_stream_of_lrs_repeats_no_vertex_when_it_restarts():
    rows = "9300710*x + 3614841*y + 1535173*z <= 4816908; 9923318*x + 415462*y + 488155*z <= 3608978"
    problem = reducer.parse(f"polytope P {{ var x, y, z in [0, 1/2]; {rows} }}; vertices(P)")
    found = [vertex for some in lrs.vertex_stream(problem.polytope) for vertex in some]
    assert sorted(found) == sorted(problem.solutions())


def test_the_first_solutions_of_a_problem_too_wide_to_count():
    problem = reducer.parse("independent_sets(gnp(300, 0.1, 1))")
    found = list(islice(reducer.list_solutions(problem), 20))
    assert len(set(found)) == 20 and all(map(problem.is_solution, found))


def test_a_time_out_ends_the_generator_with_an_error_and_binds_nothing_else():
    solutions = reducer.list_solutions(reducer.parse("matchings(path(200))"), timeout=0.5)
    with pytest.raises(reducer.LimitError):
        for _ in solutions:
            assert seconds_left() is None


def test_only_a_whole_list_is_held_to_expect():
    assert len(listed("count matchings(path(3)); expect 4", limit=2)) == 2
    with pytest.raises(reducer.CheckError):
        listed("count matchings(path(3)); expect 4")
