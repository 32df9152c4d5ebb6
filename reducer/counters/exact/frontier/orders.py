"""The variable orders that the frontier counter tries. Any order gives the same count."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import numpy as np

from reducer.counters import tuning
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.part import Part
from reducer.errors import BudgetError
from reducer.problems import Indices, Row
from reducer.widths import tuning as widths_tuning
from reducer.widths.cuts import Cuts, cost_of
from reducer.widths.graph_cuts import GraphCuts
from reducer.widths.ordering import Ordering, candidate_orders, significance_order

T = TypeVar("T")


def orders_for(part: Part) -> list[Ordering]:
    """Return some orders of the part's variables, from the least estimated cost up.

    Under a projection, each has the shown variables first.
    """
    value_bits, shown = (max(part.sizes, default=2) - 1).bit_length(), part.shown
    if part.connectivity:
        orders = _orders_with_graphs(part, value_bits)
    else:
        orders = candidate_orders(len(part.sizes), part.rows, value_bits)
    if by_digits := digits_order(part):
        # Its width cannot be estimated, so it comes last, and only a trial run can choose it.
        orders.append(orders[-1]._replace(order=by_digits))
    if shown is None:
        return orders
    return [
        own._replace(order=sorted(own.order, key=lambda variable: variable not in shown)) for own in orders
    ]


def digits_order(part: Part) -> list[int] | None:
    """Return the highest digits first, if the part has numbers in binary, as a model of large ranges does."""
    return significance_order(len(part.sizes), part.rows) if part.is_binary else None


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


def _orders_with_graphs(part: Part, value_bits: int) -> list[Ordering]:
    """Return orders for a part with connectivity: some from its rows and nodes, and one along its graph."""
    count, rows = len(part.sizes), [row for row in part.rows_beside_paths if len(row.variables) > 1]
    graphs = [
        GraphCuts(condition, count, is_path=shape is not None)
        for condition, shape in zip(part.connectivity, part.path_shapes, strict=True)
    ]
    stand_ins = [row for graph in graphs for row in graph.stand_in_rows()]
    given = candidate_orders(count, rows + stand_ins, value_bits)
    if count <= widths_tuning.FEW_VARIABLES:
        return given

    def costed(order: Indices, open_rows: list[Row]) -> Ordering:
        widths = np.sum([graph.widths(order) for graph in graphs], axis=0)
        if open_rows:
            widths += Cuts(count, open_rows, value_bits).widths(order)
        cost = cost_of(widths)
        return Ordering(order.tolist(), cost.width, cost.states)

    orders = [costed(np.array(own.order), rows) for own in given]
    if given[0].width > widths_tuning.NARROW_BITS:
        largest = graphs[np.argmax([len(condition.ends) for condition in part.connectivity])]
        # Node by node, the rows that induce an edge tell no more states apart than the partition does.
        others = [row for row in rows if not largest.induces_an_edge(row)]
        orders.append(costed(largest.node_by_node(rows), others))
    return sorted(orders, key=lambda ordering: ordering.states)
