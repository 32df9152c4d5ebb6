"""Edge lists: two names a line, as networkx, pandas, SNAP, KONECT and spreadsheets write them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from reducer.formats.document import Document, Hints
from reducer.formats.graphs.edge_columns import NUMBER, WHOLE, find_columns
from reducer.formats.graphs.listed_edges import listed_graph
from reducer.formats.tables import Record, read_table
from reducer.formats.text import Text, plain_signs, quoted
from reducer.limits import check_terms
from reducer.problems import Graph

_SNAP = re.compile(r"^#\s*Nodes:\s*(\d{1,18})\s+Edges:\s*(\d{1,18})", re.MULTILINE)
_KONECT = re.compile(r"%\s*(sym|asym|bip) \w+(?:\n%\s*(\d{1,18}) (\d{1,18}) (\d{1,18})$)?", re.MULTILINE)
_STRAY_PUNCTUATION = re.compile(r"[(\[][^)\]]*|[^(\[]*[)\]]|.*:")


def read(text: Text, hints: Hints) -> Document:
    table = read_table(text)
    if not table.records:
        raise text.error(None, "there are no edges in it")
    skipped, columns = find_columns(text, table, hints.header)
    titles, records = table.records[skipped - 1][1] if skipped else [], table.records[skipped:]
    konect = _KONECT.match(table.preamble)
    sizes = _stated_sizes(table.preamble, titles)
    _check_records(text, records, columns, None if konect else titles if sizes is None else [])
    # KONECT numbers the two sides of a bipartite graph separately.
    sides = ("a", "b") if konect and konect[1] == "bip" else ("", "")
    index: dict[str, int] = {}
    ends = [
        index.setdefault(side + cells[c], len(index))
        for _, cells in records
        for side, c in zip(sides, columns, strict=True)
    ]
    graph = _graph(text, np.array(ends, dtype=np.int64), list(index))
    return Document(graph if sizes is None else _with_isolated(text, graph, len(records), *sizes))


def _graph(text: Text, ends: np.ndarray, labels: list[str]) -> Graph:
    if all(map(WHOLE.fullmatch, labels)):
        # A spreadsheet may write 7, 07 and 7.0 for one vertex.
        numbers, merged = np.unique([int(label.partition(".")[0]) for label in labels], return_inverse=True)
        ends, labels = merged[ends], list(map(str, numbers.tolist()))
    elif stray := next(filter(_STRAY_PUNCTUATION.fullmatch, labels), None):
        raise text.error(None, f"the name {quoted(stray)} has stray punctuation; write two bare names a line")
    return listed_graph(len(labels), ends.reshape(-1, 2), labels)


def _check_records(
    text: Text, records: list[Record], columns: tuple[int, int], titles: list[str] | None
) -> None:
    """With titles of None, any further columns are allowed."""
    first, second = columns
    width = len(records[0][1]) if records else 0
    for line, cells in records:
        if len(cells) == width == 2 and cells[0] and second + first == 1 and cells != titles:
            continue
        if len(cells) <= max(columns) or not (cells[first] and cells[second]):
            raise text.error(
                line,
                "an edge needs two names; is the file truncated? Isolated vertices need another format",
            )
        if cells == titles:
            raise text.error(line, "the header stands here again; remove this line")
        if titles is None or len(cells) <= len(titles):
            continue
        if titles or len(cells) != 3 or width != 3 or not NUMBER.fullmatch(plain_signs(cells[2])):
            raise text.error(
                line,
                f"this line has {len(cells)} fields; each needs two names, and all or none a weight. "
                "Quote names with spaces, and give every further column a title, as in `source,target,label`",
            )
    if (
        width == len(records) == 3
        and not titles
        and {cell for _, cells in records for cell in cells} <= {"0", "1"}
    ):
        raise text.error(records[0][0], "this is an adjacency matrix, which needs the Matrix Market format")


def _stated_sizes(preamble: str, titles: list[str]) -> tuple[int, int | None] | None:
    """The vertices and the edges, by SNAP's or KONECT's comment, or a header of numbers."""
    if snap := _SNAP.search(preamble):
        return int(snap[1]), int(snap[2])
    if (konect := _KONECT.match(preamble)) and konect[2]:
        return int(konect[3]) + int(konect[4]) * (konect[1] == "bip"), int(konect[2])
    # pandas numbers its columns from 0.
    if 0 < len(titles) <= 2 and all(map(WHOLE.fullmatch, titles)) and titles != ["0", "1"]:
        order, *edges = (int(title.partition(".")[0]) for title in titles)
        return order, edges[0] if edges else None
    return None


def _with_isolated(text: Text, graph: Graph, lines: int, order: int, edges: int | None) -> Graph:
    if order < graph.order or edges not in (None, lines, len(graph.edges)):
        raise text.error(
            1,
            f"the header declares {order} vertices and {lines if edges is None else edges} edges, but "
            f"{graph.order} and {lines} follow; is the file truncated?",
        )
    check_terms(order, f"named vertices in {text.name}")
    isolated = [f"isolated {number}" for number in range(1, order - graph.order + 1)]
    return replace(graph, order=order, labels=[*graph.vertex_names, *isolated])
