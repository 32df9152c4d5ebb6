"""GML, by networkx."""

from __future__ import annotations

import re

from reducer.formats.document import Document, Hints
from reducer.formats.graphs.listed_edges import listed_graph
from reducer.formats.text import Text
from reducer.problems import Graph
from reducer.problems.base import index_pairs

_START = re.compile(r"(?:^|[ \t])graph\s*\[", re.MULTILINE)


def read(text: Text, hints: Hints) -> Document:
    import networkx

    # networkx refuses a repeated edge in any other graph, and whether one matters is for the problem to say.
    content = _START.sub(r"\g<0> multigraph 1 ", re.sub(r"\bmultigraph\s+[01]\b", "", text.content), count=1)
    try:
        graph = networkx.parse_gml(content, label=None)
    except (
        networkx.NetworkXError,
        AttributeError,
        IndexError,
        TypeError,
        ValueError,
        RecursionError,
    ) as error:
        place = re.search(r"\((\d+), \d+\)$", str(error))
        raise text.error(
            int(place[1]) if place else None, f"this is not valid GML: {str(error)[:200]}"
        ) from None
    index = {node: position for position, node in enumerate(graph)}
    labels = [str(data.get("label", node)) for node, data in graph.nodes(data=True)]
    if len(set(labels)) < len(labels):
        labels = [repr(node) for node in graph]
    pairs = index_pairs((index[u], index[v]) for u, v in graph.edges())
    return Document((listed_graph if graph.is_directed() else Graph.of)(len(index), pairs, labels))
