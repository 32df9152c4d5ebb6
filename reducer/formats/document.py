"""What a reader takes and returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from reducer.numerals import Rational
from reducer.problems import Formula, Graph, Indices, Marriage, Measure, Model, Polytope
from reducer.problems.hull import Hull
from reducer.problems.lattice import LatticePolytope
from reducer.problems.objectives import ProgramObjective, UnreadObjective

TABLE_OPTIONS = ("matrix", "header", "separator", "decimal")
"""The fields of `ReadOptions` that say how to read a table."""

FORMAT_OPTIONS = (*TABLE_OPTIONS, "data")
"""The fields of `ReadOptions` that get a note where the format's reader does not heed them."""

TABLE_CHOICES = {
    "matrix": ("graph", "biadjacency"),
    "separator": ("tab", "semicolon", "comma", "bar", "space"),
    "decimal": ("point", "comma"),
}


class ReadOptions(NamedTuple):
    """The user's answers to what a file leaves open."""

    format: str | None = None
    matrix: str | None = None
    """Whether a matrix is a `graph` or a `biadjacency` matrix."""
    header: bool | None = None
    """Whether a table's first line is a header."""
    entries: bool = False
    """Whether the numbers on edges and vertices are wanted, as weights."""
    separator: str | None = None
    """What parts a table's cells: `tab`, `semicolon`, `comma`, `bar` or `space`."""
    decimal: str | None = None
    """A table's decimal sign: `point` or `comma`."""
    data: Sequence[str | Path] | None = None
    """The data files of a MiniZinc model."""
    parameters: Mapping[str, Any] | None = None
    """The values of a MiniZinc model's parameters."""


class Document(NamedTuple):
    """What a file holds: an instance, and whatever the file says about counting it."""

    instance: Graph | Polytope | LatticePolytope | Hull | Formula | Marriage | Model
    question: str | None = None
    """What the file asks to count, where it is clear: `vertices`, or `b_matchings(2)`."""
    continuous: Sequence[int] = ()
    """The continuous variables, in a program that has integer ones too."""
    remark: str | None = None
    """A note to give if the user leaves the question to the file, whose own tool may ask another."""
    measure: Measure | None = None
    """The weights and the projection that the file's directives give."""
    edge_entries: Mapping[tuple[int, int], Rational] | None = None
    """On request, the number that the file gives each edge, by its ends in either order."""
    vertex_entries: Mapping[int, Rational] | None = None
    """On request, the number that the file gives each vertex."""
    row_lines: Indices | None = None
    """The line of the file that gives each row of a polytope."""
    objective: ProgramObjective | UnreadObjective | None = None
