"""Seeded random models, written as sources, against their meaning in plain Python.

Each piece is made twice: as text with no more parentheses than the precedences need, and as a function of
the names in scope. A term's function raises `Undefined` where the term has no value.
"""

import operator
import random
from fractions import Fraction
from itertools import pairwise, product
from typing import NamedTuple

import pytest
from pysat.solvers import Solver

import reducer

IFF, IMPLIES, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, ATOM = range(10)
RELATIONS = {"<": "lt", "<=": "le", "==": "eq", "!=": "ne", ">=": "ge", ">": "gt"}
BIG = 2**70
HEAD = "param t = [4, -1, 0, 2]; param m = [[1, 2], [-3], [0, 2^70, 1]]\n"
TABLES = {
    "t": {(1,): 4, (2,): -1, (3,): 0, (4,): 2},
    "m": {(1, 1): 1, (1, 2): 2, (2, 1): -3, (3, 1): 0, (3, 2): BIG, (3, 3): 1},
}
# The family f has these indices.
KEYS = (-1, 2)
DOMAINS = [
    ("in -2..2", range(-2, 3)),
    ("in -4..-1", range(-4, 0)),
    ("in 0..3", range(4)),
    ("in 1..3", range(1, 4)),
    ("in 2..2", [2]),
    ("in {-3, 0, 1, 7}", [-3, 0, 1, 7]),
    ("in 2^70-1..2^70+1", range(BIG - 1, BIG + 2)),
    ("in {-2^70, 1, 2^70}", [-BIG, 1, BIG]),
    ("binary", [0, 1]),
    # These are written in binary digits, though few of their values remain.
    ("in -300..300; @ in {-300, -1, 0, 2, 77}", [-300, -1, 0, 2, 77]),
    ("in -2^66..2^66; @ in {-2^66, -1, 2, 2^65 + 1}", [-(2**66), -1, 2, 2**65 + 1]),
    (">= -1; 2*@ < 5", [-1, 0, 1, 2]),
]


class Undefined(Exception):
    pass


class Piece(NamedTuple):
    text: str
    level: int
    at: object

    def within(self, level):
        return self.text if self.level >= level else f"({self.text})"


def false_if_undefined(function):
    def holds(names):
        try:
            return bool(function(names))
        except Undefined:
            return False

    return holds


def divided(divide, a, b):
    if b == 0:
        raise Undefined
    return divide(a, b)


def member(table, key):
    if key not in table:
        raise Undefined
    return table[key]


