"""Pictures of the problems along a route: graphs, gadgets, trees with their arcs, and posets."""

from __future__ import annotations

import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import networkx
import numpy as np

from reducer.errors import InputError, LimitError
from reducer.formats.output import write_file
from reducer.problems import Downsets, Flows, GraphProblem, Problem, TreeVertices
from reducer.problems.base import size_text
from reducer.problems.network import Range
from reducer.reductions import Chain, Step

_MOST_NODES = 3000
_MOST_LINKS = 20_000
_MOST_LABELLED = 64
_MOST_TO_RELAX = 450
_INK, _BLUE, _ORANGE = "#333333", "#a6cee3", "#fdbf6f"

Pairs = Sequence[Sequence[int]]


@dataclass
class _Picture:
    places: np.ndarray
    names: Sequence[str]
    lines: Pairs = ()
    arrows: Pairs = ()
    curved_arrows: Pairs = ()
    notes: dict[str, Sequence[str]] = field(default_factory=dict)
    """For `arrows` or `curved_arrows`, a text for each."""
    second_colour: Sequence[bool] = ()
    key: str = ""


def new_figure(width: float, height: float) -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError("pictures need matplotlib; install the extra, polytope-reducer[plot]") from None
    return Figure(figsize=(width, height), layout="constrained")


def picture_format(path: str | Path) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in (".svg", ".png"):
        raise InputError(f"cannot draw to {path}; give a name that ends in .svg or .png")
    return suffix[1:]


