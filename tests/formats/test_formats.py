import gzip
import lzma
import random
import re
from contextlib import suppress

import networkx as nx
import pytest
import support
from hypothesis import HealthCheck, given, settings
from samples import SAMPLES

import reducer
from reducer import InputError, LimitError, testing
from reducer.verification.instances import instances

reusing_files = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=40)

FORMS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 without a mark": lambda text: text.encode("utf-16-be"),
    "cp1252": lambda text: text.encode("cp1252"),
    "decomposed": lambda text: text.replace("é", "e\u0301", 1).encode(),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "typography": lambda text: re.sub(r"(?<!F)-(?=\d|\s)", "\u2212", text).replace("<=", "\u2264").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_in_every_saved_form(name, save):
    text, problem, expected = SAMPLES[name]
    for form, encode in FORMS.items():
        path = save(name.upper() + {"gzip": ".gz", "xz": ".XZ"}.get(form, ""), encode(text))
        assert reducer.count(reducer.load(path, problem)) == expected, form


@pytest.mark.parametrize("name", sorted(SAMPLES.keys() - {"path.csv"}))
def test_a_format_is_known_by_its_content(name, save):
    text, problem, expected = SAMPLES[name]
    assert reducer.count(reducer.load(save("nameless", text), problem)) == expected


def count_by_definition(problem):
    """None where trying every candidate would take too long."""
    if isinstance(problem, reducer.IndependentSets) and problem.graph.order <= 8:
        return support.independent_sets(problem.graph.to_networkx())
    if isinstance(problem, reducer.Weighted) or problem.dimension > 40:
        return None
    with suppress(LimitError):
        return sum(1 for _ in problem.solutions(max_steps=20_000))
    return None


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_gives_the_count_of_what_was_read_or_a_located_error(name, save):
    text, problem, _ = SAMPLES[name]
    chance, counted, compared = random.Random(name), set(), 0
    junk = [*'0129-+./*e x\n;,()[]{}"#%<=:\\\0\u00b2\u0663', "9" * 30, "1e99", "-1", "end", "1/0", "\n\n"]
    for _ in range(250):
        pieces = re.findall(r"\w+|\W", text)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(pieces) + 1)
            removed = chance.choice([0, 1, 1, 1, 3, 3, 999])
            pieces[at : at + removed] = chance.choice(
                [[], [chance.choice(junk)], chance.sample(text.split(), 1)]
            )
        path = save(name, "".join(pieces))
        try:
            with reducer.size_limit(10_000):
                loaded = reducer.load(path, problem)
        except reducer.ReducerError as error:
            assert name in str(error) or isinstance(error, LimitError), "".join(pieces)
            continue
        if loaded.fingerprint in counted:
            continue
        counted.add(loaded.fingerprint)
        try:
            count = reducer.count(loaded, timeout=20)
        except (InputError, LimitError):
            # A polytope that has lost a row may be unbounded.
            continue
        if (expected := count_by_definition(loaded)) is not None:
            assert count == expected, "".join(pieces)
            compared += 1
    assert compared > 0


