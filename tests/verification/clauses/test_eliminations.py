"""Connectivity and odd cycles are proved step by step, and a formula with any clause changed is not."""

import random
from dataclasses import replace

import networkx as nx
import pytest

import reducer
from reducer import parse
from reducer.operations.chains import compiled_chain
from reducer.problems import (
    Bits,
    Forests,
    Formula,
    HamiltonianCycles,
    Models,
    OddCycleCovers,
    P2MCovers,
    SpanningTrees,
)
from reducer.reductions import Options
from reducer.reductions.integers import links_to_sat
from reducer.verification.results import Budget, Verdict
from reducer.verification.structure import check_structure

SOURCES = [
    "spanning_trees(grid(3, 3))",
    "forests(complete(5))",
    "cycles(grid(3, 3))",
    "graph G = grid(3, 3); model M { var x[edges(G)] binary; connected(G, x, [1, 6]) }; count solutions(M)",
    "graph G = grid(3, 3); model M { var x[nodes(G)] binary; connected(G, x) }; count solutions(M)",
    "hamiltonian_cycles(complete(5))",
    "odd_cycle_covers(complete(5))",
    "p2m_covers(petersen())",
]


def last_step(problem):
    return compiled_chain(problem, "sat", None, Options()).steps[-1]


def outcome(step):
    return Verdict("", check_structure(step, Budget())).outcome


@pytest.mark.parametrize("source", SOURCES)
def test_no_clause_of_the_elimination_can_be_lost_or_changed(source):
    step = last_step(parse(source))
    clauses, variables = list(step.target.formula.clauses()), step.target.dimension
    assert outcome(step) == "pass"
    for place in random.Random(0).sample(range(len(clauses) - 60, len(clauses)), 15):
        for changed in ([], [[-clauses[place][0], *clauses[place][1:]]], [clauses[place], [variables]]):
            formula = Formula.of(variables, clauses[:place] + changed + clauses[place + 1 :])
            assert outcome(step._replace(target=Models(formula))) == "fail"
    assert outcome(step._replace(target=Models(Formula.of(variables + 1, clauses)))) == "fail"


@pytest.mark.parametrize("field", ["connected", "acyclic"])
def test_a_formula_for_another_condition_fails(field):
    both = last_step(parse("spanning_trees(grid(3, 4))"))
    one = links_to_sat(Bits(both.source.names, [], [replace(both.source.connectivity[0], **{field: False})]))
    assert outcome(one) == "pass"
    assert outcome(one._replace(source=both.source)) == outcome(both._replace(source=one.source)) == "fail"


@pytest.mark.parametrize(
    "change", [{"terminals": frozenset({0, 7})}, {"terminals": None}, {"marks": ()}, {"marks": ((3, 5),)}]
)
def test_a_formula_for_other_terminals_fails(change):
    trees = last_step(parse("spanning_trees(grid(3, 4))")).source
    condition = replace(trees.connectivity[0], acyclic=False, terminals=frozenset({0, 11}), marks=((2, 5),))
    first, second = (
        links_to_sat(Bits(trees.names, [], [own])) for own in (condition, replace(condition, **change))
    )
    assert outcome(first) == outcome(second) == "pass"
    assert outcome(first._replace(source=second.source)) == "fail"
    assert outcome(second._replace(source=first.source)) == "fail"


def test_every_small_graph_is_proved_connected_or_not():
    for graph in nx.graph_atlas_g()[:53]:
        for kind in (
            SpanningTrees,
            Forests,
            HamiltonianCycles,
            OddCycleCovers,
            P2MCovers,
        ):
            assert outcome(last_step(kind(graph))) == "pass", (kind, graph.edges)


@pytest.mark.parametrize("source", ["hamiltonian_cycles(grid(6, 12))", "p2m_covers(torus(5, 7))"])
def test_a_route_is_proved_without_counting(source, monkeypatch):
    monkeypatch.setattr("reducer.verification.steps.truth", lambda *_: None)
    verification = reducer.verify(parse(source))
    assert verification and "vertex by vertex" in str(verification)
