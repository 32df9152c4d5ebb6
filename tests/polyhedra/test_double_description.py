"""Double description against the definition of a vertex, and against known numbers of vertices."""

import itertools
import math
import random
from fractions import Fraction

import pytest

from reducer.errors import BudgetError, InputError
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.integer_matrices import matrix_of
from reducer.polyhedra.linear.tight_rows import always_tight
from reducer.polyhedra.normal_form import form_of
from reducer.problems import Polytope, Row, Vertices
from reducer.problems.base import numbered


def signs(dimension):
    return [Row.of({variable: 1}, 0, None) for variable in range(dimension)]


def random_rows(chance, dimension):
    """Rows through corners of a box, so that many vertices are degenerate and some rows always tight."""
    size = chance.choice([1, 1, 2, 2**70])
    rows = [Row.of({variable: 1}, 0, chance.choice([1, Fraction(3, 2)])) for variable in range(dimension)]
    for _ in range(chance.randint(1, 3)):
        terms = {variable: chance.randint(-size, size) for variable in range(dimension)}
        bound = sum(c for c in terms.values() if chance.random() < 0.5)
        rows.append(Row.of(terms, chance.choice([None, None, None, bound]), bound))
    return rows


@pytest.mark.parametrize("is_shrunk", [False, True])
def test_the_vertices_are_those_of_the_definition(is_shrunk, request):
    if is_shrunk:
        request.getfixturevalue("small_thresholds")
    chance, counts = random.Random(1), set()
    for _ in range(60):
        dimension = chance.randint(1, 4)
        rows = random_rows(chance, dimension)
        expected = sorted(Vertices(Polytope(numbered(dimension), rows)).solutions())
        assert enumerate_vertices(form_of(dimension, rows)) == expected
        counts.add(len(expected))
    assert {0, 1} < counts and max(counts) > 12


def test_a_cross_polytope_has_more_rows_than_one_word_holds():
    rows = [Row.of(dict(enumerate(own)), None, 1) for own in itertools.product((1, -1), repeat=9)]
    units = [tuple(sign * (i == j) for j in range(9)) for i in range(9) for sign in (1, -1)]
    assert enumerate_vertices(form_of(9, rows)) == sorted(units)


def test_the_metric_polytope_on_six_points_has_544_vertices():
    pairs, rows = list(itertools.combinations(range(6), 2)), []
    for triple in itertools.combinations(range(6), 3):
        sides = [pairs.index(pair) for pair in itertools.combinations(triple, 2)]
        rows.append(Row.of(dict.fromkeys(sides, 1), None, 2))
        rows += [Row.of(dict.fromkeys(sides, 1) | {long: -1}, 0, None) for long in sides]
    assert len(enumerate_vertices(form_of(15, rows))) == 544


def doubly_stochastic(n):
    lines = [[n * i + j for j in range(n)] for i in range(n)] + [list(range(j, n * n, n)) for j in range(n)]
    return [Row.of(dict.fromkeys(line, 1), 1, 1) for line in lines] + signs(n * n)


def test_rows_that_are_always_tight_are_found_before_they_cost_much():
    # Three rows of the matrix have all their weight in three columns, which leaves two blocks.
    block = Row.of({7 * i + j: 1 for i in range(3) for j in range(3)}, 3, None)
    vertices = enumerate_vertices(form_of(49, [*doubly_stochastic(7), block]), budget=2_500_000)
    assert len(vertices) == math.factorial(3) * math.factorial(4)


def test_always_tight():
    inequalities = matrix_of([[1, -1, 0, 0], [0, 1, -1, 0], [-1, 0, 1, 0], [1, 0, 0, 0], [0, 0, 0, 1]], 4)
    assert always_tight(matrix_of([], 4), inequalities).tolist() == [True, True, True, False, False]
    assert always_tight(matrix_of([[0, 1, 0, 1]], 4), inequalities).all()


def test_limits_and_rays_are_refused():
    form = form_of(36, doubly_stochastic(6))
    with pytest.raises(BudgetError, match="too large"):
        enumerate_vertices(form, budget=50_000)
    with pytest.raises(BudgetError, match="memory"):
        enumerate_vertices(form, memory=200_000)
    for rows in (signs(2), [Row.of({0: 1}, 0, 1)]):
        with pytest.raises(InputError, match="unbounded"):
            enumerate_vertices(form_of(2, rows))
