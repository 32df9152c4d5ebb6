import math
import random
import subprocess
import sys

import pytest

import reducer
from reducer.polyhedra import tuning
from reducer.polyhedra.linear import highs
from reducer.polyhedra.linear.domains import integer_domains
from reducer.problems import Polytope, Row, Vertices
from reducer.problems.linear import bound_rows


def polytope(body):
    return reducer.parse(f"polytope P {{ {body} }}; count integer_points(P)").polytope


@pytest.fixture
def programs(monkeypatch):
    """The objectives that HiGHS is asked about."""
    asked, maximise = [], highs.Solver.maximise
    monkeypatch.setattr(
        highs.Solver, "maximise", lambda self, costs: asked.append(costs) or maximise(self, costs)
    )
    return asked


def test_a_chain_needs_no_linear_program(programs):
    chain = polytope("var x[1..300] in 0..100; forall i in 2..300: x[i-1] + 2*x[i] <= 200")
    assert integer_domains(chain) == [(0, 100)] * 300
    assert not programs


def test_a_few_points_settle_a_chain_that_holds_no_corner_of_its_box(programs):
    chain = polytope("var x[1..300] in 0..100; forall i in 2..300: 50 <= x[i-1] + x[i] <= 150")
    assert integer_domains(chain) == [(0, 100)] * 300
    assert len(programs) < 50


@pytest.mark.parametrize("seed", range(40))
def test_wide_domains_are_the_box_around_the_vertices(seed, monkeypatch):
    monkeypatch.setattr(tuning, "BOUNDS_WORTH_A_SEARCH", 1 + seed % 2)
    monkeypatch.setattr(tuning, "WIDE_RANGE", 0)
    chance = random.Random(seed)
    rows = [
        Row.of({v: chance.randint(-3, 3) for v in range(3)}, None, chance.randint(-100, 900))
        for _ in range(3)
    ]
    shape = Polytope(["a", "b", "c"], rows + bound_rows([(0, 500)] * 3))
    columns = list(zip(*Vertices(shape).solutions(), strict=True))
    box = [(math.ceil(min(column)), math.floor(max(column))) for column in columns]
    assert integer_domains(shape) == (box if box and all(a <= b for a, b in box) else None)


DIAMOND = "var x, y; -3 <= x + y <= 3; -3 <= x - y <= 3"


def test_a_failed_program_does_not_show_that_a_variable_is_unbounded(monkeypatch):
    monkeypatch.setattr(highs.Solver, "_run", lambda self: False)
    assert integer_domains(polytope(DIAMOND)) == [(-3, 3)] * 2
    assert integer_domains(polytope("var x, y; x + y <= 3; x - y <= 3; 3*x + y >= 20; 3*x - y >= 20")) is None
    with pytest.raises(reducer.InputError, match="x is unbounded from below"):
        integer_domains(polytope("var x, y; -3 <= x + y <= 3"))
    monkeypatch.setattr("reducer.polyhedra.tuning.EXACT_STEPS", 0)
    with pytest.raises(reducer.LimitError, match="neither a bound on x"):
        integer_domains(polytope(DIAMOND))


def test_a_program_that_highs_refuses_is_never_solved():
    solver = highs.Solver([(0, 1)], [(1e30, math.inf)], [{0: 1.0}])
    assert solver.maximise({0: 1.0}) is highs.Outcome.FAILED


def test_a_ray_shows_that_a_variable_is_unbounded():
    with pytest.raises(reducer.InputError, match="x is unbounded from below"):
        integer_domains(polytope("var x, y; -3 <= x + y <= 3"))


CALLER = f"""
import sys, highspy, reducer

def own():
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 2)
    solver.maximize(solver.addVariable(0, 1))
    return solver.getModelStatus().name

def ours():
    return reducer.compile(reducer.parse("polytope P {{ {DIAMOND} }}; count integer_points(P)"), to="system")

print(ours().target.domains, own(), ours().target.domains, own())
"""


def test_highs_is_shared_with_a_caller_who_gives_it_more_threads():
    output = subprocess.run([sys.executable, "-c", CALLER], capture_output=True, text=True, check=True).stdout
    assert output.strip() == " ".join(["[(-3, 3), (-3, 3)] kOptimal"] * 2)
