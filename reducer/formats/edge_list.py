"""Edge lists: two names a line, apart by white space or as CSV. Further columns are passed over."""

from __future__ import annotations

import csv
import re

import numpy as np

from reducer.formats.document import Document, Hints
from reducer.formats.integer_lines import DECIMAL
from reducer.formats.listed_edges import listed_graph
from reducer.formats.text import Text, plain_signs, quoted
from reducer.limits import check_terms

Record = tuple[int, list[str]]

_END_TITLES = [
    ("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("source", "destination"),
    ("start", "end"), ("tail", "head"), ("head", "tail"), ("origin", "destination"), ("left", "right"),
    ("sourceid", "targetid"), ("fromnodeid", "tonodeid"), ("id1", "id2"),
    *((word + a, word + b) for word in ("node", "vertex") for a, b in ("12", "ab")),
]  # fmt: skip
_WHOLE = re.compile(r"[0-9]{1,18}(?:\.0*)?")
_WEIGHT = re.compile(DECIMAL.replace(r"\.", "[.,]") + r"|\{.*")
_TITLE_LINES = 5


def read(text: Text, hints: Hints) -> Document:
    records, is_csv = _records(text)
    if not records:
        raise text.error(None, "there are no edges in it")
    skipped, columns = _header(text, records, is_csv, hints.header)
    titles = records[skipped - 1][1] if skipped else []
    records = records[skipped:]
    for line, cells in records:
        if len(cells) != 2 or columns != (0, 1) or not cells[0]:
            _check_record(text, line, cells, columns, max(len(titles), 2))
    _check_not_adjacency_lists(text, records, titles)
    index: dict[str, int] = {}
    ends = np.array(
        [index.setdefault(cells[c], len(index)) for _, cells in records for c in columns], dtype=np.int64
    )
    labels = list(index)
    if all(map(_WHOLE.fullmatch, labels)):
        # A spreadsheet may write 7, 07 and 7.0 for one vertex.
        numbers, merged = np.unique([int(label.partition(".")[0]) for label in labels], return_inverse=True)
        ends, labels = merged[ends], list(map(str, numbers.tolist()))
    if titles and all(map(_WHOLE.fullmatch, titles)):
        labels += _isolated(text, titles, len(labels), len(records))
    return Document(listed_graph(len(labels), ends.reshape(-1, 2), labels))


def _records(text: Text) -> tuple[list[Record], bool]:
    text.check_line_count()
    raw = text.content.split("\n")
    lines = [(n, raw[n - 1]) for n, line in text.lines() if not _is_comment(line)]
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?', lines[0][1].strip(" "))):
        delimiter, lines = stated[1], lines[1:]
    else:
        sample = [re.sub(r'"[^"]*"|\{.*|\([^)]*\)', "", line).strip() for _, line in lines[:1000]]
        delimiter = next((d for d in "\t;,|" if 2 * sum(d in line for line in sample) > len(sample)), " ")
    if delimiter == " " and not re.search(r'["{#]', "".join(line for _, line in lines)):
        return [(n, line.split()) for n, line in lines], False
    records = []
    for number, line in lines:
        if delimiter == " ":
            cells = [w.strip('"') for w in re.findall(r'"[^"]*"|\{.*|#.*|\S+', line) if w[0] != "#"]
        elif '"' in line:
            try:
                cells = next(
                    csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True, strict=True)
                )
            except csv.Error as error:
                raise text.error(number, f"the quotes of this line do not match ({error})") from None
        else:
            cells = line.split(delimiter)
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        records += [(number, cells)] if cells else []
    return records, delimiter in ",;" or text.name.lower().endswith((".csv", ".tsv"))


def _is_comment(line: str) -> bool:
    # In CSV, `#tag,other` is an edge.
    return line.startswith(("#", "%", "//")) and not re.fullmatch(r"[#%]\w+[,;][^\s,;]+(?:[,;]\S*)?", line)


