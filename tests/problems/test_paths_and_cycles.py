"""Paths, cycles and connected subgraphs, against networkx, closed forms and published counts."""

import itertools
import math
from collections import Counter

import networkx as nx
import pytest

import reducer
from reducer.limits import size_limit


def counts_by_networkx(graph):
    """Yield each problem on the graph, with its count."""
    yield reducer.Cycles(graph), len(list(nx.simple_cycles(graph)))
    if len(graph) > 1:
        ends = 0, len(graph) - 1
        yield reducer.Paths(graph, *ends), len(list(nx.all_simple_paths(graph, *ends)))
    subsets = (itertools.combinations(graph.edges, size) for size in range(len(graph.edges) + 1))
    rests = (nx.restricted_view(graph, [], lost) for lost in itertools.chain(*subsets))
    yield reducer.ConnectedSubgraphs(graph), sum(nx.number_connected_components(rest) == 1 for rest in rests)


def test_small_graphs_by_the_definition_the_frontier_and_the_formula():
    for graph in [*nx.graph_atlas_g()[:19], *nx.graph_atlas_g()[30:48:3], nx.barbell_graph(3, 0)]:
        for problem, expected in counts_by_networkx(graph):
            assert len(list(problem.solutions())) == reducer.count(problem) == expected, graph.edges
            assert reducer.count(reducer.compile(problem).target, counter="frontier") == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        # OEIS A007764 and A140517.
        ("paths(grid(8, 8), 1, 64)", 789360053252),
        ("cycles(grid(7, 7))", 487150371),
        ("paths(complete(9), 1, 2)", sum(math.perm(7, inner) for inner in range(8))),
        ("cycles(complete(9))", sum(math.perm(9, length) // (2 * length) for length in range(3, 10))),
        ("paths(grid(2, 70), 1, 140)", 2**69),
        ("connected_subgraphs(complete_bipartite(2, 50))", 3**50 - 2**50),
        # OEIS A001187.
        ("connected_subgraphs(complete(8))", 251548592),
    ],
)
def test_known_counts(source, expected):
    assert reducer.count(reducer.parse(source), counter="frontier") == expected


@pytest.mark.parametrize("source", ["paths(grid(3, 3), 1, 9)", "cycles(grid(3, 3))"])
def test_samples_are_uniform(source):
    problem = reducer.parse(source)
    solutions = list(problem.solutions())
    drawn = Counter(reducer.sample(problem, 100 * len(solutions), seed=1))
    assert sorted(drawn) == solutions and min(drawn.values()) > 60


def test_weights_count_paths_by_length():
    graph = nx.petersen_graph()
    expected = sum(3 ** (len(path) - 1) for path in nx.all_simple_paths(graph, 0, 7))
    assert reducer.count(reducer.Weighted(reducer.Paths(graph, 0, 7), 3)) == expected


@pytest.mark.parametrize("source", ["paths(grid(5, 9), 2, 40)", "cycles(grid(5, 9))"])
def test_the_route_is_proved_without_counting(source, monkeypatch):
    monkeypatch.setattr("reducer.verification.steps.truth", lambda *_: None)
    verification = reducer.verify(reducer.parse(source))
    assert verification and "vertex by vertex" in str(verification)


@pytest.mark.parametrize("suffix", ["rdx", "col", "graphml"])
def test_a_written_file_keeps_the_ends(suffix, tmp_path):
    problem = reducer.Paths(nx.cycle_graph("abcde"), "b", "d")
    reducer.compile(problem, "paths").write(path := tmp_path / f"g.{suffix}")
    assert reducer.load(path).ends == (1, 3)


def test_a_graph_file_is_asked_by_name(tmp_path):
    (path := tmp_path / "g.edges").write_text("s a\ns b\na b\na t\nb t\n")
    counts = {"paths(s, t)": 4, "cycles": 3, "connected_subgraphs": 14}
    assert {name: reducer.count(reducer.load(path, problem=name)) for name in counts} == counts


def test_a_vertex_of_huge_degree_is_refused_before_its_rows_are_built():
    with size_limit(100_000), pytest.raises(reducer.LimitError, match="degrees of a path or a cycle"):
        reducer.count(reducer.Cycles(nx.wheel_graph(500)))
