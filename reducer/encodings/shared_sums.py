"""Overlapping rows that count inputs, as one network of partial sums.

The two neighbouring addends that stand in the most rows become one sum, again and again, until each row is
a single sum. A sum has a variable "it is at least k", defined in both directions from those of its two
addends, for each k that its range leaves open and a later sum asks about.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from reducer.encodings.circuit import FALSE, TRUE, Circuit
from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.problems import Formula


class Count(NamedTuple):
    """Between `low` and `high` of the literals are true."""

    literals: list[int]
    low: int
    high: int


@dataclass(eq=False)
class Sum:
    """Of two earlier sums, or one literal. `gates[k]` is the literal for "at least k"."""

    size: int
    addends: tuple[Sum, Sum] | None = None
    low: int = 0
    high: int = 1
    uses: int = 0
    gates: dict[int, int] = field(default_factory=dict)

    def at_least(self, k: int) -> int:
        return TRUE if k <= self.low else FALSE if k > self.high else self.gates[k]

    def splits(self, k: int) -> Iterator[tuple[int, int, int]]:
        """(1, i, j) where addends of at least i and j reach k; (-1, i, j) where smaller ones do not."""
        assert self.addends is not None
        a, b = self.addends
        for sign, shift in ((1, 0), (-1, 1)):
            first, last = k - b.high, k - b.low
            if sign > 0:
                values = range(max(a.low, first), min(a.high, max(a.low, last)) + 1)
            else:
                values = range(max(a.low, min(a.high, first - 1)), min(a.high, last - 1) + 1)
            yield from ((sign, i + shift, k - i) for i in values)


class Encoded(NamedTuple):
    formula: Formula
    sums: Sequence[Sum] = ()
    """What the first auxiliary variables mean. With it, a check need not take all rows at once."""


def additions_saved(rows: Sequence[Count]) -> tuple[list[int], int]:
    """The indices of the rows that share a sum, and how many additions they save by it."""
    sums, lines = _network(rows, least_uses=2)
    sharing = [index for index, line in enumerate(lines) if len(line) < len(rows[index].literals)]
    return sharing, sum(shared.uses - 1 for shared in sums if shared.addends)


def encode(rows: Sequence[Count], variables: int, budget: int) -> Encoded:
    """Each row has two literals or more. Raises BudgetError past `budget` clauses."""
    sums, lines = _network(rows, least_uses=1)
    for (total,), row in zip(lines, rows, strict=True):
        low, high = _facing(row)[1:]
        total.low, total.high = max(total.low, low), min(total.high, high)
    for whole in reversed(sums):
        for part, other in permutations(whole.addends or (), 2):
            if part.addends:
                part.low, part.high = max(part.low, whole.low - other.size), min(part.high, whole.high)
    if any(whole.low > whole.high for whole in sums):
        return Encoded(Formula.of(variables, [[]]))
    for whole in reversed(sums):
        check_time()
        budget -= len(whole.gates) ** 2 // 2
        for k in (whole.low, whole.high + 1, *whole.gates) if whole.addends else ():
            for _, *wanted in _needed(whole, k):
                if (budget := budget - 1) < 0:
                    raise BudgetError
                for part, least in zip(whole.addends or (), wanted, strict=True):
                    if part.low < least <= part.high:
                        part.gates.setdefault(least, 0)
    circuit = Circuit(variables)
    for whole in sums:
        if whole.addends:
            whole.gates = {k: circuit.new() for k in sorted(whole.gates)}
            a, b = whole.addends
            for k in (whole.low, whole.high + 1, *whole.gates):
                for sign, i, j in _needed(whole, k):
                    circuit.require(-sign * a.at_least(i), -sign * b.at_least(j), sign * whole.at_least(k))
            # These follow from the rest, but with them a counter takes a sum as one thing.
            for less, more in combinations(whole.gates.values(), 2):
                circuit.require(less, -more)
    return Encoded(circuit.formula(), sums)


def _needed(whole: Sum, k: int) -> Iterator[tuple[int, int, int]]:
    """At an end of the range, one direction holds already."""
    holds = 1 if k <= whole.low else -1 if k > whole.high else 0
    return (split for split in whole.splits(k) if split[0] != holds)


def _facing(row: Count) -> Count:
    """The same row with its first literal positive, since a sum and that of the negations say the same."""
    size = len(row.literals)
    return row if row.literals[0] > 0 else Count([-x for x in row.literals], size - row.high, size - row.low)


def _network(rows: Sequence[Count], least_uses: int) -> tuple[list[Sum], list[list[Sum]]]:
    """The sums that so many rows use, each after its addends; and what each row has left to add."""
    lines = [_facing(row).literals for row in rows]
    literals = list(dict.fromkeys(literal for line in lines for literal in line))
    sums = [Sum(1, gates={1: literal}) for literal in literals]
    place = {literal: index for index, literal in enumerate(literals)}
    lines = [[place[literal] for literal in line] for line in lines]
    lines_of: dict[tuple[int, int], set[int]] = {}
    for index, line in enumerate(lines):
        for pair in pairwise(line):
            lines_of.setdefault(pair, set()).add(index)

    def rank(pair: tuple[int, int]) -> tuple[int, int, tuple[int, int]]:
        return -len(lines_of[pair]), sums[pair[0]].size + sums[pair[1]].size, pair

    queue = sorted(map(rank, lines_of))
    while queue:
        queued = heapq.heappop(queue)
        if queued != (now := rank(pair := queued[2])):
            heapq.heappush(queue, now)
            continue
        if len(lines_of[pair]) < least_uses:
            break
        new, beside = len(sums), set()
        sums.append(Sum(now[1], (sums[pair[0]], sums[pair[1]]), high=now[1], uses=len(lines_of[pair])))
        for index in list(lines_of[pair]):
            line = lines[index]
            at = line.index(pair[0])
            for old in pairwise(line[max(0, at - 1) : at + 3]):
                lines_of[old].remove(index)
            line[at : at + 2] = [new]
            for made in pairwise(line[max(0, at - 1) : at + 2]):
                lines_of.setdefault(made, set()).add(index)
                beside.add(made)
        for made in beside:
            heapq.heappush(queue, rank(made))
    return sums, [[sums[part] for part in line] for line in lines]
