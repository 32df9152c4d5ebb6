"""Bounds on expressions, and the bounds that conditions imply for variables without any."""

import random
from itertools import product

import pytest
from random_models import domain, term

from reducer import InputError
from reducer.constraints.bounds import expression_bounds, inferred_domains
from reducer.constraints.comparisons import Comparison
from reducer.constraints.logic import AllOf, AnyOf
from reducer.constraints.membership import Member
from reducer.constraints.products import Product
from reducer.constraints.sums import linear
from reducer.problems.expressions import Constant, Variable, evaluate
from reducer.problems.value_sets import ValueSet

X, Y, Z = map(Variable, range(3))
FREE = (None, None)


def test_a_term_lies_within_its_bounds():
    checked = 0
    for seed in range(600):
        rng = random.Random(seed)
        domains = [domain(rng) or [0] for _ in range(2)]
        node, _ = term(rng, 2, 2)
        least, most = expression_bounds([node], [(own[0], own[-1]) for own in domains])[node]
        values = {evaluate(node, point) for point in product(*domains)} - {None}
        assert all(least <= value <= most for value in values), seed
        checked += len(values)
    assert checked > 1000


def test_bounds_pass_through_products_and_conjunctions():
    conditions = [AllOf([Comparison(Z, "==", Product(X, Y)), Member(Y, ValueSet.of([-2, 5]))])]
    domains = inferred_domains("xyz", [ValueSet.between(1, 3), FREE, FREE], conditions)
    assert [own.hull for own in domains] == [(1, 3), (-2, 5), (-6, 15)]


def test_a_linear_program_bounds_what_no_single_row_does():
    rows = [linear([(a, X), (b, Y)]) for a in (1, -1) for b in (1, -1)]
    domains = inferred_domains("xy", [FREE, FREE], [Comparison(row, "<", Constant(4)) for row in rows])
    assert [own.hull for own in domains] == [(-3, 3), (-3, 3)]


def test_inferred_bounds_lose_no_solution():
    for seed in range(150):
        rng = random.Random(seed)
        rows = [([rng.randint(-3, 3) for _ in range(2)], rng.randint(-4, 6)) for _ in range(4)]
        conditions = [Comparison(linear(zip(own, (X, Y), strict=True)), "<=", Constant(b)) for own, b in rows]
        try:
            first, second = inferred_domains("xy", [(-2, None), FREE], conditions)
        except InputError:
            continue
        for x, y in product(range(-2, 40), range(-40, 40)):
            if all(a * x + b * y <= most for (a, b), most in rows):
                assert x in first and y in second, seed


def test_a_bound_in_a_disjunction_is_no_bound():
    either = AnyOf([Comparison(X, "<=", Constant(3)), Comparison(Y, "==", Constant(0))])
    with pytest.raises(InputError, match="x"):
        inferred_domains("xy", [(0, None), ValueSet.between(0, 1)], [either])