def save_figure(figure: Any, path: str | Path) -> None:
    import matplotlib

    kind, buffer = picture_format(path), io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "reducer", "svg.fonttype": "none"}):
        figure.savefig(buffer, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
    write_file(path, [buffer.getvalue()])


def draw_chain(chain: Chain, after: int | None, path: str | Path) -> None:
    """The problem after that many steps; by default the last that has a picture."""
    picture_format(path)
    problems = [chain.source, *(step.target for step in chain.steps)]
    drawable = [
        i for i, p in enumerate(problems) if isinstance(p, GraphProblem | Downsets | TreeVertices | Flows)
    ]
    if not drawable:
        raise InputError(
            "this route has no graph, tree or poset to draw; try --via network, transposed or downsets"
        )
    after = drawable[-1] if after is None else after
    if after not in drawable:
        raise InputError(f"--step {after} has no picture; choose from {', '.join(map(str, drawable))}")
    problem = problems[after]
    nodes, links = problem.size().values()
    if nodes > _MOST_NODES or links > _MOST_LINKS:
        raise LimitError(
            f"{size_text(problem.size())} are past the limit of a picture, {_MOST_NODES:,} nodes and "
            f"{_MOST_LINKS:,} lines; draw a smaller instance or an earlier --step"
        )
    figure = new_figure(9, 7)
    axes = figure.subplots()
    picture = _picture(problem, chain.steps[after - 1] if after else None)
    _render(axes, picture)
    axes.set_title(f"{problem.node}: {size_text(problem.size())}\n{picture.key}".strip(), fontsize=11)
    save_figure(figure, path)


def _picture(problem: Problem, made_by: Step | None) -> _Picture:
    if isinstance(problem, Downsets):
        poset, height = problem.poset, [0] * problem.poset.order
        for element in poset.linear_extension():
            height[element] = max((height[smaller] + 1 for smaller in poset.below[element]), default=0)
        covers = poset.covers().tolist()
        return _Picture(_layered(height, covers), poset.names, covers, key="larger elements are higher")
    if isinstance(problem, TreeVertices):
        network = problem.network
        level = [0] * network.order
        for node, (depth, parent, arc) in network.rooted.items():
            level[node] = level[parent] + (1 if network.tree[arc][0] == node else -1) if depth else 0
        places = _layered(level, network.tree)
        notes = {
            "curved_arrows" if problem.transposed else "arrows": [_range_text(r) for r in problem.ranges]
        }
        key = "tree arcs are straight, arcs are curved; labels are the rows' ranges"
        return _Picture(places, network.node_names, (), network.tree, network.arcs, dict(notes), key=key)
    if isinstance(problem, Flows):
        flows = problem.network
        places = _relaxed(len(flows.node_names), flows.arcs)
        ranges = [_range_text(bounds) for bounds in flows.ranges]
        return _Picture(places, flows.node_names, curved_arrows=flows.arcs, notes={"curved_arrows": ranges})
    assert isinstance(problem, GraphProblem)
    graph = problem.graph
    if made_by and "hexagons" in made_by.facts and len(graph.edges):
        return _hexagon_chains(made_by.source, problem)
    if problem.sides is None or (
        2 * len(graph.edges) <= 4 * graph.order and not (made_by and made_by.law.powers)
    ):
        sides = () if problem.sides is None else problem.sides.tolist()
        return _Picture(
            _relaxed(graph.order, graph.pairs), graph.vertex_names, graph.pairs, second_colour=sides
        )
    sides = problem.sides.tolist()
    return _Picture(_layered(list(map(int, sides)), ()), graph.vertex_names, graph.pairs, second_colour=sides)


def _range_text(bounds: Range) -> str:
    lower, upper = bounds
    if lower is None:
        return "" if upper is None else f"<= {upper}"
    return f">= {lower}" if upper is None else f"= {lower}" if lower == upper else f"[{lower}, {upper}]"


def _relaxed(order: int, pairs: Pairs) -> np.ndarray:
    graph = networkx.empty_graph(order)
    graph.add_edges_from(pairs)
    if order > _MOST_TO_RELAX or order < 4:
        found = networkx.circular_layout(graph)
    else:
        start = (
            networkx.spectral_layout(graph)
            if networkx.is_connected(graph)
            else networkx.circular_layout(graph)
        )
        jitter = np.random.default_rng(0).normal(scale=0.02, size=(order, 2))
        found = networkx.spring_layout(
            graph, pos={v: start[v] + jitter[v] for v in graph}, iterations=200, seed=0
        )
    return np.array([found[node] for node in range(order)]).reshape(-1, 2)


def _layered(level: Sequence[int], pairs: Pairs) -> np.ndarray:
    """Each level on a line, its nodes ordered by where their neighbours in the level before stand."""
    places = np.zeros((len(level), 2))
    graph = networkx.empty_graph(len(level))
    graph.add_edges_from(pairs)
    placed: set[int] = set()
    for height in sorted(set(level), key=abs):
        nodes = [node for node, own in enumerate(level) if own == height]
        nodes.sort(key=lambda node: np.mean([places[v, 0] for v in graph[node] if v in placed] or [0]))
        places[nodes] = [((place + 0.5) / len(nodes), height) for place in range(len(nodes))]
        placed.update(nodes)
    return places


def _hexagon_chains(source: Problem, target: GraphProblem) -> _Picture:
    assert isinstance(source, GraphProblem)
    corners, graph = _relaxed(source.graph.order, source.graph.pairs), target.graph
    count = (graph.order - source.graph.order) // len(source.graph.edges) // 5
    along = (np.array([0.25, 0.25, 0.75, 0.75, 1]) + np.arange(count)[:, None]).reshape(-1, 1) / (count + 0.5)
    across = np.tile([1, -1, 1, -1, 0], count)[:, None] * 0.433 / (count + 0.5)
    spans = [(corners[u], corners[v] - corners[u]) for u, v in source.graph.pairs]
    places = np.vstack(
        [corners, *(start + along * span + across * [-span[1], span[0]] for start, span in spans)]
    )
    return _Picture(
        places, source.graph.vertex_names, graph.pairs, key=f"each edge is a chain of {count} hexagons"
    )


def _render(axes: Any, picture: _Picture) -> None:
    from matplotlib.collections import LineCollection

    places, named = picture.places, len(picture.names)
    labelled = named <= _MOST_LABELLED
    axes.set_axis_off()
    axes.margins(0.22 if picture.curved_arrows else 0.08)
    width = 1.0 if len(picture.lines) < 200 else 0.5 if len(places) > len(picture.lines) // 2 else 0.15
    axes.add_collection(
        LineCollection([places[list(pair)] for pair in picture.lines], colors=_INK, linewidths=width)
    )
    colours = [_ORANGE if second else _BLUE for second in picture.second_colour] or _BLUE
    axes.scatter(
        *places[:named].T, s=330 if labelled else 14, c=colours, edgecolors=_INK, linewidths=0.6, zorder=3
    )
    for name, place in zip(picture.names if labelled else (), places, strict=False):
        axes.text(
            *place,
            name if name.isprintable() else repr(name),
            ha="center",
            va="center",
            fontsize=8,
            zorder=4,
            parse_math=False,
        )
    copies: Counter[tuple[int, int]] = Counter()
    for kind, colour in (("arrows", _INK), ("curved_arrows", "#d95f02")):
        notes = picture.notes.get(kind) if labelled else None
        for index, (tail, head) in enumerate(getattr(picture, kind)):
            copies[tail, head] += kind == "curved_arrows"
            bend = 0.05 + 0.12 * copies[tail, head] if kind == "curved_arrows" else 0
            style = {
                "arrowstyle": "-|>",
                "color": colour,
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 10,
                "shrinkB": 10,
            }
            axes.annotate("", places[head], places[tail], arrowprops=style)
            if notes and notes[index]:
                _note(axes, notes[index], places[[tail, head]], bend, colour)


def _note(axes: Any, text: str, ends: np.ndarray, bend: float, colour: str) -> None:
    """At the middle of the curve, which bends in screen coordinates."""

    def middle(_: object) -> Any:
        from matplotlib.transforms import Affine2D

        start, end = axes.transData.transform(ends)
        return Affine2D().translate(
            *((start + end) / 2 + bend / 2 * np.array([end[1] - start[1], start[0] - end[0]]))
        )

    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.annotate(
        text, (0, 0), xycoords=middle, ha="center", va="center", fontsize=8, color=colour, bbox=box, zorder=5
    )
