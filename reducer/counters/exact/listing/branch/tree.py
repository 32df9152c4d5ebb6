"""Split the variables' ranges into boxes, until each is pruned or is small enough to expand."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Block
from reducer.counters.exact.listing.branch.expansion import Expansion
from reducer.counters.exact.listing.branch.relaxation import Relaxation
from reducer.counters.exact.listing.branch.rows import Box, Integers, Rows, Surrogate
from reducer.counters.exact.listing.branch.splitting import Half, Splitter
from reducer.counters.schedule import TooManySolutions
from reducer.errors import BudgetError


def listed(rows: Rows, box: Box, most: float) -> Iterator[Block]:
    """Yield the rows' solutions in the box.

    Unless `most` is infinite, it raises TooManySolutions if they seem to be more, and BudgetError if it
    gets nowhere.
    """
    narrowed = rows.propagated(box)
    if narrowed is not None and (found := rows.within(narrowed)):
        inner, variables = found
        blocks = _Tree(inner, most).blocks() if len(variables) else _only_the_empty_solution()
        yield from _embedded(blocks, narrowed, variables)


def expanded(
    rows: Rows, box: Box, surrogates: Sequence[Surrogate], most_work: float
) -> Iterable[Block] | None:
    """Return the rows' solutions in the box by one expansion, or None if that would take more work."""
    found = rows.within(box)
    if found is None:
        return []
    inner, variables = found
    if not len(variables):
        return _embedded(_only_the_empty_solution(), box, variables)
    if not Expansion.fits(inner):
        return None
    expansion = Expansion(inner, [own.within(box, variables) for own in surrogates])
    blocks = _blocks_within(expansion, expansion.estimate(most_work).work, most_work)
    return None if blocks is None else _embedded(blocks, box, variables)


class _Tree:
    """The search through rows of which each can fail, and which use all their variables."""

    def __init__(self, rows: Rows, most: float) -> None:
        self._rows, self._most = rows, most
        self._surrogates: deque[Surrogate] = deque(maxlen=tuning.BRANCH_SURROGATES)
        self._bits_to_expand = math.inf

    def blocks(self) -> Iterable[Block]:
        """Return the solutions, in the way that suits the rows.

        A small search is one expansion, and so is a long one that the relaxation cannot shorten. If the
        relaxation fixes many variables at once, all starts again on the others. Otherwise it splits.
        """
        rows = self._rows
        expansion, work = Expansion(rows, []) if Expansion.fits(rows) else None, math.inf
        if expansion:
            work, solutions = expansion.estimate(math.inf)
            if solutions > self._most:
                raise TooManySolutions
            if blocks := _blocks_within(expansion, work, tuning.BRANCH_QUICK_WORK):
                return blocks

        relaxation = Relaxation(rows)
        self._surrogates.extend(relaxation.choose_objective())
        is_tight = max(own.tightness(rows.whole_box) for own in self._surrogates) > tuning.BRANCH_TIGHTNESS
        box = self._narrowed(rows.whole_box, self._surrogates)
        if box is None:
            return []
        if np.count_nonzero(box.widths) < tuning.BRANCH_RESTART_SHARE * len(rows.spans):
            return listed(rows, box, self._most)
        if (
            expansion
            and not is_tight
            and (blocks := _blocks_within(expansion, work, tuning.BRANCH_LONG_WORK))
        ):
            return blocks
        order = expansion.variable_order if expansion else np.arange(len(rows.spans))
        return self._split(box, relaxation, Splitter(order, len(rows.spans)), is_tight)

    def _split(
        self, root: Box, relaxation: Relaxation, splitter: Splitter, is_tight: bool
    ) -> Iterator[Block]:
        """Yield the solutions in the root, box by box. Only a tight relaxation knows where to split."""
        pending: list[tuple[Box, Half | None]] = [(root, None)]
        terms_left = math.inf if is_tight or self._most == math.inf else tuning.BRANCH_LOOSE_TERMS
        while pending:
            if (terms_left := terms_left - len(self._rows.variables)) < 0:
                raise BudgetError("the rows' bounds prune too little")
            given, half = pending.pop()
            if (box := self._rows.propagated(given)) is None:
                continue
            advice = relaxation.advice(box)
            self._surrogates.append(advice.surrogate)
            if half:
                splitter.learn(half, advice)
            if (box := self._narrowed(box, [advice.surrogate])) is None:
                continue
            if (blocks := self._expanded(box)) is not None:
                yield from blocks
            else:
                pending += splitter.by_advice(box, advice) if is_tight else splitter.in_order(box)

    def _narrowed(self, box: Box, surrogates: Iterable[Surrogate]) -> Box | None:
        for surrogate in surrogates:
            if (narrower := surrogate.narrowed(box)) is None:
                return None
            box = narrower
        return self._rows.propagated(box)

    def _expanded(self, box: Box) -> Iterable[Block] | None:
        """Return the solutions in the box, or None if it is better split first.

        A try costs as much as several relaxations, so only boxes near the size that has worked get one.
        """
        bits = float(np.log2(box.widths + 1).sum())
        if bits > self._bits_to_expand:
            return None
        blocks = expanded(self._rows, box, self._surrogates, tuning.BRANCH_BOX_WORK)
        if blocks is None:
            self._bits_to_expand = bits / tuning.BRANCH_SIZE_FACTOR**2
        else:
            self._bits_to_expand *= tuning.BRANCH_SIZE_FACTOR
        return blocks


def _blocks_within(expansion: Expansion, estimated_work: float, most_work: float) -> Iterator[Block] | None:
    """Return the expansion's solutions, or None if it is estimated or is found to take too much work."""
    if estimated_work > most_work:
        return None
    solutions = expansion.solutions(tuning.BRANCH_OVERRUN * most_work)
    return None if solutions is None else map(Block, solutions)


def _only_the_empty_solution() -> list[Block]:
    return [Block(np.zeros((1, 0), dtype=np.int64))]


def _embedded(blocks: Iterable[Block], box: Box, variables: Integers) -> Iterator[Block]:
    """Yield the blocks of what `Rows.within` returned as blocks of the box. Its other variables are free."""
    least, most = box.least.tolist(), box.most.tolist()
    is_free = box.widths > 0
    is_free[variables] = False
    free = {own: range(least[own], most[own] + 1) for own in np.flatnonzero(is_free).tolist()}
    kind = np.min_scalar_type(max(most, default=0))
    rows_each = max(1, tuning.EXPANSION_BLOCK_ENTRIES // max(1, len(least)))
    for block in blocks:
        all_free = dict(free)
        for place, own in block.free.items():
            variable = int(variables[place])
            all_free[variable] = range(least[variable] + own.start, least[variable] + own.stop)
        for start in range(0, len(block.values), rows_each):
            inner = block.values[start : start + rows_each]
            values = np.repeat(box.least.astype(kind)[:, None], len(inner), axis=1)
            values[variables] += inner.T.astype(kind)
            yield Block(values.T, all_free)
