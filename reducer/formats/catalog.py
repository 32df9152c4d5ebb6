"""The formats: their extensions, how their content is known, and their readers and writers."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from reducer.errors import InputError, suggestion
from reducer.formats.document import TABLE_OPTIONS, Document, ReadOptions
from reducer.formats.header import Header
from reducer.formats.text import Text
from reducer.formats.tuning import MARK_CHARACTERS
from reducer.problems import GraphProblem, IntegerPoints, Model, Models, Points, Problem, Vertices
from reducer.problems.features import FACTOR, MEASURE
from reducer.problems.linear import PolytopeProblem

# The old form has two sizes, a matrix, and then the matrix's type.
_NORMALIZ = (
    r"^[ \t]*amb_space\s+(?:\d|auto)|"
    r"\A\s*+(?:/\*(?s:.*?)\*/\s*+)*+\d++\s++\d++\s[-\d\s/]*+(?<=\s)"
    r"(?-i:\w*(?:inequalities|equations|congruences|hyperplanes|signs|faces|lattice|ideal|subspace)|"
    r"grading|dehomogenization|polytope|polyhedron|vertices|cone|extreme_rays|integral_closure|"
    r"normalization|rees_algebra|saturation|offset|monoid)[ \t]*+(?:$|/\*)"
)
# Nearly all FlatZinc marks its outputs, and a model does not.
_FLATZINC = r"::[ \t]*output_(?:var\b|array\()"
_MINIZINC = (
    rf"\A(?!(?s:.*){_FLATZINC})(?s:.*?)"
    r'(?:^|;)[ \t]*(?:include[ \t]+"[^"\n]+\.mzn"|solve[ \t]+(?:satisfy[ \t]*;|::|m(?:in|ax)imize\b.*;))'
)
_SOURCE = (
    r"(?:^|[;}])[ \t]*count[ \t]+\w+[ \t]*\(|"
    r"^[ \t]*(?:polytope|model|poset|marriage|network|param)[ \t]+\w+[ \t]*[{=]|"
    r"\A\s*+[a-z2_]++\(.*\)\s*\Z"
)


@dataclass(frozen=True)
class Format:
    """A file format: how it is recognised, what it can hold, and how it is read and written."""

    name: str
    module: str
    """It has `read`, and `write` if `holds` is not empty. It is imported on first use."""
    extensions: tuple[str, ...]
    mark: str | None
    """A pattern that only this format's files have near their start."""
    holds: tuple[type[Problem], ...] = ()
    has_names: bool = False
    read_options: tuple[str, ...] = ()
    """The fields of `ReadOptions` that its reader heeds."""
    supports: Mapping[type[Problem], Collection[str]] = field(default_factory=dict)
    """For a kind of problem that it holds, the features that its writer spells out. Any other is refused."""

    def can_hold(self, problem: Problem, features: Collection[str]) -> bool:
        """Return whether it can be written for a problem of that kind with those features."""
        supported = {name for kind, own in self.supports.items() if isinstance(problem, kind) for name in own}
        return isinstance(problem, self.holds) and supported.issuperset(features)

    def read(self, text: Text, read_options: ReadOptions) -> Document:
        reader: Callable[[Text, ReadOptions], Document] = import_module(f"reducer.formats.{self.module}").read
        return reader(text if self.has_names else text.with_plain_signs(), read_options)

    def write(self, problem: Problem, header: Header) -> Iterator[bytes]:
        writer: Callable[[Any, Header], Iterator[bytes]] = import_module(
            f"reducer.formats.{self.module}"
        ).write
        return writer(problem, header)


