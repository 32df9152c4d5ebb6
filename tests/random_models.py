"""Seeded random models, each with a plain Python function that says which points are solutions."""

import math
import operator
from fractions import Fraction
from itertools import product

from reducer.constraints.all_different import AllDifferent
from reducer.constraints.comparisons import Comparison
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.element import Element
from reducer.constraints.extremes import Absolute, Maximum, Minimum
from reducer.constraints.logic import AllOf, AnyOf, Not, Odd
from reducer.constraints.membership import Member
from reducer.constraints.products import Power, Product
from reducer.constraints.sums import linear
from reducer.constraints.table import Table
from reducer.problems.expressions import Constant, Variable
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet

RELATIONS = dict(zip(["<", "<=", "==", "!=", ">=", ">"], ["lt", "le", "eq", "ne", "ge", "gt"], strict=True))


def _truncated(a, b):
    return math.trunc(Fraction(a, b))


def _item(index, items):
    if not 0 <= index < len(items):
        raise ArithmeticError
    return items[index]


def _power(base, exponent):
    if exponent < 0:
        raise ArithmeticError
    return base**exponent


def _false_if_undefined(function):
    def guarded(point):
        try:
            return int(function(point))
        except ArithmeticError:
            return 0

    return guarded


def term(rng, count, depth):
    """Return a term and its function, which raises ArithmeticError where it is undefined."""
    if depth <= 0 or rng.random() < 0.2:
        if rng.random() < 0.2:
            number = rng.randint(-3, 4)
            return Constant(number), lambda point: number
        index = rng.randrange(count)
        return Variable(index), operator.itemgetter(index)
    (a, f), (b, g), (c, h) = (term(rng, count, depth - 1) for _ in range(3))
    k, m, n = (rng.randint(-3, 3) for _ in range(3))
    exponent, e = condition(rng, count, 0)
    return rng.choice(
        [
            (linear([(k, a), (m, b)], n), lambda p: k * f(p) + m * g(p) + n),
            (linear([(1, a), (-1, b), (1, c)]), lambda p: f(p) - g(p) + h(p)),
            (Product(a, b), lambda p: f(p) * g(p)),
            (Quotient(a, b), lambda p: f(p) // g(p)),
            (Remainder(a, b), lambda p: f(p) % g(p)),
            (Quotient(a, b, True), lambda p: _truncated(f(p), g(p))),
            (Remainder(a, b, True), lambda p: f(p) - g(p) * _truncated(f(p), g(p))),
            (Absolute(a), lambda p: abs(f(p))),
            (Minimum([a, b, c]), lambda p: min(f(p), g(p), h(p))),
            (Maximum([a, b]), lambda p: max(f(p), g(p))),
            (Element(a, [b, c, Constant(k)], n), lambda p: _item(f(p) - n, [g, h, lambda _: k])(p)),
            (Element(a, map(Constant, [k, m, 7]), 0), lambda p: _item(f(p), [k, m, 7])),
            (Power(a, linear([(2, exponent)], k % 2 - 1)), lambda p: _power(f(p), 2 * e(p) + k % 2 - 1)),
            condition(rng, count, depth - 1),
        ]
    )


def condition(rng, count, depth):
    """Return a condition and its function."""
    kind = rng.randrange(10 if depth > 0 else 6)
    if kind >= 6:
        pairs = [condition(rng, count, depth - 1) for _ in range(rng.choice([0, 1, 2, 2, 3]) or kind == 6)]
        nodes, tests = [own for own, _ in pairs], [own for _, own in pairs]
        if kind == 6:
            return Not(nodes[0]), lambda p: 1 - tests[0](p)
        make, join = {7: (AllOf, all), 8: (AnyOf, any), 9: (Odd, lambda values: sum(values) % 2)}[kind]
        return make(nodes), lambda p: int(join(test(p) for test in tests))
    (a, f), (b, g), (c, h) = (term(rng, count, depth - rng.randrange(2)) for _ in range(3))
    if kind == 0:
        values = {rng.randint(-4, 6) for _ in range(rng.randrange(6))}
        return Member(a, ValueSet.of(values)), _false_if_undefined(lambda p: f(p) in values)
    if kind == 1:
        return AllDifferent([a, b, c]), _false_if_undefined(lambda p: len({f(p), g(p), h(p)}) == 3)
    if kind == 2:
        allowed = [own for own in product(range(-1, 3), repeat=3) if rng.random() < 0.5]
        return Table([a, b, c], allowed), _false_if_undefined(lambda p: (f(p), g(p), h(p)) in allowed)
    relation = rng.choice(list(RELATIONS))
    compare = getattr(operator, RELATIONS[relation])
    return Comparison(a, relation, b), _false_if_undefined(lambda p: compare(f(p), g(p)))


def domain(rng):
    least = rng.randint(-3, 2)
    huge = 2**70
    return rng.choices(
        [
            range(least, least + rng.randint(2, 6)),
            [0, 1],
            [least],
            sorted(rng.sample(range(-5, 9), 3)),
            [-huge, 1, huge + 1],
            range(huge, huge + 3),
            [],
        ],
        [30, 10, 3, 8, 1, 1, 0.3],
    )[0]


def random_model(rng, depth=2):
    """Return a model and the set of its solutions, by trying every point."""
    domains = [domain(rng) for _ in range(rng.randint(1, 4))]
    pairs = [condition(rng, len(domains), rng.randint(0, depth)) for _ in range(rng.randint(1, 2))]
    constraints = [Constraint(own, "random", line) for line, (own, _) in enumerate(pairs, 1)]
    model = Model([f"x{v}" for v in range(len(domains))], list(map(ValueSet.of, domains)), constraints)
    return model, {point for point in product(*domains) if all(test(point) for _, test in pairs)}
