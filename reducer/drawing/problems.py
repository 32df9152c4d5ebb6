"""Pictures of the problems along a route: graphs, gadgets, trees with their arcs, and posets."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import networkx
import numpy as np

from reducer.drawing.figures import new_figure, picture_format, save_figure
from reducer.drawing.rendering import Pairs, Picture, render
from reducer.errors import InputError, LimitError
from reducer.notes import note
from reducer.problems import (
    Downsets,
    Flows,
    GraphProblem,
    ImplicationModels,
    PathProblem,
    Problem,
    TreeVertices,
)
from reducer.problems.base import size_text
from reducer.problems.network import Range
from reducer.problems.weighted import plain
from reducer.reductions import Chain, Step

# Judgements of where a picture shows only ink, and of where a layout by springs takes too long.
_MOST_NODES = 3000
_MOST_LINES = 20_000
_MOST_TO_RELAX = 450
_DRAWN = (GraphProblem, Downsets, TreeVertices, Flows, ImplicationModels)
# The legend of a gadget, by colour.
_GADGET = ("an old vertex", "a new vertex", "the ends s and t")


def draw_chain(chain: Chain, after: int | None, path: str | Path) -> None:
    """Draw the problem after that many steps of the chain; by default the last that has a picture."""
    picture_format(path)
    problems = [plain(problem) for problem in (chain.source, *(step.target for step in chain.steps))]
    drawable = [place for place, problem in enumerate(problems) if isinstance(problem, _DRAWN)]
    if not drawable:
        raise InputError(
            "this route has no graph, tree or poset to draw", hint="try {via=network}, transposed or downsets"
        )
    if after is None:
        after = drawable[-1]
        if after < len(chain.steps):
            text = "%s has no picture, so this one is of %s, after %d steps"
            note(text, chain.target.node, problems[after].node, after)
    if after not in drawable:
        raise InputError(f"step {after} has no picture; choose from {', '.join(map(str, drawable))}")
    problem, made_by = problems[after], chain.steps[:after]
    nodes, lines = problem.size().values()
    # A blow-up is drawn with one node for each block.
    block = int(made_by[-1].facts.get("block-size", 1)) if made_by else 1
    if nodes > _MOST_NODES * block or lines > _MOST_LINES * block**2:
        raise LimitError(
            f"{size_text(problem.size())} are past the limit of a picture, {_MOST_NODES:,} nodes and "
            f"{_MOST_LINES:,} lines",
            hint="draw a smaller instance or an earlier {step}",
        )
    figure = new_figure(9, 7)
    axes = figure.subplots()
    picture = _picture(problem, made_by)
    render(axes, picture)
    place = f"after step {after} of {len(chain.steps)}" if after else "the source"
    axes.set_title(
        f"{problem.node}, {place}: {size_text(problem.size())}\n{picture.key}".strip(), fontsize=11
    )
    save_figure(figure, path)


def _picture(problem: Problem, steps: Sequence[Step]) -> Picture:
    """Return the picture of the problem that these steps made. A gadget is drawn on its source's places."""
    made_by = steps[-1] if steps else None
    source = plain(made_by.source) if made_by else None
    if isinstance(problem, ImplicationModels):
        return _implications(problem, made_by)
    if isinstance(problem, Downsets):
        return _hasse_diagram(problem)
    if isinstance(problem, TreeVertices):
        return _tree_with_arcs(problem)
    if isinstance(problem, Flows):
        return _flows(problem, source)
    assert isinstance(problem, GraphProblem)
    facts = made_by.facts if made_by else {}
    if isinstance(source, GraphProblem) and "hexagons" in facts and len(problem.graph.edges):
        return _hexagon_chains(_picture(source, steps[:-1]), problem)
    if isinstance(source, Downsets) and "block-size" in facts:
        return _blocks(source, problem, int(facts["block-size"]))
    for paths in (source, problem):
        if isinstance(paths, PathProblem):
            return _with_ends(paths, problem)
    return _plain_graph(problem, is_from_flows=isinstance(source, Flows))


