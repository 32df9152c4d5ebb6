"""GraphML.

It is read with expat, since networkx's reader passes silently over all graphs but the first, invents the
nodes that an edge names, and merges parallel edges that share an id. Each would change a count.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape
from xml.parsers import expat

from reducer.formats.document import Document, Hints
from reducer.formats.graphs.listed_edges import listed_graph
from reducer.formats.header import Header, comments
from reducer.formats.text import Text, quoted
from reducer.problems import Graph, GraphProblem
from reducer.problems.base import index_pairs, numbered

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_BLOCK_EDGES = 1 << 16


def read(text: Text, hints: Hints) -> Document:
    parser = expat.ParserCreate("utf-8", namespace_separator=" ")
    graphs: list[bool] = []
    nodes: dict[str, int] = {}
    ends: list[tuple[str, int]] = []
    skipped_lines = text.content.count("\n", 0, len(text.content) - len(text.content.lstrip()))

    def start(tag: str, attributes: dict[str, str]) -> None:
        space, _, name = tag.rpartition(" ")
        line = parser.CurrentLineNumber + skipped_lines
        if space and "graphml.graphdrawing.org" not in space:
            return
        if missing := {"node": {"id"}, "edge": {"source", "target"}}.get(name, set()) - attributes.keys():
            raise text.error(line, f"this {name} lacks its {min(missing)}")
        if name == "edge":
            ends.extend([(attributes["source"], line), (attributes["target"], line)])
        elif name == "node":
            if attributes["id"] in nodes:
                raise text.error(line, f"a second node has the id {quoted(attributes['id'])}")
            nodes[attributes["id"]] = len(nodes)
        elif name == "hyperedge" or (name == "graph" and graphs):
            raise text.error(line, "only one flat graph without hyperedges can be read; export that alone")
        elif name == "graph":
            graphs.append(attributes.get("edgedefault") == "directed")

    def refuse_entity(*_: object) -> None:
        raise text.error(parser.CurrentLineNumber, "entity declarations are not read; write their values out")

    parser.StartElementHandler, parser.EntityDeclHandler = start, refuse_entity
    try:
        parser.Parse(text.content.lstrip().encode(), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise text.error(error.lineno + skipped_lines, f"the XML is truncated or damaged: {reason}") from None
    if not graphs:
        raise text.error(None, "there is no <graph> element, so this is not GraphML")
    for name, line in ends:
        if name not in nodes:
            raise text.error(line, f"this edge names the node {quoted(name)}, which is not declared")
    indices = [nodes[name] for name, _ in ends]
    pairs = index_pairs(zip(indices[::2], indices[1::2], strict=True))
    return Document((listed_graph if graphs[0] else Graph.of)(len(nodes), pairs, list(nodes)))


def write(problem: GraphProblem, header: Header) -> Iterator[bytes]:
    graph, sides = problem.graph, problem.sides
    names = [escape(name) for name in written_names(graph)]
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n{comments(header, "<!--", " -->")}'.encode()
    yield f'<graphml xmlns="{_NAMESPACE}">\n'.encode()
    if sides is not None:
        yield b'  <key id="side" for="node" attr.name="bipartite" attr.type="int"/>\n'
    yield b'  <graph edgedefault="undirected">\n'
    for vertex, name in enumerate(names):
        rest = "/>" if sides is None else f'><data key="side">{int(sides[vertex])}</data></node>'
        yield f'    <node id="{name}"{rest}\n'.encode("ascii", "xmlcharrefreplace")
    for start in range(0, len(graph.edges), _BLOCK_EDGES):
        pairs = graph.edges[start : start + _BLOCK_EDGES].tolist()
        lines = "".join(f'    <edge source="{names[u]}" target="{names[v]}"/>\n' for u, v in pairs)
        yield lines.encode("ascii", "xmlcharrefreplace")
    yield b"  </graph>\n</graphml>\n"


def written_names(graph: Graph) -> list[str]:
    """XML cannot hold control characters, so a graph with such names is numbered instead."""
    unwritable = re.search("[\0-\x1f\ud800-\udfff\ufffe\uffff]", "".join(graph.vertex_names))
    return numbered(graph.order) if unwritable else list(graph.vertex_names)
