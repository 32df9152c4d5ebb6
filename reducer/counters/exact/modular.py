"""Whole numbers from their remainders, and determinants by them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.progress import track

_PRIMES_BELOW = 2**31
_SPARE_PRIMES = 2
_SECONDS_PER_ENTRY = 5e-9
_SECONDS_PER_PIVOT = 4e-6
_BYTES_PER_ENTRY = 32


def primes_below(bound: int) -> Iterator[int]:
    """From the greatest down, for a bound of at most 2^32. The three bases decide primality up to there."""
    for number in range(bound - 1 - bound % 2, 2, -2):
        twos = (number - 1 & 1 - number).bit_length() - 1
        powers = (
            [pow(base, number - 1 >> k, number) for k in range(twos, 0, -1)]
            for base in (2, 7, 61)
            if base % number
        )
        if all(own[0] == 1 or number - 1 in own for own in powers):
            yield number


def from_remainders(remainders: Mapping[int, int], near: int = 0) -> int:
    """The number with these remainders, by modulus, that is nearest to `near`."""
    value, modulus = 0, 1
    for prime, remainder in remainders.items():
        value += modulus * ((remainder - value) * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return near + (value - near + modulus // 2) % modulus - modulus // 2


class Band(NamedTuple):
    """A sparse square matrix, in an order that keeps its entries near the diagonal."""

    rows: list[dict[int, int]]
    """By their first column."""
    height: int
    width: int
    """The most rows and columns that elimination works on at a time."""
    bits: int
    """Hadamard's bound."""

    @classmethod
    def of(cls, rows: Sequence[Mapping[int, int]]) -> Band:
        holding: list[list[int]] = [[] for _ in rows]
        for index, row in enumerate(rows):
            for column in row:
                holding[column].append(index)
        order = _breadth_first(rows, holding, _breadth_first(rows, holding, 0)[-1]) if rows else []
        place = {column: index for index, column in enumerate(order)}
        moved = sorted(
            ({place[c]: x for c, x in row.items() if x} for row in rows), key=lambda row: min(row, default=0)
        )
        height = width = 1
        for index, row in enumerate(moved):
            height, width = (
                max(height, index + 1 - min(row, default=0)),
                max(width, 1 + max(row, default=0) - min(row, default=0)),
            )
        bits = sum(math.log2(sum(x * x for x in row.values()) or 1) / 2 for row in rows)
        return cls(moved, height, width, math.ceil(bits) + 2)

    @property
    def seconds(self) -> float:
        return (
            len(self.rows)
            * (self.bits / 30 + 3)
            * (_SECONDS_PER_PIVOT + _SECONDS_PER_ENTRY * self.height * self.width / 2)
        )

    def absolute_determinant(self, memory: int) -> int:
        remainders: dict[int, int] = {}
        fresh, modulus_bits = primes_below(_PRIMES_BELOW), _PRIMES_BELOW.bit_length() - 2
        at_once = memory // (_BYTES_PER_ENTRY * self.height * self.width)
        if not at_once:
            raise BudgetError("the matrix is past its memory limit")
        while (missing := self.bits - modulus_bits * len(remainders)) > 0:
            primes = [next(fresh) for _ in range(min(at_once, missing // modulus_bits + _SPARE_PRIMES))]
            remainders |= self._remainders(primes)
        return abs(from_remainders(remainders))

    def _remainders(self, primes: list[int]) -> dict[int, int]:
        """One pivot serves all primes. A prime that it does not serve is left out."""
        moduli, is_good = np.array(primes), np.ones(len(primes), dtype=bool)
        window = np.zeros((self.height, self.width, len(primes)), dtype=np.int64)
        determinant, loaded = np.ones(len(primes), dtype=np.int64), 0
        # The window is cyclic in both directions, so that nothing has to move.
        for column in track(range(len(self.rows)), len(self.rows), "determinant"):
            check_time()
            while loaded < len(self.rows) and min(self.rows[loaded], default=0) <= column:
                for other, entry in self.rows[loaded].items():
                    window[loaded % self.height, other % self.width] = (
                        entry % moduli if abs(entry) < 2**62 else [entry % prime for prime in primes]
                    )
                loaded += 1
            top, entries = column % self.height, window[:, column % self.width]
            served = (entries[:, is_good] != 0).sum(axis=1)
            if loaded <= column or not served.any():
                determinant[:] = 0
                break
            if served[top] < served.max():
                window[[top, served.argmax()]] = window[[served.argmax(), top]]
                determinant = -determinant
            is_good &= entries[top] != 0
            determinant = determinant * entries[top] % moduli
            inverse = np.array(
                [pow(x or 1, -1, prime) for x, prime in zip(entries[top].tolist(), primes, strict=True)]
            )
            used = np.flatnonzero(window[top].any(axis=1))
            pivot_row, window[top] = window[top, used] * inverse % moduli, 0
            below = np.flatnonzero(entries.any(axis=1))
            block = np.ix_(below, used)
            window[block] = (window[block] + (moduli - entries[below])[:, None] * pivot_row) % moduli
            entries[:] = 0
        return dict(zip(moduli[is_good].tolist(), (determinant % moduli)[is_good].tolist(), strict=True))


def _breadth_first(rows: Sequence[Mapping[int, int]], holding: list[list[int]], start: int) -> list[int]:
    seen, used = dict[int, None](), set[int]()
    for root in (start, *range(len(rows))):
        queue = [] if root in seen else [root]
        seen[root] = None
        for column in queue:
            for index in [index for index in holding[column] if index not in used]:
                used.add(index)
                queue += (fresh := [other for other in rows[index] if other not in seen])
                seen.update(dict.fromkeys(fresh))
    return list(seen)
