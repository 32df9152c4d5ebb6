"""Weights through every reduction, against the definition: the sum over solutions of weight^value."""

import math
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

import reducer
from reducer import InputError, RouteError, Weighted
from reducer.problems import FlowNetwork, Flows, Forests, IntegerPoints, Measure, Polytope, Row, Vertices
from reducer.problems.linear import bound_rows
from reducer.reductions import route
from reducer.reductions.routing import nodes
from reducer.reductions.simplification import drop_defined_variables

WEIGHTS = [-1, -1, -2, 0, 0, 1, 3, Fraction(1, 2), Fraction(-2, 3)]
SCALES = [1, 1, -1, 2, 2, -2, 3, Fraction(1, 2)]


def disguised(chance):
    """A small 0/1 polytope whose variables are shifted and scaled, with one more that an equation defines."""
    size = chance.randint(1, 3)
    rows = bound_rows([chance.choice([(0, 1)] * 5 + [(0, 0), (1, 1)]) for _ in range(size)])
    rows += [Row.of({v: chance.choice([1, -1]) for v in range(size)}, None, 1)][: chance.randrange(2)]
    scales, shifts = chance.choices(SCALES, k=size), chance.choices([0, 0, 0, 1, -1], k=size)
    moved = []
    for row in rows:
        terms = {v: Fraction(c) / scales[v] for v, c in row.terms().items()}
        moved.append(Row.of(terms, *row.shifted(sum(c * shifts[v] for v, c in terms.items())).bounds))
    defined = {v: chance.choice(SCALES) for v in chance.sample(range(size), chance.randint(1, size))}
    moved.append(Row.of(defined | {size: -1}, *[chance.choice([0, 0, 1])] * 2))
    return Polytope(list("abcd"[: size + 1]), moved)


def instance(chance):
    kind = chance.randrange(8)
    if kind < 5:
        return (Vertices if kind else IntegerPoints)(disguised(chance))
    if kind == 5:
        ranges = [(chance.randint(-1, 1), chance.randint(1, 3)) for _ in range(3)]
        return Flows(FlowNetwork(["a", "b"], [(0, 1), (1, 0), (1, 0)], ranges))
    kinds = [reducer.P2MCovers, reducer.Matchings, reducer.PerfectMatchings, reducer.IndependentSets, Forests]
    return chance.choice(kinds)(nx.gnm_random_graph(4, chance.randint(3, 5), seed=chance.randrange(99)))


def weighed(seed, choices=WEIGHTS):
    """Return a weighted problem, and the weight of each distinct solution. Every power is exact."""
    chance = random.Random(seed)
    problem = instance(chance)
    solutions = list(problem.solutions())
    variables = range(problem.dimension)
    shown = frozenset(v for v in variables if chance.random() < 0.6) if chance.random() < 0.2 else None
    weights = {}
    for v in variables if shown is None else sorted(shown):
        weight, values = chance.choice(choices), [solution[v] for solution in solutions]
        if all(x.denominator == 1 and (weight or x >= 0) for x in values) and chance.random() < 0.8:
            weights[v] = weight
    if shown is not None:
        solutions = {tuple(x if v in shown else 0 for v, x in enumerate(own)) for own in solutions}
    table = {own: math.prod(Fraction(w) ** own[v] for v, w in weights.items()) for own in solutions}
    return Weighted(problem, Measure({v: (1, w) for v, w in weights.items()}, shown)), table


def is_about_a_zero(error):
    """A weight of 0 is refused where the bounds of its variable allow a negative value."""
    return "weight 0" in str(error)


SEEDS = [*range(40), *(pytest.param(seed, marks=pytest.mark.long) for seed in range(40, 300))]


@pytest.mark.parametrize("seed", SEEDS)
def test_the_count(seed):
    problem, table = weighed(seed)
    try:
        assert reducer.count(problem) == sum(table.values())
    except (InputError, RouteError) as error:
        # Covers by cycles are counted through a formula, and no counter of formulas takes negative weights.
        assert is_about_a_zero(error) or (problem.node == "p2m" and "negative" in str(error))


