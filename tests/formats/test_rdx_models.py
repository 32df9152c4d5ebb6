"""A model that is written as a source reads back with the same solutions."""

import random
from fractions import Fraction

import pytest
from random_models import random_model

import reducer
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.division import Quotient
from reducer.constraints.products import Product
from reducer.formats.rdx import source_text
from reducer.problems import Measure, Model, Weighted
from reducer.problems.expressions import Constant, Variable, evaluate
from reducer.problems.model import Constraint
from reducer.problems.value_sets import ValueSet


def read_back(problem):
    return reducer.parse(source_text(problem))


@pytest.mark.parametrize("batch", range(5))
def test_random_models(batch):
    for seed in range(30 * batch, 30 * batch + 30):
        model, solutions = random_model(random.Random(seed))
        assert set(read_back(model).solutions()) == solutions, source_text(model)


@pytest.mark.parametrize(
    "statements",
    [
        "var x[edges(G)] binary; connected(G, x) <=> not acyclic(G, x)",
        "var x[edges(G)] binary; connected(G, x, [1, 3]); not simple_path(G, x, 1, 2)",
        "var y[nodes(G)] binary; connected(G, y)",
        "var y[1..3] binary; connected(path(3), y); not connected(path(0), [])",
        "var x in -200..200; x % 50 != 0; var y in {1, 3}; x // 40 == y",
        'var x[{"a b", a_b}], exists, not_ binary; sum(x) < exists + not_',
        "var x[{-1, 9^9}] in 0..1; var i in {-1, 0, 9^9}; x[i]",
    ],
)
def test_sources(statements):
    model = reducer.parse(f"graph G = cycle(4); model M {{ {statements} }}; count solutions(M)")
    assert list(read_back(model).solutions()) == list(model.solutions()) != []


def test_a_large_domain_with_gaps():
    model = Model(["x"], [ValueSet.union([(-200, -1), (3, 3), (5, 9)])], [])
    assert [x for (x,) in read_back(model).solutions()] == [*range(-200, 0), 3, 5, 6, 7, 8, 9]


def test_names_weights_and_the_objective_stay():
    statements = "var q[1..2] in 0..2; var p binary; show q[1], p; weight q[1] = 3; probability p = 0.1"
    again = read_back(reducer.parse(f"model M {{ {statements}; maximize q[1] - q[2] }}; count solutions(M)"))
    assert again.names == ["q_1", "q_2", "p"]
    assert again.measure == Measure({0: (1, 3), 2: (Fraction(9, 10), Fraction(1, 10))}, frozenset({0, 2}))
    assert again.objective.is_maximised and evaluate(again.objective.term, [2, 7, 0]) == -5


def on_one_variable(step, times):
    term = Variable(0)
    for _ in range(times):
        term = step(term)
    return Model(["x"], [ValueSet.between(-1, 1)], [Constraint(Comparison(term, "==", Constant(1)))])


def test_the_deepest_model_that_is_written_reads_back():
    def step(term):
        return Product(term, Variable(0))

    assert list(read_back(on_one_variable(step, 20)).solutions()) == [(1,)]
    with pytest.raises(reducer.InputError, match="nested too deeply"):
        source_text(on_one_variable(step, 21))


def test_refusals():
    with reducer.size_limit(10_000), pytest.raises(reducer.LimitError, match="characters"):
        source_text(on_one_variable(lambda term: Quotient(term, term, True), 15))
    circuit = Model(["x", "y"], [ValueSet.between(1, 2)] * 2, [Constraint(Circuit(map(Variable, (0, 1))))])
    with pytest.raises(reducer.InputError, match="no syntax for `circuit`"):
        source_text(circuit)
    with pytest.raises(reducer.InputError, match="no syntax for these weights"):
        source_text(Weighted(Model(["p"], [ValueSet.between(0, 1)], []), Measure({0: (2, 3)})))
