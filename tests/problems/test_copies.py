"""Problems can be copied, and sent to another process."""

import copy
import os
import pickle
import subprocess
import sys

import networkx as nx
import pytest
from support import ROOT

import reducer
from reducer.constraints.comparisons import Comparison
from reducer.constraints.extremes import Absolute
from reducer.problems.expressions import Constant, Variable
from reducer.problems.model import Constraint, Model, Objective
from reducer.problems.value_sets import ValueSet

WAYS = [copy.copy, copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]
FIXTURES = ROOT / "tests/fixtures"


def deep_model(depth=1500):
    """|x| <= 2 for x from -5 to 5, with one such constraint at every depth."""
    term, constraints = Variable(0), []
    for line in range(1, depth + 1):
        term = Absolute(term)
        constraints.append(Constraint(Comparison(term, "<=", Constant(2)), "deep", line))
    model = Model(["x"], [ValueSet.between(-5, 5)], constraints[::-1])
    model.objective = Objective(term, is_maximised=True)
    return model


@pytest.mark.parametrize("way", WAYS)
def test_a_deep_model_is_copied_with_the_same_expressions(way):
    model = deep_model()
    assert list(model.solutions()) == [(-2,), (-1,), (0,), (1,), (2,)]
    other = way(model)
    assert other is not model and (other.constraints, other.objective) == (model.constraints, model.objective)
    assert list(other.solutions()) == [(-2,), (-1,), (0,), (1,), (2,)]
    assert way(model.objective.term) is model.objective.term


def test_a_pickle_holds_each_shared_subterm_once():
    model = deep_model()
    assert model.is_solution((1,))
    assert len(pickle.dumps(model)) < 100 * len(model.nodes)


def problems():
    source = "model M { var x, y in 0..3; x != y; maximize x * y; weight x = 2 }; count solutions(M)"
    complete = nx.complete_graph(4)
    return [
        (deep_model(10), 5),
        (reducer.parse(source, optimal=True), 2**2 + 2**3),
        (reducer.load(FIXTURES / "models-1/graph.rdx"), 3),
        (reducer.load(FIXTURES / "format-1/routes/kite.ext"), 4),
        (reducer.load(FIXTURES / "lifts-1/tour.fzn"), 5 * 3),
        (reducer.Paths(complete, 0, 1), 1 + 2 + 2),
        (reducer.Cycles(complete), 4 + 3),
        (reducer.ConnectedSubgraphs(complete), 38),
    ]


def test_another_process_gets_the_same_problems():
    script = (
        "import pickle, sys, reducer\n"
        "for problem in pickle.load(sys.stdin.buffer):\n"
        "    print(problem, problem.fingerprint, problem.optimum, reducer.count(problem))"
    )
    sent, counts = zip(*problems(), strict=True)
    done = subprocess.run(
        [sys.executable, "-c", script],
        input=pickle.dumps(sent),
        env={**os.environ, "PYTHONHASHSEED": "7"},
        stdout=subprocess.PIPE,
        check=True,
    )
    assert done.stdout.decode().splitlines() == [
        f"{own} {own.fingerprint} {own.optimum} {count}" for own, count in zip(sent, counts, strict=True)
    ]
