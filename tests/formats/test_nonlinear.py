"""Products and parity rows in OPB, and XOR clauses in CNF, against brute force and counts by hand."""

import math
import random
from fractions import Fraction
from itertools import product

import pytest
import support

import reducer

HEAD = "* #variable= 3 #constraint= 1"
ANY = "+1 x1 +1 x2 +1 x3 >= 1 ;"
FILES = {
    "a.opb": [
        (f"{HEAD} #product= 1 sizeproduct= 2 / +2 x1 x2 +1 x3 >= 1 ;", 5),
        (f"{HEAD} / +1 x1 ~x1 >= 1 ;", 0),
        (f"{HEAD} / +1 x1 x1 >= 1 ;", 4),
        (f"{HEAD} / +1 x1 x2 -1 x2 x1 = 0 ;", 8),
        (f"{HEAD} / 1*x1*~x2 * x3 = 1 ;", 1),
        (f"{HEAD} / +0.5 x1 x2 - x3 >= 0.25 ;", 1),
        (f"{HEAD} / +1 x1 x2 + ~x3 <= 0.5 ;", 3),
        (f"{HEAD} / +{2**70} x1 x2 +1 x3 = {2**70 + 1} ;", 1),
        ("* #variable= 72 #constraint= 1 / +1 x1 x2 = 0 ;", 3 * 2**70),
        (f"{HEAD} / x1 x2 >= 1 ;", "needs a coefficient"),
        (f"{HEAD} / +1 x1 - x2 x3 >= 1 ;", "needs a coefficient"),
        (f"{HEAD} / +1 x1 * >= 1 ;", "expected a term"),
        (f"{HEAD} / +1 x1 x4 >= 1 ;", "'x4' is not among"),
        (f"{HEAD} / * xor x1 x2 1 / {ANY}", 4),
        (f"{HEAD} / {ANY} / * xor x1 x2 0 ;", 3),
        (f"* xor x1 ~x2 x3 0 / {ANY}", 4),
        (f"{HEAD} / * xor x1 x1 1 / {ANY}", 0),
        (f"{HEAD} / * xor x3 0 / {ANY}", 3),
        (f"{HEAD} / * xor x1 x2 1 / * p show 1 3 0 / {ANY}", 4),
        (f"{HEAD} / * w 1 0.25 / * w -1 2 / +1 x1 x2 +1 x3 >= 1 ;", Fraction(19, 4)),
        (f"{HEAD} / {ANY} / * xor x1 x4 1", ":3: .*'x4'"),
        (f"{HEAD} / {ANY} / * xor x1 x2", "XOR"),
        (f"{HEAD} / {ANY} / * xor x1 x2 2", "XOR"),
        (f"{HEAD} / {ANY} / * XOR x1 x2 1", "XOR"),
        (f"{HEAD} / {ANY} * xor x1 x2 1", "XOR"),
        (f"{HEAD} / * xor x1 x2 1 / {ANY} / * xor 1 2 0", ":4:.*XOR"),
        (f"* #variable= 3 #constraint= 2 / * xor x1 x2 1 / {ANY}", "declares 2 rows"),
    ],
    "a.cnf": [
        ("p cnf 3 2 / x1 2 3 0 / 1 2 0", 3),
        ("p cnf 3 3 / x -1 / c between /  2 0 -1 0 / x+3 0", 1),
        ("p cnf 2 1 / x1 1 0", 0),
        ("p cnf 2 1 / x1 -1 0", 4),
        ("p cnf 2 2 / x1 2 0 / 0", 0),
        ("p cnf 2 2 / x1 2 0 / 1 -1 1 0 / % / 0", 2),
        (f"p cnf 70 1 / x{' '.join(map(str, range(1, 71)))} 0", 2**69),
        ("c x 1 0 is prose / p cnf 3 1 / c p show 1 0 / x1 2 3 0", 2),
        ("p cnf 2 1 / c p weight 1 0.25 0 / c p weight -1 2 0 / c MUST SHIFT BY 2 / x1 2 0", 9),
        ("p cnf 2 1 / c MUST MULTIPLY BY 3 / x1 2 0", 6),
        ("p cnf 2 1 / x1 2 0 / 1 0", "2 follow, with the XOR"),
        ("p cnf 2 1 / 1 / x2 0", ":3: .*lacks its 0"),
        ("p cnf 2 1 / x1 2", "truncated"),
        ("p cnf 2 1 / x 0", "needs a literal"),
        ("p cnf 2 2 / 1 0 / x3 0", ":3:.*past the 2"),
        ("p cnf 2 1 / x1 x2 0", "expected literals"),
    ],
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "text", "expected"), [(name, *case) for name, cases in FILES.items() for case in cases]
)
def test_a_file_is_read_whole_or_refused(name, text, expected, read_whole_or_refused):
    read_whole_or_refused(name, text.replace(" / ", "\n") + "\n", expected)