def _hasse_diagram(problem: Downsets) -> Picture:
    """Draw each element one level above the highest of those below it."""
    poset, height = problem.poset, [0] * problem.poset.order
    for element in poset.linear_extension():
        height[element] = max((height[smaller] + 1 for smaller in poset.below[element]), default=0)
    covers = poset.covers().tolist()
    return Picture(_layered(height, covers), poset.names, covers, key="larger elements are higher")


def _tree_with_arcs(problem: TreeVertices) -> Picture:
    """Draw a network so that each tree arc points one level down. Ranges label the arcs that are rows."""
    network = problem.network
    level = [0] * network.order
    for node, (depth, parent, arc) in network.rooted.items():
        if depth:
            is_tail = network.tree[arc][0] == node
            level[node] = level[parent] + (1 if is_tail else -1)
    labelled = "curved_arrows" if problem.transposed else "arrows"
    return Picture(
        _layered(level, network.tree),
        network.node_names,
        arrows=network.tree,
        curved_arrows=network.arcs,
        notes={labelled: [_range_text(bounds) for bounds in problem.ranges]},
        key="tree arcs are straight, arcs are curved; labels are the rows' ranges",
    )


def _flows(problem: Flows, source: Problem | None) -> Picture:
    """Draw a flow network, on the places of the tree that it came from if there is one."""
    flows = problem.network
    ranges = [_range_text(bounds) for bounds in flows.ranges]
    if not isinstance(source, TreeVertices):
        places = _relaxed(len(flows.node_names), flows.arcs)
        return Picture(places, flows.node_names, curved_arrows=flows.arcs, notes={"curved_arrows": ranges})
    # The reduction lists the reversed arcs first, and then those of the tree.
    reversed_arcs = len(source.network.arcs)
    return Picture(
        _tree_with_arcs(source).places,
        flows.node_names,
        arrows=flows.arcs[reversed_arcs:],
        curved_arrows=flows.arcs[:reversed_arcs],
        notes={"arrows": ranges[reversed_arcs:]},
        key="tree arcs are straight, with their ranges; reversed arcs are curved, and carry 0 or 1",
    )


def _plain_graph(problem: GraphProblem, is_from_flows: bool) -> Picture:
    """Draw a graph by springs, or in two layers if it is bipartite and springs would only tangle it."""
    graph = problem.graph
    sides = [] if problem.sides is None else problem.sides.astype(int).tolist()
    legend: Sequence[str] = ()
    if is_from_flows:
        legend = ("an arc", "a slot at a node")
    elif sides:
        legend = ("left", "right")
    is_sparse = len(graph.edges) <= 2 * graph.order and not is_from_flows
    places = _relaxed(graph.order, graph.pairs) if is_sparse or not sides else _layered(sides, graph.pairs)
    return Picture(places, graph.vertex_names, graph.pairs, colours=sides, legend=legend)


def _with_ends(paths: PathProblem, problem: GraphProblem) -> Picture:
    """Draw a graph with the ends s and t marked, and with the vertices that a reduction has added."""
    graph, old = problem.graph, paths.graph.order
    names = [*paths.graph.vertex_names, *[""] * (graph.order - old)]
    for letter, end in zip("st", paths.ends, strict=True):
        names[end] = f"{letter}={names[end]}"
    colours = [2 if vertex in paths.ends else int(vertex >= old) for vertex in range(graph.order)]
    return Picture(_relaxed(graph.order, graph.pairs), names, graph.pairs, colours=colours, legend=_GADGET)


