"""Which extreme rays of a cone span an edge, from the inequalities at which each is tight.

Two rays are adjacent exactly if no third is tight wherever both are. So the neighbours of a ray are those
whose sets of tight inequalities in common with it are maximal. Such a set has at least rank - 2 members,
which rules out most pairs at once. Among the rest, the largest set is maximal and rules out all that it
contains; then the largest that is left, and so on. Many rays take those rounds together.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from reducer.polyhedra import tuning
from reducer.polyhedra.integer_matrices import Matrix

Tight = NDArray[np.uint64]
"""Sets of inequalities as bits: a column for each ray, and a row for each word of 64 inequalities."""
Places = NDArray[np.intp]
Spend = Callable[[int], None]
"""Is told of each piece of work, in steps, and may stop it by an exception."""


def packed(is_tight: Matrix) -> Tight:
    """Convert a table of truth values, with a row for each ray and a column for each inequality, to bits."""
    rays, count = is_tight.shape
    padded = np.zeros((rays, 64 * (count // 64 + 1)), dtype=bool)
    padded[:, :count] = is_tight
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little").view("<u8").T)


def crossing_edges(tight: Tight, rank: int, values: Matrix, spend: Spend) -> Iterator[tuple[Places, Places]]:
    """Yield in batches the adjacent pairs of rays of which one has a positive value and one a negative."""
    fewer, more = sorted((np.flatnonzero(values > 0), np.flatnonzero(values < 0)), key=len)
    if len(fewer):
        yield from _edges(tight, rank, fewer, more, spend)


def _edges(
    tight: Tight, rank: int, these: Places, others: Places, spend: Spend
) -> Iterator[tuple[Places, Places]]:
    """Yield in batches the adjacent pairs of one of `these` rays and one of the `others`.

    `rank` is that of the cone's inequalities. A batch is an array of the first rays and one of the second.
    """
    if len(these) * len(others) * tight.size <= tuning.WORDS_COMPARED_DIRECTLY:
        spend(tuning.STEPS_PER_ROUND)
        yield _by_definition(tight, these, others)
        return
    # Only the inequalities at which one of these rays is tight can be in a common set.
    used = np.bitwise_or.reduce(tight[:, these], axis=1)
    words = np.flatnonzero(used) if used.any() else np.arange(1)
    tight = tight[words] & used[words, None]
    sizes = _sizes(tight)
    spend(tuning.STEPS_PER_BATCH + tight.size // tuning.WORDS_SCANNED_PER_STEP)
    is_other = np.zeros(len(sizes), dtype=bool)
    is_other[others] = True
    candidates = np.flatnonzero(sizes >= rank - 2)
    for first, second in _near_pairs(tight, these, candidates, rank - 2, spend):
        yield _maximal(tight, first, second, is_other[second], spend)


def _by_definition(tight: Tight, these: Places, others: Places) -> tuple[Places, Places]:
    """Return the adjacent pairs, by comparing every pair with every ray."""
    common = tight[:, these, None, None] & tight[:, None, others, None]
    is_off_face = (common & ~tight[:, None, None, :]).any(axis=0)
    # The pair itself is always on its face, so 2 means that there is no third.
    rows, columns = np.nonzero(is_off_face.sum(axis=2) == tight.shape[1] - 2)
    return these[rows], others[columns]


def _sizes(sets: Tight) -> NDArray[np.int32]:
    sizes: NDArray[np.int32] = np.bitwise_count(sets).sum(axis=0, dtype=np.int32)
    return sizes


def _near_pairs(
    tight: Tight, these: Places, candidates: Places, least: int, spend: Spend
) -> Iterator[tuple[Places, Places]]:
    """Yield the pairs of one of these rays and another candidate with at least so many common inequalities.

    All pairs with the same first ray are in one batch.
    """
    theirs = np.ascontiguousarray(tight[:, candidates])
    counter = np.uint8 if 64 * len(tight) < 256 else np.uint32
    block = max(1, tuning.PAIRS_SCANNED_AT_ONCE // len(candidates))
    firsts, seconds, held = [], [], 0
    for start in range(0, len(these), block):
        own = these[start : start + block]
        spend(len(tight) * len(own) * len(candidates) // tuning.WORDS_SCANNED_PER_STEP)
        common = np.bitwise_count(tight[0, own, None] & theirs[0]).astype(counter, copy=False)
        for word in range(1, len(tight)):
            common += np.bitwise_count(tight[word, own, None] & theirs[word])
        rows, columns = np.divmod(np.flatnonzero(common >= max(0, least)), len(candidates))
        firsts.append(own[rows])
        seconds.append(candidates[columns])
        held += len(rows)
        if held >= tuning.PAIRS_COMPARED_AT_ONCE or start + block >= len(these):
            first, second = np.concatenate(firsts), np.concatenate(seconds)
            yield first[first != second], second[first != second]
            firsts, seconds, held = [], [], 0


def _maximal(
    tight: Tight, first: Places, second: Places, is_wanted: NDArray[np.bool_], spend: Spend
) -> tuple[Places, Places]:
    """Return the wanted pairs whose common set is maximal among all the pairs with the same first ray."""
    common = tight[:, first] & tight[:, second]
    order = np.argsort(first * (64 * len(tight) + 1) - _sizes(common), kind="stable")
    first, second, is_wanted, common = first[order], second[order], is_wanted[order], common[:, order]
    found = [np.zeros(0, dtype=np.intp)]
    live, owners = np.arange(len(first)), first
    while is_wanted[live].any():
        spend(tuning.STEPS_PER_ROUND + common.size // tuning.WORDS_COMPARED_PER_STEP)
        starts = np.flatnonzero(np.concatenate([[True], owners[1:] != owners[:-1]]))
        found.append(live[starts])
        lengths = np.diff(starts, append=len(live))
        outside_largest = np.repeat(~common[:, starts], lengths, axis=1)
        kept = np.flatnonzero((common & outside_largest).any(axis=0))
        live, owners, common = live[kept], owners[kept], common.take(kept, axis=1)
    maximal = np.concatenate(found)
    maximal = maximal[is_wanted[maximal]]
    return first[maximal], second[maximal]
