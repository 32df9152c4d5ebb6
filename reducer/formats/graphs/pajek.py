"""Pajek's .net: `*Vertices n`, optional labels, and then edges, arcs, lists of either, or a matrix."""

from __future__ import annotations

import re

import numpy as np

from reducer.formats.document import Document, Hints
from reducer.formats.graphs.listed_edges import listed_graph
from reducer.formats.graphs.matrices import matrix_graph
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Graph
from reducer.problems.base import index_pairs

_WORD = re.compile(r'"[^"]*"|\S+')
_SECTIONS = ("*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")

Lines = list[tuple[int, list[str]]]


def read(text: Text, hints: Hints) -> Document:
    sizes, sections = _sections(text)
    order = sizes[0]
    check_terms(order, f"vertices in {text.name}")

    def vertex(line: int, word: str) -> int:
        if not re.fullmatch(r"[0-9]{1,18}", word) or not 1 <= int(word) <= order:
            raise text.error(line, f"expected a vertex from 1 to {order}, but found {quoted(word)}")
        return int(word) - 1

    def pairs(kind: str) -> list[tuple[int, int]]:
        lists = [(line, [*words, ""][:2]) for line, words in sections[kind]] + sections[f"{kind}list"]
        return [(vertex(line, words[0]), vertex(line, other)) for line, words in lists for other in words[1:]]

    named = {vertex(line, words[0]): words[:2][-1].strip('"') for line, words in sections["*vertices"]}
    labels = [named.get(v, str(v + 1)) for v in range(order)]
    edges = [index_pairs(pairs("*edges")), _matrix(text, sections["*matrix"], sizes)]
    arcs = listed_graph(order, index_pairs(pairs("*arcs")))
    graph = Graph.of(
        order,
        np.vstack([*edges, index_pairs(pairs("*arcs")) if arcs.loop or arcs.parallel else arcs.edges]),
        labels if len(set(labels)) == order else None,
    )
    return Document(graph)


def _sections(text: Text) -> tuple[list[int], dict[str, Lines]]:
    sections: dict[str, Lines] = {name: [] for name in _SECTIONS}
    sizes: list[int] = []
    heading = None
    for number, line in text.lines():
        words = _WORD.findall(line)
        first = words[0].lower()
        if line[0] in "%#" or (first == "*network" and not sizes):
            continue
        if first == "*vertices" and not sizes and re.fullmatch(r"\S+(?:\s+[0-9]{1,18}){1,2}", line):
            sizes, heading = list(map(int, words[1:])), first
        elif first in _SECTIONS[1:] and sizes:
            heading = first
        elif line[0] == "*" or heading is None:
            raise text.error(
                number, f"expected one `*Vertices N`, and then edges or arcs, but found {quoted(line)}"
            )
        else:
            sections[heading].append((number, words))
    if heading in (None, "*vertices"):
        raise text.error(None, "there is no `*Edges` or `*Arcs`; is the file truncated?")
    return sizes, sections


def _matrix(text: Text, lines: Lines, sizes: list[int]) -> np.ndarray:
    if not lines:
        return index_pairs([])
    rows, columns = (sizes[1], sizes[0] - sizes[1]) if sizes[1:] else sizes * 2
    present = [text.number(line, word) != 0 for line, words in lines for word in words]
    if len(present) != rows * columns:
        raise text.error(lines[0][0], f"the matrix needs {rows * columns} entries, but has {len(present)}")
    entries = np.argwhere(np.reshape(present, (rows, columns)))
    graph = matrix_graph("biadjacency" if sizes[1:] else "graph", rows, columns, entries)
    return np.vstack([graph.edges, entries[entries[:, 0] == entries[:, 1]][: 0 if sizes[1:] else None]])
