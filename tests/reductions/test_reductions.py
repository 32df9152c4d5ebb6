import random
from fractions import Fraction

import networkx as nx
import pytest
import support
from support import all_models

import reducer
from reducer import InputError, Law, RouteError, parse
from reducer.problems import Marriage, Network, NetworkVertices, TransposedVertices
from reducer.reductions.downsets_to_bis import block_size

GRAPHS = [graph for graph in nx.graph_atlas_g()[:53]]  # noqa: C416
BIPARTITE = [graph for graph in nx.graph_atlas_g()[:209] if nx.is_bipartite(graph)]


def counted(problem, via=None, **options):
    """By listing the formula's models, and lifting each."""
    compiled = reducer.compile(problem, via=via, **options)
    models = all_models(compiled.to_pysat())
    assert all(lifted is None or problem.is_solution(lifted) for lifted in map(compiled.lift, models))
    return compiled.decode(len(models))


@pytest.mark.parametrize("via", [None, "polytope", "flows"])
def test_degree_problems(via):
    for graph in BIPARTITE if via else GRAPHS:
        assert counted(reducer.Matchings(graph), via) == support.degree_subgraphs(graph, 0, 1)
        assert counted(reducer.PerfectMatchings(graph), via) == support.degree_subgraphs(graph, 1, 1)
        assert counted(reducer.BMatchings(graph, 2), via) == support.degree_subgraphs(graph, 0, 2)
        assert counted(reducer.BEdgeCovers(graph, 1), via) == support.degree_subgraphs(graph, 1, 9)


@pytest.mark.parametrize("via", [None, "bis", "transposed", "1p1n", "downsets", ["downsets", "bis"]])
def test_independent_sets(via):
    for graph in BIPARTITE if via else GRAPHS:
        assert counted(reducer.IndependentSets(graph), via) == support.independent_sets(graph)


def test_covers():
    for graph in GRAPHS + [g for g in nx.graph_atlas_g()[53:209:3] if len(g.edges) < 11]:
        covers = support.covers_by_cycle_edges(graph)
        assert counted(reducer.P2MCovers(graph)) == reducer.count(reducer.P2MCovers(graph)) == sum(covers)
        assert (
            counted(reducer.OddCycleCovers(graph))
            == reducer.count(reducer.OddCycleCovers(graph))
            == covers[-1]
        )


