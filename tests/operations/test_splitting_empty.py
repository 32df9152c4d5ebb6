"""Counting in parts, where a row has no variable left."""

import pytest

import reducer
from reducer.problems.hull import Hull, HullPoints, HullVertices


@pytest.fixture(autouse=True)
def own_journal(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@pytest.mark.parametrize("kind", [HullPoints, HullVertices])
def test_a_hull_of_no_points_has_no_solution_in_any_part(kind):
    assert reducer.count(kind(Hull.of(["x", "y"], [])), split=2) == 0


def test_a_strip_between_two_integers_has_no_solution_in_any_part():
    strip = reducer.parse("polytope P { var x in [1/3, 2/3]; var y >= 0 }; integer_points(P)")
    assert reducer.count(strip, split=2) == 0
