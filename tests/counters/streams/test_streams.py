"""Each way to stream solutions, and their merging, against brute force."""

import random
import threading
import time
from itertools import product

import numpy as np
import pytest

from reducer.counters.part import Part
from reducer.counters.streams import systems
from reducer.counters.streams.merging import merged
from reducer.errors import BudgetError, InputError
from reducer.execution.relay import Source
from reducer.limits import Overtaken, check_time, until
from reducer.problems import Row

WAYS = {"walk": lambda part: systems._by_frontier(part, 10**8), "lanes": systems._in_lanes}


def random_part(rng):
    sizes = [rng.choice([1, 2, 2, 2, 2, 3]) for _ in range(rng.randint(1, 8))]
    rows = []
    for _ in range(rng.randint(0, 5)):
        chosen = rng.sample(range(len(sizes)), rng.randint(1, len(sizes)))
        lower = rng.randint(-2, 1)
        terms = {variable: rng.choice([-1, 1, 1, 2]) for variable in chosen}
        rows.append(Row.of(terms, lower, rng.choice([None, lower + 2])))
    shown = frozenset(v for v in range(len(sizes)) if rng.random() < 0.5) if rng.random() < 0.5 else None
    return Part(sizes, rows, shown=shown)


@pytest.mark.parametrize("way", WAYS)
def test_a_way_gives_one_solution_for_each_shown_choice(way, small_thresholds):
    rng = random.Random(1)
    for part in (random_part(rng) for _ in range(150)):
        points = {p for p in product(*map(range, part.sizes)) if all(row.holds(p) for row in part.rows)}
        shown = range(len(part.sizes)) if part.shown is None else sorted(part.shown)
        listed = [tuple(row) for batch in WAYS[way](part) for row in batch.tolist()]
        assert points.issuperset(listed)
        wanted = {tuple(point[v] for v in shown) for point in points}
        assert sorted(tuple(point[v] for v in shown) for point in listed) == sorted(wanted)


def source(numbers, error=None):
    def items():
        for number in numbers:
            time.sleep(0.001)
            yield np.array([[number, 0]])
        if error:
            raise error

    return Source(items)


@pytest.mark.parametrize("lead", [1, 5, 1000])
def test_merged_streams_give_each_solution_once(lead, monkeypatch):
    monkeypatch.setattr("reducer.counters.tuning.LEAD_SOLUTIONS", lead)
    threads = threading.active_count()
    sources = [source(range(30)), source(range(29, -1, -1)), source([], BudgetError("too wide"))]
    assert sorted(int(row[0]) for batch in merged(sources) for row in batch) == list(range(30))
    assert threading.active_count() <= threads


def test_a_stream_that_gives_up_midway_is_completed_by_another():
    late = source(range(9))._replace(delay=60)
    batches = merged([source([7, 3], BudgetError("too wide")), late])
    assert sorted(int(row[0]) for batch in batches for row in batch) == list(range(9))


@pytest.mark.parametrize("error", [BudgetError, InputError])
def test_a_list_that_no_stream_finishes_ends_in_an_error(error):
    with pytest.raises(error):
        list(merged([source([1], error("stopped")), source([2], error("stopped"))]))


def test_a_stream_that_is_stopped_from_outside_is_not_taken_as_whole():
    stopped = threading.Event()

    def items():
        time.sleep(0.002)
        stopped.set()
        check_time()
        yield np.array([[1, 0]])

    with pytest.raises(Overtaken), until(stopped.is_set):
        list(merged([Source(items)]))