def test_hamiltonian_paths():
    for graph in BIPARTITE[2:]:
        for t in list(graph)[1:]:
            assert counted(reducer.HamiltonianPaths(graph, 0, t)) == support.hamiltonian_paths(graph, 0, t)


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(3), nx.complete_graph(4), nx.wheel_graph(5), nx.empty_graph(1)]
)
@pytest.mark.long
def test_the_hexagon_gadget(graph, tmp_path):
    covers, m = support.covers_by_cycle_edges(graph), len(graph.edges)
    compiled = reducer.compile(reducer.OddCycleCovers(graph), via="p2m")
    models = reducer.count(compiled.target, counter="d4")
    assert models == sum(count << (m + 2) * (m + k) for k, count in enumerate(covers))
    compiled.write(path := tmp_path / "f.cnf")
    table = support.output("decode", path, "--count", models, "--by-cycle-edges")
    assert table.splitlines() == [f"{k} {count}" for k, count in enumerate(covers)]
    for estimate in (models // 2, models * 3 // 2):
        assert support.output("decode", path, "--estimate", estimate) == ("yes" if covers[-1] else "no")


def test_too_few_hexagons_have_no_law():
    problem = parse("odd_cycle_covers(petersen())")
    assert reducer.compile(problem, "p2m").target.size()["vertices"] == 2560
    assert reducer.count(parse("odd_cycle_covers(complete(5))"), "p2m", hexagons=13) == 12
    with pytest.raises(InputError, match=r"no law.*17"):
        reducer.compile(problem, "p2m", hexagons=16)


@pytest.mark.long
def test_more_hexagons_than_the_proof_needs_keep_the_law_on_the_petersen_graph():
    assert reducer.count(parse("odd_cycle_covers(petersen())"), "p2m", hexagons=18) == 6


def random_networks(kind, amount):
    chance = random.Random(7)
    for _ in range(amount):
        tree, arcs = support.random_network(chance, chance.randint(2, 6), chance.randint(1, 5))
        matrix = support.network_matrix(tree, arcs)
        matrix = list(zip(*matrix, strict=True)) if kind.transposed else matrix
        ranges = [chance.choice([(0, 1), (-1, 0), (0, 1), (0, 0), (1, 2), (-1, 0)]) for _ in matrix]
        if kind.transposed:
            ranges[0] = chance.choice([(None, -5), (2, None), (None, 0), (-(10**30), 10**30), ranges[0]])
        rows = [(row, *bounds) for row, bounds in zip(matrix, ranges, strict=True)]
        yield kind(Network(tree, arcs), ranges), len(support.zero_one_points(len(matrix[0]), rows))


@pytest.mark.parametrize("encoding", ["auto", "paper"])
def test_transposed_networks_to_1p1n(encoding):
    for problem, expected in random_networks(TransposedVertices, 250):
        assert counted(problem, "1p1n", encoding=encoding) == expected
        clauses = reducer.compile(problem, "1p1n", encoding=encoding).to_pysat().clauses
        assert all(len({literal > 0 for literal in clause}) == len(clause) for clause in clauses)


def test_the_papers_form_has_its_size():
    problem = parse("transposed network T { forall i in 1..100: tree i -> i + 1 }; count vertices(T)")
    assert reducer.compile(problem, "1p1n", encoding="paper").target.dimension == 101 * 200
    assert reducer.compile(problem, "1p1n").target.dimension == 2 * sum(range(51))


def test_transposed_networks_to_bis():
    for problem, expected in random_networks(TransposedVertices, 80):
        assert reducer.count(problem, "bis") == expected
        graph = reducer.compile(problem, "bis").to_networkx()
        assert all(graph.nodes[u]["bipartite"] != graph.nodes[v]["bipartite"] for u, v in graph.edges)


def test_networks_to_the_permanent():
    for problem, expected in random_networks(NetworkVertices, 200):
        assert reducer.count(problem, "permanent") == counted(problem, "flows") == expected


def test_ranges_are_tightened_by_the_other_rows():
    narrow = (
        "network N { tree a -> b <= 1; tree b -> c; arc a -> c; arc a -> c; arc a -> c }; count vertices(N)"
    )
    assert reducer.count(parse(narrow), "permanent") == 4
    with pytest.raises(RouteError, match=r"too wide.*0, 1, 2"):
        reducer.compile(parse(narrow.replace("<= 1", "<= 2")), "permanent")


def test_the_block_size_is_the_least():
    for n in range(3, 30):
        fits = [4 * ((2 * q + 1) ** n - (2 * q) ** n) <= q**n for k in range(1, 60) for q in [2**k - 1]]
        assert block_size(n) == fits.index(True) + 1


def test_only_a_divisor_of_one_is_called_parsimonious():
    assert reducer.explain(parse("poset Q { a < b; a < c }; count downsets(Q)"), "bis")["parsimonious"]
    for source in ("downsets(chain_product(3))", "poset Q {}; count downsets(Q)"):
        assert not reducer.explain(parse(source), "bis")["parsimonious"]


@pytest.mark.parametrize("via", [None, "polytope", "bis"])
def test_stable_matchings(via):
    chance, counts = random.Random(8), set()
    for _ in range(150 if via is None else 40):
        a, b = chance.randint(2, 5), chance.randint(2, 5)
        left = [chance.sample(range(b), b) for _ in range(a)]
        right = [sorted(range(a), key=lambda i: chance.random() * 1.5 - left[i].index(j)) for j in range(b)]
        left, right = (
            [[x for x in choices if chance.random() < 0.92] for choices in side] for side in (left, right)
        )
        problem, expected = (
            reducer.StableMatchings(Marriage.of(left, right)),
            support.stable_matchings(left, right),
        )
        assert (reducer.count(problem, via) if via == "bis" else counted(problem, via)) == expected
        counts.add(expected)
    assert {1, 2, 3} <= counts


def test_both_routes_of_larger_marriages_agree():
    for seed in range(6):
        problem = parse(f"stable_matchings(random_marriage(14, {seed}))")
        assert counted(problem) == counted(problem, "polytope")


def test_a_marriage_of_500():
    assert (
        reducer.compile(parse("stable_matchings(irving_leather(256))"), "downsets").target.dimension
        == 256 * 255 // 2
    )
    problem = parse("stable_matchings(random_marriage(500, 1))")
    assert all(map(problem.is_solution, reducer.sample(problem, 3)))


@pytest.mark.parametrize(
    ("source", "to", "reason"),
    [
        ("independent_sets(cycle(5))", "bis", r"not bipartite.*odd cycle 1 -- . -- . -- . -- . -- 1"),
        ("perfect_matchings(complete(4))", "polytope", "not bipartite"),
        ("hamiltonian_paths(complete(4), 1, 2)", "p2m", "not bipartite"),
        ("perfect_matchings(complete_bipartite(3, 3))", "1p1n", "transposed network matrix"),
        ("b_matchings(complete_bipartite(3, 3), 2)", "permanent", "too wide"),
        ("formula F { variables 2; clause 1, 2 }; count models(F)", "1p1n", "not 1p1n"),
        ("downsets(boolean_lattice(2))", "stable_matchings", "no route"),
    ],
)
def test_a_route_that_does_not_apply_says_why(source, to, reason):
    with pytest.raises(RouteError, match=reason):
        reducer.compile(parse(source), to)


def test_shuffling_keeps_count_form_and_lift():
    problem = parse("independent_sets(grid(3, 3))")
    plain, first, again, other = (
        reducer.compile(problem, "1p1n", shuffle=s).to_pysat().clauses for s in (None, 0, 0, 1)
    )
    assert first == again
    assert plain != first != other
    assert counted(problem, "1p1n", shuffle=0) == 63


def test_laws_compose_and_read_back():
    first, second = Law.dividing_by(2, Fraction(1, 2)), Law.dividing_by({7: 3, 2: 10**7}, Fraction(1, 4))
    both = first.then(second)
    assert both.powers == ((2, 10**7 + 1), (7, 3))
    assert both.slack == Fraction(5, 8)
    assert all(Law.parse(str(law)) == law for law in (Law(), first, second, both, Law.dividing_by(6)))
    with pytest.raises(reducer.CounterError, match="cannot be right"):
        Law.dividing_by(6).decode(13)


def test_plain_sat_takes_the_rows_own_encoding():
    problem = parse("transposed network T { tree a -> b; tree b -> c; arc a -> c <= 1 }; count vertices(T)")
    assert reducer.compile(problem).route == ["transposed", "points", "sat"]
