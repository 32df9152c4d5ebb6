"""The frontier's counts stay exact as they pass from limbs to Python's integers and back."""

import random
from contextlib import nullcontext
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import reducer
from reducer.counters.exact.frontier.counts import Integers, Limbs, one_count
from reducer.counters.exact.frontier.loop import Step
from reducer.problems import Measure
from reducer.verification.thresholds import shrunk


def random_step(chance, states, new_states):
    """Return a step with two values, and each arrival as its old state, its value and its new state."""
    targets = sorted(
        [*range(new_states), *chance.choices(range(new_states), k=chance.randint(0, new_states))]
    )
    arrivals = [(chance.randrange(states), chance.randrange(2), target) for target in targets]
    sources, values, _ = np.array(arrivals).T
    starts = np.unique(targets, return_index=True)[1]
    # With one arrival in each branch, an arrival's place in the branches is its value.
    return Step(0, [], starts, sources, [1, 1], values), arrivals


@pytest.mark.parametrize(("limits", "most_states", "top"), [(nullcontext, 1500, 2**27), (shrunk, 150, 5)])
def test_random_steps_agree_with_plain_sums(limits, most_states, top):
    chance, counts, expected, kinds = random.Random(0), one_count(), [1], []
    with limits():
        for turn in range(40):
            new_states = chance.choice([1, 3]) if turn % 8 == 6 else most_states
            step, arrivals = random_step(chance, len(expected), new_states)
            weights = chance.choice([None, None, [1, 9], [-3, 2], [top, -1]])
            if turn == 19:
                weights = [1, 2**70]
            sums = [0] * new_states
            for source, value, target in arrivals:
                sums[target] += expected[source] * (weights[value] if weights else 1)
            counts, expected = counts.after(step, weights), sums
            assert counts.at(np.arange(new_states)) == expected
            kinds.append(type(counts))
    assert Limbs in kinds[kinds.index(Integers) :] and max(map(abs, expected)) > 2**64


@pytest.mark.parametrize("weight", [Fraction(9, 10), Fraction(-7, 3), Fraction(123456789012, 10**12)])
def test_weighted_trees_of_a_grid_agree_with_their_number(weight):
    # Each tree has 48 of the 84 edges. Their number is OEIS A007341.
    trees = reducer.SpanningTrees(nx.grid_2d_graph(7, 7))
    weighted = reducer.Weighted(trees, Measure(dict.fromkeys(range(84), (1 - weight, weight))))
    expected = 19872369301840986112 * weight**48 * (1 - weight) ** 36
    assert reducer.count(weighted, counter="frontier") == expected
