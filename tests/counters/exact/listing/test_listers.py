"""Each way to list, held to brute force and to published counts."""

import math
import random
from importlib import import_module
from importlib.util import find_spec
from itertools import islice, product

import pytest

import reducer
from reducer.counters.exact.listing import cpsat, programs
from reducer.counters.exact.listing.blocks import total_weight
from reducer.counters.method import Job
from reducer.counters.part import Part
from reducer.counters.schedule import TooManySolutions
from reducer.problems import Row

QUEENS = """polytope Q { var x[1..8, 1..8] binary
  forall i in 1..8: { sum(j in 1..8) x[i, j] == 1; sum(j in 1..8) x[j, i] == 1 }
  forall d in -7..16: { sum(i, j in 1..8 where i + j == d) x[i, j] <= 1
    sum(i, j in 1..8 where i - j == d) x[i, j] <= 1 } }; points(Q)"""

ROUNDS = {"search": 15, "branch": 150, "cpsat": 3}
"""Each method, with the random parts that it gets. A child process takes longer to start."""


@pytest.fixture(params=ROUNDS)
def name(request):
    if request.param == "cpsat" and not find_spec("ortools"):
        pytest.skip("OR-Tools is not installed")
    return request.param


def lister(name):
    module = "branch.method" if name == "branch" else name
    return import_module(f"reducer.counters.exact.listing.{module}").solutions


def listed(name, part):
    return sorted(solution for block in lister(name)(part) for solution in block.solutions())


def random_part(chance):
    """Return a weighted part with choices, sums and equations, most of which hold at some point."""
    sizes = chance.choices(chance.choice([[2], [1, 2, 2, 2, 3, 5]]), k=chance.randint(1, 8))
    point = [chance.randrange(size) for size in sizes]
    rows = []
    for _ in range(chance.randint(0, 4)):
        variables = chance.sample(range(len(sizes)), chance.randint(1, len(sizes)))
        if chance.random() < 0.3:
            rows.append(Row.of(dict.fromkeys(variables[:3], 1), chance.choice([None, 1]), 1))
            continue
        terms = {variable: chance.choice([1, 1, -1, 2, -3, 7, 300, -70_000]) for variable in variables}
        value = sum(c * point[variable] for variable, c in terms.items())
        bounds = chance.choice([(value, value), (None, value), (value + 1, None), (value - 2, value + 5)])
        rows.append(Row.of(terms, *bounds))
    weighted = chance.sample(range(len(sizes)), chance.randint(0, len(sizes)))
    weights = {v: (chance.choice([1, 3]), chance.choice([0, 2, -5, 3**40])) for v in weighted}
    return Part(sizes, rows, weights=weights)


def brute_force(part):
    return [point for point in product(*map(range, part.sizes)) if all(row.holds(point) for row in part.rows)]


def weight_of(part, point):
    return math.prod(
        a ** (part.sizes[v] - 1 - point[v]) * b ** point[v] for v, (a, b) in part.weights.items()
    )


def test_each_solution_comes_once_and_has_its_weight(name, small_thresholds):
    chance = random.Random(name)
    for _ in range(ROUNDS[name]):
        part = random_part(chance)
        points, blocks = brute_force(part), list(lister(name)(part))
        assert sorted(solution for block in blocks for solution in block.solutions()) == points
        assert sum(block.weight(part) for block in blocks) == sum(weight_of(part, own) for own in points)


def test_eight_queens(name):
    assert reducer.count(reducer.parse(QUEENS), counter=name) == 92


def test_no_variables_and_no_solution(name):
    assert listed(name, Part([], [])) == [()]
    assert listed(name, Part([2], [Row((), (), 1, None)])) == []
    assert listed(name, Part([2, 2], [Row((0, 1), (2, 4), 3, 3)])) == []


HALF_OF_SIXTY = Part([2] * 60, [Row(tuple(range(60)), (1,) * 60, 30, 30)])


def test_the_first_solutions_come_though_the_last_never_would(name):
    blocks = lister(name)(HALF_OF_SIXTY)
    first = set(islice((solution for block in blocks for solution in block.solutions()), 600))
    blocks.close()
    assert len(first) == 600 and {sum(solution) for solution in first} == {30}


def test_it_gives_up_on_too_many(name):
    with pytest.raises(TooManySolutions):
        total_weight(HALF_OF_SIXTY, lister(name)(HALF_OF_SIXTY, 1000))


def test_the_search_gives_up_by_its_estimate_long_before_its_limit():
    amount = 0
    with pytest.raises(TooManySolutions):
        for block in lister("search")(HALF_OF_SIXTY, 10**6):
            amount += block.amount()
    assert amount < 1000


def test_the_search_has_one_solution_for_each_choice_of_the_shown_values(small_thresholds):
    chance = random.Random(1)
    for _ in range(15):
        whole = random_part(chance)
        shown = [variable for variable in range(len(whole.sizes)) if chance.random() < 0.6]
        points, found = (
            brute_force(whole),
            listed("search", Part(whole.sizes, whole.rows, shown=frozenset(shown))),
        )
        assert set(found) <= set(points)
        expected = {tuple(point[v] for v in shown) for point in points}
        assert sorted(tuple(point[v] for v in shown) for point in found) == sorted(expected)


def test_the_search_follows_connectivity():
    assert reducer.count(reducer.parse("spanning_trees(complete(6))"), counter="search") == 6**4


def test_without_its_extra_cpsat_names_it_and_the_others_count(monkeypatch):
    monkeypatch.setattr(cpsat, "find_spec", lambda module: None)
    with pytest.raises(reducer.RouteError, match=r"install polytope-reducer\[cpsat\]"):
        reducer.count(reducer.parse(QUEENS), counter="cpsat")
    assert reducer.count(reducer.parse(QUEENS)) == 92


@pytest.mark.parametrize("name", ["cpsat"], indirect=True)
def test_cpsat_takes_sums_up_to_its_limit_and_refuses_larger(name):
    def part(large):
        return Part([2, 2, 2], [Row((0, 1, 2), (large, 1 - large, 1), 1, 1)])

    (run,) = cpsat.predict.predict(Job(part(2**41), named=True))
    assert run.run(0) == len(brute_force(part(2**41))) == 2
    with pytest.raises(reducer.RouteError, match=r"past 2\^42"):
        cpsat.predict.predict(Job(part(2**41 + 1), named=True))


def test_a_program_that_stops_without_a_word_gives_no_count(save):
    script = save("stops.py", "print('01')")
    with pytest.raises(reducer.CounterError, match="before it had listed all"):
        list(programs.solution_lines(str(script), "it", {}, math.inf))
