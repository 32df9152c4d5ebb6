"""Samples of a projected model are uniform among the distinct values of the shown variables."""

from collections import Counter

import pytest

import reducer

SOURCE = """model M {{ var x in {{-3, 0, 1, 2}}; var y in 0..1; var room in 0..40
    x * 10 + y + room <= {}; show x, y }}; count solutions(M)"""


def test_a_value_with_many_completions_is_drawn_no_more_often():
    problem = reducer.parse(SOURCE.format(10))
    drawn = reducer.sample(problem, 1000, seed=3)
    assert all(map(problem.is_solution, drawn))
    times = Counter(own[:2] for own in drawn)
    assert set(times) == {(-3, 0), (-3, 1), (0, 0), (0, 1), (1, 0)}
    # Each is expected 200 times, with a standard deviation of 12.6.
    assert all(150 < own < 250 for own in times.values())
    assert drawn == reducer.sample(problem, 1000, seed=3)


def test_without_a_solution_there_is_no_sample():
    with pytest.raises(reducer.InputError, match="the count is 0"):
        reducer.sample(reducer.parse(SOURCE.format(-31)))
