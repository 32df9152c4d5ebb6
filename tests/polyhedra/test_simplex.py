from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from reducer.polyhedra.linear.simplex import Simplex, inequalities
from reducer.problems import Polytope, Row, Vertices

FORMS = st.lists(st.integers(-4, 4), min_size=3, max_size=3).map(lambda own: dict(enumerate(own)))
ROWS = st.lists(st.builds(Row.of, FORMS, st.fractions(-6, 3, max_denominator=3), st.none()), max_size=4)
BOX = inequalities(Row((variable,), (1,), -3, 3) for variable in range(3))


def added_up(cited):
    assert all(factor >= 0 for factor, _ in cited)
    form = {v: sum(factor * row.terms().get(v, 0) for factor, row in cited) for v in range(3)}
    return form, sum(factor * row.lower for factor, row in cited)


@given(ROWS, FORMS)
def test_a_minimum_is_attained_and_proved(rows, form):
    simplex = Simplex(BOX).restricted(rows)
    if simplex.contradiction:
        assert added_up(simplex.contradiction.cited) == ({0: 0, 1: 0, 2: 0}, simplex.contradiction.value)
        assert simplex.contradiction.value > 0
        return
    least = simplex.minimum(form)
    point = simplex.point(range(3))
    assert all(row.holds(point) for row in BOX + rows)
    assert sum(form[v] * point[v] for v in range(3)) == least.value
    assert added_up(least.cited) == (form, least.value)


def test_numbers_beyond_floats_stay_exact():
    big = 10**400
    rows = inequalities([Row((0, 1), (big, big + 1), None, big**2), Row((0,), (1,), 0, None), *BOX[2:3]])
    assert Simplex(rows).minimum({1: -1}).value == -Fraction(big**2, big + 1)


def test_a_form_may_fall_along_a_ray_or_a_line():
    simplex = Simplex([Row((0, 1), (1, -1), 0, None)])
    assert simplex.minimum({0: 1, 1: -1}).value == 0
    assert [simplex.minimum(form) for form in ({0: -1, 1: 1}, {0: 1}, {2: 1})] == [None] * 3


def test_the_index_is_the_determinant_at_the_vertex():
    rows = [Row((0,), (1,), 0, None), Row((1,), (1,), 0, None), Row((0, 1), (-7, -5), -100, None)]
    simplex, indices = Simplex(rows), {}
    for form in ({0: 1, 1: 1}, {0: -1}, {1: -1}):
        simplex.minimum(form)
        indices[tuple(simplex.point(range(2)))] = simplex.index
    assert indices == {(0, 0): 1, (Fraction(100, 7), 0): 7, (0, 20): 5}
    assert set(indices) == set(Vertices(Polytope(["x", "y"], rows)).solutions())