class Maker:
    """Makes random pieces. `bound` are the names of the binders around the piece."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self):
        number = self.random.choice([-2, -1, 0, 0, 1, 1, 2, 2, 3, 7, BIG])
        return Piece(str(number), SIGN if number < 0 else ATOM, lambda names: number)

    def binder(self, bound, least_size=0):
        name, first = f"i{len(bound)}", self.random.randint(-1, 2)
        last = first + self.random.randint(least_size, 3) - 1
        return (
            f"{name} in {first}..{last}",
            [*bound, name],
            lambda names: [names | {name: value} for value in range(first, last + 1)],
        )

    def term(self, depth, bound):
        """Return a term whose value is whole."""
        choose = self.random.choice
        if depth <= 0 or self.random.random() < 0.15:
            name = choose(["x", "y", "x", "y", "p", None, *bound])
            return Piece(name, ATOM, lambda names: names[name]) if name else self.number()
        a, b = self.term(depth - 1, bound), self.term(depth - 1, bound)
        kind = choose(
            ["+", "-", "*", "//", "%", "sign", "^", "abs", "extreme", "t", "m", "f", "loop", "truth"]
        )
        if kind in "+-":
            apply = operator.add if kind == "+" else operator.sub
            return Piece(
                f"{a.within(SUM)} {kind} {b.within(PRODUCT)}", SUM, lambda n: apply(a.at(n), b.at(n))
            )
        if kind in ("*", "//", "%"):
            text = f"{a.within(PRODUCT)} {kind} {b.within(SIGN)}"
            if kind == "*":
                return Piece(text, PRODUCT, lambda n: a.at(n) * b.at(n))
            divide = operator.floordiv if kind == "//" else operator.mod
            return Piece(text, PRODUCT, lambda n: divided(divide, a.at(n), b.at(n)))
        if kind == "sign":
            return Piece(f"-{a.within(ATOM)}", SIGN, lambda n: -a.at(n))
        if kind == "^":
            exponent = choose([0, 1, 2])
            return Piece(f"{a.within(ATOM)}^{exponent}", SIGN, lambda n: a.at(n) ** exponent)
        if kind == "abs":
            return Piece(f"abs({a.within(SUM)})", ATOM, lambda n: abs(a.at(n)))
        if kind == "extreme":
            best = choose([min, max])
            return Piece(f"{best.__name__}({a.text}, {b.text})", ATOM, lambda n: best(a.at(n), b.at(n)))
        if kind == "t":
            return Piece(f"t[{a.text}]", ATOM, lambda n: member(TABLES["t"], (a.at(n),)))
        if kind == "m":
            return Piece(f"m[{a.text}, {b.text}]", ATOM, lambda n: member(TABLES["m"], (a.at(n), b.at(n))))
        if kind == "f":
            return Piece(f"f[{a.text}]", ATOM, lambda n: member(n["f"], a.at(n)))
        if kind == "loop":
            combine = choose([sum, min, max])
            head, inner, scopes = self.binder(bound, least_size=combine is not sum)
            body = self.term(depth - 1, inner)
            text = f"{combine.__name__}({head}) {body.within(PRODUCT)}"
            return Piece(text, SUM, lambda n: combine([body.at(own) for own in scopes(n)]))
        truth = self.condition(depth - 1, bound)
        if truth.level == ATOM and not truth.text.endswith(")"):
            # Alone in parentheses, it would be a term, and could be undefined.
            truth = truth._replace(text=f"not not {truth.text}")
        return Piece(f"({truth.text})", ATOM, lambda n: int(truth.at(n)))

    def side(self, depth, bound):
        """Return a term that may be a fraction."""
        a = self.term(depth, bound)
        if self.random.random() < 0.8:
            return a
        by = self.random.choice([2, 3, -2, 2, 0])
        return Piece(f"{a.within(PRODUCT)} / {by}", PRODUCT, lambda n: divided(Fraction, a.at(n), by))

    def comparison(self, depth, bound):
        """Return a condition that has no logic at its top."""
        choose = self.random.choice
        kind = choose(["chain"] * 5 + ["range", "set", "different", "different over", "table", "p", "f"])
        a, b, c = (self.side(depth - 1, bound) for _ in range(3))
        if kind == "chain":
            sides = choose([[a, b], [a, b], [a, b, c]])
            signs = [choose(list(RELATIONS)) for _ in sides[1:]]
            text = a.text + "".join(f" {sign} {own.text}" for sign, own in zip(signs, sides[1:], strict=True))
            tests = [getattr(operator, RELATIONS[sign]) for sign in signs]
            pairs = list(zip(tests, pairwise(sides), strict=True))
            return Piece(text, COMPARISON, lambda n: all(test(u.at(n), v.at(n)) for test, (u, v) in pairs))
        if kind == "range":
            a, b, c = self.term(depth - 1, bound), self.term(0, bound), self.term(0, bound)
            return Piece(
                f"{a.text} in {b.text}..{c.text}", COMPARISON, lambda n: b.at(n) <= a.at(n) <= c.at(n)
            )
        if kind == "set":
            members = choose([[], [b], [b, c], [self.number() for _ in range(3)]])
            text = f"{a.text} in {{{', '.join(own.text for own in members)}}}"
            return Piece(text, COMPARISON, lambda n: a.at(n) in [own.at(n) for own in members])
        if kind == "different":
            text = f"all_different([{a.text}, {b.text}], {c.text})"
            return Piece(text, ATOM, lambda n: len({a.at(n), b.at(n), c.at(n)}) == 3)
        if kind == "different over":
            head, inner, scopes = self.binder(bound)
            body = self.side(depth - 1, inner)
            text = f"all_different({head}) {body.text}"
            return Piece(text, COMPARISON, lambda n: len(set(map(body.at, scopes(n)))) == len(scopes(n)))
        if kind == "table":
            allowed = [
                [self.random.randint(-1, 2), self.random.randint(-1, 2)] for _ in range(choose([0, 3, 9]))
            ]
            return Piece(
                f"table([{a.text}, {b.text}], {allowed})", ATOM, lambda n: [a.at(n), b.at(n)] in allowed
            )
        if kind == "p":
            return Piece("p", ATOM, lambda n: n["p"])
        a = self.term(depth - 1, bound)
        return Piece(f"f[{a.text}]", ATOM, lambda n: member(n["f"], a.at(n)))

    def condition(self, depth, bound):
        if depth <= 0 or self.random.random() < 0.45:
            own = self.comparison(depth, bound)
            return own._replace(at=false_if_undefined(own.at))
        kind = self.random.choice(["<=>", "=>", "or", "or", "and", "not", "exists", "forall"])
        if kind in ("exists", "forall"):
            head, inner, scopes = self.binder(bound)
            body, combine = self.condition(depth - 1, inner), any if kind == "exists" else all
            return Piece(
                f"{kind} {head}: {body.within(NOT)}", NOT, lambda n: combine(map(body.at, scopes(n)))
            )
        a, b = self.condition(depth - 1, bound), self.condition(depth - 1, bound)
        if kind == "not":
            return Piece(f"not {a.within(NOT)}", NOT, lambda n: not a.at(n))
        level, apply = {
            "<=>": (IFF, operator.eq),
            "=>": (IMPLIES, operator.le),
            "or": (OR, operator.or_),
            "and": (AND, operator.and_),
        }[kind]
        text = f"{a.within(level + 1)} {kind} {b.within(level + (kind == '<=>'))}"
        return Piece(text, level, lambda n: apply(a.at(n), b.at(n)))


def random_source(seed):
    """Return a source, all points that its domains allow, and those that are solutions."""
    maker = Maker(seed)
    (x, xs), (y, ys) = maker.random.choice(DOMAINS), maker.random.choice(DOMAINS)
    if seed % 40 == 39:
        y, ys = maker.random.choice(["in {}", "in 1..0"]), []
    points = list(product(xs, ys, (0, 1), (0, 1), (0, 1)))
    scopes = [{"x": x, "y": y, "p": p, "f": dict(zip(KEYS, f, strict=True))} for x, y, p, *f in points]
    # Most random conditions hold everywhere or nowhere, and a few of those are enough.
    for _ in range(1 if seed % 8 == 0 else 10):
        conditions = [maker.condition(3, []) for _ in range(maker.random.choice([1, 1, 2]))]
        solutions = [
            point for point, n in zip(points, scopes, strict=True) if all(c.at(n) for c in conditions)
        ]
        if 0 < len(solutions) < len(points):
            break
    lines = [f"var x {x}".replace("@", "x"), f"var y {y}".replace("@", "y"), "var p, f[{-1, 2}] binary"]
    # A `forall` that starts a statement would cover all of it.
    lines += [f"({own.text})" if own.text.startswith("forall") else own.text for own in conditions]
    return HEAD + "model M {\n" + "\n".join(lines) + "\n}\ncount solutions(M)", points, solutions


def models_by_a_solver(cnf):
    """Return the number of models of a formula, over all its variables."""
    count = 0
    with Solver(name="cadical153") as solver:
        solver.append_formula([*cnf.clauses, [cnf.nv + 1]])
        while solver.solve():
            solver.add_clause([-literal for literal in solver.get_model()])
            count += 1
    return count


@pytest.mark.parametrize("seed", range(150))
def test_a_source_means_what_python_says(seed):
    source, points, solutions = random_source(seed)
    assert list(filter(reducer.parse(source).is_solution, points)) == solutions, source


@pytest.mark.parametrize("seed", range(16))
def test_the_count_and_the_formula(seed):
    source, _, solutions = random_source(seed)
    problem = reducer.parse(source)
    assert models_by_a_solver(reducer.compile(problem).to_pysat()) == len(solutions), source
    assert reducer.count(problem) == len(solutions), source
