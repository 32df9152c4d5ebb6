"""Integer variables, data, weights and projection, from a source to a count or a file."""

import math
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from support import all_models, network_matrix, output, random_network, run

import reducer
from reducer import parse
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.normal_form import normal_form

TABLES = """param r = [3, 2, 2]; param c = [2, 2, 3]
polytope T { var x[1..len(r), 1..len(c)] >= 0
  forall i in 1..len(r): sum(j in 1..len(c)) x[i][j] == r[i]
  forall j in 1..len(c): sum(i in 1..len(r)) x[i, j] == c[j] }
count integer_points(T)"""


def points(rows, question="integer_points", before=""):
    return parse(f"{before}\npolytope P {{ {rows} }}\ncount {question}(P)")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("var x, y in [0, 10]; x + y <= 10", 66),
        ("var x in [-5/2, 7/2]", 6),
        ("var x, y; x + y <= 3; x - y <= 3; y - x <= 3; -x - y <= 3", 25),
        ("var x in [1/3, 2/3]", 0),
        ("var x, y; x + y <= 0; x + y >= 1", 0),
        ("var x, y in 0..9; 2*x + 2*y == 7", 0),
        ("", 1),
        ("var x in 1..2^70", 2**70),
        ("var x, y in 0..10^9; x + y <= 10^9", math.comb(10**9 + 2, 2)),
        ("var x[1..3] binary; sum(x) <= 1", 4),
        ("var weight, show, len, binary in 0..1; weight + show <= len; binary <= weight", 5),
    ],
)
def test_integer_points(rows, expected):
    problem = points(rows)
    compiled = reducer.compile(problem)
    assert reducer.count(problem) == expected and compiled.target.dimension < 600
    assert reducer.compile(problem, via="bits").target.dimension < 300
    if expected < 100:
        lifted = {compiled.lift(model) for model in all_models(compiled.to_pysat())}
        assert len(lifted) == expected and all(map(problem.is_solution, lifted))


def test_unbounded_and_mixed_programs_name_their_variable(save):
    with pytest.raises(reducer.InputError, match="far is unbounded"):
        reducer.count(points("var near in 0..3; var far >= 0; near <= far"))
    program = "Minimize\n obj: n\nSubject To\n c: n + level <= 3\nGenerals\n n {}\nEnd\n"
    with pytest.raises(reducer.InputError, match="level is continuous"):
        reducer.load(save("a.lp", program.format("")))
    problem = reducer.load(save("b.lp", program.format("level")))
    reducer.compile(problem, "integer_points").write(path := save("c.lp", ""))
    assert reducer.count(problem) == reducer.count(reducer.load(path)) == 10


def test_lists_and_graphs_as_parameters():
    assert reducer.count(parse(TABLES, {"r": np.array([2, 2, 2]), "c": (2, 2, 2)})) == 21
    assert output("count", "-e", TABLES, "-D", "r=[1,1,1]", "-D", "c=[1, 1, 1]") == "6"
    assert reducer.count(parse("spanning_trees(G)", {"G": nx.petersen_graph()})) == 2000
    assert reducer.count(parse("graph G = path(2); count matchings(G)", {"G": nx.path_graph(4)})) == 5
    with pytest.raises(reducer.InputError, match="needs a list"):
        parse(TABLES, {"r": "3"})
    assert "-D n=9" in run("count", "a.rdx", "n=9").stderr


@pytest.mark.parametrize(
    ("before", "rows", "expected"),
    [
        (
            "poset Q = boolean_lattice(3)",
            "var x[elements(Q)] binary; forall (a, b) in covers(Q): x[a] <= x[b]",
            20,
        ),
        ("graph G = cycle(5)", "var x[nodes(G)] binary; forall K in cliques(G): sum(v in K) x[v] <= 1", 11),
        (
            "",
            "var x[subsets(1..4, 2)] binary; forall v in 1..4: sum(e in subsets(1..4, 2) where v in "
            "e) x[e] == 1",
            3,
        ),
        ("", "var x[1..3] >= 0; forall S in subsets(1..3): sum(i in S) x[i] <= min(len(S), 2)", 7),
        ("param t = [[1, 2], [2, 3]]", "var x[1..3] binary; forall (i, j) in t: x[i] + x[j] <= t[1][1]", 5),
        ("param w = [2, 2, 3]", "var x in 0..sum(v in w) v + max(w) + sum(w)", 18),
    ],
)
def test_sets_and_lists(before, rows, expected):
    assert reducer.count(points(rows, before=before)) == expected


@pytest.mark.parametrize("text", ["1,2\n3,4\n", "a;b\n1;2\n3;4,0\n", ",a,b\nx,1,2\ny,3,4\n"])
def test_a_table_from_a_file(text, save):
    save("t.csv", text)
    source = (
        'param t = load("t.csv"); polytope P { var x in 1..t[2, 1] * t[2, 2] * len(t) }; integer_points(P)'
    )
    assert reducer.count(reducer.load(save("s.rdx", source))) == 24


