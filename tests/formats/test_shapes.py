import gzip
import re
import shutil
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
import support

import reducer

GRAPHS = [nx.gnp_random_graph(n, 0.5, seed=n) for n in range(4, 9)] + [
    nx.cycle_graph(4),
    nx.complete_graph(3),
]


def counted(path, problem="independent_sets", **read_options):
    return reducer.count(reducer.load(path, problem, **read_options))


def metis_text(graph):
    lines = [" ".join(str(v + 1) for v in graph[u]) for u in graph]
    return "\n".join([f"{len(graph)} {graph.number_of_edges()}", *lines]) + "\n"


def writings(graph):
    matrix, names = nx.to_numpy_array(graph, dtype=int).tolist(), [f"v{v}" for v in graph]
    rows = [",".join(map(str, row)) for row in matrix]
    labelled = [f"{name},{row}" for name, row in zip(names, rows, strict=True)]
    yield "metis", metis_text(graph)
    yield "adjlist", "\n".join(nx.generate_adjlist(graph))
    yield "adjlist", "\n".join(f"{u}: {', '.join(map(str, graph[u]))}" for u in graph)
    yield "pajek", "\n".join(nx.generate_pajek(graph))
    yield "pajek", "\n".join(nx.generate_pajek(graph.to_directed()))
    yield "pajek", f"*Vertices {len(graph)}\n*Matrix\n" + "\n".join(rows).replace(",", " ")
    yield "matrix", "\n".join(rows)
    yield "matrix", "\n".join(" ".join(f"{x:.18e}" for x in row) for row in matrix)
    yield "matrix", str(np.array(matrix))
    yield "matrix", "\n".join([f",{','.join(names)}", *labelled])
    yield "matrix", "\n".join([",".join(names), *labelled]).replace(",", " ")
    yield "matrix", "\n".join([",".join(names), *rows])


@pytest.mark.parametrize("graph", GRAPHS)
def test_a_graph_in_any_shape_is_read_rightly_or_refused(graph, save):
    expected = support.independent_sets(graph)
    for kind, text in writings(graph):
        matrix = "graph" if kind == "matrix" else None
        assert counted(save("a", text), format=kind, matrix=matrix) == expected, text
        for name in ("a.txt", "a.csv", "a.edges"):
            for read_options in ({}, {"matrix": matrix}):
                try:
                    assert counted(save(name, text), **read_options) == expected, (name, text)
                except reducer.InputError:
                    assert len(graph) < 5 or not read_options.get("matrix"), (name, text)


def test_matrix_says_what_a_list_of_entries_means(save):
    path = save("a.edges", "1 2\n1 3\n2 1\n2 03\n3 1\n3 2\n")
    assert counted(path, "perfect_matchings", matrix="biadjacency") == 2
    assert counted(save("b.edges", "1 2\n2 1\n2 3\n"), "matchings", matrix="graph") == 3
    assert counted(save("c.csv", "1,0,1\n0,1,1\n1,0,0\n0,1,0\n"), matrix="biadjacency") == 34
    with pytest.raises(reducer.InputError, match="fits matrix and edges"):
        counted(save("d.csv", "0,1\n1,0\n1,1\n"), matrix="biadjacency")