# The first format that holds a problem is its default.
FORMATS = {
    entry.name: entry
    for entry in (
        Format(
            "cnf",
            "formulas.cnf",
            (".cnf",),
            r"^[ \t]*p[ \t]+[pw]{0,2}cnf[ \t]",
            (Models,),
            supports={Models: MEASURE},
        ),
        Format(
            "col",
            "graphs.dimacs_graph",
            (".col", ".clq", ".mis"),
            r"^[ \t]*p[ \t]+(?![pw]*cnf)[a-z]+[ \t]+\d+[ \t]+\d",
            (GraphProblem,),
        ),
        Format("dimacs", "dimacs", (".dimacs",), None, (Models, GraphProblem)),
        Format("pace", "graphs.dimacs_graph", (".gr",), None),
        Format("opb", "systems.opb", (".opb",), r"^[ \t]*\*[ \t]*#variable=", (Points,)),
        Format(
            "ine",
            "systems.ine",
            (".ine", ".ext"),
            r"^[ \t]*begin(?:\s++[*#].*+)*+(?:\s++\d++\s++\d++\s++(?:integer|rational|real)|\s++[-\d])",
            (Vertices, Points, IntegerPoints),
        ),
        Format("ieq", "systems.porta", (".ieq", ".poi"), r"^[ \t]*DIM[ \t]*=[ \t]*\d+[ \t]*(?:#|$)"),
        Format(
            "lp",
            "systems.lp",
            (".lp",),
            r"^[ \t]*(?:subject[ \t]+to|such[ \t]+that|s\.t\.|st)[ \t]*:?[ \t]*$",
            (Vertices, Points, IntegerPoints),
        ),
        Format("mps", "systems.mps", (".mps",), r"^ROWS[ \t]*$"),
        Format(
            "mtx",
            "graphs.matrix_market",
            (".mtx", ".mm"),
            r"\A\s*%+MatrixMarket",
            (GraphProblem,),
            read_options=("matrix",),
        ),
        Format("graphml", "graphs.graphml", (".graphml",), r"<graphml\b", (GraphProblem,), has_names=True),
        Format("gml", "graphs.gml", (".gml",), r"^[ \t]*graph\s*\[", has_names=True),
        Format("graph6", "graphs.graph6", (".g6", ".graph6"), r"\A\s*>>graph6<<"),
        Format("sparse6", "graphs.graph6", (".s6", ".sparse6"), r"\A\s*(?:>>sparse6<<|:[?-~]+\s*\Z)"),
        Format(
            "edges",
            "graphs.edge_list",
            (".edges", ".edgelist", ".el", ".csv", ".tsv"),
            None,
            has_names=True,
            read_options=TABLE_OPTIONS,
        ),
        Format(
            "matrix", "graphs.plain_matrix", (".matrix",), None, has_names=True, read_options=TABLE_OPTIONS
        ),
        Format("metis", "graphs.metis", (".graph", ".metis"), None),
        Format(
            "adjlist",
            "graphs.adjacency_list",
            (".adjlist", ".adj"),
            None,
            has_names=True,
            read_options=("header", "separator"),
        ),
        Format("pajek", "graphs.pajek", (".net", ".paj"), r"^[ \t]*\*vertices[ \t]+\d", has_names=True),
        Format("latte", "systems.latte", (".latte",), None),
        Format("vrep", "systems.latte_vertices", (".vrep",), None),
        Format("normaliz", "systems.normaliz", (), _NORMALIZ),
        Format("marriage", "graphs.preference_lists", (".sm",), None, has_names=True),
        Format("fzn", "minizinc.flatzinc", (".fzn",), _FLATZINC),
        Format(
            "mzn", "minizinc.mzn", (".mzn",), _MINIZINC, has_names=True, read_options=("data", "parameters")
        ),
        Format(
            "rdx",
            "rdx",
            (".rdx",),
            _SOURCE,
            (Problem,),
            has_names=True,
            supports=dict.fromkeys((PolytopeProblem, Model), MEASURE - {FACTOR}),
        ),
    )
}


def format_named(name: str) -> Format:
    key = name.lower().lstrip(".")
    if found := FORMATS.get(key) or by_extension(f"file.{key}"):
        return found
    raise InputError(f"there is no format {name}{suggestion(name, FORMATS)}")


def by_extension(path: str | Path) -> Format | None:
    name = re.sub(r"\.(?:gz|xz)$", "", str(path).lower())
    # LattE's own files of vertices end in both.
    suffix = Path(re.sub(r"(?<=\.vrep)\.latte$", "", name)).suffix
    return next((entry for entry in FORMATS.values() if suffix in entry.extensions), None)


def by_content(text: Text) -> list[Format]:
    """Return the formats whose mark stands near the start of the text."""
    head = text.content[:MARK_CHARACTERS]
    return [
        entry
        for entry in FORMATS.values()
        if entry.mark and re.search(entry.mark, head, re.MULTILINE | re.IGNORECASE)
    ]
