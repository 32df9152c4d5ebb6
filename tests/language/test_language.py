import hashlib
import math

import networkx as nx
import pytest

import reducer
from reducer import InputError, LimitError, parse


def count(source, **parameters):
    return reducer.count(parse(source, parameters))


def value(expression):
    return parse(f"count matchings(path(1))\nexpect {expression}").expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("1 + 2 * 3 ^ 2", 19),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("(1 + 2) * 3", 9),
        ("7 - 2 - 1", 4),
        ("10 * (0.1 + 0.2)", 3),
        ("1/3 + 2/3", 1),
        ("8 * 2^-2", 2),
        ("7 // 2 + 7 % 2", 4),
        ("1e3", 1000),
        ("12 / 2 / 3", 2),
        ("(-1)^(10^30 + 1)", -1),
        ("0^0", 1),
        ("min(3, 1, 2) + max(4, abs(-5))", 6),
        ("factorial(5) + binomial(5, 2)", 130),
        ("sum(i in 1..4) i^2 + 1", 31),
        ("2 * sum(i in 1..0) i", 0),
        ("sum(i in 1..4, j in i..4 where i != j) 1", 6),
        ("sum(i, j in 1..3) i * j", 36),
        ("sum(i in {2, 5, 2}) i", 7),
        ("sum(i in 1..9 where i % 2 == 0 and not (i == 4 or i > 7)) i", 8),
        ("sum(e in edges(petersen())) 1", 15),
    ],
)
def test_arithmetic_is_exact(expression, expected):
    assert value(expression) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("graph G { a -- b -- c -- a; c -- d; lonely }\ncount independent_sets(G)", 14),
        ('graph G\n{\n  "a b" -- é  # note\n  é -- tree\n}\ncount matchings(G)', 3),
        ("param n = 6\ngraph G { forall i in 1..n: v[i] -- v[i % n + 1] }\ncount perfect_matchings(G)", 2),
        ("graph G { a -- b, b -- c }; count matchings(G)", 3),
        ("poset Q { a < b < d; c > a }; count downsets(Q)", 7),
        (
            "marriage M { left a: x y; left b: y; left c:\n right x: a; right y: a, b }\n"
            "count stable_matchings(M)",
            1,
        ),
        ("network N { tree a -> r <= 1; tree r -> b in [0, 1]; arc a -> b }; count vertices(N)", 2),
        ("transposed network T { tree a -> r; tree r -> b; arc a -> b <= 1 }; count points(T)", 3),
        ("polytope P { var a, b, c in [0, 1]; 2*a + b - c <= 2; 1 <= a + c <= 2 }; count points(P)", 5),
        ("polytope P { var a, b in [0, 1]; 0.1*a + 0.2*b <= 0.3 - a/10^30 }; count points(P)", 3),
        ("polytope P { var a, b in [0, 1]; a +\n b >= (1\n) }; count points(P)", 3),
        ("polytope P { var x[i in 1..4, j in 1..4 where i < j] in [0, 1] }; count vertices(P)", 64),
        ("polytope P { var a, b in [0, 1]; a \u2212 b \u2264 0; 2\u00d7a \u2265 0 }; count vertices(P)", 3),
        ("flows F { arc a -> b in [0, 5]; arc b -> a in [2, 9] }; count circulations(F)", 4),
        ("formula F { variables 3; clause 1, -2; clause 3, -3 }; count models(F)", 6),
        ("graph G { s -- a -- t -- b -- s; a -- c -- b }; count hamiltonian_paths(G, s, t)", 2),
    ],
)
def test_declarations(source, expected):
    assert count(source) == expected


def test_the_polytope_of_a_graph_as_in_a_paper():
    source = """graph G = grid(4, 4)
    polytope P {
      var x[edges(G)] >= 0
      forall v in nodes(G): sum(u in neighbors(G, v)) x[u, v] == 1
      forall v in nodes(G): sum(e in edges(G) where v in e) x[e] <= 1
    }
    count vertices(P)"""
    assert count(source) == 36


def test_parameters():
    source = "param n = 3; param m = n + 1; count perfect_matchings(complete_bipartite(m, m))"
    assert [count(source), count(source, n="2^2"), count(source, m=2)] == [24, 120, 2]
    assert count("matchings(path(n))", n=10) == 89
    with pytest.raises(InputError, match="no parameter nn; did you mean n"):
        count(source, nn=3)
    with pytest.raises(InputError, match="needs a number"):
        count(source, n="many")