@pytest.mark.parametrize(
    ("rows", "word"),
    [
        ("var x[[2, 2]]", "twice"),
        ("var x in 0..r[3]", "from 1 to 2"),
        ("var x integer", "integer_points"),
        ("var x binary; wieght x = 2", "weight"),
        ("var x binary; weight x = 2; weight x = 3", "already"),
        ("var x, y binary; weight x = 2; show y", "not shown"),
    ],
)
def test_slips_get_a_hint(rows, word):
    with pytest.raises(reducer.InputError, match=word):
        points(rows, before="param r = [1, 2]")


def test_equations_bounds_and_sparse_matrices():
    class Sparse:
        shape, ndim, row, col, data = (1, 3), 2, np.array([0, 0, 0, 0]), np.array([0, 1, 2, 2]), [1, 1, 2, -1]

        def tocoo(self):
            return self

    simplex = reducer.polytope(A_eq=Sparse(), b_eq=[4], bounds=(0, np.inf))
    assert reducer.count(reducer.IntegerPoints(simplex)) == 15
    assert reducer.count(reducer.Vertices(reducer.polytope(bounds=[(0, 2), (-1, 1)]))) == 4


@pytest.mark.parametrize("transposed", [False, True])
def test_the_vertices_of_network_polytopes_beyond_zero_one(transposed):
    chance, linked = random.Random(transposed), 0
    for _ in range(25):
        matrix = np.array(network_matrix(*random_network(chance, 4, 4)))
        matrix = matrix.T if transposed else matrix
        bounds = [(-chance.randint(0, 1), chance.randint(1, 5)) for _ in matrix.T]
        rows = reducer.polytope(
            [*matrix, -matrix[0]], [chance.randint(0, 3) for _ in range(len(matrix) + 1)], bounds=bounds
        )
        compiled = reducer.compile(reducer.Vertices(rows))
        linked += "system" in compiled.route
        lifted = sorted(compiled.lift(model) for model in all_models(compiled.to_pysat()))
        assert lifted == enumerate_vertices(normal_form(rows))
    assert linked > 10


@pytest.mark.parametrize(
    ("rows", "question", "track", "expected"),
    [
        ("var x, y binary; x + y <= 1; weight x = 1/3; weight y = 0.25", "points", "wmc", Fraction(19, 12)),
        ("var x in -1..5; weight x = 2", "integer_points", "wmc", Fraction(127, 2)),
        ("var x, y in 0..5; x == 2*y; show x", "integer_points", "pmc", 3),
        ("var x, y in 1..2; weight x = 3; show x", "integer_points", "pwmc", 12),
        ("var x, y in [-1, 1]; weight x = 2", "vertices", "wmc", 5),
    ],
)
def test_weights_and_projection_reach_the_file(rows, question, track, expected, tmp_path):
    problem, path = points(rows, question), tmp_path / "a.cnf"
    reducer.compile(problem, shuffle=1).write(path)
    assert path.read_text().startswith(f"c t {track}\n")
    assert (
        reducer.count(problem)
        == reducer.count(reducer.load(path))
        == reducer.decode(path, expected)
        == expected
    )
    assert reducer.verify(problem)


def test_a_route_that_cannot_carry_weights_says_so():
    with pytest.raises(reducer.RouteError, match="cannot carry weights"):
        reducer.compile(reducer.Weighted(parse("downsets(chain_product(3))"), 2), "bis")
    with pytest.raises(reducer.InputError, match="no weights"):
        reducer.compile(reducer.Weighted(parse("matchings(path(3))"), 2)).to_pysat()


@pytest.mark.parametrize(
    ("name", "text", "question", "expected"),
    [
        ("a.csv", "2,1/2\n3,5\n", "perfect_matchings", Fraction(23, 2)),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 2 4\n",
            "matchings",
            Fraction(11, 2),
        ),
        ("a.edges", "weight,source,target\n2,a,b\n3,b,c\n5,c,a\n", "spanning_trees", 31),
        ("a.col", "p edge 2 1\nn 1 7\ne 1 2\n", "independent_sets", 9),
    ],
)
def test_a_files_own_entries_as_weights(name, text, question, expected, save):
    read_options = {"format": "matrix", "matrix": "biadjacency"} if name == "a.csv" else {}
    assert (
        reducer.count(reducer.load(save(name, text), question, weight="entries", **read_options)) == expected
    )


def test_samples_follow_the_weights():
    drawn = Counter(reducer.sample(points("var x in 1..3; weight x = 2"), 1400))
    assert all(abs(drawn[x,] - 100 * 2**x) < 70 for x in (1, 2, 3))


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (parse("matchings(petersen())"), dict(enumerate([1, 15, 75, 145, 90, 6]))),
        (parse("independent_sets(gnp(70, 0, 1))"), {k: math.comb(70, k) for k in range(71)}),
        (points("var x, y in -1..1"), {-2: 1, -1: 2, 0: 3, 1: 2, 2: 1}),
        (points("var x, y binary; weight x = 1/2"), {0: 1, 1: Fraction(3, 2), 2: Fraction(1, 2)}),
        (points("var x, y in 0..1; x + y <= 3/2", "vertices"), {0: 1, 1: 2, Fraction(3, 2): 2}),
        (parse("perfect_matchings(path(3))"), {}),
        (parse("p2m_covers(complete(4))"), {4: 3}),
    ],
)
def test_counts_by_size(problem, expected):
    assert reducer.count_by_size(problem) == expected