def _blocks(source: Downsets, problem: GraphProblem, size: int) -> Picture:
    """Draw the blow-up of a poset, with a square for each block of `size` vertices."""
    count = source.dimension
    joined = np.unique(problem.graph.edges // size, axis=0).tolist()
    column = np.argsort(source.poset.linear_extension())
    places = np.array([(column[block % count], block // count) for block in range(2 * count)], dtype=float)
    names = [f"{letter} {name}" for letter in "UV" for name in source.names]
    key = f"each block is {size} vertices, and each line joins two blocks completely"
    legend = ("U: the element is out of the downset", "V: it is in")
    return Picture(
        places, names, joined, colours=[0] * count + [1] * count, legend=legend, are_blocks=True, key=key
    )


def _implications(problem: ImplicationModels, made_by: Step | None) -> Picture:
    """Draw a formula's implications as arrows. A network's potentials get a column for each node."""
    arrows = [(-min(c) - 1, max(c) - 1) for c in problem.formula.clauses() if len(c) == 2]
    source, key = made_by and plain(made_by.source), "an arrow is an implication; unit clauses are not drawn"
    if made_by and isinstance(source, TreeVertices) and made_by.evidence:
        ranges = enumerate(zip(source.network.node_names, *made_by.evidence[1:], strict=True))
        levels = [(place, node, i) for place, (node, low, high) in ranges for i in range(low + 1, high + 1)]
        places = np.array([(place, i) for place, _, i in levels], dtype=float).reshape(-1, 2)
        names = [f"{node}\u2265{i}" for _, node, i in levels]
        return Picture(places, names, curved_arrows=arrows, key=f"a column for each node's potential; {key}")
    names = list(source.names if source and isinstance(source, Downsets) else problem.names)
    return Picture(_relaxed(problem.dimension, arrows), names, arrows=arrows, key=key)


def _range_text(bounds: Range) -> str:
    """Return a range as a label, which is empty if there is no bound."""
    lower, upper = bounds
    if lower is None:
        return "" if upper is None else f"<= {upper}"
    if upper is None:
        return f">= {lower}"
    return f"= {lower}" if lower == upper else f"[{lower}, {upper}]"


def _relaxed(order: int, pairs: Pairs) -> np.ndarray:
    """Return a place for each node by a layout of springs, or on a circle if they are very few or many."""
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
        # Springs cannot part two nodes that start at one place.
        jitter = np.random.default_rng(0).normal(scale=0.02, size=(order, 2))
        found = networkx.spring_layout(
            graph, pos={v: start[v] + jitter[v] for v in graph}, iterations=200, seed=0
        )
    return np.array([found[node] for node in range(order)]).reshape(-1, 2)


def _layered(level: Sequence[int], pairs: Pairs) -> np.ndarray:
    """Return a place for each node on the line of its level, near its neighbours that are placed already."""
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


def _hexagon_chains(before: Picture, target: GraphProblem) -> Picture:
    """Draw the hexagon gadget, with a chain along each line of the picture of its source."""
    corners, graph = before.places, target.graph
    # Each hexagon adds five vertices. Their places are shares of the edge's length, along it and across it.
    count = (graph.order - len(corners)) // len(before.lines) // 5
    along = (np.array([0.25, 0.25, 0.75, 0.75, 1]) + np.arange(count)[:, None]).reshape(-1, 1) / (count + 0.5)
    # A regular hexagon is sqrt(3) / 2 times as wide as it is long, and 0.433 is half of that.
    across = np.tile([1, -1, 1, -1, 0], count)[:, None] * 0.433 / (count + 0.5)
    spans = [(corners[u], corners[v] - corners[u]) for u, v in before.lines]
    places = np.vstack(
        [corners, *(start + along * span + across * [-span[1], span[0]] for start, span in spans)]
    )
    # The ends s and t keep their colour, and all other corners are now old vertices.
    colours = [2 if kind == 2 else 0 for kind in before.colours or [0] * len(corners)]
    colours += [1] * (len(places) - len(corners))
    key = f"each edge is a chain of {count} hexagons"
    return Picture(places, before.names, graph.pairs, colours=colours, legend=_GADGET, key=key)