@pytest.mark.parametrize(
    ("name", "text", "word"),
    [
        ("a.dot", "graph { a -- b }", "DOT"),
        ("a.txt", "digraph G {\na -> b\n}", "DOT"),
        ("a.txt", "_application polytope\nINEQUALITIES\n0 1", "polymake"),
        ("a.lp", "/* model */\nmax: 3x;\nc1: x <= 4;", "lp_solve"),
        ("a.edges", '{"nodes": []}', "JSON"),
        ("a.tgf", "1 a\n2 b\n#\n1 2", "Trivial"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n% 3 3 2\n3 3 1\n2 1 1\n", "comment"),
        ("a.graph", "3 2\n2\n1 3\n", "not the reverse"),
        ("a.in", "amb_space 2\nmonoid 1\n1 1", "monoid"),
        ("a.in", "amb_space 1\nconstraints 1\n1/2 < 3", "strict inequality"),
        ("a.vrep.latte", "1 2\n-1 0", "denominator"),
        ("a.csv", "0,1,2,3\n0,1,1,0\n1,0,0,1\n1,0,0,1\n0,1,1,0", "header or a row"),
    ],
)
def test_what_is_not_read_is_refused_by_name(name, text, word, save):
    with pytest.raises(reducer.InputError, match=word):
        reducer.load(save(name, text), "independent_sets" if name[-3:] != ".in" else None)


@pytest.mark.parametrize(
    ("text", "read_options", "word"),
    [
        ("source,target\nann,bob\nBob,cy\n", {}, "'bob' and 'Bob'"),
        ("source,target\n\ufb01,a\nfi,b\n", {}, "two vertices"),
        ("source,target\n\u00e9,a\ne\u0301,b\n", {}, "two Unicode forms"),
        ("p edge 2 1\ne 1 2\n", {"matrix": "graph"}, "`matrix` has no effect"),
        ("p edge 2 1\ne 1 2\n", {"header": True}, "`header` has no effect"),
        ("p edge 2 1\ne 1 2\n", {"assume_01": True}, "`assume_01` has no effect"),
    ],
)
def test_notes(text, read_options, word, save, caplog):
    reducer.load(save("a.csv", text), "independent_sets", **read_options)
    assert word in caplog.text


NORMALIZ = [
    ("amb_space 2\ninhom_equations 1\n1 1 -1", 2),
    ("amb_space 3\nconstraints 1\n1 1 1 = 2", 3),
    ("amb_space 2\ninhom_inequalities 1 sparse\n1:-1 2:-1 3:1;\nnonnegative", 3),
    ("amb_space auto\ninhom_inequalities [[-1,-1,1],[1,0,0],[0,1,0]]", 3),
    ("amb_space 2\ninhom_inequalities transpose 2\n1 0\n0 -1\n1 1\nsigns\n-1 1", 4),
    ("amb_space 2\nconstraints 3 symbolic\nx[1] >= -1; -x[2] + 1/2 <= 0; x[1]+3x[2] <= 4 - x[1];", 3),
]


@pytest.mark.parametrize(("text", "expected"), NORMALIZ)
def test_normaliz_inputs(text, expected, save):
    assert counted(save("a.in", f"{text}\nVerticesOfPolyhedron\n"), None) == expected


@pytest.mark.skipif(not shutil.which("normaliz"), reason="needs Normaliz, from Debian's normaliz-bin")
@pytest.mark.parametrize(("text", "expected"), NORMALIZ)
def test_normaliz_itself_counts_the_same(text, expected, save):
    path = save("a.in", f"{text}\nVerticesOfPolyhedron\n")
    subprocess.run(["normaliz", path], check=True)
    assert re.search(rf"^{expected} vertices of", path.with_suffix(".out").read_text(), re.MULTILINE)


def test_blank_padding_is_refused(save):
    with pytest.raises(reducer.LimitError, match="padding"):
        reducer.load(save("a.cnf.gz", gzip.compress(b"p cnf 1 0" + b"\n" * 2**25, 1)))


@pytest.mark.parametrize(
    "text", ["source,target\n7,03\n3,12\n", "5 3\n3 9\n9 1", "3;2\n1;2\n2;3\n", "1\t2\n2\t1\n"]
)
def test_a_long_list_of_numbers_is_read_as_a_short_one_is(text, save, monkeypatch):
    def read():
        try:
            graph = reducer.load(save("a.edges", text), "independent_sets").graph
        except reducer.InputError as error:
            return error.cause
        return graph.pairs, list(graph.vertex_names)

    short = read()
    monkeypatch.setattr("reducer.formats.graphs.edge_list._LONG_TEXT", 0)
    assert read() == short


def test_a_long_list_of_numbers_is_not_read_cell_by_cell(save, monkeypatch):
    monkeypatch.delattr("reducer.formats.graphs.edge_list.read_table")
    edges = [[vertex, vertex + 1] for vertex in range(10_000)]
    path = save("a.csv", "source,target\n" + "".join(f"{u},{v}\n" for u, v in edges))
    assert list(reducer.load(path, "independent_sets").graph.pairs) == edges


def test_a_known_extension_loads_no_reader_of_graphs_or_tables(save):
    path = save("a.opb", "+1 x1 +1 x2 >= 1;\n")
    program = f"import sys, reducer; reducer.load({str(path)!r}); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout
    assert "reducer.formats.systems.opb" in modules
    assert not any(f"reducer.formats.{name}" in modules for name in ("graphs", "tables", "shapes"))
