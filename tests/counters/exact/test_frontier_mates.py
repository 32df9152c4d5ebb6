"""Rows on the degrees are read as a path or a cycle only where they say so, and keep their count."""

import random

import pytest

import reducer
from reducer.counters.part import Part
from reducer.problems import Bits, Connectivity, Row
from reducer.verification.thresholds import shrunk


def degree_rows(edges, kind):
    at_most_two = Row(edges, (1,) * len(edges), None, 2)
    no_dead_end = [Row(edges, tuple(1 if own == edge else -1 for own in edges), None, 0) for edge in edges]
    return {
        "end": [Row(edges, (1,) * len(edges), 1, 1)],
        "visited": [Row(edges, (1,) * len(edges), 2, 2)],
        "optional": [at_most_two, *no_dead_end],
        "loose": [at_most_two],
        "unbounded": no_dead_end,
        "one of the first two": [at_most_two, *no_dead_end, Row(edges[:2], (1,) * len(edges[:2]), 1, 1)],
    }[kind]


def random_system(seed):
    """Return a small multigraph whose degrees are mostly those of a path or a cycle, under any condition."""
    chance = random.Random(seed)
    nodes = chance.randint(2, 5)
    ends = tuple((edge, *chance.sample(range(nodes), 2)) for edge in range(chance.randint(nodes, 8)))
    kinds = chance.choices(
        ["optional", "visited", "one of the first two", "loose", "unbounded"], [24, 8, 4, 1, 1], k=nodes
    )
    for node in chance.sample(range(nodes), min(nodes, chance.choice([0, 0, 0, 2, 2, 2, 1, 4]))):
        kinds[node] = "end"
    rows = []
    for node, kind in enumerate(kinds):
        if edges := tuple(edge for edge, *pair in ends if node in pair):
            rows += degree_rows(edges, kind)
    marks = tuple((edge, u) for edge, u, _ in ends)
    terminals = chance.choice(
        [{}, {}, {"terminals": frozenset(), "marks": marks}] * 2
        + [{"terminals": frozenset(), "marks": marks[1:]}, {"terminals": frozenset({0}), "marks": marks}]
    )
    connected, acyclic = chance.choice([(True, False), (True, False), (False, True), (True, True)])
    condition = Connectivity(nodes, ends, connected, acyclic, **terminals)
    return Bits([f"x{edge}" for edge in range(len(ends))], rows, [condition])


@pytest.mark.parametrize("batch", range(2))
@pytest.mark.long
def test_paths_and_cycles_in_rows_are_counted_as_they_are_listed(batch):
    recognised = 0
    for seed in range(150 * batch, 150 * batch + 150):
        system = random_system(seed)
        expected = len(list(system.solutions()))
        recognised += any(Part.of(system)[0].path_shapes) and expected > 0
        assert reducer.count(system, counter="frontier") == expected, seed
        with shrunk():
            assert reducer.count(system, counter="frontier") == expected, seed
    assert recognised > 25
