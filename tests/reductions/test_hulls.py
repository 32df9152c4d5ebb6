"""Hulls and lattices through every operation, against their definitions and closed forms."""

import itertools
import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest

import reducer
from reducer.polyhedra import hulls, tuning
from reducer.problems import Polytope, Vertices
from reducer.problems.base import numbered
from reducer.problems.hull import Hull, HullPoints, HullVertices, is_in_hull
from reducer.problems.lattice import Congruence, LatticePoints
from reducer.problems.weighted import plain
from reducer.randomness import Random
from reducer.reductions.congruences import congruences_to_equations
from reducer.reductions.hulls import choose_vertex, hull_to_polytope
from reducer.verification.results import Budget, Outcome
from reducer.verification.small_hulls import hull_problems, random_hull
from reducer.verification.structure import check_structure

# The points of the square [0, 3]^2 whose coordinates have an odd sum.
ODD = "amb_space 2\nconstraints 3\n1 0 <= 3\n0 1 <= 3\n1 1 ~ 1 (2)\nnonnegative\n"
ODD_POINTS = {(x, y) for x in range(4) for y in range(4) if (x + y) % 2}


def test_membership_in_a_simplex_is_that_of_its_facets():
    corners = [(0, 0, 0), (3, 0, 0), (0, 3, 0), (0, 0, 3), (1, 1, 1)]
    for point in itertools.product([-1, 0, Fraction(1, 2), 2, 3], repeat=3):
        assert is_in_hull(point, corners) == (min(point) >= 0 and sum(point) <= 3)


def test_counts_sizes_and_samples_are_those_of_the_definitions():
    chance = Random(1, "hulls")
    for _ in range(12):
        for problem in hull_problems(random_hull(chance)):
            solutions = list(problem.solutions())
            assert reducer.count(problem) == len(solutions)
            assert reducer.count_by_size(problem) == Counter(map(sum, solutions))
            if solutions:
                assert set(reducer.sample(problem, 3)) <= set(solutions)


@pytest.mark.parametrize("steps", [0, tuning.HULL_TRIAL_STEPS])
def test_the_vertices_are_found_by_facets_and_by_separation(steps, monkeypatch):
    monkeypatch.setattr(tuning, "HULL_TRIAL_STEPS", steps)
    monkeypatch.setattr(tuning, "HULL_TRIAL_STEPS_PER_POINT", 0)
    monkeypatch.setattr(tuning, "MANY_POINTS_PER_DIMENSION", 3)
    chance = random.Random(1)
    for size in [1, 2, 3, 2, 3, 2**70]:
        free = [[chance.randint(-size, size) for _ in range(3)] for _ in range(chance.randint(5, 14))]
        # The last coordinate follows from the others, so the hull has a lower dimension.
        hull = Hull.of(numbered(4), [(x, y, z, Fraction(x + y, 2)) for x, y, z in free])
        assert hulls.extreme_points(hull.points) == list(HullVertices(hull).solutions())


def test_hulls_with_too_many_facets_need_none():
    units = [[sign * (i == j) for j in range(30)] for i in range(30) for sign in (1, -1)]
    inside = [[0] * 30, [Fraction(1, 30)] * 30]
    assert reducer.count(HullVertices(Hull.of(numbered(30), units + inside))) == 60
    chance = random.Random(1)
    corners = {tuple(chance.randint(0, 1) for _ in range(40)) for _ in range(200)}
    even = Congruence.of(dict.fromkeys(range(40), 1), 0, 2)
    expected = sum(sum(corner) % 2 == 0 for corner in corners)
    assert reducer.count(HullPoints(Hull.of(numbered(40), corners, [even]))) == expected


def test_a_permutahedron_has_a_facet_for_each_proper_subset():
    rows = hulls.hull_rows(5, list(itertools.permutations(range(5))))
    assert sum(row.upper is None for row in rows) == 2**5 - 2
    assert reducer.count(Vertices(Polytope(numbered(5), rows))) == math.factorial(5)


@pytest.mark.parametrize("extension", ["cnf", "ine", "lp", "rdx"])
@pytest.mark.parametrize(("question", "expected"), [("integer_points", 8), ("points", 2)])
def test_no_written_file_loses_the_lattice(question, expected, extension, save, tmp_path):
    from reducer.operations.compiling import compile_to_file

    problem, path = reducer.load(save("a.in", ODD), question), str(tmp_path / f"b.{extension}")
    compile_to_file(problem, path, None, None, None, None)
    assert reducer.count(reducer.load(path)) == expected
    with pytest.raises(reducer.InputError):
        reducer.compile(problem, "lattice_points").write(path)


def test_a_source_keeps_the_lattice_for_another_question(save, caplog):
    save("a.in", ODD)
    source = save("a.rdx", 'count vertices(load("a.in"))')
    assert reducer.count(reducer.load(source)) == 4
    assert "no effect on the vertices" in caplog.text
    assert set(reducer.sample(reducer.load(source, "integer_points"), 100)) == ODD_POINTS


@pytest.mark.parametrize("question", ["vertices", "integer_points", "points"])
@pytest.mark.parametrize(
    "square", ["vertices 4 0 0 1 1 0 1 0 1 1 1 1 1", "nonnegative constraints 2 1 0 <= 1 0 1 <= 1"]
)
def test_the_multiples_of_a_polytope_keep_its_lattice(square, question, save):
    found = reducer.ehrhart(reducer.load(save("a.in", f"amb_space 2 {square} congruences 1 1 1 2"), question))
    assert [found(t) for t in range(8)] == [((t + 1) ** 2 + 1) // 2 for t in range(8)]
    with pytest.raises(reducer.InputError, match="misses the origin"):
        reducer.ehrhart(
            reducer.load(save("b.in", f"amb_space 2 {square} constraints 1 1 1 ~ 1 (2)"), question)
        )


def test_weights_follow_the_lattice(save):
    problem = reducer.load(save("a.in", ODD), "integer_points", weight=3)
    assert isinstance(plain(problem), LatticePoints)
    assert reducer.count(problem) == sum(3 ** (x + y) for x, y in ODD_POINTS)


def outcomes(step):
    return [check.outcome for check in check_structure(step, Budget())]


def with_rows(step, rows):
    return step._replace(target=type(step.target)(replace(step.target.polytope, rows=rows)))


def test_the_checks_catch_wrong_steps(save):
    kite = HullVertices(Hull.of(["x", "y"], [(0, 0), (3, 1), (1, 3), (4, 4), (2, 2)]))
    facets, choice = hull_to_polytope(kite), choose_vertex(kite)
    quotients = congruences_to_equations(reducer.load(save("a.in", ODD), "integer_points"))
    assert outcomes(facets) == outcomes(choice) == outcomes(quotients) == [Outcome.PASS]
    first, *others = facets.target.polytope.rows
    *kept, equation = quotients.target.polytope.rows
    wrong = [
        with_rows(facets, others),
        with_rows(facets, [first.shifted(1), *others]),
        with_rows(quotients, [*kept, equation.shifted(1)]),
        with_rows(choice, choice.target.rows[1:]),
        choice._replace(lift=lambda chosen: (2, 2) if chosen[0] else choice.lift(chosen)),
    ]
    assert [outcomes(step) for step in wrong] == [[Outcome.FAIL]] * len(wrong)
