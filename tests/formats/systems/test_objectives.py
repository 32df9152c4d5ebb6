"""Objectives are read exactly, or kept with the cause why they are not. Neither changes the problem."""

import re
from fractions import Fraction

import pytest

import reducer
from reducer.problems.objectives import UnreadObjective


def lp(objective, rows="x + y <= 1"):
    return "a.lp", f"{objective} / st / {rows} / bin / x y / end"


def mps(head="", rows="", x="", side="", tail=""):
    columns = f" x o 2 c 1 /  y o -0.5 c 1 / {x}"
    bounds = "BOUNDS /  BV b x /  BV b y"
    return "a.mps", (
        f"{head} / ROWS /  L c /  N o / {rows} / COLUMNS / {columns} / RHS /  r c 1 {side} / {bounds} / "
        f"{tail} / ENDATA"
    )


def loaded(file, save):
    name, text = file
    return reducer.load(save(name, text.replace(" / ", "\n")))


HALF = Fraction(1, 2)
COSTS = {"x": 2, "y": -HALF}


@pytest.mark.parametrize(
    ("file", "is_maximised", "costs", "constant"),
    [
        (lp("Minimize"), False, {}, 0),
        (lp("MAXIMUM cost : 2x - 0.5 y"), True, COSTS, 0),
        (lp("max / obj: 3 - - x + 2*y / - 2.5 y + x - 1e-30"), True, COSTS, 3 - Fraction(1, 10**30)),
        (lp("min / 7"), False, {}, 7),
        (lp("min / - x + 0 y"), False, {"x": -1}, 0),
        (lp(f"min / {10**40 + 1} x + 1e40 y"), False, {"x": 10**40 + 1, "y": 10**40}, 0),
        (lp("min / 0 Rgr + 3 y + 6 x", "r: x + y + Rgr = 1"), False, {"x": 6, "y": 3}, 0),
        (mps(), False, COSTS, 0),
        (mps(side="o 2.5"), False, COSTS, -5 * HALF),
        (mps("NAME a / OBJSENSE /     MAX"), True, COSTS, 0),
        (mps("NAME / OBJSENSE MAXIMIZE"), True, COSTS, 0),
        (mps("OBJSENCE /  * a remark /  min"), False, COSTS, 0),
        (mps("OBJSENSE /  -1"), True, COSTS, 0),
        (mps("*SENSE:Maximize / NAME a"), True, COSTS, 0),
        (mps(rows=" N p", x=" y p 3"), False, COSTS, 0),
        (mps("OBJSENSE MAX / OBJNAME /  p", " N p", " y p 3", "p -1"), True, {"y": 3}, 1),
        (mps("NAME a / OBJNAME p", " N p", " y p 3", "o -1"), False, {"y": 3}, 0),
        (mps(tail="QUADOBJ"), False, COSTS, 0),
    ],
)
def test_an_objective_is_read_exactly(file, is_maximised, costs, constant, save):
    problem = loaded(file, save)
    objective = problem.objective
    assert {problem.names[v]: objective.unit * c for v, c in objective.terms.items()} == costs
    assert (objective.is_maximised, objective.constant) == (is_maximised, constant)
    assert reducer.count(problem) == 3


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (lp("min / x + [ 2 x * y ] / 2"), "a.lp:2: .*only a linear"),
        (lp("min / x y"), "with its sign"),
        (lp("min / x +"), "with its sign"),
        (lp("min / x + inf"), "with its sign"),
        (lp("min / 1e999999999 x"), "digits|exponent"),
        (lp("min / a: x / b: y"), "a.lp:3: .*several"),
        (lp("max multi-objectives / a: Priority=1 Weight=-1 / x"), "a.lp:1: .*several"),
        (lp("min / Rgr", "r: x + y + Rgr = 1"), "slack"),
        (mps(tail="QUADOBJ /  x y 1"), "quadratic"),
        (mps(tail="QMATRIX /  x y 1"), "quadratic"),
        (mps(rows=" N p 2 1 0 0"), "several"),
        (mps("OBJNAME c"), "type N"),
        (mps("OBJNAME /  o /  p", " N p"), "several"),
        (mps("OBJSENSE best"), "MIN or MAX"),
        (mps("*SENSE:Maximize / OBJSENSE MIN"), "both"),
        (mps(side="o inf"), "infinite"),
    ],
)
def test_a_fault_in_an_objective_does_not_stop_a_plain_count(file, cause, save):
    problem = loaded(file, save)
    assert isinstance(problem.objective, UnreadObjective)
    assert re.search(cause, problem.objective.cause)
    assert reducer.count(problem) == 3


def test_the_objective_is_no_part_of_the_fingerprint(save):
    assert loaded(lp("min / x + y"), save).fingerprint == loaded(lp("max / 3 x - y + 1"), save).fingerprint


def test_an_objective_keeps_no_proof_from_applying(save):
    names = [f"x{number}" for number in range(70)]
    total = " + ".join(names)
    problem = loaded(("a.lp", f"max / {total} / st / {total} <= 35 / bin / {' '.join(names)} / end"), save)
    assert reducer.verify(problem).outcome == "pass"
