"""`connected`, `acyclic` and `simple_path` in a source, against networkx."""

from fractions import Fraction

import networkx as nx
import pytest
from support import subsets

import reducer
from reducer import InputError, parse

EDGES = [("s", "a"), ("a", "t"), ("s", "b"), ("b", "t"), ("a", "b"), ("t", "7")]
GRAPH = nx.Graph(EDGES)
HEAD = "graph G { s -- a -- t; s -- b -- t; a -- b; t -- 7 }\n"


def model(statements):
    return parse(f"{HEAD}model M {{\n{statements}\n}}\ncount solutions(M)")


def spanning(edges):
    graph = nx.empty_graph(GRAPH)
    graph.add_edges_from(edges)
    return graph


def is_path(graph, s, t):
    return any(len(path) - 1 == len(graph.edges) for path in nx.all_simple_paths(graph, s, t))


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("connected(G, x)", nx.is_connected),
        ("not connected(G, x)", lambda graph: not nx.is_connected(graph)),
        ('connected(G, x, ["s", 7])', lambda graph: nx.has_path(graph, "s", "7")),
        ("connected(G, x, {s, t})", lambda graph: nx.has_path(graph, "s", "t")),
        ("connected(G, x, [])", lambda graph: True),
        ("acyclic(G, x)", nx.is_forest),
        ("acyclic(G, x) <=> x[b, a]", lambda graph: nx.is_forest(graph) == graph.has_edge("a", "b")),
        ('simple_path(G, x, s, "7")', lambda graph: is_path(graph, "s", "7")),
        (
            "exists v in {a, b}: simple_path(G, x, v, t)",
            lambda g: is_path(g, "a", "t") or is_path(g, "b", "t"),
        ),
    ],
)
def test_chosen_edges(condition, holds):
    expected = sum(holds(spanning(edges)) for edges in subsets(EDGES))
    assert reducer.count(model(f"var x[edges(G)] binary; {condition}")) == expected


def test_the_variables_follow_their_edges_and_not_their_order():
    head = HEAD + "graph H { 7 -- t -- b -- a -- s -- b; t -- a }\n"
    problem = parse(
        f"{head}model M {{ var x[edges(H)] binary; simple_path(G, x, b, 7); sum(x) == 2 }}; solutions(M)"
    )
    (solution,) = problem.solutions()
    assert [name for name, value in zip(problem.names, solution, strict=True) if value] == [
        "x[7,t]",
        "x[t,b]",
    ]


def induces_one_piece(nodes):
    return bool(nodes) and nx.is_connected(GRAPH.subgraph(nodes))


def test_chosen_vertices():
    assert reducer.count(model("var y[nodes(G)] binary; connected(G, y)")) == sum(
        map(induces_one_piece, subsets(GRAPH))
    )


def test_slices_of_vertices_and_of_edges():
    halves = "var y[1..2, nodes(G)] binary; forall v in nodes(G): y[1, v] != y[2, v]"
    expected = sum(
        induces_one_piece(own) and induces_one_piece(set(GRAPH) - set(own)) for own in subsets(GRAPH)
    )
    assert reducer.count(model(f"{halves}; forall k in 1..2: connected(G, y[k, ..])")) == expected
    two = "var x[edges(G), 1..2] binary; forall k in 1..2: simple_path(G, x[.., k], s, t)"
    assert reducer.count(model(two)) == len(list(nx.all_simple_paths(GRAPH, "s", "t"))) ** 2


def test_a_list_has_a_term_for_each_edge_or_vertex_in_turn():
    problem = model(
        "var c in 0..3; connected(path(3), [(c > 0), (c != 2)]); connected(path(3), [1, (c < 3), 1])"
    )
    assert list(problem.solutions()) == [(1,)]


def test_terminals_in_square_brackets_need_no_quotes():
    source = "graph G { s -- a -- t -- s }; model M { var x[edges(G)] binary; connected(G, x, [s, t]) }"
    # The direct edge with any others, or the two others alone.
    assert reducer.count(reducer.parse(f"{source}; count solutions(M)")) == 4 + 1


def test_reliability():
    p = Fraction(9, 10)
    problem = model("var up[edges(G)] binary; connected(G, up, {s, t}); probability up = 0.9")
    assert reducer.count(problem) == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("connected(x, G)", "4:11: expected a graph"),
        ("connected(G)", r"is called as connected\(G, x\) or"),
        ("acyclic(G, y)", "4:12: expected one variable for each edge,"),
        ("connected(G, y, {s})", "one variable for each edge,"),
        ("connected(path(7), x)", "one variable for each edge or vertex"),
        ("var z[1..2, 1..2] binary; acyclic(path(2), z)", "one variable for each edge"),
        (
            "var z[i in 1..2, j in 1..2 where i != j] binary; acyclic(path(2), z)",
            "one variable for each edge",
        ),
        ("var z[edges(G)] in 0..2; acyclic(G, z)", "4:37: each of these must be 0 or 1"),
        ("connected(cycle(3), [1, 0, 1])", "could be for either"),
        ("connected(G, x, s)", "s is not declared"),
        ("connected(G, x, 7)", "expected a list of vertices"),
        ("connected(G, x, {s, u})", "no vertex u"),
        ("simple_path(G, x, s, u)", "4:22: .*no vertex u"),
        ("simple_path(G, x, s, s)", "two different vertices"),
        ("var v in 1..3; simple_path(G, x, s, v)", "take data alone"),
    ],
)
def test_refusals(statement, message):
    with pytest.raises(InputError, match=message):
        model(f"var x[edges(G)], y[nodes(G)] binary\n{statement}")


def test_a_polytope_points_to_model():
    with pytest.raises(InputError, match="`model`"):
        parse(f"{HEAD}polytope P {{ var x[edges(G)] binary; connected(G, x) }}; count points(P)")
