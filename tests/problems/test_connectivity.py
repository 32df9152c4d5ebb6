"""Each way to count a system with connectivity agrees with the definition, which networkx states here."""

import itertools
import random

import networkx as nx
import pytest

import reducer
from reducer.problems import Bits, Connectivity, Row
from reducer.reductions.integers import links_to_sat
from reducer.verification.results import Budget, Verdict
from reducer.verification.structure import check_structure
from reducer.verification.thresholds import shrunk


def holds(condition, values):
    graph = nx.MultiGraph([(u, v) for variable, u, v in condition.ends if values[variable]])
    graph.add_nodes_from(range(condition.nodes))
    if condition.acyclic and len(graph) and not nx.is_forest(graph):
        return False
    terminals = set(graph if condition.terminals is None else condition.terminals)
    terminals |= {node for variable, node in condition.marks if values[variable]}
    return (
        not condition.connected or sum(bool(own & terminals) for own in nx.connected_components(graph)) <= 1
    )


def random_condition(chance, variables):
    nodes = chance.randint(0, 5)
    edges = chance.sample(range(variables), chance.randint(0, variables)) if nodes > 1 else []
    ends = tuple((variable, *chance.sample(range(nodes), 2)) for variable in edges)
    terminals = frozenset(chance.sample(range(nodes), min(nodes, chance.randint(0, 3))))
    marks = [(chance.randrange(variables), chance.randrange(nodes)) for _ in range(nodes)]
    return Connectivity(
        nodes,
        ends,
        connected=chance.random() < 0.8,
        acyclic=chance.random() < 0.3,
        terminals=terminals if chance.random() < 0.8 else None,
        marks=tuple(chance.choice([[], marks, [(variable, u) for variable, u, _ in ends]])),
    )


def random_system(seed):
    chance = random.Random(seed)
    variables = chance.randint(1, 7)
    conditions = [random_condition(chance, variables) for _ in range(chance.choice([1, 1, 2, 3]))]
    rows = [
        Row.of(dict.fromkeys(chance.sample(range(variables), chance.randint(1, variables)), 1), 1, 3)
        for _ in range(chance.randint(0, 1))
    ]
    return Bits([f"x{variable}" for variable in range(variables)], rows, conditions)


def by_definition(system):
    return [
        values
        for values in itertools.product((0, 1), repeat=system.dimension)
        if all(row.holds(values) for row in system.rows)
        and all(holds(condition, values) for condition in system.connectivity)
    ]


@pytest.mark.parametrize("batch", range(3))
def test_random_systems_are_listed_counted_encoded_and_proved(batch):
    for seed in range(50 * batch, 50 * batch + 50):
        system = random_system(seed)
        expected = by_definition(system)
        assert list(system.solutions()) == expected, seed
        assert reducer.count(system) == len(expected), seed
        with shrunk():
            assert reducer.count(system, counter="frontier") == len(expected), seed
        step = links_to_sat(system)
        assert sorted(map(step.lift, models(step.target))) == expected, seed
        assert Verdict("", check_structure(step, Budget())).outcome == "pass", seed


def models(problem):
    from pysat.solvers import Solver

    last = problem.dimension + 1
    with Solver(name="glucose4", bootstrap_with=[*problem.formula.clauses(), [last]]) as solver:
        return [tuple(int(literal > 0) for literal in model[:-1]) for model in solver.enum_models()]


def test_terminals_and_a_second_condition_are_not_taken_for_spanning_trees():
    ends = ((0, 0, 1), (1, 1, 2), (2, 0, 2))
    tree = Connectivity(3, ends, connected=True, acyclic=True)
    joining = Connectivity(3, ends, connected=True, acyclic=True, terminals=frozenset())
    assert reducer.count(Bits("abc", [], [tree]), counter="matrix_tree") == 3
    for conditions, cause in [([joining], "does not support terminals"), ([tree, tree], "spanning trees")]:
        with pytest.raises(reducer.RouteError, match=cause):
            reducer.count(Bits("abc", [], conditions), counter="matrix_tree")
    assert Bits("abc", [], [tree]).fingerprint != Bits("abc", [], [joining]).fingerprint


def test_samples_of_random_systems_are_their_solutions():
    for seed in range(40):
        system = random_system(seed)
        if 0 < len(expected := by_definition(system)) <= 12:
            assert sorted(set(reducer.sample(system, 150, seed=seed))) == expected, seed
