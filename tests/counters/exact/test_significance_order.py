"""The frontier counts a model of large ranges in little memory, by reading the highest digits first."""

import math

import pytest

import reducer
from reducer.problems import Row
from reducer.widths.ordering import significance_order
from reducer.widths.tuning import FEW_DIGITS

N = 2**70 + 5


def model(statements):
    return reducer.parse(f"param n = {N}; model M {{ {statements} }}; count solutions(M)")


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("var x[1..3] in 1..n; all_different(x)", math.perm(N, 3)),
        ("var x, y in 1..n; abs(x - y) <= 5", 11 * N - 30),
        ("var x in 1..77 * n; x % 7 == 3; x % 11 != 2", 10 * N),
        ("var x, y, z in 0..n; max(x, y) + z == n", (N + 1) ** 2),
    ],
)
def test_large_ranges(statements, expected):
    assert reducer.count(model(statements), counter="frontier", memory=1 << 24) == expected


def test_large_ranges_are_sampled():
    for x, y, z in reducer.sample(model("var x[1..3] in 1..n; all_different(x); x[1] % 7 == 3"), 3):
        assert len({x, y, z}) == 3 and x % 7 == 3


@pytest.mark.parametrize("digits", [FEW_DIGITS, FEW_DIGITS + 1])
def test_only_many_digits_get_the_order(digits):
    row = Row.of({place: -(2**place) for place in range(digits)}, -5, None)
    expected = list(reversed(range(digits))) if digits > FEW_DIGITS else None
    assert significance_order(digits, [row]) == expected


def test_the_values_of_a_choice_are_no_digits():
    value = Row.of({bit: bit + 1 for bit in range(200)}, 5, None)
    assert significance_order(200, [value, Row.of(dict.fromkeys(range(200), 1), 1, 1)]) is None
