"""Project and lift, against listing from the definition and closed forms."""

import math
import random
from fractions import Fraction

import pytest

import reducer
from reducer.errors import ReducerError
from reducer.problems import Row, System
from reducer.problems.base import numbered


def count(problem):
    return reducer.count(problem, counter="project_and_lift")


def points(body):
    return reducer.parse(f"polytope P {{ {body} }}; count integer_points(P)")


def random_system(chance):
    dimension, size = chance.randint(2, 4), chance.choice([2, 9, 2**70])
    rows, inside = [], [chance.randint(-1, 2) for _ in range(dimension)]
    for _ in range(chance.randint(1, 4)):
        terms = {variable: chance.randint(-size, size) for variable in range(dimension)}
        middle = sum(c * inside[variable] for variable, c in terms.items())
        upper = middle + Fraction(chance.randint(-size, 6 * size), 2)
        rows.append(Row.of(terms, *chance.choice([(None, upper), (middle - size, upper), (middle, middle)])))
    return System(numbered(dimension), [(-2, 3)] * dimension, rows)


@pytest.mark.parametrize("is_shrunk", [False, True])
def test_the_count_is_that_of_the_definition(is_shrunk, request):
    if is_shrunk:
        request.getfixturevalue("small_thresholds")
    chance, counts = random.Random(1), set()
    for _ in range(50):
        system = random_system(chance)
        expected = sum(1 for _ in system.solutions())
        assert count(system) == expected
        counts.add(expected)
    assert {0, 1} < counts and max(counts) > 100


def test_a_simplex_that_lies_askew_is_counted_as_if_it_were_straight():
    # The three forms are a basis of the lattice's dual.
    forms = ["x + 1000*y", "y + 1000*z", "7*x + 7003*y + 3001*z"]
    body = f"var x, y, z; {'; '.join(f'{form} >= 0' for form in forms)}; {' + '.join(forms)} <= 300"
    assert count(points(body)) == math.comb(303, 3)


def test_the_widest_direction_is_not_listed():
    assert count(points("var x, y >= 0; y <= 3; x + y <= 10^30")) == 4 * (10**30 + 1) - 6
    with pytest.raises(ReducerError, match="too many points"):
        count(points("var x, y >= 0; x + y <= 10^30"))
