"""`regular` and `inverse`, required and negated, against their definitions at every point."""

import random
import re
from itertools import product

import pytest

import reducer
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import Not
from reducer.constraints.regular import Regular
from reducer.constraints.sums import linear
from reducer.problems import Bits
from reducer.problems.expressions import Variable
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet
from reducer.reductions import route

NO_THREE_ONES = [(1, 0, 1), (1, 1, 2), (2, 0, 1), (2, 1, 3), (3, 0, 1)]


def model_of(domains, condition):
    return Model(
        [f"x{v}" for v in range(len(domains))], list(map(ValueSet.of, domains)), [Constraint(condition)]
    )


def assert_solutions(domains, condition, holds):
    for own, wanted in ((condition, True), (Not(condition), False)):
        model = model_of(domains, own)
        expected = [point for point in product(*domains) if holds(point) == wanted]
        assert list(model.solutions()) == expected
        chain = route(model, [Bits])
        assert sorted(map(chain.lift, chain.target.solutions())) == expected


@pytest.mark.parametrize("seed", range(40))
def test_a_random_automaton_accepts_the_words_that_lead_to_an_accepting_state(seed):
    rng = random.Random(seed)
    following = {key: rng.randrange(3) for key in product(range(3), range(-1, 2)) if rng.random() < 0.8}
    start, accepting = rng.randrange(3), rng.sample(range(3), rng.randint(0, 3))
    domains = [rng.sample(range(-2, 2), rng.randint(1, 4)) for _ in range(rng.randint(0, 4))]

    def holds(word):
        state = start
        for letter in word:
            state = following.get((state, letter))
        return state in accepting

    steps = [(*key, state) for key, state in following.items()]
    word = map(Variable, range(len(domains)))
    assert_solutions(list(map(sorted, domains)), Regular(word, steps, start, accepting), holds)


def test_letters_may_be_terms():
    word = [linear([(1, Variable(v)), (-1, Variable(v + 1))]) for v in range(3)]

    def holds(point):
        letters = "".join(str(point[v] - point[v + 1]) for v in range(3))
        return bool(re.fullmatch("(?!111)[01]*", letters))

    assert_solutions([range(4)] * 4, Regular(word, NO_THREE_ONES, 1, [1, 2, 3]), holds)


def test_a_long_word_is_counted_by_the_tribonacci_numbers():
    counts = [1, 2, 4]
    while len(counts) <= 100:
        counts.append(sum(counts[-3:]))
    model = model_of([[0, 1]] * 100, Regular(map(Variable, range(100)), NO_THREE_ONES, 1, [1, 2, 3]))
    assert reducer.count(model) == counts[100] > 2**64


@pytest.mark.parametrize(("f_length", "g_length"), [(0, 0), (1, 1), (2, 2), (1, 2), (2, 0)])
@pytest.mark.parametrize(("f_first", "g_first"), [(1, 1), (-1, 0)])
def test_inverse_lists_point_at_each_other(f_length, g_length, f_first, g_first):
    def holds(point):
        f, g = dict(enumerate(point[:f_length], f_first)), dict(enumerate(point[f_length:], g_first))
        return all(g.get(j) == i for i, j in f.items()) and all(f.get(i) == j for j, i in g.items())

    terms = list(map(Variable, range(f_length + g_length)))
    inverse = Inverse(terms[:f_length], terms[f_length:], f_first, g_first)
    assert_solutions([range(-1, 3)] * len(terms), inverse, holds)


def test_a_list_that_is_its_own_inverse_is_an_involution():
    terms = list(map(Variable, range(8)))
    # OEIS A000085.
    assert reducer.count(model_of([range(1, 9)] * 8, Inverse(terms, terms))) == 764
