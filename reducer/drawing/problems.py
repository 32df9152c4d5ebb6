"""Pictures of the problems along a route: graphs, gadgets, trees with their arcs, and posets."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import networkx
import numpy as np

from reducer.drawing.figures import figure_bytes, new_figure, picture_format, save_figure
from reducer.drawing.names import arc_and_slot_names, edge_names, element_names, own_variable_names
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
    StableMatchings,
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
# A longer chain of hexagons would look like a rope.
_MOST_HEXAGONS = 3
# A notebook draws so many nodes or lines without being asked, in a figure that fits its cell.
_MOST_UNASKED, _NOTEBOOK_DPI = 200, 80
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
    nodes, lines = _drawn_size(problems[after], chain.steps[:after])
    if nodes > _MOST_NODES or lines > _MOST_LINES:
        raise LimitError(
            f"{size_text(problems[after].size())} are past the limit of a picture, {_MOST_NODES:,} nodes and "
            f"{_MOST_LINES:,} lines",
            hint="draw a smaller instance or an earlier {step}",
        )
    save_figure(_figure(chain, after), path)


def small_picture(chain: Chain) -> bytes | None:
    """Return a PNG of the chain's last problem that has a picture and is small, or None if there is none."""
    problems = [plain(problem) for problem in (chain.source, *(step.target for step in chain.steps))]
    for after, problem in reversed(list(enumerate(problems))):
        if (
            isinstance(problem, _DRAWN)
            and 0 < max(_drawn_size(problem, chain.steps[:after])) <= _MOST_UNASKED
        ):
            return figure_bytes(_figure(chain, after), "png", _NOTEBOOK_DPI)
    return None


def _drawn_size(problem: Problem, steps: Sequence[Step]) -> tuple[int, int]:
    """Return about how many nodes and lines the picture has of the problem that these steps made."""
    nodes, lines = problem.size().values()
    facts = steps[-1].facts if steps else {}
    if "hexagons" in facts:
        corners, chains = steps[-1].source.size().values()
        return min(nodes, corners + 5 * _MOST_HEXAGONS * chains), min(lines, 7 * _MOST_HEXAGONS * chains)
    # A blow-up is drawn with one node for each block.
    block = max(1, int(facts.get("block-size", 1)))
    return nodes // block, lines // block**2


def _figure(chain: Chain, after: int) -> Any:
    """Return the figure of the problem after that many steps."""
    made_by = chain.steps[:after]
    problem = plain(made_by[-1].target if made_by else chain.source)
    figure = new_figure(9, 7)
    axes = figure.subplots()
    picture = _picture(problem, made_by)
    place = f"after step {after} of {len(chain.steps)}" if after else "the source"
    axes.set_title(
        f"{problem.node}, {place}: {size_text(problem.size())}\n{picture.key}".strip(), fontsize=11
    )
    render(axes, picture)
    return figure


def _picture(problem: Problem, steps: Sequence[Step]) -> Picture:
    """Return the picture of the problem that these steps made. A gadget is drawn on its source's places."""
    made_by = steps[-1] if steps else None
    source = plain(made_by.source) if made_by else None
    if isinstance(problem, ImplicationModels):
        return _implications(problem, made_by, element_names(problem, steps))
    if isinstance(problem, Downsets):
        return _hasse_diagram(problem, element_names(problem, steps), isinstance(source, StableMatchings))
    if isinstance(problem, TreeVertices):
        return _tree_with_arcs(problem)
    if isinstance(problem, Flows):
        return _flows(problem, source)
    assert isinstance(problem, GraphProblem)
    facts = made_by.facts if made_by else {}
    if isinstance(source, GraphProblem) and "hexagons" in facts and len(problem.graph.edges):
        return _hexagon_chains(_picture(source, steps[:-1]), problem)
    if isinstance(source, Downsets) and "block-size" in facts:
        return _blocks(source, problem, int(facts["block-size"]), element_names(source, steps[:-1]))
    for paths in (source, problem):
        if isinstance(paths, PathProblem):
            return _with_ends(paths, problem)
    picture = _plain_graph(problem, is_from_flows=isinstance(source, Flows))
    picture.notes["lines"] = edge_names(problem, steps)
    if isinstance(source, Flows) and made_by and made_by.evidence:
        picture.names = arc_and_slot_names(source, steps)
        # The names of arcs are long, and have room in a column.
        picture.places = picture.places[:, ::-1]
    if isinstance(source, Downsets) and source.dimension:
        # A poset of height two is the bipartite graph as it stands.
        picture.names = element_names(source, steps[:-1])
    return picture


def _hasse_diagram(problem: Downsets, names: Sequence[str], are_rotations: bool) -> Picture:
    """Draw each element one level above the highest of those below it."""
    poset, height = problem.poset, [0] * problem.poset.order
    for element in poset.linear_extension():
        height[element] = max((height[smaller] + 1 for smaller in poset.below[element]), default=0)
    covers = poset.covers().tolist()
    key = "each rotation shows the pairs that it makes; later ones are higher"
    return Picture(
        _layered(height, covers), names, covers, key=key if are_rotations else "larger elements are higher"
    )


