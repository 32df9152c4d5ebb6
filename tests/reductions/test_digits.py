import math
import random
from fractions import Fraction
from itertools import product

import pytest

import reducer
from reducer.errors import CheckError, LimitError
from reducer.polyhedra.linear import needless
from reducer.problems import Digits, Row, System
from reducer.reductions.digits import digits_and_carries
from reducer.verification.digits import same_additions
from reducer.verification.results import Budget

COINS = "var x[1..3] >= 0; x[1] + 2*x[2] + 3*x[3] == {}"
TABLE = (
    "var x[1..2, 1..3] >= 0; forall i in 1..2: sum(j in 1..3) x[i, j] == 3 * {0}; "
    "forall j in 1..3: x[1, j] + x[2, j] == 2 * {0}"
)


def points(body):
    return reducer.parse(f"polytope P {{ {body} }}; count integer_points(P)")


def change(total):
    """The partitions into parts of at most 3 are the integer nearest to (n + 3)^2 / 12."""
    return ((total + 3) ** 2 + 6) // 12


def random_system(seed):
    draw = random.Random(seed)
    domains = [(least := draw.randint(-9, 3), least + draw.randint(0, 12)) for _ in range(draw.randint(1, 3))]
    inside, rows = [draw.randint(*domain) for domain in domains], []
    for _ in range(draw.randint(0, 3)):
        row = Row.of({variable: draw.randint(-5, 5) for variable in range(len(domains))}, None, None)
        value = row.value(inside) + draw.choice([0, 0, 0, 1, Fraction(1, 2), 70])
        bounds = draw.choice([(value, value), (None, value), (value, None), (value - 6, value), (None, None)])
        rows.append(Row(*row[:2], *bounds))
    return System([f"x{variable}" for variable in range(len(domains))], domains, rows)


def brute_force(system):
    box = product(*(range(least, most + 1) for least, most in system.domains))
    return [point for point in box if all(row.holds(point) for row in system.rows)]


def test_the_solutions_correspond_one_to_one():
    counts = set()
    for system in map(random_system, range(150)):
        step, expected = digits_and_carries(system), brute_force(system)
        assert sorted(map(step.lift, step.target.solutions())) == expected
        assert reducer.count(system, counter="digits") == len(expected)
        same_additions(step, Budget())
        counts.add(len(expected))
    assert {0, 1} < counts


def changed(step, draw):
    """Return the step with one number of one row changed."""
    rows = list(step.target.rows)
    place = draw.randrange(len(rows))
    row, amount = rows[place], draw.choice([-1, 1])
    terms = row.terms()
    if terms and draw.randrange(2):
        terms[draw.choice(row.variables)] += amount
        rows[place] = Row.of(terms, *row.bounds)
    else:
        field = draw.choice(["lower", "upper"])
        rows[place] = row._replace(
            **{field: None if draw.randrange(4) == 0 else (getattr(row, field) or 0) + amount}
        )
    return step._replace(target=Digits(step.target.names, rows))


def test_the_proof_passes_no_wrong_target():
    draw, refused = random.Random(1), 0
    for system in map(random_system, range(150)):
        step = digits_and_carries(system)
        for wrong in (changed(step, draw) for _ in range(3) if step.target.rows):
            try:
                same_additions(wrong, Budget())
            except CheckError:
                refused += 1
            else:
                assert sorted(map(wrong.lift, wrong.target.solutions())) == brute_force(system)
    assert refused > 300


