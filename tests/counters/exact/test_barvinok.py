import math
import random
from itertools import product

import pytest

import reducer
from reducer.counters.external import latte
from reducer.errors import CounterError, LimitError, RouteError
from reducer.polyhedra.lattices.full_dimension import full_dimensional
from reducer.problems import Row, System

needs_latte = pytest.mark.skipif(not latte.program(), reason="the extra `lattice` has no wheel here")


def points(body):
    return reducer.parse(f"polytope P {{ {body} }}; count integer_points(P)")


def random_system(seed):
    """Return a small system, often with an equation, a thin slab, or no point at all."""
    draw = random.Random(seed)
    domains = [(least := draw.randint(-3, 1), least + draw.randint(0, 6)) for _ in range(draw.randint(2, 5))]
    inside, rows = [draw.randint(*domain) for domain in domains], []
    for _ in range(draw.randint(1, 4)):
        row = Row.of({variable: draw.randint(-4, 4) for variable in range(len(domains))}, None, None)
        lower = row.value(inside) - draw.choice([-1, 0, 0, 1, 3, 9])
        rows.append(row._replace(lower=lower, upper=draw.choice([lower, lower + 1, lower + 9, None, None])))
    return System([f"x{variable}" for variable in range(len(domains))], domains, rows)


def brute_force(system):
    box = product(*(range(least, most + 1) for least, most in system.domains))
    return sum(all(row.holds(point) for row in system.rows) for point in box)


@needs_latte
def test_random_systems_have_the_counts_of_brute_force():
    systems = list(map(random_system, range(70)))
    counts = list(map(brute_force, systems))
    assert [reducer.count(system, counter="barvinok") for system in systems] == counts
    assert {0, 1} < set(counts)


@needs_latte
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("var x, y, z in [0, 9]; x + y + z <= 4; x + y + 2*z >= 9", 0),
        ("var x, y, z in [0, 99]; x + y == 2*z; x - y == 1", 0),
        ("var x, y in [-99, 99]; 1 <= 5*x - 3*y; 3*x + 4*y <= 3; 1 <= 7*y - x", 0),
        ("var x, y, z in [-9, 9]; x <= y; y <= z; z <= x; x + y + z == 6", 1),
        ("var x, y, z in [-9, 9]; x + y >= 0; y + z >= 0; x + z >= 0; x + y + z <= 0", 1),
        ("var x, y, z in [0, 10^30]; x <= y; y <= z; z <= x", 10**30 + 1),
        ("var w, x, y, z in [0, 10^30]; x <= y; y <= z; z <= x; w <= x", math.comb(10**30 + 2, 2)),
        ("var x[1..6] >= 0; sum(i in 1..6) x[i] <= 10^400", math.comb(10**400 + 6, 6)),
        # By Pick's theorem.
        (
            "var x, y >= 0; (2^70 + 1)*x + 2^70*y <= 2^70 * (2^70 + 1)",
            (2**70 + 1) * (2**70 + 2) // 2 + 1,
        ),
    ],
    ids=range(9),
)
def test_degenerate_and_huge_polytopes(body, expected):
    assert reducer.count(points(body), counter="barvinok") == expected


def test_rounded_ranges_do_not_cut_the_corners_of_a_simplex():
    ranges = [Row((variable,), (1,), 0, 1000 // coin) for variable, coin in enumerate((7, 11, 13))]
    dimension, sides = full_dimensional(3, [*ranges, Row((0, 1, 2), (7, 11, 13), None, 1000)])
    assert (dimension, len(sides)) == (3, 4)


@needs_latte
def test_it_is_chosen_for_large_coefficients():
    from reducer.operations.approaches import tally
    from reducer.operations.request import Request

    found = tally(points("var x, y >= 0; 1000003*x + 999983*y <= 10^12"), Request())
    expected = sum((10**12 - used) // 999983 + 1 for used in range(0, 10**12 + 1, 1000003))
    assert (found.count, found.method) == (expected, "barvinok")


@pytest.mark.parametrize("printed", ["", "-3", "12 cones", "1e9", str(10**9)])
def test_what_cannot_be_the_count_is_refused(monkeypatch, printed):
    monkeypatch.setattr(latte, "program", lambda: "count")
    monkeypatch.setattr(latte, "run", lambda *arguments, **keywords: printed)
    with pytest.raises(CounterError, match="LattE"):
        reducer.count(points("var x, y >= 0; x + y <= 9"), counter="barvinok")


def test_without_the_extra_the_messages_name_it(monkeypatch):
    monkeypatch.setattr(latte, "program", lambda: None)
    hard = points("var x[1..6] >= 0; sum(i in 1..6) (10^12 + 7^(2*i)) * x[i] <= 10^24")
    with pytest.raises(RouteError, match=r"polytope-reducer\[lattice\]"):
        reducer.count(hard, counter="barvinok")
    with pytest.raises(LimitError, match=r"time.*polytope-reducer\[lattice\]"):
        reducer.count(hard, timeout=2)