def _tree_with_arcs(problem: TreeVertices) -> Picture:
    """Draw a network so that each tree arc points one level down. Ranges label the arcs that are rows.

    A range that all rows share is said once, in the key.
    """
    network = problem.network
    level = [0] * network.order
    for node, (depth, parent, arc) in network.rooted.items():
        if depth:
            is_tail = network.tree[arc][0] == node
            level[node] = level[parent] + (1 if is_tail else -1)
    rows, variables = ("curved_arrows", "arrows") if problem.transposed else ("arrows", "curved_arrows")
    ranges = [_range_text(bounds) for bounds in problem.ranges]
    notes, key = {variables: own_variable_names(problem)}, "tree arcs are straight, arcs are curved"
    if len(set(ranges)) == 1 and ranges[0]:
        key += f"; each {'arc' if problem.transposed else 'tree arc'} is a row with the range {ranges[0]}"
    else:
        notes[rows] = ranges
        key += "; a row is labelled with its range"
    return Picture(
        _layered(level, network.tree),
        network.node_names,
        arrows=network.tree,
        curved_arrows=network.arcs,
        notes=notes,
        key=key,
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


def _blocks(source: Downsets, problem: GraphProblem, size: int, elements: Sequence[str]) -> Picture:
    """Draw the blow-up of a poset, with a square for each block of `size` vertices."""
    count = source.dimension
    joined = np.unique(problem.graph.edges // size, axis=0).tolist()
    column = np.argsort(source.poset.linear_extension())
    places = np.array([(column[block % count], block // count) for block in range(2 * count)], dtype=float)
    names = [f"{letter} {name}" for letter in "UV" for name in elements]
    key = f"each block is {size} vertices, and each line joins two blocks completely"
    legend = ("U: the element is out of the downset", "V: it is in")
    return Picture(
        places, names, joined, colours=[0] * count + [1] * count, legend=legend, are_blocks=True, key=key
    )


def _implications(problem: ImplicationModels, made_by: Step | None, names: Sequence[str]) -> Picture:
    """Draw a formula's implications as arrows. A network's potentials get a column for each node."""
    arrows = [(-min(c) - 1, max(c) - 1) for c in problem.formula.clauses() if len(c) == 2]
    source, key = made_by and plain(made_by.source), "an arrow is an implication; unit clauses are not drawn"
    if made_by and isinstance(source, TreeVertices) and made_by.evidence:
        ranges = enumerate(zip(*made_by.evidence[1:], strict=True))
        levels = [(place, i) for place, (low, high) in ranges for i in range(low + 1, high + 1)]
        places = np.array(levels, dtype=float).reshape(-1, 2)
        return Picture(
            places, names, curved_arrows=arrows, key=f"a column for each node's potential z; {key}"
        )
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
    """Draw the hexagon gadget, with a chain along each line of the picture of its source.

    Of a long chain, only the first and the last hexagon are drawn, with a dotted line between them.
    """
    corners, graph = before.places, target.graph
    # Each hexagon adds five vertices: two pairs, and its far tip. A unit of length is one hexagon.
    count = (graph.order - len(corners)) // len(before.lines) // 5
    along = (np.array([0.25, 0.25, 0.75, 0.75, 1]) + np.arange(count)[:, None]).ravel()
    # The hexagons are slim, so that those which meet at a corner do not overlap.
    across = np.tile([1, -1, 1, -1, 0], count) * 0.17
    drawn, key = np.arange(5 * count), f"each edge is a chain of {count:,} hexagons"
    if is_abridged := count > _MOST_HEXAGONS:
        # The last hexagon starts at the tip of the one before it.
        drawn = np.concatenate([drawn[:5], drawn[-6:]])
        along[-6:] -= count - _MOST_HEXAGONS
        key += f"; a dotted line stands for {count - 2:,} of them"
    length = along[-1] + 0.5
    along, across = along[drawn, None] / length, across[drawn, None] / length
    spans = [(corners[u], corners[v] - corners[u]) for u, v in before.lines]
    places = np.vstack(
        [corners, *(start + along * span + across * [-span[1], span[0]] for start, span in spans)]
    )
    chains = len(corners) + 5 * count * np.arange(len(spans))[:, None] + drawn
    node_of = np.full(graph.order, -1)
    node_of[np.concatenate([np.arange(len(corners)), chains.ravel()])] = np.arange(len(places))
    lines = node_of[graph.edges]
    gaps = node_of[chains[:, 4:6]].tolist() if is_abridged else []
    # The ends s and t keep their colour, and all other corners are now old vertices.
    colours = [2 if kind == 2 else 0 for kind in before.colours or [0] * len(corners)]
    colours += [1] * (len(places) - len(corners))
    kept = lines[(lines >= 0).all(axis=1)].tolist()
    return Picture(places, before.names, kept, colours=colours, legend=_GADGET, key=key, gaps=gaps)
