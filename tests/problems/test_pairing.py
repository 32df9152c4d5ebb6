import networkx as nx
import pytest

from reducer.problems import Graph
from reducer.problems.pairing import matchable_edges, perfect_matching


def has_perfect_matching(graph):
    return 2 * len(nx.max_weight_matching(graph)) == len(graph)


@pytest.mark.parametrize("order", [2, 6, 10, 14])
def test_against_networkx(order):
    for seed in range(60):
        drawn = nx.gnp_random_graph(order, min(1, 3 / order), seed=seed)
        graph = Graph.from_networkx(drawn)
        partner = perfect_matching(graph)
        assert (partner is not None) == has_perfect_matching(drawn)
        if partner is not None:
            assert all(drawn.has_edge(u, v) and partner[v] == u for u, v in enumerate(partner))
            expected = [has_perfect_matching(drawn.subgraph(set(drawn) - set(edge))) for edge in drawn.edges]
            assert matchable_edges(graph, partner) == expected


def test_a_long_augmenting_path():
    edges = [(v, v + 1) for start in (1, 0) for v in range(start, 4999, 2)]
    assert perfect_matching(Graph.of(5000, edges)) == [v ^ 1 for v in range(5000)]
