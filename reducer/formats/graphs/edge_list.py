"""Edge lists: two names a line, as networkx, pandas, R, SNAP, KONECT and spreadsheets write them."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reducer.formats.document import TABLE_OPTIONS, Document, ReadOptions
from reducer.formats.graphs.edge_columns import Columns, find_columns, judge_edges, note_pandas_header
from reducer.formats.graphs.listed_edges import check_names, listed_graph, named_graph, vertex_number
from reducer.formats.graphs.matrices import matrix_entries
from reducer.formats.integer_lines import integers
from reducer.formats.tables.cells import Table, read_table
from reducer.formats.tables.numbers import WHOLE, Record, cells_of, is_number, not_a_number, read_numbers
from reducer.formats.tables.titles import counts_up
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.notes import note
from reducer.numerals import Rational
from reducer.problems import Graph

# In characters. A shorter list is read line by line in a few milliseconds.
_LONG_TEXT = 1 << 16
_NUMBERED = re.compile(
    r"(?=[^\n,;\t ]*+(?P<gap>[,;\t ]))(?P<titles>(?i:source(?P=gap)target|from(?P=gap)to)\n)?"
    r"(?P<body>(?:[0-9]{1,18}+(?P=gap)[0-9]{1,18}+(?:\n|\Z))++)"
)
_SNAP = re.compile(r"^#\s*Nodes:\s*(?P<order>\d{1,18})[\s,]+Edges:\s*(?P<edges>\d{1,18})", re.MULTILINE)
_KONECT = re.compile(
    r"%\s*(?P<kind>sym|asym|bip) \w+"
    r"(?:\n%\s*(?P<edges>\d{1,18}) (?P<left>\d{1,18}) (?P<right>\d{1,18})$)?",
    re.MULTILINE,
)
_AS_ADJACENCY_LIST = "for an adjacency list, which can have isolated vertices, give {format=adjlist}"


class Sizes(NamedTuple):
    """What a file says of its own size."""

    order: int
    edges: int | None


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read a graph, whose vertices are named by the cells that hold the ends of its edges."""
    has_options = read_options.entries or any(getattr(read_options, own) is not None for own in TABLE_OPTIONS)
    if not has_options and (numbered := _numbered_pairs(text)):
        return Document(numbered)
    table = read_table(text, read_options.separator, judge_edges)
    if not table.records:
        raise text.error(None, "there are no edges in it")
    columns = find_columns(table, read_options.header)
    konect = _KONECT.match(table.preamble)
    # KONECT numbers the two sides of a bipartite graph separately.
    two_sided = read_options.matrix == "biadjacency" or bool(konect and konect["kind"] == "bip")
    sizes = _stated_sizes(table, columns.titles, two_sided)
    _check_ends(table, columns)
    # KONECT's further columns are a weight and a time. A line of sizes is no title for any.
    if not konect and (sizes or not columns.titles):
        _check_untitled(table, columns.edges, read_options)
    elif not konect:
        _check_titled(table, columns)
    names = _names_of_ends(text, columns, two_sided)
    index: dict[str, int] = {}
    ends = [index.setdefault(name, len(index)) for name in names]
    if table.separator == " " and not read_options.separator:
        _check_other_separators(text, list(index))
    kept = _without_opposite_arcs(ends) if read_options.matrix == "graph" else ends
    graph = named_graph(text, np.array(kept, dtype=np.int64), list(index))
    if read_options.matrix:
        _note_zero_entries(text, columns)
    entries = _entries(table, columns, read_options, graph, names) if read_options.entries else None
    if sizes:
        graph = _with_isolated(text, graph, len(columns.edges), sizes)
    return Document(graph, edge_entries=entries)


def _numbered_pairs(text: Text) -> Graph | None:
    """Read a long list of two numbers a line, and nothing else, as one array. Return None for any other."""
    found = _NUMBERED.fullmatch(text.content) if len(text.content) > _LONG_TEXT else None
    if not found:
        return None
    text.check_line_count()
    body = found["body"].replace(",", " ").replace(";", " ")
    ends = integers(body)
    lines = len(ends) // 2
    if not found["titles"] and lines - 1 in (ends[1], 2 * ends[1]):
        # The first line could give the sizes.
        return None
    if not found["titles"] and ends[:2].tolist() == [0, 1]:
        others = ends[2:].reshape(-1, 2)
        beside_zero = others[others.min(axis=1) == 0].max(axis=1)
        note_pandas_header(text, f"0{found['gap']}1", lines, len(beside_zero) > 0 and 1 not in beside_zero)
    numbers, ends = np.unique(ends, return_inverse=True)
    labels = list(map(str, numbers.tolist()))
    plain_length = np.array(list(map(len, labels))) @ np.bincount(ends) + len(ends)
    if plain_length < len(body):
        # Some numbers have leading zeros, so one may be spelt in two ways.
        check_names(text, list(dict.fromkeys(body.split())))
    return listed_graph(len(numbers), ends.reshape(-1, 2), labels)


