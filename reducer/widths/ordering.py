"""A variable order along which few rows are open at a time. Any order gives the same count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from reducer.limits import check_time
from reducer.problems import Indices, Row
from reducer.widths import tuning
from reducer.widths.components import components
from reducer.widths.cuts import Cost, Cuts
from reducer.widths.layouts import layouts


class Ordering(NamedTuple):
    order: list[int]
    width: int
    """An estimate of log2 of the most partial assignments that must be told apart at one place."""
    states: int
    """The same estimate, not as a logarithm, summed over all places."""


def overall_order(variable_count: int, rows: Sequence[Row]) -> list[int]:
    """Return one order of all variables for an encoding: the components in turn, each in its narrowest."""
    rows = [row for row in rows if row.variables]
    if _most_open_rows(variable_count, rows) <= tuning.FEW_OPEN_ROWS:
        return list(range(variable_count))
    return [
        members[place]
        for members, own_rows in components(variable_count, rows)
        for place in candidate_orders(len(members), own_rows)[0].order
    ]


def candidate_orders(variable_count: int, rows: Sequence[Row], value_bits: int = 1) -> list[Ordering]:
    """Return the given order and the best few others, from the least estimated cost up; one for each cost.

    `value_bits` bounds the bits of a variable.
    """
    rows = [row for row in rows if len(row.variables) > 1]
    if variable_count <= tuning.FEW_VARIABLES or not rows:
        width = min(variable_count, tuning.FEW_VARIABLES) * value_bits if rows else 0
        return [Ordering(list(range(variable_count)), width, variable_count << width)]
    cuts = Cuts(variable_count, rows, value_bits)
    given = cuts.cost(np.arange(variable_count))
    by_cost: dict[Cost, Indices] = {given: np.arange(variable_count)}
    if given.width > tuning.NARROW_BITS:
        for candidate in _candidates(variable_count, rows, cuts):
            check_time()
            for order in (candidate, candidate[::-1]):
                by_cost.setdefault(cuts.cost(order), order)
    kept = {given, *sorted(by_cost)[: tuning.KEPT_ORDERS]}
    return [Ordering(by_cost[cost].tolist(), cost.width, cost.states) for cost in sorted(kept)]


def least_cuts(variable_count: int, rows: Sequence[Row]) -> tuple[int, int]:
    """Return how narrow the widest cut gets over the candidate orders, in variables and in rows.

    Every row has a variable.
    """
    widths = []
    for ordering in candidate_orders(variable_count, rows):
        place = np.argsort(ordering.order).tolist()
        in_variables, in_rows = [0] * variable_count, [0] * variable_count
        for row in rows:
            places = sorted(place[variable] for variable in row.variables)
            in_rows[places[0]] += 1
            in_rows[places[-1]] -= 1
            # A cut takes a row's variables on whichever side has fewer: one for each nested pair around it.
            for depth in range(len(places) // 2):
                in_variables[places[depth]] += 1
                in_variables[places[-1 - depth]] -= 1
        widths.append((max(accumulate(in_variables)), max(accumulate(in_rows))))
    return min(own for own, _ in widths), min(own for _, own in widths)


def flow_order(variable_count: int, rows: Sequence[Row]) -> list[int] | None:
    """Return each node's arcs in turn, if the rows balance the nodes of an acyclic network, and else None.

    Little flow then means few states, however many rows are open, which no estimate of a width can see.
    """
    rows = [row for row in rows if len(row.variables) > 1]
    rows_of: list[list[tuple[int, bool]]] = [[] for _ in range(variable_count)]
    # For each row, how many of its negative terms and of its positive ones are not yet in the order.
    left = [[0, 0] for _ in rows]
    for index, row in enumerate(rows):
        for variable, coefficient in row.terms().items():
            rows_of[variable].append((index, coefficient > 0))
            left[index][coefficient > 0] += 1
    # A node's turn comes once all of its arcs of one direction are placed.
    ready = [index for index, counts in enumerate(left) if 0 in counts]
    if len(ready) == len(rows):
        return None
    order: dict[int, None] = {}
    while ready:
        for variable in [v for v in rows[ready.pop()].variables if v not in order]:
            order[variable] = None
            for index, is_positive in rows_of[variable]:
                left[index][is_positive] -= 1
                if left[index][is_positive] == 0 and left[index][not is_positive] > 0:
                    ready.append(index)
    return list(order) if len(order) == variable_count else None


def significance_order(variable_count: int, rows: Sequence[Row]) -> list[int] | None:
    """Return the 0/1 variables from the largest coefficient down, if they look like digits, and else None.

    Once the high digits of some numbers are read, few partial sums leave a row undecided, however many rows
    are open. No estimate of a width can see that.
    """
    largest = [0] * variable_count
    for row in rows:
        for variable, coefficient in row.terms().items():
            largest[variable] = max(largest[variable], abs(coefficient))
    # The bits of a choice, of which exactly one is 1, have its values as coefficients, and are no digits.
    choices = (row for row in rows if row.bounds == (1, 1) and set(row.coefficients) == {1})
    chosen = {variable for row in choices for variable in row.variables}
    lengths = {size.bit_length() for variable, size in enumerate(largest) if variable not in chosen}
    if len(lengths) <= tuning.FEW_DIGITS:
        return None
    return sorted(range(variable_count), key=lambda variable: -largest[variable])


def _most_open_rows(variable_count: int, rows: Sequence[Row]) -> int:
    """Return the most rows that have variables on both sides of one place of the given order."""
    steps = [0] * variable_count
    for row in rows:
        steps[min(row.variables)] += 1
        steps[max(row.variables)] -= 1
    return max(accumulate(steps), default=0)


def _candidates(variable_count: int, rows: Sequence[Row], cuts: Cuts) -> Iterator[Indices]:
    """Yield orders from layouts of the variables, where many rows are pairs, and from layouts of the rows."""
    members = tuple(tuple(row.variables) for row in rows)
    if 3 * cuts.is_pair.sum() >= len(rows) and (cuts.lengths**2).sum() <= tuning.MOST_ADJACENCIES:
        yield from map(np.array, _laid_out(variable_count, members))
    if cuts.is_pair.all() or (np.bincount(cuts.members) ** 2).sum() > tuning.MOST_ADJACENCIES:
        return
    rows_of: list[list[int]] = [[] for _ in range(variable_count)]
    for index, variables in enumerate(members):
        for variable in variables:
            rows_of[variable].append(index)
    for layout in chain([list(range(len(rows)))], _laid_out(len(rows), tuple(map(tuple, rows_of)))):
        # A variable goes with the first of its rows, or with the last.
        places = np.repeat(np.argsort(layout), cuts.lengths)
        first, last = cuts.least(cuts.members, places), cuts.greatest(cuts.members, places)
        yield np.lexsort((last, first))
        yield np.lexsort((first, last))


@lru_cache(maxsize=4)
def _laid_out(count: int, cliques: tuple[tuple[int, ...], ...]) -> list[list[int]]:
    """Return the layouts of the union of the cliques. Callers must not change them.

    The frontier, the tensors and each formula of one count ask for the same two, so the last few are kept.
    """
    found = []
    for layout in layouts(_adjacency(count, cliques)):
        check_time()
        found.append(layout)
    return found


def _adjacency(count: int, cliques: Sequence[Sequence[int]]) -> list[list[int]]:
    """Return each node's neighbours in the union of the cliques."""
    around: list[set[int]] = [set() for _ in range(count)]
    for clique in cliques:
        for node in clique:
            around[node].update(clique)
    return [sorted(others - {node}) for node, others in enumerate(around)]
