"""What a reader takes and returns."""

from __future__ import annotations

from dataclasses import dataclass

from reducer.problems import Formula, Graph, Marriage, Polytope


@dataclass(frozen=True)
class Hints:
    """The user's answers to what a file leaves open."""

    format: str | None = None
    matrix: str | None = None
    """Whether a matrix is a `graph` or a `biadjacency` matrix."""
    header: bool | None = None
    """Whether a table's first line is a header."""


@dataclass(frozen=True)
class Document:
    instance: Graph | Polytope | Formula | Marriage
    question: str | None = None
    """What the file asks to count, where it is clear: `vertices`, or `b_matchings(2)`."""
    remark: str | None = None
    """A note for when that question is taken, since the file's own tool may ask another."""
