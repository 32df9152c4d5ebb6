"""graph6 and sparse6, by networkx."""

from __future__ import annotations

import re

from reducer.formats.document import Document, Hints
from reducer.formats.text import Text
from reducer.limits import check_size, check_terms
from reducer.problems import Graph

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")


def read(text: Text, hints: Hints) -> Document:
    import networkx

    lines = text.lines()
    if len(lines) != 1:
        raise text.error(
            None, f"expected one graph, but there are {len(lines)} lines; put each in its own file"
        )
    number, line = lines[0]
    parts = _LINE.fullmatch(line)
    if not parts:
        raise text.error(number, "this is not graph6 or sparse6, which use only the characters from ? to ~")
    digits = (
        parts[2][2:8] if parts[2].startswith("~~") else parts[2][1:4] if parts[2][0] == "~" else parts[2][0]
    )
    check_terms(sum(ord(d) - 63 << 6 * i for i, d in enumerate(reversed(digits))), f"vertices in {text.name}")
    check_size(6 * len(line), f"bits in {text.name}")
    parse = networkx.from_sparse6_bytes if parts[1] else networkx.from_graph6_bytes
    try:
        graph = parse((parts[1] + parts[2]).encode())
    except (networkx.NetworkXError, IndexError, ValueError) as error:
        raise text.error(number, f"the graph is truncated or damaged ({error})") from None
    return Document(Graph.of(len(graph), graph.edges()))