def test_the_proof_refuses_a_short_carry_and_an_end_that_is_needed(monkeypatch):
    from reducer.reductions import digits

    system = System(["x", "y"], [(0, 99), (0, 99)], [Row((0, 1), (3, 5), None, 400)])
    with monkeypatch.context() as patch:
        ranges = digits._carry_ranges
        patch.setattr(digits, "_carry_ranges", lambda *own: [(a, b // 2) for a, b in ranges(*own)])
        with pytest.raises(CheckError, match="cannot spell"):
            same_additions(digits_and_carries(system), Budget())
    monkeypatch.setattr(needless, "_capped_by", lambda side, domains: [(0, Fraction(1, 3))])
    with pytest.raises(CheckError, match="upper end"):
        same_additions(digits_and_carries(system), Budget())


@pytest.mark.parametrize(("largest", "additions"), [(300, 2), (3, 3)])
def test_an_end_that_takes_several_rows_goes_in_a_small_component(monkeypatch, largest, additions):
    monkeypatch.setattr(needless, "_LARGEST_COMPONENT", largest)
    rows = [Row((0, 1), (1, -1), None, 0), Row((1, 2), (1, 1), None, 100)]
    step = digits_and_carries(System(["x", "y", "z"], [(0, 100)] * 3, rows))
    assert len(step.evidence.lengths) == additions
    assert reducer.count(step.target) == math.comb(103, 3)
    same_additions(step, Budget())


@pytest.mark.parametrize(
    ("body", "expected"),
    [(COINS.format(10**40), change(10**40)), (TABLE.format(10**12), 3 * 10**24 + 3 * 10**12 + 1)],
    ids=["coins", "table"],
)
def test_large_values_are_counted_and_proved(body, expected):
    assert reducer.count(points(body), counter="digits") == expected
    assert reducer.verify(points(body))


def test_without_latte_it_is_the_chosen_method(monkeypatch):
    from reducer.counters.external import latte
    from reducer.operations.approaches import tally
    from reducer.operations.request import Request

    monkeypatch.setattr(latte, "program", lambda: None)
    found = tally(points(COINS.format(10**12)), Request())
    assert (found.count, found.method) == (change(10**12), "digits")


def test_the_formula_grows_with_the_digits_and_a_counter_finishes_it():
    short, long = (reducer.compile(points(COINS.format(10**digits))) for digits in (12, 24))
    assert "digits" in long.route
    assert long.target.dimension < 2.2 * short.target.dimension
    assert reducer.count(long.target, timeout=60) == change(10**24)


@pytest.mark.parametrize(
    ("body", "choices", "is_taken"),
    [
        (COINS.format(10**6), {}, True),
        (COINS.format(10**6), {"via": "bits"}, False),
        (COINS.format(10**6), {"encoding": "adder"}, False),
        (COINS.format(63), {}, False),
        (COINS.format(63), {"via": "digits"}, True),
        # The coefficients, and so the carries, are as large as the values.
        ("var x, y, z >= 0; 1001*x + 1003*y + 1007*z == 10^6", {}, True),
        ("var x[1..9] binary; var z in 0..10^6; z == sum(i in 1..9) 3^i * x[i]", {}, False),
        # Few rows are open at a time, but all would have carries.
        ("var x[1..60] in 0..1000; forall i in 2..60: x[i - 1] + x[i] <= 1500", {}, False),
    ],
)
def test_auto_takes_it_where_it_is_narrower(body, choices, is_taken):
    assert ("digits" in reducer.compile(points(body), **choices).route) == is_taken


def test_weights_and_a_projection_are_carried():
    body = "var x, y, z in 0..9; 2*x + 3*y - z <= 11; weight x = -2; weight y = 1/3"
    solutions = [own for own in product(range(10), repeat=3) if 2 * own[0] + 3 * own[1] - own[2] <= 11]
    expected = sum((-2) ** x * Fraction(1, 3) ** y for x, y, _ in solutions)
    assert reducer.count(points(body), counter="digits") == expected
    shown = points("var x, y, z in 0..9; 2*x + 3*y - z <= 11; show x; show y")
    assert reducer.count(shown, via="digits") == len({(x, y) for x, y, _ in solutions})
    assert reducer.verify(shown, via="digits")


def test_too_many_digits_are_refused_before_they_are_built():
    with pytest.raises(LimitError):
        digits_and_carries(System(["x", "y"], [(0, 1 << 10**6)] * 2, [Row((0, 1), (1, 1), None, 1 << 10**6)]))


@pytest.mark.parametrize("counter", [None, "digits", "barvinok"])
def test_a_lone_variable_is_not_taken_value_by_value(monkeypatch, counter):
    monkeypatch.setattr("reducer.counters.external.latte.program", lambda: None)
    problem = points("var x in 0..10^30; var y in 1..10^6; var z binary")
    assert reducer.count(problem, counter=counter, timeout=60) == (10**30 + 1) * 10**6 * 2


def test_large_values_are_sampled_by_their_digits():
    problem = points(COINS.format(10**9))
    drawn = reducer.sample(problem, 200, seed=1, timeout=60)
    assert all(map(problem.is_solution, drawn))
    # A quarter of the triangle has x[1] above half of the total.
    assert 30 < sum(own[0] > 5 * 10**8 for own in drawn) < 70


def test_carries_beyond_every_counter_are_not_chosen(monkeypatch):
    monkeypatch.setattr("reducer.widths.tuning.MOST_CARRY_BITS", 2)
    assert "digits" not in reducer.compile(points(COINS.format(10**6))).route


def test_many_coins_are_counted_by_their_digits_although_the_sums_are_as_few():
    ways = [1] + [0] * 5000
    for coin in range(1, 41):
        for total in range(coin, len(ways)):
            ways[total] += ways[total - coin]
    problem = points("var x[1..40] >= 0; sum(i in 1..40) i * x[i] == 5000")
    (component,) = reducer.explain(problem)["plan"]
    assert component["methods"][0]["method"] == "digits"
    assert reducer.count(problem, counter="digits") == ways[-1]
