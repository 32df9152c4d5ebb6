"""The exact counts of the targets whose laws have remainders, worked out from their small sources."""

from __future__ import annotations

from reducer.counters.plan import frontier_count
from reducer.errors import BudgetError
from reducer.problems import (
    Downsets,
    Graph,
    OddCycleCovers,
    P2MCovers,
    Points,
    Polytope,
    Poset,
    Row,
    Weighted,
)
from reducer.problems.base import numbered
from reducer.reductions import Chain
from reducer.reductions.law import ONE_MEANS_ZERO

_LISTING_STEPS = 5_000_000


def target_count(chain: Chain, source_count: int, memory: int) -> int:
    """Raises BudgetError."""
    count = source_count
    for step in chain.steps:
        source = step.source
        if step.law.exact:
            count *= step.law.divisor
        elif step.law == ONE_MEANS_ZERO:
            count = 1
        elif isinstance(source, Downsets) and "block-size" in step.facts:
            count = blow_up_count(source.poset, int(step.facts["block-size"]), memory)
        elif isinstance(source, OddCycleCovers) and "hexagons" in step.facts:
            count = hexagon_count(source.graph, len(source.graph.edges) + 2)
        else:
            raise BudgetError(f"the remainder of {step.reduction.name} is not known")
    return count


def hexagon_count(graph: Graph, power: int) -> int:
    covers = P2MCovers(graph).solutions(_LISTING_STEPS)
    return sum(1 << power * (len(graph.edges) + cover.count(1)) for cover in covers)


def blow_up_count(poset: Poset, k: int, memory: int) -> int:
    """Choose which blocks to meet, an independent set of the graph with k = 1; each in 2^k - 1 ways."""
    n = poset.order
    joined = [*((i, i) for i in range(n)), *poset.covers().tolist()]
    rows = [Row((2 * i, 2 * j + 1), (1, 1), None, 1) for i, j in joined]
    return frontier_count(Weighted(Points(Polytope(numbered(2 * n), rows)), 2**k - 1), memory)
