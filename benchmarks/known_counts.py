"""Sources for the estimators, each with the logarithm of a count that no estimator made."""

from __future__ import annotations

import math
from typing import NamedTuple

import reducer as api


class Known(NamedTuple):
    name: str
    source: str
    log_count: float


def dominoes(rows: int, columns: int) -> Known:
    """By Kasteleyn's product."""
    across, down = (
        [4 * math.cos(math.pi * (k + 1) / (n + 1)) ** 2 for k in range(n)] for n in (rows, columns)
    )
    log_count = math.fsum(math.log(a + b) for a in across for b in down) / 4
    return Known(f"dominoes, {rows} x {columns}", f"perfect_matchings(grid({rows}, {columns}))", log_count)


def hexagon_chains(length: int) -> Known:
    """Both ends go with one chain, and the other has 2^length matchings. Without the ends, both have."""
    source = f"""graph G {{
      forall c in 1..2, h in 1..{length}, i in 0..5: v[c, h, i] -- v[c, h, (i + 1) % 6]
      forall c in 1..2, h in 2..{length}: v[c, h - 1, 3] -- v[c, h, 0]
      forall c in 1..2: left -- v[c, 1, 0]
      forall c in 1..2: right -- v[c, {length}, 3]
    }}
    count perfect_matchings(G)"""
    return Known(f"two chains of {length} hexagons, in a ring", source, (length + 1) * math.log(2))


def permutations(order: int) -> Known:
    source = f"perfect_matchings(complete_bipartite({order}, {order}))"
    return Known(f"perfect matchings of K({order}, {order})", source, math.lgamma(order + 1))


def aztec(order: int) -> Known:
    source = f"perfect_matchings(aztec_diamond({order}))"
    return Known(f"Aztec diamond of order {order}", source, order * (order + 1) / 2 * math.log(2))


def plane_partitions(side: int) -> Known:
    """By MacMahon's formula."""
    log_count = math.fsum(math.log(1 + side / (i + j + 1)) for i in range(side) for j in range(side))
    source = f"downsets(chain_product({side}, {side}, {side}))"
    return Known(f"plane partitions in a cube of side {side}", source, log_count)


def counted(source: str) -> Known:
    return Known(f"`{source}`", source, math.log(api.count(api.parse(source))))
