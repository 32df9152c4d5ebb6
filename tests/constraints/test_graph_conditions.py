"""Conditions on graphs mean what networkx says, alone or inside others, whatever their operands are."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import pytest
from pysat.solvers import Solver

import reducer
from reducer.constraints.acyclic import Acyclic
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.logic import AllOf, Not, implies
from reducer.constraints.simple_path import SimplePath
from reducer.limits import size_limit
from reducer.problems import Graph, Model, Models
from reducer.problems.expressions import Constant, Variable, evaluate
from reducer.problems.model import Constraint
from reducer.problems.value_sets import ValueSet
from reducer.reductions import route
from reducer.translation import tuning
from reducer.verification.results import Budget, Verdict
from reducer.verification.structure import check_structure


def model_of(domains, *conditions):
    names = [f"x{variable}" for variable in range(len(domains))]
    constraints = [Constraint(condition, "m.rdx", 7) for condition in conditions]
    return Model(names, [ValueSet.between(*domain) for domain in domains], constraints)


def lifted_models(model):
    chain = route(model, [Models])
    last = chain.target.dimension + 1
    with Solver(name="glucose4", bootstrap_with=[*chain.target.formula.clauses(), [last]]) as solver:
        return sorted(chain.lift(tuple(int(own > 0) for own in found[:-1])) for found in solver.enum_models())


def random_operands(chance, count):
    """Return 0/1 expressions of five 0/1 variables, and of a sixth with three values."""
    bits = [Variable(variable) for variable in range(5)]
    others = [Constant(0), Constant(1), Not(bits[0]), AllOf(bits[1:3])]
    others += [Comparison(Variable(5), "==", Constant(value)) for value in range(3)]
    if count <= len(bits) and chance.random() < 0.4:
        return bits[:count]
    return chance.choices(bits * 2 + others, k=count)


def random_condition(chance):
    """Return a condition on a small graph, and a function that asks networkx if it holds at a point."""
    order = chance.randint(0, 5)
    whole = nx.gnm_random_graph(order, chance.randint(order - 1, 6), seed=chance.randrange(1000))
    graph, kind = Graph.from_networkx(whole), chance.randrange(5 if order > 1 else 4)
    operands = random_operands(chance, order if kind == 0 else len(whole.edges))
    terminals = chance.sample(range(order), min(order, 2 if kind == 4 else chance.randint(0, 3)))

    def holds(point):
        values = [evaluate(operand, point) for operand in operands]
        if kind == 0:
            return nx.number_connected_components(whole.subgraph(itertools.compress(whole, values))) == 1
        chosen = nx.empty_graph(order)
        chosen.add_edges_from(itertools.compress(whole.edges, values))
        if kind == 1:
            return nx.number_connected_components(chosen) == 1
        if kind == 2:
            return all(nx.has_path(chosen, terminals[0], other) for other in terminals)
        if kind == 3:
            return not nx.cycle_basis(chosen)
        return any(len(path) - 1 == sum(values) for path in nx.all_simple_paths(chosen, *terminals))

    extra = {2: [terminals], 4: terminals}.get(kind, [])
    return [ConnectedNodes, Connected, Connected, Acyclic, SimplePath][kind](graph, operands, *extra), holds


def random_model(seed):
    """Return a model with two conditions on graphs, and its solutions."""
    chance = random.Random(seed)
    (first, first_holds), (second, second_holds) = random_condition(chance), random_condition(chance)
    condition, holds = chance.choice(
        [
            (first, first_holds),
            (AllOf([first, second]), lambda point: first_holds(point) and second_holds(point)),
            (Not(first), lambda point: not first_holds(point)),
            (implies(first, second), lambda point: not first_holds(point) or second_holds(point)),
        ]
    )
    points = itertools.product(*[range(2)] * 5, range(3))
    return model_of([(0, 1)] * 5 + [(0, 2)], condition), list(filter(holds, points))


@pytest.mark.parametrize("batch", range(2))
def test_random_conditions_on_graphs(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        model, expected = random_model(seed)
        assert list(model.solutions()) == lifted_models(model) == expected, seed
        assert reducer.count(model, counter="frontier") == len(expected), seed
        for step in route(model, [Models]).steps:
            assert Verdict("", check_structure(step, Budget())).outcome == "pass", seed


@pytest.mark.parametrize("in_binary", [False, True])
@pytest.mark.parametrize(("nodes", "circuits"), [(0, 1), (1, 0), (2, 1), (3, 2), (4, 6)])
def test_circuits_and_their_negation(nodes, circuits, in_binary, monkeypatch):
    if in_binary:
        monkeypatch.setattr(tuning, "VALUES_IN_EQUALITIES", 0)
        monkeypatch.setattr(tuning, "VALUES_PER_DIFFERENT_TERM", 0)
    # Each successor has one value that is no node.
    domains, circuit = [(-2, nodes - 2)] * nodes, Circuit(map(Variable, range(nodes)), -1)
    model = model_of(domains, circuit)
    assert len(lifted_models(model)) == reducer.count(model, counter="frontier") == circuits
    assert lifted_models(model) == list(model.solutions())
    assert len(lifted_models(model_of(domains, Not(circuit)))) == (nodes + 1) ** nodes - circuits


def test_a_circuit_with_given_and_two_valued_successors():
    # Node 1 goes to 2, and node 2 to 3 or 4. The other three nodes may then come in any order.
    circuit = Circuit([Constant(2), *map(Variable, range(5))])
    assert reducer.count(model_of([(3, 4)] + [(1, 6)] * 4, circuit)) == 2 * math.factorial(3)


def test_a_flag_for_a_wide_graph_is_refused_with_its_line():
    graph = Graph.from_networkx(nx.complete_graph(40))
    model = model_of([(0, 1)] * 780, Not(Connected(graph, map(Variable, range(780)))))
    with size_limit(50_000), pytest.raises(reducer.LimitError, match=r"m\.rdx:7.*connectivity"):
        reducer.count(model)


def test_operands_and_graphs_that_do_not_fit_are_refused():
    triangle, bits = Graph.of(3, [(0, 1), (1, 2), (0, 2)]), list(map(Variable, range(3)))
    for make, cause in [
        (lambda: Acyclic(triangle, bits[:2]), "3 terms, one for each edge"),
        (lambda: ConnectedNodes(triangle, bits[:2]), "3 terms, one for each vertex"),
        (lambda: SimplePath(triangle, bits, 1, 1), "both ends"),
        (lambda: Connected(Graph.of(2, [(0, 1), (1, 0)]), bits[:1]), "needs a simple graph"),
    ]:
        with pytest.raises(reducer.InputError, match=cause):
            make()


BRIDGE = """
graph G {{ s -- a -- t; s -- b -- t; a -- b }}
model M {{ var up[edges(G)] binary; connected(G, up, ["s", "t"]); {} }}
count solutions(M)
"""


def test_weights_and_projections_pass_through_terminals():
    p = Fraction(9, 10)
    reliability = reducer.parse(BRIDGE.format("probability up = 0.9"))
    assert reducer.count(reliability, counter="frontier") == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    # The edges at s can be anything but both down.
    at_s = reducer.parse(BRIDGE.format('show up["s", "a"], up["s", "b"]'))
    assert reducer.count(at_s, counter="frontier") == reducer.count(at_s, counter="search") == 3
