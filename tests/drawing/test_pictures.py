"""What pictures say, and the pictures that a notebook shows."""

from itertools import combinations

import networkx
import pytest
from support import ROOT

import reducer
from reducer.drawing import problems
from reducer.reductions import Chain, route


def chain(example, node):
    return route(reducer.load(ROOT / "examples" / f"{example}.rdx"), [node])


@pytest.mark.parametrize(
    "example, node, name",
    [
        ("marriage", "downsets", "a1--b2"),
        ("intervals", "downsets", "\u2265"),
        ("unit_network", "permanent", "a->b"),
    ],
)
def test_nodes_have_the_sources_names(example, node, name):
    made = chain(example, node)
    names = problems._picture(made.target, made.steps).names
    assert any(name in own for own in names) and not any(own.isdigit() for own in names)


def test_no_two_labels_of_a_transposed_network_overlap():
    made = chain("stable_sets", "transposed")
    (axes,) = problems._figure(made, len(made.steps)).axes
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
    assert len(boxes) == 10 + 9 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_long_chain_shows_two_hexagons_and_the_number_of_all():
    made = chain("hexagons", "p2m")
    picture = problems._picture(made.target, made.steps)
    assert list(map(len, networkx.cycle_basis(networkx.Graph(picture.lines)))) == [6] * (2 * 7)
    assert len(picture.gaps) == 7 and "18 hexagons" in picture.key and "16 of them" in picture.key


def test_a_notebook_shows_only_what_is_small():
    small, large = (reducer.parse(f"matchings(grid({n}, {n}))") for n in (3, 30))
    assert small._repr_png_().startswith(b"\x89PNG") and "<img" in reducer.compile(small)._repr_html_()
    assert large._repr_png_() is None and "<img" not in reducer.compile(large)._repr_html_()
    assert reducer.parse("model M { var x in 1..3 }; solutions(M)")._repr_png_() is None


def test_a_recognised_network_keeps_the_names_of_the_polytopes_variables():
    made = route(reducer.load(ROOT / "examples/birkhoff.rdx", None, {"n": "3"}), ["flows", "permanent"])
    assert set(made.source.names) <= set(problems._picture(made.target, made.steps).names)
    made = chain("stable_sets", "transposed")
    picture = problems._picture(made.target, made.steps)
    assert list(picture.notes["arrows"]) == list(made.source.names) and picture.key.endswith("<= 1")


def test_the_graph_of_a_low_rotation_poset_has_the_names_of_its_pairs():
    made = chain("marriage", "bis")
    assert "a1--b2" in problems._picture(made.target, made.steps).names[0]


def test_a_figure_grows_until_long_names_have_room():
    names = [f"a_rather_long_name_{number}" for number in range(12)]
    arcs = "; ".join(f"tree hub -> {name}" for name in names)
    source = reducer.parse(f"transposed network N {{ {arcs} }}; count vertices(N)")
    figure = problems._figure(Chain(source, ()), 0)
    figure.draw_without_rendering()
    boxes = [
        text.get_bbox_patch().get_window_extent() for text in figure.axes[0].texts if text.get_text() in names
    ]
    assert len(boxes) == 12 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_the_edges_of_a_recognised_graph_are_its_polytopes_variables():
    made = route(reducer.load(ROOT / "examples/birkhoff.rdx", None, {"n": "3"}), ["permanent"])
    picture = problems._picture(made.target, made.steps)
    ends = dict(zip(picture.notes["lines"], map(set, picture.lines), strict=True))
    assert ends["x[1,1]"] & ends["x[1,2]"] and not ends["x[1,1]"] & ends["x[2,2]"]
    (axes,) = problems._figure(made, len(made.steps)).axes
    assert set(ends) <= {text.get_text() for text in axes.texts}


def test_the_rotations_of_a_polytope_are_named_by_its_variables():
    made = chain("stable_polytope", "downsets")
    lines = "\n".join(problems._picture(made.target, made.steps).names).splitlines()
    assert lines and set(lines) <= set(made.source.names)