@pytest.mark.parametrize(
    "name",
    sorted(SAMPLES.keys() - {"path.edges", "path.csv", "path.adjlist", "path.net", "wide.csv", "path.s6"}),
)
def test_a_file_cut_at_a_line_is_never_misread(name, save):
    text, problem, expected = SAMPLES[name]
    # A cdd file may end after `end`, and cutting `both.col` in half gives a header that counts twice.
    lines = (
        text.replace("end\nlinearity 1 4", "end")
        .replace("nonnegative", "nonnegative\nlinearity 1 4")
        .split("\n")
    )
    for kept in range(len(lines)):
        with suppress(InputError):
            assert reducer.count(reducer.load(save(name, "\n".join(lines[:kept])), problem)) == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.ine", "begin\n1 2 integer\n0 1\n1 -1\nend", "2:1: .*declares 1 rows, but 2 follow"),
        ("a.ine", "V-representation\nbegin\n1 2 integer\n-1 1\nend", "denominator"),
        ("a.ine", "linearity 1 3\nbegin\n1 2 integer\n0 1\nend", "linearity"),
        ("a.ine", "begin\n1 2 real\n0,5 1\nend", "3: .*with a point"),
        ("a.cnf", "p cnf 2 1\n1 3 0", "2:1: .*past the 2"),
        ("a.cnf", "p cnf 2 2\n1 0\n2", "lacks its 0"),
        ("a.col", "p edge 2 1\ne 0 1", "2:1: 0 is outside 1 .. 2"),
        ("a.col", "p edge 3 3\ne 1 2\ne 2 3", "declares 3 edges, but 2"),
        ("a.col", "p edge 3 3\ne 1 2\ne 2 1\ne 2 3", "repeated"),
        ("a.col", "p edge 2 1\ne 1 1", "loop"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2", "`matrix="),
        ("a.g6", "A_\nA_", "one graph"),
        ("a.csv", "Name,Friend\nann,bob\nbob,cy", "`header=True`"),
        ("a.edges", "3 2\n1 2\n2 3", "`header=True`"),
        ("a.edges", "1 2 3 4\n2 1", "fields"),
        ("a.edges", "1 2\n2", "truncated"),
        (
            "a.graphml",
            '<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
            "not declared",
        ),
        ("a.sm", "1 2\n1 (1 2)\n1 1\n2 1", "2: .*tie"),
        ("a.opb", "x1 x2 >= 1 ;", "product"),
        ("a.opb", "+1 x1 +1 x3 >= 1 ;", "#variable"),
        ("a.lp", "min\nst\nx + y <= 2 z\nend", "right side"),
        ("a.lp", "min\nst\nx + y <= 2\ngeneral\nx\nend", "y is continuous"),
        ("a.lp", "min\nst\nx <= 2\nsos\ns1: S1:: x:1\nend", "not read"),
        ("a.ine.gz", gzip.compress(b"begin" * 99, mtime=0)[:-9], "truncated"),
        ("a.bin", b"\x01\x02" * 300 + b"\0", "not a text file"),
        ("a.dat", "what is this file about", "`format`"),
    ],
)
def test_refusals_name_the_cause(name, text, message, save):
    problem = "matchings" if re.search("col|mtx|g6|csv|edges|graphml", name) else None
    with pytest.raises(InputError, match=message):
        reducer.load(save(name, text), problem)


def test_flags_settle_what_a_file_leaves_open(save):
    matrix = save("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 1\n")
    assert reducer.count(reducer.load(matrix, "matchings", matrix="graph")) == 2
    assert reducer.count(reducer.load(matrix, "matchings", matrix="biadjacency")) == 4
    edges = save("a.edges", "4 2\n1 2\n2 3\n")
    assert reducer.count(reducer.load(edges, "independent_sets", header=True)) == 10
    assert reducer.count(reducer.load(edges, "independent_sets", header=False)) == 9
    parallel = save("a.col", "p edge 2 2\ne 1 2\ne 1 2\n")
    assert reducer.count(reducer.load(parallel, "independent_sets")) == 3
    assert reducer.count(reducer.load(save("s.rdx", 'count matchings(load("a.col"))'), simplify=True)) == 2
    assert reducer.count(reducer.load(parallel, "b_matchings", {"b": 1}, simplify=True)) == 2


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.col", "p edge 1000000000000 0"),
        ("a.cnf", "p cnf 1000000000000 0"),
        ("a.ine", "begin\n1 1000000000000 integer\nend"),
        ("a.ieq", "DIM = 1000000000000"),
        ("a.opb", "* #variable= 1000000000000 #constraint= 0"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n1000000000000 1000000000000 0"),
        ("a.s6", ":~~~~~~~~"),
        ("a.sm", "1000000000000 1"),
        ("a.col.gz", gzip.compress(b"c" * 10**6, mtime=0)),
    ],
)
def test_a_headers_numbers_are_not_trusted(name, text, save):
    with pytest.raises(LimitError), reducer.size_limit(10**5):
        reducer.load(save(name, text))


@pytest.mark.parametrize("suffix", ["col", "mtx", "graphml", "rdx", "col.gz", "rdx.xz"])
@reusing_files
@given(graph=testing.graphs())
def test_graphs_round_trip(suffix, graph, tmp_path):
    expected = support.degree_subgraphs(graph.to_networkx(), 0, 2)
    reducer.compile(reducer.BMatchings(graph, 2), "b_matchings").write(path := tmp_path / f"g.{suffix}")
    assert reducer.count(reducer.load(path)) == expected


@pytest.mark.parametrize("suffix", ["ine", "lp", "opb", "rdx", "cnf"])
@reusing_files
@given(polytope=testing.linear_systems(max_variables=4))
def test_polytopes_round_trip(suffix, polytope, tmp_path):
    kinds = [(reducer.Points, "sat" if suffix == "cnf" else "points"), (reducer.Vertices, "polytope")]
    for kind, node in kinds[: 1 if suffix in ("opb", "cnf") else 2]:
        reducer.compile(kind(polytope), node).write(path := tmp_path / f"p.{suffix}")
        assert reducer.count(reducer.load(path)) == len(list(kind(polytope).solutions()))


def test_every_problem_round_trips_as_a_source(tmp_path):
    # Some models have one, and the tests of the language write those.
    without_syntax = ("system", "bits", "digits", "model", "hull", "hull_points", "lattice_points")
    for problem in instances(reducer.Problem, 8, 1)[::5]:
        if problem.dimension >= 5 or problem.node in without_syntax:
            continue
        reducer.compile(problem, problem.node).write(path := tmp_path / "p.rdx")
        assert set(reducer.load(path).solutions()) == set(problem.solutions())


@pytest.mark.parametrize("suffix", ["rdx", "graphml", "col"])
def test_names_stay_text(suffix, tmp_path):
    names = ['a"\np cnf 1 1', "--><x>&", "c ind 1 0", "sum", "\u2212", "-"]
    problem = reducer.HamiltonianPaths(nx.path_graph(names), names[0], names[-1])
    reducer.compile(problem, "hamiltonian_paths").write(path := tmp_path / f"g.{suffix}")
    assert reducer.count(reducer.load(path)) == 1


@pytest.mark.parametrize(
    ("suffix", "write"),
    [
        ("gml", nx.write_gml),
        ("graphml", nx.write_graphml),
        ("g6", nx.write_graph6),
        ("s6", nx.write_sparse6),
        ("edgelist", nx.write_edgelist),
    ],
)
def test_we_read_what_networkx_writes(suffix, write, tmp_path):
    write(nx.petersen_graph(), path := tmp_path / f"g.{suffix}")
    assert reducer.count(reducer.load(path, "independent_sets")) == 76


def test_networkx_reads_our_graphml(tmp_path):
    reducer.compile(reducer.parse("independent_sets(grid(2, 3))"), "bis").write(tmp_path / "g.graphml")
    graph = nx.read_graphml(tmp_path / "g.graphml")
    assert nx.is_isomorphic(graph, nx.grid_2d_graph(2, 3))
    assert all(graph.nodes[u]["bipartite"] != graph.nodes[v]["bipartite"] for u, v in graph.edges)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@reusing_files
@given(polytope=testing.linear_systems(max_variables=4).filter(lambda polytope: polytope.names))
def test_highs_reads_our_lp_and_we_read_what_it_writes(suffix, polytope, tmp_path):
    import highspy

    for problem, node in [(reducer.Points(polytope), "points"), (reducer.Vertices(polytope), "polytope")]:
        reducer.compile(problem, node).write(tmp_path / "ours.lp")
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        assert highs.readModel(str(tmp_path / "ours.lp")) != highspy.HighsStatus.kError
        highs.writeModel(str(path := tmp_path / f"theirs.{suffix}"))
        assert reducer.count(reducer.load(path)) == len(list(problem.solutions()))


@pytest.mark.parametrize(
    ("clauses", "variables", "expected"),
    [("", 0, 1), ("clause", 0, 0), ("clause 1; clause -1", 1, 0), ("clause 1, 1, 2", 3, 6)],
)
def test_formulas_avoid_the_counters_traps(clauses, variables, expected, tmp_path):
    source = f"formula F {{ variables {variables}; {clauses} }}; count models(F)"
    reducer.compile(reducer.parse(source)).write(path := tmp_path / "f.cnf")
    lines = path.read_text().splitlines()
    header, *body = [line.split() for line in lines if line[0] != "c"]
    assert lines[0] == "c t mc"
    assert all(line.startswith("c c ") for line in lines[1:] if line[0] == "c")
    assert int(header[2]) > 0
    assert int(header[3]) == len(body)
    assert all(len(set(clause)) == len(clause) > 1 for clause in body)
    assert not (["1", "0"] in body and ["-1", "0"] in body)
    assert reducer.count(reducer.load(path), counter="enumerate") == expected


def test_long_literals_are_written_whole(tmp_path):
    source = "formula F { variables 12345678; clause -12345678, 1000000, -9, 10 }; count models(F)"
    reducer.compile(reducer.parse(source)).write(tmp_path / "f.cnf")
    assert (tmp_path / "f.cnf").read_text().endswith("\n-12345678 1000000 -9 10 0\n")


def lines(text):
    return text.replace(" / ", "\n") + "\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("edge_id,u,v / 1,10,20 / 2,20,30", 5),
        (",0,1 / 0,1,2 / 1,2,3", 5),
        ("node1,node2,start,end / a,b,1,2 / b,c,3,4", 5),
        ("source,target / -1,2.0 / 2,3.0", 5),
        ("A title / source;target / a;b / b;c", 5),
        ("% bip unweighted / % 3 2 3 / 1 2 / 1 3 / 2 1", 15),
        ("% sym positive / 1 2 1 99 / 2 3 1 99", 5),
        ("# Nodes: 4 Edges: 2 / 0\t1 / 1\t2", 10),
        ("0,1,{'weight': 3, 'c': 1} / 1,2,{}", 5),
        ("(0, 0) (1, 0) {} / (1, 0) (1, 1) {}", 5),
        ("a b / c d", 9),
        ("a x_{1} / a x_{2}", 5),
        ("#source,target / a,b / b,c", 5),
        ("#a,b / b,c / c,#a", "comment or an edge"),
        ("1,2 / 3,4", 9),
        (",a,b,c / a,0,1,1 / b,1,0,0 / c,1,0,0", "adjacency matrix"),
        ("0,1,0 / 1,0,1 / 0,1,0", "adjacency matrix"),
        ("a b / #c a", "comment or an edge"),
        ("#c a / a b", "comment or an edge"),
        ("#c #d / a b", "comment or an edge"),
        ("#made by hand / a b / # c d", 3),
        ("1 2 3 / 2 1 3 / 3 1 2", "fits adjlist and edges"),
        ("4 4 / 2 4 / 1 3 / 2 4 / 1 3", "fits metis and edges"),
        ("0 2 1 / 2 0 3 / 1 3 0", "fits matrix and edges"),
        ("weight,a,b / 1,10,20 / 2,20,30", "which columns"),
        ("0,1 / a,b / b,c", "`header=True`"),
        ("gene1 gene2 / ann bob / bob cy", "`header=True`"),
        ("u v / a b / b c", "`header=True`"),
        ("# Nodes: 5 Edges: 4 / 0 1 / 1 2", "truncated"),
        ('"from" "to" / "1" 10 20 / "2" 20 30', 5),
        ("(1, 2) / (2, 3)", "two names"),
        ("1: 2 / 2: 3", "fits adjlist"),
        ("[1 2] / [2 3]", "punctuation"),
        ("source,target / a,b / #3,4", "comment or an edge"),
        ("source,target / a,b / source,target / b,c", "again"),
    ],
)
def test_edge_lists_as_tools_write_them(text, expected, save):
    path = save("a.edges", lines(text))
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            reducer.load(path, "independent_sets")
    else:
        assert reducer.count(reducer.load(path, "independent_sets")) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.lp", "min / st / x + y <= 1 / Binary Variables / x y / end", 3),
        ("a.lp", "min / st / x + y <= 1 / bounds / __dummy = 0 / binary / x y / end", 3),
        ("a.lp", "min / st / c: x + y + z - ~r_1 = 1 / bounds / 0 <= ~r_1 <= 2 / binary / x y z / end", 7),
        ("a.lp", "min / st / x + y <= 2 / lazy constraints / x + y <= 1 / binary / x y / end", 3),
        ("a.lp", "min / st / 1e20 x + 1e20 y <= 1e20 / binary / x y / end", 3),
        ("a.lp", "min / st / x + y <= 1e+30 / end", "unbounded"),
        ("a.lp", "min / st / bounds / y <= 1e+20 / end", "unbounded"),
        ("a.lp", "min / st / x/2 + y <= 1 / end", "found '/'"),
        ("a.lp", "min / st / 2 (x + y) <= 2 / end", r"found '\('"),
        ("a.lp", "min / st / x + y <= 1 / binary / x, y / end", "only spaces"),
        ("a.lp", "min / st / x + y <= 1 / binary / x / Genrals / y / end", "misspelt"),
        ("a.mps", "ROWS / L c / COLUMNS / x c 1 / RHS / r c Infinity / ENDATA", "unbounded"),
        ("a.mps", "ROWS / E c / COLUMNS / x c 1 $ note / y c 1 / RHS / c 2 / RANGES / c -1 / ENDATA", 4),
        ("a.mps", "ROWS / N c / COLUMNS / x c 1 / BOUNDS / BV x 1 / ENDATA", 2),
        ("a.ine", "linearty 1 1 / begin / 2 2 integer / 0 1 / 1 -1 / end", "did you mean"),
        ("a.txt", "begin / " + "* " * 99 + " / 4 3", "after `begin`"),
        ("a.sm", "2 / 1 2 / 2 1 / 2 1 / 1 2", "lack their ids"),
        ("a.cnf", "c ind 1 0 / p cnf 2 1 / 1 2 0", 2),
        ("a.cnf", "c independent sets / c weights are 1 / p cnf 2 1 / 1 2 0", 3),
        ("a.opb", "+1 x1 +1 x2 >= 1; * c / +1 x1 >= 0;", 3),
    ],
)
def test_files_as_solvers_and_people_write_them(name, text, expected, save):
    path = save(name, lines(text))
    if isinstance(expected, str):
        with pytest.raises(InputError, match=expected):
            reducer.count(reducer.load(path))
    else:
        assert reducer.count(reducer.load(path)) == expected
