import json
import math
import random
from fractions import Fraction as F
from itertools import product

import pytest
from support import output

import reducer
from reducer.counters.external import latte
from reducer.errors import CheckError, CounterError, InputError, LimitError
from reducer.operations import ehrhart
from reducer.problems import Polytope, Row

HALF_SQUARE = "polytope P { var x, y in [0, 1/2] }; count vertices(P)"


def source(body, rest=""):
    return f"polytope P {{ {body} }}; count integer_points(P); {rest}"


def of(body, **choices):
    return reducer.ehrhart(reducer.parse(source(body)), **choices)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("var x[1..3] in [0, 1]", [[1], [3], [3], [1]]),
        ("var x; x >= 1; 2*x <= 1", [[0]]),
        ("var x, y; x + y >= 1; x - y >= 1; 3*x + y <= 1; 3*x - y <= 1", [[0]]),
        ("var x; x == 7", [[1]]),
        ("var x, y; 3*x == 1; x == y", [[1, 0, 0]]),
        # A segment whose equation is only implied, and whose line meets the lattice for even t.
        ("var x, y, z in [0, 1]; x <= y; y <= z; z <= x", [[1], [1]]),
        ("var x, y >= 0; 2*x + 2*y == 1", [[1, 0], [F(1, 2), 0]]),
        # McAllister and Woods's triangle, with the vertex (1, 4/5) and yet a polynomial.
        ("var x, y; y >= 0; 5*y <= 4*x; x + 5*y <= 5", [[1], [3], [2]]),
        ("var x in [0, 10^30]", [[1], [10**30]]),
        # The Birkhoff polytope of order 3, by MacMahon.
        (
            "var x[1..3, 1..3] >= 0; forall i in 1..3: "
            "{ sum(j in 1..3) x[i, j] == 1; sum(j in 1..3) x[j, i] == 1 }",
            [[1], [F(9, 4)], [F(15, 8)], [F(3, 4)], [F(1, 8)]],
        ),
    ],
    ids=range(10),
)
@pytest.mark.parametrize("has_extra", [True, False])
def test_known_quasi_polynomials(monkeypatch, body, expected, has_extra):
    if not has_extra:
        monkeypatch.setattr(latte, "program", lambda: None)
    assert list(map(list, of(body).coefficients)) == expected


def test_a_long_period_needs_few_counts(monkeypatch):
    counts, value = [], ehrhart._Dilations._value
    monkeypatch.setattr(ehrhart._Dilations, "_value", lambda self, t: counts.append(t) or value(self, t))
    found = of("var a, b, c, d >= 0; 4*a + 6*b + 7*c + 15*d == 1")
    ways = [1] + [0] * 2000
    for coin in (4, 6, 7, 15):
        for total in range(coin, len(ways)):
            ways[total] += ways[total - coin]
    assert list(map(found, range(len(ways)))) == ways
    assert (found.degree, found.period, len(counts)) == (3, 420, 4 + 6 + 7 + 15 + 1)


@pytest.mark.long
def test_random_polytopes_agree_with_brute_force():
    draw, shapes = random.Random(1), set()
    for _ in range(25):
        rows = [Row((variable,), (1,), -F(draw.randint(0, 2), 2), 1) for variable in range(3)]
        for _ in range(2):
            bound = F(draw.randint(-2, 2), draw.randint(1, 2))
            terms = {variable: draw.randint(-2, 2) for variable in range(3)}
            rows.append(Row.of(terms, draw.choice([None, None, bound]), bound))
        found = reducer.ehrhart(Polytope(["x", "y", "z"], rows))
        for t in (1, 2, 3, 7):
            box = product(range(-t, t + 1), repeat=3)
            assert found(t) == sum(all(row.allows(F(row.value(own), t)) for row in rows) for own in box)
        shapes.add(found.degree)
    assert shapes == {0, 1, 2, 3}


def test_a_proved_polytope_is_not_listed():
    assert [own[0] for own in of("var x[1..30] in [0, 1]").coefficients] == [
        math.comb(30, k) for k in range(31)
    ]


def test_the_command_prints_lines_or_json():
    assert output("count", "-e", HALF_SQUARE, "--ehrhart").splitlines() == ["0 1 1/4", "1 1 1/2", "2 1/4 1/4"]
    assert json.loads(output("count", "-e", HALF_SQUARE, "--ehrhart", "--json")) == {
        "ehrhart": [["1", "1/4"], ["1", "1/2"], ["1/4", "1/4"]],
        "degree": 2,
        "period": 2,
    }


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        (source("var x >= 0"), InputError, "unbounded"),
        (source("var x in [0, 1]; weight x = 2"), InputError, "no weights"),
        ("matchings(path(3))", InputError, "only a polytope"),
        (source("var x in [0, 1/10^9]"), LimitError, "coefficients"),
        (source("var x in [0, 2]", "expect 4"), CheckError, "expect 4"),
    ],
)
def test_refusals(text, error, words):
    with pytest.raises(error, match=words):
        reducer.ehrhart(reducer.parse(text))


def test_a_wrong_count_does_not_survive_the_further_one(monkeypatch):
    value = ehrhart._Dilations._value
    monkeypatch.setattr(ehrhart._Dilations, "_value", lambda self, t: value(self, t) + (t == -1))
    with pytest.raises(CounterError, match="contradicts"):
        of("var x, y in [0, 3]")
