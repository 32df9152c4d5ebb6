"""`x[i, 1..3]` and `x[i, ..]`, of families and of lists."""

import pytest

from reducer import InputError, LimitError, parse

HEAD = """param t = [[1, 2, 4], [8, 16, 32], [64]]; graph G = cycle(4)
polytope P { var x[0..1, 1..3], y[i in 1..3, j in 1..3 where i < j], e[edges(G)]
"""


def polytope(statement):
    return parse(f"{HEAD}{statement} }}; count points(P)")


@pytest.mark.parametrize(
    ("written", "names"),
    [
        ("x[0, ..]", "x[0,1] x[0,2] x[0,3]"),
        ("x[..][2]", "x[0,2] x[1,2]"),
        ("x[0..1, 2..3]", "x[0,2] x[0,3] x[1,2] x[1,3]"),
        ("x[1, 3..2]", ""),
        ("y[.., 3]", "y[1,3] y[2,3]"),
        ("e[2, ..]", "e[1,2] e[2,3]"),
        ("e[.., ..]", "e[1,2] e[4,1] e[2,3] e[3,4]"),
    ],
)
def test_a_slice_of_a_family(written, names):
    problem = polytope(f"sum({written}) + y[1, 2] <= 1")
    (row,) = problem.rows
    assert {problem.names[variable] for variable in row.variables} == {*names.split(), "y[1,2]"}
    assert set(row.coefficients) == {1}


@pytest.mark.parametrize(
    ("written", "total"), [("t[2]", 56), ("t[.., 2]", 18), ("t[1..2, 2..3]", 54), ("t[2..3]", 120)]
)
def test_a_slice_of_a_list(written, total):
    assert polytope(f"x[0, 1] <= sum({written})").rows[0].upper == total


def test_a_slice_may_be_shown():
    assert polytope("show x[1, ..]").measure.shown == {3, 4, 5}


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("sum(x[2, ..]) <= 1", r"3:5: x has no member at x\[2, \.\.\]"),
        ("sum(x[1, 1..4]) <= 1", r"x\[1, 4\] is not declared"),
        ("sum(t[1..3, 2]) <= 1", r"there is no t\[3, 2\]"),
        ("x[1, ..] <= 1", "one is needed here"),
        ("x[1, 1..2] <= 1", "this is a set"),
        ("sum(x[1, 1]) <= 1", "write a sum as"),
    ],
)
def test_refusals(statement, message):
    with pytest.raises(InputError, match=message):
        polytope(statement)


def test_a_huge_slice_is_refused():
    with pytest.raises(LimitError):
        polytope("sum(x[1..10^6, 1..10^6]) <= 1")
