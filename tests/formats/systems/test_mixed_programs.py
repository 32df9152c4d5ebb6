"""Mixed programs. Each count is worked out by hand, or by trying all values of the integers."""

import random
from fractions import Fraction
from itertools import product

import pytest
import support

import reducer


def lp(rows, bounds="", integers="a b"):
    return f"min / st / {rows} / bounds / {bounds} / gen / {integers} / end".replace(" / ", "\n")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (lp("y - 2 a - 3 b = 0 / a + b <= 4"), 15),
        (lp("2 y - a = 0 / a + b <= 2"), 6),
        # The default bound y >= 0 is a row too.
        (lp("3 y - a + b = 0 / a + b <= 2"), 4),
        (lp("3 y - a + b = 0 / a + b <= 2", "y free"), 6),
        (lp("y - a - b = 0", "y <= 2.5"), 6),
        (lp("y - a <= 0 / 2 a - 2 y <= 0 / y + b <= 1"), 3),
        (lp("a + b + y <= 2", "y = 0.5"), 3),
        (lp("y + z - a = 0 / y - z - b = 0 / y <= 1"), 4),
        (lp("y - a = 0 / y - b = 0 / a <= 3"), 4),
        (lp("y - a = 0 / y - a = 1 / a + b <= 3"), 0),
        (lp("y - a = 0 / y + b <= -1"), 0),
        (lp("y - a - b = 0", f"a <= {2**40 - 1} / b <= {2**40 - 1}"), 2**80),
        (lp("y + a + b <= 2"), "y is continuous, and the equations do not"),
        (lp("y + z - a = 0 / a + b <= 2"), "[yz] is continuous"),
        (lp("y + z - a = 0 / 2 y + 2 z - b = 0 / a + b <= 2"), "[yz] is continuous"),
        (lp("y - a = 0 / a + b <= 2", "z <= 1"), "z is continuous"),
    ],
)
def test_continuous_variables_must_be_determined(text, expected, read_whole_or_refused):
    read_whole_or_refused("a.lp", text, expected)


@pytest.mark.parametrize("seed", range(15))
def test_two_equations_agree_with_cramers_rule(seed, save):
    draw = random.Random(seed)
    (p, q, r, s), side = [0] * 4, [[draw.randint(-3, 3) for _ in range(3)] for _ in range(2)]
    while p * s == q * r:
        p, q, r, s = (draw.randint(-3, 3) for _ in range(4))
    rows = [
        f"{u:+} y {v:+} z {c:+} a {d:+} b = {e}"
        for (u, v), (c, d, e) in zip([(p, q), (r, s)], side, strict=True)
    ]
    text = lp(" / ".join([*rows, "y + z + a <= 3"]), "-2 <= y <= 2.5 / z free / -1 <= a <= 2 / b <= 3")
    expected = []
    for a, b in product(range(-1, 3), range(4)):
        first, second = (e - c * a - d * b for c, d, e in side)
        y, z = (Fraction(top, p * s - q * r) for top in (first * s - q * second, p * second - first * r))
        if -2 <= y <= 2.5 and y + z + a <= 3:
            expected.append({name: str(x) for name, x in zip("yzab", (y, z, a, b), strict=True) if x})
    problem = reducer.load(save("a.lp", text))
    assert reducer.count(problem) == len(expected)
    assert list(map(problem.describe, problem.solutions())) == expected


def test_a_mixed_program_is_sampled_compiled_and_verified(save):
    path = save("a.lp", lp("2 y - a = 0 / a + b = 3 / b - a = 1"))
    assert support.output("sample", path, "--weight", "2") == "y=1/2 a b=2"
    problem = reducer.load(path)
    assert len(support.all_models(reducer.compile(problem).to_pysat())) == 1
    assert reducer.verify(problem)


def test_other_questions_are_about_all_variables(save):
    path = save("a.lp", lp("2 y - a = 0 / a + b <= 2"))
    assert reducer.count(reducer.load(path, "vertices")) == 3
    assert reducer.count(reducer.load(path, "points")) == 2
    assert reducer.count(reducer.load(path, "integer_points")) == 6
