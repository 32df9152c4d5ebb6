"""Pictures of the problems along a route: graphs, gadgets, trees with their arcs, and posets."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import networkx
import numpy as np

from reducer.drawing.figures import new_figure, picture_format, save_figure
from reducer.drawing.rendering import Pairs, Picture, render
from reducer.errors import InputError, LimitError
from reducer.problems import Downsets, Flows, GraphProblem, Problem, TreeVertices
from reducer.problems.base import size_text
from reducer.problems.network import Range
from reducer.reductions import Chain, Step

_MOST_NODES = 3000
_MOST_LINKS = 20_000
_MOST_TO_RELAX = 450


def draw_chain(chain: Chain, after: int | None, path: str | Path) -> None:
    """The problem after that many steps; by default the last that has a picture."""
    picture_format(path)
    problems = [chain.source, *(step.target for step in chain.steps)]
    drawable = [
        i for i, p in enumerate(problems) if isinstance(p, GraphProblem | Downsets | TreeVertices | Flows)
    ]
    if not drawable:
        raise InputError(
            "this route has no graph, tree or poset to draw", mend="try {via=network}, transposed or downsets"
        )
    after = drawable[-1] if after is None else after
    if after not in drawable:
        raise InputError(f"step {after} has no picture; choose from {', '.join(map(str, drawable))}")
    problem = problems[after]
    nodes, links = problem.size().values()
    if nodes > _MOST_NODES or links > _MOST_LINKS:
        raise LimitError(
            f"{size_text(problem.size())} are past the limit of a picture, {_MOST_NODES:,} nodes and "
            f"{_MOST_LINKS:,} lines",
            mend="draw a smaller instance or an earlier {step}",
        )
    figure = new_figure(9, 7)
    axes = figure.subplots()
    picture = _picture(problem, chain.steps[after - 1] if after else None)
    render(axes, picture)
    axes.set_title(f"{problem.node}: {size_text(problem.size())}\n{picture.key}".strip(), fontsize=11)
    save_figure(figure, path)


def _picture(problem: Problem, made_by: Step | None) -> Picture:
    if isinstance(problem, Downsets):
        poset, height = problem.poset, [0] * problem.poset.order
        for element in poset.linear_extension():
            height[element] = max((height[smaller] + 1 for smaller in poset.below[element]), default=0)
        covers = poset.covers().tolist()
        return Picture(_layered(height, covers), poset.names, covers, key="larger elements are higher")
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
        return Picture(places, network.node_names, (), network.tree, network.arcs, dict(notes), key=key)
    if isinstance(problem, Flows):
        flows = problem.network
        places = _relaxed(len(flows.node_names), flows.arcs)
        ranges = [_range_text(bounds) for bounds in flows.ranges]
        return Picture(places, flows.node_names, curved_arrows=flows.arcs, notes={"curved_arrows": ranges})
    assert isinstance(problem, GraphProblem)
    graph = problem.graph
    if made_by and "hexagons" in made_by.facts and len(graph.edges):
        return _hexagon_chains(made_by.source, problem)
    if problem.sides is None or (
        2 * len(graph.edges) <= 4 * graph.order and not (made_by and made_by.law.powers)
    ):
        sides = () if problem.sides is None else problem.sides.tolist()
        return Picture(
            _relaxed(graph.order, graph.pairs), graph.vertex_names, graph.pairs, second_colour=sides
        )
    sides = problem.sides.tolist()
    return Picture(_layered(list(map(int, sides)), ()), graph.vertex_names, graph.pairs, second_colour=sides)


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


def _hexagon_chains(source: Problem, target: GraphProblem) -> Picture:
    assert isinstance(source, GraphProblem)
    corners, graph = _relaxed(source.graph.order, source.graph.pairs), target.graph
    count = (graph.order - source.graph.order) // len(source.graph.edges) // 5
    along = (np.array([0.25, 0.25, 0.75, 0.75, 1]) + np.arange(count)[:, None]).reshape(-1, 1) / (count + 0.5)
    across = np.tile([1, -1, 1, -1, 0], count)[:, None] * 0.433 / (count + 0.5)
    spans = [(corners[u], corners[v] - corners[u]) for u, v in source.graph.pairs]
    places = np.vstack(
        [corners, *(start + along * span + across * [-span[1], span[0]] for start, span in spans)]
    )
    return Picture(
        places, source.graph.vertex_names, graph.pairs, key=f"each edge is a chain of {count} hexagons"
    )