def test_load_is_relative_to_the_source(save, monkeypatch):
    save("g.col", "p edge 3 1\ne 1 2\n")
    source = save("s.rdx", 'graph G = load("g.col")\ncount independent_sets(G)\nexpect 6')
    monkeypatch.chdir("/")
    assert reducer.count(reducer.load(source)) == 6
    assert reducer.count(reducer.load(source, "matchings")) == 2


def test_expect():
    with pytest.raises(reducer.CheckError, match="expect 4"):
        count("count matchings(path(2)); expect 4")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("graph G { a -- b }\ncount independent_sets(H)", "2:24: H is not declared; did you mean G"),
        ("count matching(path(2))", "1:7: there is no function matching; did you mean matchings"),
        ("polytop P { var a }", "did you mean `polytope`"),
        ("polytope P {\n var x[1..3]\n x[4] <= 1 }", r"3:2: x\[4\] is not declared"),
        ("polytope P { var a, b; a * b <= 1 }", "1:28: this is not linear"),
        ("polytope P { var a; 2a <= 1 }", r"2\*x"),
        ("polytope P { var a; a < 1 }", "1:23: .*<="),
        ("polytope P { var a; var a }", "declared already"),
        ("polytope P { var a; a <= 1/0 }", "division by zero"),
        ("polytope P { var a in [0, 1]", "the end of the source"),
        ("graph G { a -- b }", "nothing to count"),
        ("count grid(2, 2)", "say what to count"),
        ("count matchings(grid(2))", r"grid\(r, c\)"),
        ("count matchings(path(-1))", "1:22: .*0 or more"),
        ("count vertices(path(2))", "expected a polytope, but this is a graph"),
        ("count matchings(path(2))\ncount matchings(path(3))", "2:7: .*one `count`"),
        ("graph G { a -- b -- a }; count matchings(G)", "repeated.*simplify=True"),
        ("graph G { a -- a }; count independent_sets(G)", "loop"),
        ("poset Q { a < b < a }", "no partial order"),
        ("marriage M { left a: (x y); right x: a; right y: a }", "ties"),
        ("network N { tree a -> b; tree b -> a }", "cycle"),
        ("network N { tree a -> b; arc a -> c }", "does not join c"),
        ("network N { tree a -> b; arc a -> b <= 0 }", "bounds belong on `tree`"),
        ("hamiltonian_paths(path(3), 1, 9)", "no vertex 9"),
        ('count matchings(load("missing.col"))', "1:17: cannot read missing.col"),
        ("polytope P { var x in {0, 1} }", "write `binary` or `in"),
        ("polytope P { var x[1..2]; sum(x[i] for i in 1..2) <= 1 }", "write sum"),
        ("polytope P { var x; 2 x <= 1 }", "found 'x'; write a product"),
        ("polytope P { var x in [0, inf] }", "no infinity"),
        ("formula F { variables 3; clause 1 -2 }", "commas"),
        ("count __import__(os)", "no function"),
    ],
)
def test_errors_say_where_and_why(source, message):
    with pytest.raises(InputError, match=message):
        parse(source)


@pytest.mark.parametrize(
    "source",
    [
        "matchings(grid(10^6, 10^6))",
        "matchings(path(2^(2^40)))",
        "matchings(hypercube(10^9))",
        "matchings(complete(10^5))",
        "matchings(gnp(10^6, 1/2, 0))",
        "downsets(boolean_lattice(40))",
        "downsets(chain_product(1000, 1000, 1000))",
        "stable_matchings(irving_leather(2^20))",
        "p2m_covers(hexagons(petersen(), 10^9))",
        "matchings(path(factorial(10^9)))",
        "matchings(path(1e999999999))",
        "matchings(path(sum(i, j, k in 1..10^4) 0))",
        "polytope P { var x[1..10^5, 1..10^5] }",
        "polytope P { var a; forall i in 1..10^5: forall j in 1..i: a <= j }",
        "graph G { forall i in 1..10^5, j in 1..10^5 where i == j + 1: i -- j }",
        "matchings(path(" + "(" * 5000 + "1" + ")" * 5000 + "))",
        "matchings(path(" + "1^" * 5000 + "1))",
        "matchings(path(" + "9" * 200_000 + "))",
    ],
    ids=lambda source: source[:50],
)
def test_limits(source):
    with pytest.raises(LimitError, match="limit"):
        parse(source)