def _check_ends(table: Table, columns: Columns) -> None:
    """Refuse a line that lacks one of the two names of its edge."""
    first, second = columns.ends
    last = max(columns.ends)
    for line, cells in columns.edges:
        if len(cells) <= last or not (cells[first] and cells[second]):
            table.require_one_separator((line, cells))
            raise table.text.error(
                line, "an edge needs two names; is the file truncated?", _AS_ADJACENCY_LIST
            )


def _check_titled(table: Table, columns: Columns) -> None:
    """Refuse a cell that has no title in the header."""
    for line, cells in columns.edges:
        if cells == columns.titles:
            raise table.text.error(line, "the header stands here again; remove this line")
        if len(cells) > len(columns.titles):
            raise _too_many_cells(table.text, (line, cells))


def _check_untitled(table: Table, edges: list[Record], read_options: ReadOptions) -> None:
    """Check lines without a header: all must have two names, and all or none a weight."""
    text = table.text
    width = len(cells_of(edges[0])) if edges else 2
    for line, cells in edges:
        if len(cells) == 2:
            if width == 3:
                note("%s:%d: this edge has no weight, though the first has one", text.name, line)
            continue
        # Beside networkx's attributes a third word is no weight, but part of a name with a space.
        if len(cells) != 3 or width != 3 or table.has_attributes(line):
            raise _too_many_cells(text, (line, cells))
        if not is_number(cells[2]):
            if any(is_number(others[-1]) for _, others in edges if len(others) == 3):
                raise not_a_number(text, line, 2, cells[2])
            raise _too_many_cells(text, (line, cells))
    if width != 3:
        return
    if read_options.header is None:
        _check_keyword_column(table, edges)
        _note_index_column(text, edges)
    if not read_options.entries:
        note("%s is read as edges with a weight in the third column", text.name)


def _note_index_column(text: Text, edges: list[Record]) -> None:
    """Without a header, pandas' index and two ends look like two ends and a weight."""
    are_whole = all(WHOLE.fullmatch(cells[-1]) for _, cells in edges)
    if len(edges) > 1 and are_whole and counts_up([cells[0] for _, cells in edges], (0,)):
        note(
            "%s: the first column counts the %d lines, and is read as an end of each edge; if it is an "
            "index, put the line `id,source,target` above, with the file's separator",
            *(text.name, len(edges)),
        )


def _too_many_cells(text: Text, record: Record) -> Exception:
    """Return the error for a line with more cells than an edge has."""
    line, cells = record
    return text.error(
        line,
        f"this line has {len(cells)} fields; each needs two names, and all or none a weight. "
        "Quote names with spaces, and give every further column a title, as in `source,target,label`",
        _AS_ADJACENCY_LIST,
    )


def _check_keyword_column(table: Table, edges: list[Record]) -> None:
    """Refuse a column that only repeats a keyword.

    `e 1 2` and `1 -- 2` would otherwise be a star with weights.
    """
    text, (line, cells) = table.text, edges[0]
    for column, is_keyword in ((0, cells[0] == "e"), (1, not is_number(cells[1]))):
        if not is_keyword or (len(edges) == 1 and cells[1].isalnum() and column == 1):
            continue
        if all(row[column] == cells[column] and WHOLE.fullmatch(row[1 - column]) for _, row in edges):
            # Formats with keywords are written with spaces, and their edges meet.
            do_edges_meet = not {row[1 - column] for _, row in edges}.isdisjoint(
                row[2] for _, row in edges if row[2:]
            )
            if table.separator != " " and cells[column] == "e" and not do_edges_meet:
                note("%s: 'e' is read as a vertex; if it is a keyword, remove it", text.name)
                continue
            raise text.error(
                line,
                f"{quoted(cells[column])} stands in every line, and could be a keyword or a vertex",
                "remove it, or if it is a vertex, give {header=False}",
            )