def some_literals(draw, most):
    return [draw.choice((1, -1)) * draw.randint(1, 6) for _ in range(draw.randint(1, most))]


def values(literals, point):
    return [point[abs(literal) - 1] == (literal > 0) for literal in literals]


def check_solutions(path, expected):
    problem = reducer.load(path)
    assert list(problem.solutions()) == expected
    assert reducer.count(problem) == len(expected)
    compiled = reducer.compile(problem)
    assert sorted(map(compiled.lift, support.all_models(compiled.to_pysat()))) == expected


@pytest.mark.parametrize("seed", range(20))
def test_random_products_and_parities(seed, save):
    draw = random.Random(seed)
    rows = [[(draw.randint(-3, 4), some_literals(draw, 3)) for _ in range(4)] for _ in range(2)]
    parity, side = some_literals(draw, 4), draw.randint(0, 1)

    def spelt(literals):
        return " ".join(f"x{literal}" if literal > 0 else f"~x{-literal}" for literal in literals)

    lines = [" ".join(f"{c:+} {spelt(own)}" for c, own in row) + " >= 1 ;" for row in rows]
    text = "\n".join(["* #variable= 6 #constraint= 2", f"* xor {spelt(parity)} {side}", *lines])
    expected = [
        point
        for point in product((0, 1), repeat=6)
        if sum(values(parity, point)) % 2 == side
        and all(sum(c * math.prod(values(own, point)) for c, own in row) >= 1 for row in rows)
    ]
    check_solutions(save("a.opb", text), expected)


@pytest.mark.parametrize("seed", range(20))
def test_random_xor_clauses(seed, save):
    draw = random.Random(seed)
    clauses = [(mark, some_literals(draw, 5)) for mark in draw.sample(["x", "x ", "", "", ""], 5)]
    text = "p cnf 6 5\n" + "".join(f"{mark}{' '.join(map(str, own))} 0\n" for mark, own in clauses)
    expected = [
        point
        for point in product((0, 1), repeat=6)
        if all(sum(values(own, point)) % 2 if mark else any(values(own, point)) for mark, own in clauses)
    ]
    check_solutions(save("a.cnf", text), expected)


@pytest.mark.parametrize(
    ("name", "text", "question", "lines"),
    [
        ("a.opb", "+1 a b / >= 1 ; / * xor a b 0", "points", [1, 3]),
        ("a.cnf", "p cnf 2 2 / c / 1 / 0 / x-1 2 0", "models", [3, 5]),
    ],
)
def test_such_a_file_answers_its_formats_question_and_knows_its_lines(name, text, question, lines, save):
    path = save(name, text.replace(" / ", "\n"))
    problem = reducer.load(path, question)
    assert list(problem.solutions()) == list(reducer.load(path, "solutions").solutions()) == [(1, 1)]
    assert [constraint.line for constraint in problem.constraints] == lines
    with pytest.raises(reducer.InputError, match="has no vertices"):
        reducer.load(path, "vertices")