def test_the_size_limit_can_be_moved():
    with reducer.size_limit(10), pytest.raises(LimitError, match="size_limit"):
        parse("matchings(path(11))")
    assert parse("matchings(path(11))").dimension == 10


def test_a_long_sum_is_not_deep():
    names = [f"x{i}" for i in range(3000)]
    assert (
        count(f"polytope P {{ var {', '.join(names)} >= 0; {' + '.join(names)} <= 1 }}; count vertices(P)")
        == 3001
    )


def graph(expression):
    return parse(f"independent_sets({expression})").graph.to_networkx()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("path(5)", nx.path_graph(5)),
        ("path(0)", nx.Graph()),
        ("cycle(5)", nx.cycle_graph(5)),
        ("complete(5)", nx.complete_graph(5)),
        ("complete_bipartite(2, 3)", nx.complete_bipartite_graph(2, 3)),
        ("grid(3, 4)", nx.grid_2d_graph(3, 4)),
        ("torus(3, 4)", nx.grid_2d_graph(3, 4, periodic=True)),
        ("hypercube(4)", nx.hypercube_graph(4)),
        ("hypercube(0)", nx.empty_graph(1)),
        ("petersen()", nx.petersen_graph()),
        ("aztec_diamond(1)", nx.cycle_graph(4)),
        ("gnp(6, 1, 0)", nx.complete_graph(6)),
        ("gnp(6, 0, 0)", nx.empty_graph(6)),
    ],
)
def test_built_in_graphs(expression, expected):
    assert nx.is_isomorphic(graph(expression), expected)


def test_grids_are_numbered_row_by_row():
    assert set(graph("grid(2, 3)")["2"]) == {"1", "3", "5"}


def test_random_graphs_have_their_distributions():
    for expression, mean in [
        ("gnp(400, 0.3, 1)", 0.3 * 79800),
        ("gnp(10^5, 1e-6, 1)", 5000),
        ("random_bipartite(90, 200, 0.7, 1)", 12600),
    ]:
        assert abs(len(parse(f"matchings({expression})").graph.edges) - mean) < 4 * math.sqrt(mean)
    for d, n in [(3, 20), (0, 3), (7, 8), (5, 10), (2, 5)]:
        assert all(
            {degree for _, degree in graph(f"random_regular({d}, {n}, {seed})").degree} == {d}
            for seed in range(8)
        )


def test_seeded_objects_never_change():
    """A snapshot, since stored sources and manifests rest on these very instances."""
    sources = ["matchings(gnp(30, 0.3, 7))", "matchings(random_regular(3, 30, 7))"]
    sources += ["matchings(random_bipartite(9, 9, 0.5, 7))", "stable_matchings(random_marriage(9, 7))"]
    digest = hashlib.sha256("".join(parse(source).fingerprint for source in sources).encode()).hexdigest()
    assert digest[:16] == "8d6f839ad12eb7ce"


@pytest.mark.parametrize(
    "rows",
    [
        'var x[nodes(G)] in [0, 1]; forall v in nodes(G) where v == "1" or v == "a": x[v] == 0',
        'var x[nodes(G)] in [0, 1]; x["1"] + x[a] == 0',
        "var x[edges(G)] in [0, 1]; forall e in edges(G), f in edges(H) where e == f: x[e] == 0",
    ],
)
def test_a_vertex_or_an_edge_is_the_same_however_it_is_written(rows):
    assert (
        count(f'graph G {{ "1" -- 2 -- a }}; graph H {{ 2 -- 1 }}; polytope P {{ {rows} }}; count points(P)')
        == 2
    )


def test_a_parameter_may_be_a_set():
    source = "param S = {2, 3, 2}; param R = 4..5; count matchings(path(1)); expect sum(S) * 100 + sum(R)"
    assert parse(source).expected == 509
    assert parse(source, {"S": "1..3", "R": "{7}"}).expected == 607
    with pytest.raises(InputError, match="needs a number"):
        parse("param n = 1; count matchings(path(n))", {"n": "1..3"})
