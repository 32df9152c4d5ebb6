"""The variable orders that the frontier counter tries. Any order gives the same count."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from reducer.counters import tuning
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.part import Part
from reducer.errors import BudgetError
from reducer.problems import Connectivity, Row
from reducer.widths.ordering import Ordering, candidate_orders

T = TypeVar("T")


def orders_for(part: Part) -> list[Ordering]:
    """Return some orders of the part's variables, from the least estimated cost up.

    Under a projection, each has the shown variables first.
    """
    rows = list(part.rows_beside_paths)
    for condition in part.connectivity:
        rows += _node_rows(condition)
    value_bits = (max(part.sizes, default=2) - 1).bit_length()
    orders, shown = candidate_orders(len(part.sizes), rows, value_bits), part.shown
    if shown is None:
        return orders
    return [
        own._replace(order=sorted(own.order, key=lambda variable: variable not in shown)) for own in orders
    ]


def in_best_order(part: Part, orders: list[Ordering], memory: int, run: Callable[[Frontier], T]) -> T:
    """Return what `run` makes of the frontier in one of the orders. Raises BudgetError past `memory` bytes.

    An estimated width cannot see how rows imply each other. So in a wide system each order gets a trial run
    in little memory, before the first one gets all of it.
    """
    if orders[0].width > tuning.WIDE_BITS and len(orders) > 1:
        for ordering in orders:
            with suppress(BudgetError):
                return run(Frontier(ordering.order, part, min(memory, tuning.ORDER_TRIAL_BYTES)))
    return run(Frontier(orders[0].order, part, memory))


def _node_rows(connectivity: Connectivity) -> list[Row]:
    """Return rows that stand in for the nodes when widths are estimated: each has about three states."""
    edges_at: dict[int, list[int]] = {}
    ends = [(variable, node) for variable, u, v in connectivity.ends for node in (u, v)]
    for variable, node in dict.fromkeys([*ends, *connectivity.live_marks]):
        edges_at.setdefault(node, []).append(variable)
    return [Row(tuple(edges), (1,) * len(edges), None, min(2, len(edges) - 1)) for edges in edges_at.values()]