@pytest.mark.parametrize("seed", SEEDS)
def test_each_route_that_takes_the_weights_keeps_the_count(seed):
    problem, table = weighed(seed)
    for node in ("sat", "points", "system", "network", "flows", "polytope"):
        try:
            target = route(problem, [nodes()[node]]).target
        except RouteError:
            continue
        if target.dimension <= 10:
            try:
                assert target.measure.total(target.solutions()) == sum(table.values())
            except InputError as error:
                assert is_about_a_zero(error)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_counts_by_size(seed):
    problem, table = weighed(seed, [0, 1, 1, 2, Fraction(1, 2), Fraction(1, 256), Fraction(7, 3)])
    expected = Counter()
    for solution, weight in table.items():
        expected[sum(solution)] += weight
    try:
        assert reducer.count_by_size(problem) == +expected
    except (InputError, RouteError) as error:
        assert is_about_a_zero(error)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sample_has_a_positive_weight(seed):
    problem, table = weighed(seed)
    try:
        drawn = reducer.sample(problem, 8, seed=seed)
    except (InputError, RouteError) as error:
        has_no_distribution = min(w for _, w in [*problem.measure.weights.values(), (1, 1)]) < 0
        has_no_distribution |= problem.measure.shown is not None or not any(table.values())
        assert has_no_distribution or is_about_a_zero(error) or "by cycles" in str(error)
    else:
        assert min(table.values()) >= 0 and all(table[solution] > 0 for solution in drawn)


def vertices(body):
    return reducer.parse(f"polytope P {{ {body} }}; count vertices(P)")


def test_a_sign_is_not_lost_on_a_fractional_variable():
    problem = vertices("var x; var y in [0, 1/2]; x == 2*y; weight x = -1")
    formula = reducer.compile(problem).target
    assert reducer.count(problem) == formula.measure.total(formula.solutions()) == 0
    with pytest.raises(RouteError, match="may be fractional"):
        drop_defined_variables(problem)


def test_a_sign_passes_to_whole_variables_without_listing_them():
    problem = vertices("var x[1..70] in [0, 3]; forall i in 1..70: weight x[i] = -2")
    assert reducer.count(problem) == (1 - 8) ** 70


def test_a_weight_of_zero_on_a_positive_variable_leaves_nothing():
    problem = reducer.parse("polytope P { var x in 1..2; weight x = 0 }; count integer_points(P)")
    assert (reducer.count(problem), reducer.count_by_size(problem)) == (0, {})
    with pytest.raises(InputError, match="count is 0"):
        reducer.sample(problem)


@pytest.mark.long
def test_the_digits_of_sizes_hold_more_vertices_than_integer_points():
    problem = vertices("var x[1..70]; var y[1..70] in [1/4, 3/4]; forall i in 1..70: x[i] + y[i] == 1")
    assert reducer.count_by_size(problem, timeout=60) == {70: 2**70}


def test_listed_sizes_are_held_to_expect():
    problem = reducer.parse("polytope P { var x in [0, 1/2] }; count vertices(P); expect 3")
    with pytest.raises(reducer.CheckError):
        reducer.count_by_size(problem)


def test_listed_vertices_are_sampled_by_their_weights():
    prism = vertices("var x in [0, 1]; var y, z in [0, 1/3]; 3*y + 3*z <= 1.5; weight x = 6")
    drawn = Counter(reducer.sample(prism, 2000))
    total = sum(6 ** own[0] for own in prism.solutions())
    assert all(abs(drawn[own] / 2000 - 6 ** own[0] / total) < 0.04 for own in prism.solutions())


def test_the_weights_for_sizes_are_not_spelled_out_past_the_size_limit():
    with reducer.size_limit(10_000), pytest.raises(reducer.LimitError, match="bits of the weights"):
        reducer.count_by_size(reducer.Matchings(nx.path_graph(200)), counter="enumerate")
