"""Common formats that are not read: each is refused by name, with a way to convert it."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from reducer.formats.text import Text

# A mark is looked for in this many characters. It is a judgement: a licence may stand before it.
_HEAD = 1 << 14


class Foreign(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    mark: str | None
    """A pattern that only this format's files have near their start."""
    conversion: str
    unless: str | None = None
    """A pattern for the files with this extension that are in a format that is read."""

    @property
    def refusal(self) -> str:
        return f"this is {self.name}, which reducer does not read; {self.conversion}"


def _by_networkx(reader: str) -> str:
    return f"convert it with networkx: write_graphml({reader}, 'graph.graphml')"


MAXSAT = Foreign(
    "MaxSAT WCNF",
    (".wcnf",),
    None,
    "to count what meets its hard clauses, write those without weights under `p cnf`, with all variables",
    unless=r"^[ \t]*p[ \t]+[pw]{0,2}cnf\b",
)
_DROPS_UNUSED = "which leaves out any variable that is in no row or objective"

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
        r'^_application\b|^(?-i:INEQUALITIES|FACETS)\s*$|polymake\.org|"_type"\s*:',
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
    MAXSAT,
    Foreign(
        "QDIMACS",
        (".qdimacs",),
        None,
        "where only `e` binds, DIMACS CNF with the free variables under `c p show` has the same count",
    ),
    Foreign(
        "GNU MathProg or AMPL",
        (".mod",),
        None,
        f"convert it with `glpsol --check -m FILE --wlp model.lp`, {_DROPS_UNUSED}",
    ),
    Foreign("ZIMPL", (".zpl",), None, f"convert it with `zimpl -t lp FILE`, {_DROPS_UNUSED}"),
    Foreign(
        "SMT-LIB", (".smt2",), r"^\s*\((?:set-logic|declare-)", "write its rows as .lp, or clauses as CNF"
    ),
    Foreign("AIGER", (".aag", ".aig"), r"\Aa[ai]g \d+ \d+ \d+", "convert it with `aigtocnf --no-pg`"),
)


def refuse_foreign(text: Text, by_content: bool) -> None:
    """Raise an error if the file's extension, or on request its content, is that of a foreign format."""
    suffix = Path(re.sub(r"\.(?:gz|xz)$", "", text.name.lower())).suffix
    for foreign in FOREIGN:
        is_named = suffix in foreign.extensions and not _has(text.content, foreign.unless)
        if is_named or (by_content and _has(text.content[:_HEAD], foreign.mark)):
            raise text.error(None, foreign.refusal)


def _has(content: str, pattern: str | None) -> bool:
    return bool(pattern and re.search(pattern, content, re.MULTILINE | re.IGNORECASE))
