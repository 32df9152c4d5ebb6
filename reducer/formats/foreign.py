"""Common formats that are not read: each is refused by name, with a way to convert it."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from reducer.formats.text import Text

_HEAD = 1 << 14


class Foreign(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    mark: str | None
    conversion: str


def _by_networkx(reader: str) -> str:
    return f"convert it with networkx: write_graphml({reader}, 'graph.graphml')"


FOREIGN = (
    Foreign(
        "Graphviz DOT",
        (".dot", ".gv"),
        r'^\s*(?:strict\s+)?(?:di)?graph\s*(?:"[^"\n]*"|\w*)\s*\{',
        "convert it with `gv2gml`",
    ),
    Foreign(
        "polymake",
        (".poly",),
        r'^_application\b|^(?:INEQUALITIES|FACETS)\s*$|polymake\.org|"_type"\s*:',
        "export its inequalities with poly2lp, as .lp",
    ),
    Foreign(
        "lp_solve",
        (),
        r"\A\s*+(?:/\*(?s:.*?)\*/\s*+|//.*+\s*+)*+m(?:in|ax)\w*\s*:[^;]*;",
        "convert it with `lp_solve -S1 -parse FILE -wfmps model.mps`",
    ),
    Foreign("GEXF", (".gexf",), r"<gexf\b", _by_networkx("read_gexf(FILE)")),
    Foreign("LEDA", (".gw", ".lgr", ".leda"), r"^LEDA\.GRAPH", _by_networkx("read_leda(FILE)")),
    Foreign("Trivial Graph Format", (".tgf",), None, "save it from yEd as GraphML"),
    Foreign("UCINET DL", (".dl",), r"\A\s*dl[\s,]+n\w?\s*=", "export it as Pajek"),
    Foreign("TSPLIB", (".tsp", ".hcp"), r"^EDGE_(?:WEIGHT_TYPE|DATA_FORMAT)\b", "save its edges, two a line"),
    Foreign("digraph6", (".d6",), r"\A\s*(?:>>digraph6<<|&[?-~]+\s*\Z)", "convert it with `underlyingg`"),
    Foreign("JSON", (".json",), r'\A\s*\{\s*"', _by_networkx("node_link_graph(json.load(FILE))")),
    Foreign("MaxSAT WCNF", (".wcnf",), None, "keep its hard clauses, as DIMACS CNF"),
    Foreign("QDIMACS", (".qdimacs",), None, "for a projection, use `c p show` in DIMACS CNF"),
    Foreign(
        "GNU MathProg or AMPL", (".mod",), None, "convert it with `glpsol --check -m FILE --wlp model.lp`"
    ),
    Foreign("ZIMPL", (".zpl",), None, "convert it with `zimpl -t lp FILE`"),
    Foreign("MiniZinc", (".mzn", ".fzn"), None, "have a MIP solver write it as .lp"),
    Foreign(
        "SMT-LIB", (".smt2",), r"^\s*\((?:set-logic|declare-)", "write its rows as .lp, or clauses as CNF"
    ),
    Foreign("AIGER", (".aag", ".aig"), r"\Aa[ai]g \d+ \d+ \d+", "convert it with `aigtocnf --no-pg`"),
)


def refuse_foreign(text: Text, by_content: bool) -> None:
    suffix = Path(re.sub(r"\.(?:gz|xz)$", "", text.name.lower())).suffix
    for name, extensions, mark, conversion in FOREIGN:
        is_marked = (
            by_content and mark and re.search(mark, text.content[:_HEAD], re.MULTILINE | re.IGNORECASE)
        )
        if suffix in extensions or is_marked:
            raise text.error(None, f"this is {name}, which reducer does not read; {conversion}")
