"""A variable order along which few rows are open at a time. Any order gives the same count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from reducer.limits import check_time
from reducer.problems import Indices, Row
from reducer.widths.components import components
from reducer.widths.layouts import layouts

# Widths are counted in quarter bits, so that all of this is integer arithmetic.
_QUARTERS = 4
_POWERS = (16, 19, 23, 27)
_FEW_VARIABLES = 8
_MOST_ADJACENCIES = 400_000
_NARROW_BITS = 6
_KEPT_ORDERS = 4


class Ordering(NamedTuple):
    order: list[int]
    width: int
    """An estimate of log2 of the most partial assignments that must be told apart at one place."""
    states: int
    """The same estimate, not as a logarithm, summed over all places."""


def overall_order(variable_count: int, rows: Sequence[Row]) -> list[int]:
    """One component after another, each in its narrow order."""
    return [
        members[place]
        for members, own_rows in components(variable_count, rows)
        for place in candidate_orders(len(members), own_rows)[0].order
    ]


def candidate_orders(variable_count: int, rows: Sequence[Row], value_bits: int = 1) -> list[Ordering]:
    """The given order and several others, from the least estimated cost up; one for each cost.

    `value_bits` bounds the bits of a variable.
    """
    rows = [row for row in rows if len(row.variables) > 1]
    if variable_count <= _FEW_VARIABLES or not rows:
        width = min(variable_count, _FEW_VARIABLES) * value_bits * bool(rows)
        return [Ordering(list(range(variable_count)), width, variable_count << width)]
    system = _System(variable_count, rows, value_bits)
    given = system.cost(np.arange(variable_count))
    by_cost: dict[tuple[int, int], Indices] = {given: np.arange(variable_count)}
    for candidate in system.candidates() if given[1] > _NARROW_BITS else ():
        check_time()
        for order in (candidate, candidate[::-1]):
            by_cost.setdefault(system.cost(order), order)
    kept = {given, *sorted(by_cost)[:_KEPT_ORDERS]}
    return [Ordering(by_cost[cost].tolist(), cost[1], cost[0] // _POWERS[0]) for cost in sorted(kept)]


def least_cuts(variable_count: int, rows: Sequence[Row]) -> tuple[int, int]:
    """Over the candidate orders, the narrowest that the widest cut gets: in variables, and in rows."""
    widths = []
    for order, *_ in candidate_orders(variable_count, rows):
        place, changes = np.argsort(order).tolist(), np.zeros((2, variable_count), dtype=np.int64)
        for row in rows:
            places = sorted(place[variable] for variable in row.variables)
            # A cut takes a row's variables on whichever side has fewer: one for each nested pair around it.
            for depth in range(len(places) // 2):
                changes[: 1 if depth else 2, places[depth]] += 1
                changes[: 1 if depth else 2, places[-1 - depth]] -= 1
        widths.append(changes.cumsum(axis=1).max(axis=1))
    in_variables, in_rows = np.min(widths, axis=0).tolist()
    return in_variables, in_rows


class _System:
    def __init__(self, variable_count: int, rows: Sequence[Row], value_bits: int) -> None:
        self._count, self._each = variable_count, _QUARTERS * value_bits
        self._rows = rows
        self._lengths = np.array([len(row.variables) for row in rows])
        self._starts = np.cumsum(self._lengths) - self._lengths
        self._members = np.fromiter(chain.from_iterable(row.variables for row in rows), dtype=np.int64)
        self._is_pair = self._lengths == 2
        self._bits = np.array(
            [_quarter_bits(row, value_bits) for row in rows if len(row.variables) > 2], dtype=np.int64
        )

    def candidates(self) -> Iterator[Indices]:
        groups = [row.variables for row in self._rows]
        if 3 * self._is_pair.sum() >= len(groups) and (self._lengths**2).sum() <= 2 * _MOST_ADJACENCIES:
            yield from map(np.array, layouts(_adjacency(self._count, groups)))
        if self._is_pair.all() or (np.bincount(self._members) ** 2).sum() > 2 * _MOST_ADJACENCIES:
            return
        rows_of: list[list[int]] = [[] for _ in range(self._count)]
        for index, variables in enumerate(groups):
            for variable in variables:
                rows_of[variable].append(index)
        for layout in chain([list(range(len(groups)))], layouts(_adjacency(len(groups), rows_of))):
            places = np.repeat(np.argsort(layout), self._lengths)
            first, last = self._extremes(self._members, places)
            yield np.lexsort((last, first))
            yield np.lexsort((first, last))

    def cost(self, order: Indices) -> tuple[int, int]:
        """The sum of 2^width over all places, and the greatest width in bits."""
        places = np.argsort(order)[self._members]
        first, last = np.minimum.reduceat(places, self._starts), np.maximum.reduceat(places, self._starts)
        pair, own = self._is_pair, np.arange(self._count)
        long_rows = self._open(first[~pair], last[~pair], self._bits)
        # Rows of two variables cost a bit for each variable that waits, on whichever side has fewer.
        ahead = self._open(np.minimum(self._extremes(last[pair], first[pair])[0], own), own, self._each)
        behind = self._open(own, np.maximum(self._extremes(first[pair], last[pair])[1], own), self._each)
        relevant = self._open(own, self._extremes(places, np.repeat(last, self._lengths))[1], self._each)
        widths = np.minimum(long_rows + np.minimum(ahead, behind), relevant).clip(0)
        tally = enumerate(np.bincount(widths).tolist())
        total = sum(n * _POWERS[width % _QUARTERS] << width // _QUARTERS for width, n in tally if n)
        return total, int(widths.max()) // _QUARTERS

    def _extremes(self, keys: Indices, values: Indices) -> tuple[Indices, Indices]:
        least, most = np.full(self._count, 2**40), np.zeros(self._count, dtype=np.int64)
        np.minimum.at(least, keys, values)
        np.maximum.at(most, keys, values)
        return least, most

    def _open(self, starts: Indices, stops: Indices, weights: Indices | int) -> Indices:
        changes = np.zeros(self._count, dtype=np.int64)
        np.add.at(changes, starts, weights)
        np.subtract.at(changes, stops, weights)
        return np.cumsum(changes)


def _quarter_bits(row: Row, value_bits: int) -> int:
    top = (1 << value_bits) - 1
    least = top * sum(c for c in row.coefficients if c < 0)
    most = top * sum(row.coefficients) - least
    spans = [most - least, 2 ** min((len(row.variables) // 2 + 1) * value_bits, 64)]
    low = least if row.lower is None else max(least, int(row.lower))
    high = most if row.upper is None else min(most, int(row.upper))
    if (low, high) == (least, most):
        return 0
    spans += [high - least if high < most else low - least, most - low if low > least else most - high]
    states = max(1, min(spans)) + 1
    return int(states**_QUARTERS).bit_length() - 1


def _adjacency(count: int, groups: Sequence[Sequence[int]]) -> list[list[int]]:
    around: list[set[int]] = [set() for _ in range(count)]
    for group in groups:
        for node in group:
            around[node].update(group)
    return [sorted(others - {node}) for node, others in enumerate(around)]


def flow_order(variable_count: int, rows: Sequence[Row]) -> list[int] | None:
    """Where rows balance what enters and leaves the nodes of an acyclic network: each node's arcs in turn.

    Little flow then means few states, however many rows are open, which no estimate of a width can see.
    """
    rows = [row for row in rows if len(row.variables) > 1]
    rows_of: list[list[tuple[int, bool]]] = [[] for _ in range(variable_count)]
    left = [[sum(c < 0 for c in row.coefficients), sum(c > 0 for c in row.coefficients)] for row in rows]
    for index, row in enumerate(rows):
        for variable, c in zip(*row[:2], strict=True):
            rows_of[variable].append((index, c > 0))
    ready, order = [index for index, signs in enumerate(left) if 0 in signs], dict[int, None]()
    if len(ready) == len(rows):
        return None
    while ready:
        for variable in [v for v in rows[ready.pop()].variables if v not in order]:
            order[variable] = None
            for index, sign in rows_of[variable]:
                left[index][sign] -= 1
                ready += [index] if left[index][sign] == 0 < left[index][not sign] else []
    return list(order) if len(order) == variable_count else None
