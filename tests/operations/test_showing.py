from html.parser import HTMLParser

import networkx as nx
from support import ROOT

import reducer
from reducer.problems import Formula
from reducer.verification.results import Budget
from reducer.verification.steps import check_step


def test_a_small_instance_is_written_out_in_the_sources_names():
    steps = reducer.explain(reducer.parse("graph G { a -- b }; count independent_sets(G)"), "1p1n")["steps"]
    matrix, potentials = (" ".join(step["instance"]) for step in steps[1:])
    assert "a->b       +1       +1  <= 1" in matrix and steps[2]["paper"] == "Theorem 7"
    assert "z[a] in -1..0" in potentials and "z[b] >= 1 => z[a] >= 0" in potentials
    (step,) = reducer.explain(reducer.parse("graph G { a -- b -- c }; count matchings(G)"))["steps"]
    assert step["instance"] == ["not (a--b and b--c)"]
    assert reducer.explain(reducer.parse("matchings(grid(9, 9))"))["steps"][0]["instance"] == []


def test_reprs_are_short_and_rich_displays_keep_names_as_text():
    compiled = reducer.compile(reducer.load(ROOT / "examples/diamond.rdx"), "bis")
    assert repr(compiled.law) == "<Law source = target // 255^4, remainder <= 1/4 of it>"
    assert len(repr(compiled)) < 120 and "255^{4}" in compiled.law._repr_latex_()

    @reducer.reduction(reducer.IndependentSets, reducer.Models, cost=0)
    def wrong(problem, options):
        return reducer.Reduced(reducer.Models(Formula.of(2, [])), lambda values: values)

    tags = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.add(tag)
    problem = reducer.IndependentSets(nx.path_graph(["<script>", "b"]))
    verdict = check_step(wrong(problem), Budget())
    shown = type(reducer.verify(problem))("fail", [verdict])
    parser.feed(shown._repr_html_() + compiled._repr_html_())
    assert "&lt;script&gt;" in shown._repr_html_() and tags == {"table", "caption", "tr", "th", "td", "img"}
    assert repr(shown) == "<Verification fail: 0 right, 1 wrong>"


def test_one_of_a_thing_is_singular():
    assert repr(reducer.parse("matchings(path(1))")) == "<matchings: 1 vertex, 0 edges>"
    assert repr(reducer.parse("matchings(path(2))")) == "<matchings: 2 vertices, 1 edge>"
