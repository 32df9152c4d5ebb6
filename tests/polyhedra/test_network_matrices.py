import random
from itertools import combinations, permutations, product

import networkx as nx
import numpy as np
import pytest
from support import network_matrix, random_network

from reducer.polyhedra.matroids.network_matrix import find_network
from reducer.polyhedra.matroids.realisation import realise
from reducer.problems import Network


def columns_of(matrix):
    return [{row: int(v) for row, v in enumerate(column) if v} for column in np.array(matrix).T]


def recognised(matrix):
    network = find_network(len(matrix), columns_of(matrix))
    assert network is None or network_matrix(network.tree, network.arcs) == np.array(matrix).tolist()
    return network is not None


def test_every_random_network_matrix_is_recognised():
    chance = random.Random(1)
    for _ in range(600):
        nodes = chance.randint(2, 30)
        tree, arcs = random_network(
            chance, nodes, chance.randint(1, 2 * nodes), chance.choice([1, 2, 4, None])
        )
        assert recognised(network_matrix(tree, arcs))


@pytest.mark.long
def test_a_large_shuffled_matrix():
    assert recognised(network_matrix(*random_network(random.Random(2), 1001, 2000, 40)))


def test_realisation_agrees_with_trying_every_tree():
    edges, families = 5, set()
    for tree in nx.nonisomorphic_trees(edges + 1):
        index = {frozenset(edge): i for i, edge in enumerate(tree.edges)}
        paths = [nx.utils.pairwise(nx.shortest_path(tree, u, v)) for u, v in combinations(tree, 2)]
        paths = [[index[frozenset(edge)] for edge in path] for path in paths]
        families |= {
            frozenset(frozenset(p[e] for e in path) for path in paths) for p in permutations(range(edges))
        }
    chance, outcomes = random.Random(3), []
    for _ in range(1500):
        wanted = {
            frozenset(chance.sample(range(edges), chance.randint(2, 4))) for _ in range(chance.randint(2, 6))
        }
        outcomes.append(any(wanted <= family for family in families))
        assert (realise(edges, wanted) is not None) == outcomes[-1]
    assert 300 < sum(outcomes) < 1200


def test_small_matrices_are_network_matrices_exactly_if_totally_unimodular():
    chance = random.Random(4)
    for _ in range(300):
        matrix = np.array([[chance.choice([-1, 0, 1, 1]) for _ in range(4)] for _ in range(3)])
        minors = (
            np.linalg.det(matrix[np.ix_(rows, columns)])
            for size in (2, 3)
            for rows, columns in product(combinations(range(3), size), combinations(range(4), size))
        )
        assert recognised(matrix) == all(abs(minor) < 1.5 for minor in minors)


def test_totally_unimodular_matrices_that_are_not_network_matrices():
    r10 = [np.roll([1, -1, 0, 0, -1], shift) for shift in range(5)]
    assert not recognised(r10)
    k5 = network_matrix([(0, i) for i in range(1, 5)], list(combinations(range(1, 5), 2)))
    assert recognised(k5)
    assert not recognised(np.array(k5).T)


@pytest.mark.parametrize("seed", range(10))
def test_the_lemmas_operations(seed):
    network = Network(*random_network(random.Random(seed), 6, 5))
    a, unit = np.array(network_matrix(network.tree, network.arcs)), np.eye(5, dtype=int)
    flip = np.diag([1, 1, -1, 1, 1])
    for changed, expected in [
        (network.duplicate_row(2), np.vstack([a, a[2]])),
        (network.duplicate_column(2), np.column_stack([a, a[:, 2]])),
        (network.negate_rows(2), flip @ a),
        (network.negate_columns(2), a @ flip),
        (network.add_unit_rows(2), np.vstack([a, unit[2]])),
        (network.add_unit_columns(2), np.column_stack([a, unit[2]])),
    ]:
        assert network_matrix(changed.tree, changed.arcs) == expected.tolist()
