"""The step to integers with connectivity is proved, and whatever changes its solutions is not."""

import random
from dataclasses import replace

import pytest

import reducer
from reducer import parse
from reducer.problems import Row, System
from reducer.reductions.network_vertices import network_vertices
from reducer.verification.results import Budget, Verdict
from reducer.verification.structure import check_structure

SOURCES = {
    "transport": "var x[1..2, 1..3] >= 0; forall i in 1..2: sum(j in 1..3) x[i, j] <= 3; "
    "forall j in 1..3: x[1, j] + x[2, j] == 2",
    "differences": "var x[1..3] in [0, 3]; x[1] - x[2] <= 1; -1 <= x[2] - x[3] <= 2",
    "a loop and a 0/1 factor": "var x[1..3] in [0, 2]; sum(x) <= 3; var y in [-1, 2]; "
    "var z[1..2] in [0, 1]; sum(z) <= 1",
}


def step_of(rows):
    return network_vertices(parse(f"polytope P {{ {rows} }}; count vertices(P)"))


def outcome(step):
    return Verdict("", check_structure(step, Budget())).outcome


def changed(chance, system):
    rows, domains, ends = list(system.rows), list(system.domains), list(system.connectivity[0].ends)
    row, variable, edge = (chance.randrange(len(things)) for things in (rows, domains, ends))
    match chance.randrange(6):
        case 0:
            del rows[row]
        case 1:
            rows[row] = rows[row].shifted(chance.choice([1, -1]))
        case 2:
            rows.append(Row((variable,), (1,), 0, 0))
        case 3:
            domains[variable] = (domains[variable][0], domains[variable][1] - 1)
        case 4:
            del ends[edge]
        case 5:
            terms = rows[row].terms()
            terms[rows[row].variables[-1]] += 1
            rows[row] = Row.of(terms, *rows[row].bounds)
    return System(system.names, domains, rows, [replace(system.connectivity[0], ends=tuple(ends))])


@pytest.mark.parametrize("source", SOURCES)
def test_only_a_target_with_the_right_count_passes(source):
    step, chance = step_of(SOURCES[source]), random.Random(0)
    assert outcome(step) == "pass"
    vertices, wrong = len(list(step.source.solutions())), 0
    for _ in range(40):
        target = changed(chance, step.target)
        if outcome(step._replace(target=target)) == "pass":
            assert reducer.count(target) == vertices
        else:
            wrong += 1
    assert wrong > 25


def test_the_arcs_are_not_taken_on_trust():
    step = step_of(SOURCES["transport"])
    arcs = [*step.evidence.arcs[:-2], *step.evidence.arcs[:-3:-1]]
    ends = tuple((bit, *arc) for bit, arc in zip(step.evidence.bits, arcs, strict=True))
    target = step.target
    target = System(target.names, target.domains, target.rows, [replace(target.connectivity[0], ends=ends)])
    assert outcome(step._replace(target=target, evidence=step.evidence._replace(arcs=arcs))) == "fail"


def test_an_empty_target_fails_for_a_polytope_with_vertices():
    step = step_of(SOURCES["transport"])
    nothing = System(step.source.names, [(0, 0)] * 6, [Row((), (), 1, None)])
    assert outcome(step._replace(target=nothing)) == "fail"


@pytest.mark.parametrize(
    ("rows", "is_empty"), [("x + y <= -1", True), ("1 <= 3*x <= 2", True), ("x + y <= 0", False)]
)
def test_no_integer_point_is_proved_without_counting(rows, is_empty):
    from reducer.reductions.integers import bound_variables

    step = bound_variables(parse(f"polytope P {{ var x, y in [0, 9]; {rows} }}; count integer_points(P)"))
    nothing = System(step.source.names, [(0, 0)] * 2, [Row((), (), 1, None)])
    assert outcome(step._replace(target=nothing)) == ("pass" if is_empty else "fail")