def _header(
    text: Text, records: list[Record], is_csv: bool, stated: bool | None
) -> tuple[int, tuple[int, int]]:
    """How many records stand before the edges, and the columns of the ends."""
    if stated is False:
        return 0, (0, 1)
    for place, (_, cells) in enumerate(records[:_TITLE_LINES]):
        titles = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
        for first, second in _END_TITLES:
            if first in titles and second in titles:
                columns = (titles.index(first), titles.index(second))
                if stated or not _recur([cells[c] for c in columns], records[place + 1 :]):
                    return place + 1, columns
        if len(cells) > 1:
            break
    (line, cells), rest = records[0], records[1:]
    indexed = len(cells) > 2 and cells[0].lower() in ("", "id", "index", "edge")
    if stated or (rest and _titles_over_numbers(cells, rest) and (is_csv or cells[:2] == ["u", "v"])):
        return 1, (1, 2) if indexed else (0, 1)
    if all(map(_WHOLE.fullmatch, cells)):
        sizes = [int(float(cell)) for cell in cells]
        names = {name for _, others in rest for name in others[:2]} if sizes[-1] == len(rest) else None
        doubtful: object = len(cells) == 1 or (
            names and len(cells) <= 3 and len(names) <= sizes[0] and _below(names, sizes[0])
        )
    else:
        doubtful = rest and (is_csv or _titles_over_numbers(cells, rest)) and not _recur(cells[:2], rest)
    if doubtful:
        raise text.error(
            line,
            f"{quoted(' '.join(cells))} could be a header or an edge; say which with --header or --no-header",
        )
    return 0, (0, 1)


def _below(names: set[str], highest: int) -> bool:
    return all(_WHOLE.fullmatch(name) and float(name) <= highest for name in names)


def _recur(names: list[str], records: list[Record]) -> bool:
    return any(name in cells for _, cells in records for name in names)


def _titles_over_numbers(cells: list[str], rest: list[Record]) -> bool:
    def numeric(column: int) -> bool:
        return all(len(others) > column and _WEIGHT.fullmatch(others[column]) for _, others in rest)

    worded = [not _WEIGHT.fullmatch(cell) for cell in cells]
    return len(cells) > 1 and all(worded) and ((numeric(0) and numeric(1)) or (len(cells) > 2 and numeric(2)))


def _check_record(text: Text, line: int, cells: list[str], columns: tuple[int, int], titled: int) -> None:
    if len(cells) <= max(columns) or not all(cells[column] for column in columns):
        raise text.error(
            line,
            "an edge needs two names; is the file truncated? Isolated vertices need DIMACS, GraphML or .rdx",
        )
    extra = cells[titled:]
    if extra and (len(extra) > 1 or titled > 2 or not _WEIGHT.fullmatch(plain_signs(extra[0]))):
        raise text.error(
            line,
            f"expected two names and at most a weight, but found {len(cells)} fields; quote names with "
            "spaces, and name further columns in a header line such as `source,target,label`",
        )


def _check_not_adjacency_lists(text: Text, records: list[Record], titles: list[str]) -> None:
    if len(titles) <= 2 and len({len(cells) for _, cells in records}) > 1:
        line = next(line for line, cells in records if len(cells) != len(records[0][1]))
        raise text.error(
            line, "some lines have a third field and some do not; write one edge a line, all alike"
        )


def _isolated(text: Text, titles: list[str], seen: int, edges: int) -> list[str]:
    """A header of numbers gives the vertices, and then the edges."""
    sizes = [int(title.partition(".")[0]) for title in titles]
    if len(sizes) > 2 or sizes[0] < seen or sizes[1:] not in ([], [edges]):
        raise text.error(
            1, f"the header {' '.join(titles)} does not fit the {seen} vertices and {edges} edges below"
        )
    check_terms(sizes[0], f"named vertices in {text.name}")
    return [f"isolated {number}" for number in range(1, sizes[0] - seen + 1)]
