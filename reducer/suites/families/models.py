"""Families that are stated as models, or as paths and cycles in a graph."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from reducer.suites.families.family import Instance, family

# The published counts from n = 1, as far as they are known.
_QUEENS = (
    1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200, 73712, 365596, 2279184, 14772512, 95815104, 666090624,
    4968057848, 39029188884, 314666222712, 2691008701644, 24233937684440, 227514171973736, 2207893435808352,
    22317699616364044, 234907967154122528,
)  # fmt: skip
_LATIN_SQUARES = (
    1, 2, 12, 576, 161280, 812851200, 61479419904000, 108776032459082956800, 5524751496156892842531225600,
    9982437658213039871725064756920320000, 776966836171770144107444346734230682311065600000,
)  # fmt: skip


def _model(*statements: str) -> str:
    return "model M {\n" + "".join(f"  {statement}\n" for statement in statements) + "}\ncount solutions(M)"


def _published(source: str, counts: Sequence[int], n: int, sequence: str) -> Instance:
    """Return the instance with the n-th count of a sequence, or without a count past its end."""
    return Instance(source, lambda: counts[n - 1], sequence) if n <= len(counts) else Instance(source)


@family
def queens(n: int = 6) -> Instance:
    """The ways to place n queens on an n x n board so that none attacks another."""
    source = _model(
        f"var q[1..{n}] in 1..{n}",
        "all_different(q)",
        f"all_different(i in 1..{n}) q[i] + i",
        f"all_different(i in 1..{n}) q[i] - i",
    )
    return _published(source, _QUEENS, n, "the published counts, OEIS A000170")


@family
def latin_squares(n: int = 4) -> Instance:
    """The n x n squares that have each of 1..n once in each row and column."""
    source = _model(
        f"var x[1..{n}, 1..{n}] in 1..{n}",
        f"forall i in 1..{n}: {{ all_different(x[i, ..]); all_different(x[.., i]) }}",
    )
    return _published(source, _LATIN_SQUARES, n, "the published counts, OEIS A002860")


@family
def set_partitions(n: int = 6) -> Instance:
    """The partitions of n things, with their blocks numbered in order of appearance: the Bell numbers."""

    def count() -> int:
        row = [1]
        for _ in range(n - 1):
            row = list(accumulate(row, initial=row[-1]))
        return row[-1]

    source = _model(
        f"var block[i in 1..{n}] in 1..i",
        f"forall i in 2..{n}: block[i] == 1 or exists j in 1..i-1: block[j] == block[i] - 1",
    )
    return Instance(source, count, "Bell's triangle")


@family
def colourings(n: int = 4, q: int = 3) -> Instance:
    """The proper colourings of an n x n grid with q colours."""
    source = _model(f"var c[nodes(G)] in 1..{q}", "forall (u, v) in edges(G): c[u] != c[v]")
    return Instance(f"graph G = grid({n}, {n})\n{source}")


@family
def grid_paths(n: int = 3) -> Instance:
    """The simple paths between opposite corners of a grid of n x n cells."""
    return Instance(f"count paths(grid({n + 1}, {n + 1}), 1, {(n + 1) ** 2})")


@family
def grid_cycles(n: int = 3) -> Instance:
    """The simple cycles in a grid of n x n cells."""
    return Instance(f"count cycles(grid({n + 1}, {n + 1}))")
