"""A check refuses a problem that has anything which the check does not declare."""

from dataclasses import dataclass

import pytest

from reducer import parse
from reducer.operations.chains import compiled_chain
from reducer.problems import Connectivity, Matchings, Points, Polytope, System
from reducer.reductions import Options
from reducer.reductions.polytope_to_points import polytope_to_points
from reducer.reductions.rows_to_sat import rows_to_points, rows_to_sat
from reducer.verification.results import Budget, Verdict
from reducer.verification.steps import check_step
from reducer.verification.structure import check_structure

ROUTES = [
    ("b_matchings(complete_bipartite(4, 5), 2)", "sat", "flows"),
    ("independent_sets(grid(3, 4))", "bis", "downsets"),
    ("hamiltonian_paths(grid(2, 3), 1, 2)", "sat", None),
    ("stable_matchings(irving_leather(4))", "sat", None),
    ("polytope P { var x[1..3] in -1..9; sum(x) <= 11 }; integer_points(P)", "sat", None),
]


def outcome(step):
    return Verdict("", check_structure(step, Budget())).outcome


@pytest.mark.parametrize(("source", "to", "via"), ROUTES)
def test_a_new_field_on_either_side_is_not_passed_over(source, to, via):
    for step in compiled_chain(parse(source), to, via, Options()).steps:
        for side in (step.source, step.target):
            side.conditions = ["x[1] != x[2]"]
            assert outcome(step) != "pass", step.reduction.name
            side.conditions = None


def test_a_new_field_of_a_part_is_named():
    @dataclass(frozen=True, eq=False)
    class Curved(Polytope):
        radius: int = 1

    plain = parse("polytope P { var x[1..3] binary; sum(x) <= 2 }; points(P)").polytope
    (check,) = check_structure(rows_to_points(Points(Curved(plain.names, plain.rows))), Budget())
    assert check.outcome != "pass" and "Curved" in check.how


@pytest.mark.parametrize("reduction", [rows_to_sat, rows_to_points])
def test_a_subclass_with_solutions_of_its_own_is_not_taken_for_its_base(reduction):
    class Renamed(Matchings):
        question = "pairings"

    class Even(Matchings):
        def is_solution(self, values):
            return super().is_solution(values) and sum(values) % 2 == 0

    graph = parse("matchings(cycle(6))").graph
    assert outcome(reduction(Renamed(graph))) == "pass"
    assert outcome(reduction(Even(graph))) != "pass"


def test_a_known_feature_is_refused_by_a_check_that_does_not_read_it():
    source = parse("polytope P { var x[1..2] in 0..1; sum(x) <= 2 }; integer_points(P)")
    (step,) = compiled_chain(source, "system", None, Options()).steps
    joined = System(
        source.names, step.target.domains, step.target.rows, [Connectivity(2, ((0, 0, 1),), True, False)]
    )
    assert outcome(step) == "pass" and outcome(step._replace(target=joined)) != "pass"


def test_a_refused_step_is_not_passed_by_a_counter_that_ignores_the_same_thing():
    class Even(Matchings):
        def is_solution(self, values):
            return super().is_solution(values) and sum(values) % 2 == 0

    assert check_step(rows_to_sat(Even(parse("matchings(cycle(6))").graph)), Budget()).outcome == "fail"
    assert check_step(rows_to_sat(Even(parse("matchings(path(70))").graph)), Budget(0.01)).outcome != "pass"


def test_a_certificate_does_not_settle_a_step_whose_rows_were_not_compared():
    step = polytope_to_points(parse("polytope P { var x[1..3] in [0, 1]; sum(x) <= 2 }; vertices(P)"))
    assert outcome(step) == "pass"
    step.target.conditions = ["x[1] != x[2]"]
    assert outcome(step) != "pass"