def _check_other_separators(text: Text, names: list[str]) -> None:
    """Refuse a name such as `b,` if the graph would be another without its comma."""
    marked = [name for name in names if name != name.strip(",;|") and f'"{name}"' not in text.content]
    spellings = Counter(_plain_name(name.strip(",;|")) for name in names) if marked else Counter()
    for name in marked:
        bare = _plain_name(name.strip(",;|"))
        if not bare or spellings[bare] > 1:
            raise text.error(
                None,
                f"the name {quoted(name)} starts or ends with a separator, though spaces part the cells",
                "use one separator throughout, or if that is the name, give {separator=space}",
            )
        note("%s: %s is read as a name, since spaces part the cells", text.name, quoted(name))


def _names_of_ends(text: Text, columns: Columns, two_sided: bool) -> list[str]:
    """Return both ends of each edge in turn. With two sides, names start with `a` or `b` for their side."""
    names = [cells[column] for _, cells in columns.edges for column in columns.ends]
    if two_sided:
        for start, side in enumerate("ab"):
            own = names[start::2]
            check_names(text, list(dict.fromkeys(own)))
            names[start::2] = [side + _plain_name(name) for name in own]
    return names


def _plain_name(name: str) -> str:
    return str(vertex_number(name)) if WHOLE.fullmatch(name) else name


def _without_opposite_arcs(ends: list[int]) -> list[int]:
    arcs = list(zip(ends[::2], ends[1::2], strict=True))
    present = set(arcs)
    return [end for u, v in arcs if u <= v or (v, u) not in present for end in (u, v)]


def _note_zero_entries(text: Text, columns: Columns) -> None:
    """Note lines whose value is 0.

    A list of all the entries of a matrix has lines for its zeros too.
    """
    column = columns.weight_column()
    if column is None:
        return
    for line, cells in columns.edges:
        if len(cells) > column and re.fullmatch(r"-?0(?:[.,]0*)?", cells[column]):
            note("%s:%d: this line is read as an edge, though its entry is 0", text.name, line)


def _entries(
    table: Table, columns: Columns, read_options: ReadOptions, graph: Graph, names: list[str]
) -> dict[tuple[int, int], Rational] | None:
    """Return the weight of each edge by its ends, or None if no column holds weights."""
    text, column = table.text, columns.weight_column()
    if column is None:
        return None
    weights = [(line, cells[column : column + 1] or [""]) for line, cells in columns.edges]
    values = read_numbers(text, weights, table.separator, read_options.decimal)
    for line, (cell,) in weights:
        if cell not in values:
            raise not_a_number(text, line, column, cell)
    known = set(graph.vertex_names)
    ends = [graph.vertex(name if name in known else _plain_name(name)) for name in names]
    return matrix_entries(text, 0, np.reshape(ends, (-1, 2)), (values[cell] for _, (cell,) in weights))


def _stated_sizes(table: Table, titles: list[str], two_sided: bool) -> Sizes | None:
    """Return the sizes in SNAP's or KONECT's comment, or in a header of numbers."""
    if (konect := _KONECT.match(table.preamble)) and konect["edges"]:
        right = int(konect["right"]) if konect["kind"] == "bip" else 0
        return Sizes(int(konect["left"]) + right, int(konect["edges"]))
    if snap := _SNAP.search(table.preamble):
        numbers = [int(snap["order"]), int(snap["edges"])]
    # pandas numbers its columns from 0.
    elif (
        0 < len(titles) <= 3
        and all(map(WHOLE.fullmatch, titles))
        and titles not in (["0", "1"], ["0", "1", "2"])
    ):
        numbers = list(map(vertex_number, titles))
    else:
        return None
    if len(numbers) == 3:
        rows, columns, edges = numbers
        if rows != columns and not two_sided:
            raise table.text.error(
                1, f"its sizes are those of a {rows} x {columns} matrix", "give {matrix=biadjacency}"
            )
        return Sizes(rows + columns if two_sided else rows, edges)
    if two_sided:
        raise table.text.error(1, "its sizes do not say how many vertices each side has; remove them")
    return Sizes(numbers[0], numbers[1] if len(numbers) == 2 else None)


def _with_isolated(text: Text, graph: Graph, lines: int, sizes: Sizes) -> Graph:
    """Check the stated sizes, and add the vertices that no edge names."""
    if sizes.order < graph.order or sizes.edges not in (None, lines, len(graph.edges)):
        edges = lines if sizes.edges is None else sizes.edges
        raise text.error(
            1,
            f"the header declares {sizes.order} vertices and {edges} edges, but "
            f"{graph.order} and {lines} follow; is the file truncated?",
        )
    check_terms(sizes.order, f"named vertices in {text.name}")
    isolated = [f"isolated {number}" for number in range(1, sizes.order - graph.order + 1)]
    return replace(graph, order=sizes.order, labels=[*graph.vertex_names, *isolated])
