"""Estimate a permanent by rejection sampling under the bound of Huber and Law.

For entries in [0, 1] with row sums r, the permanent is at most U = product of h(r) / e. The bound is
self-reducible: giving a column to each row in turn leaves minors whose bounds, times the entries, sum to at
most U. So a walk through the columns that picks rows in those proportions survives with probability
permanent / U. The stopping rule of Dagum, Karp, Luby and Ross makes that an (epsilon, delta) estimate.

The guarantee holds for every matrix, but the time is polynomial only for dense ones.
"""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from reducer.errors import LimitError
from reducer.limits import check_size, check_time, seconds_left
from reducer.problems import Permanent
from reducer.problems.pairing import perfect_matching
from reducer.randomness import Random

Matrix = NDArray[np.float64]

_SINKHORN_ROUNDS = 200
_BATCH_ENTRIES = 1 << 17
# Without a time-out, give up on a run that is heading for more matrix entries than this: about ten minutes.
_MOST_WORK = 10**11


def estimate_permanent(problem: Permanent, epsilon: float, delta: float, random: Random) -> Fraction:
    """Within a factor 1 + epsilon with probability 1 - delta; 0 exactly if the permanent is."""
    check_size((problem.graph.order // 2) ** 2, "entries of the matrix")
    if perfect_matching(problem.graph) is None:
        return Fraction(0)
    if not problem.graph.order:
        return Fraction(1)
    matrix, log_bound = _scaled(_biadjacency(problem))
    error = epsilon / (1 + epsilon)
    wanted = 1 + (1 + error) * 4 * (math.e - 2) * math.log(2 / delta) / error**2
    batch = max(1, _BATCH_ENTRIES // len(matrix))
    trials = successes = 0
    while successes < wanted:
        check_time()
        if seconds_left() is None and trials * matrix.size * wanted / (successes + 10) > _MOST_WORK:
            raise LimitError(
                f"the matrix is too sparse for the rejection estimator: {successes} of {trials:,} trials "
                "succeeded",
                mend="give a {timeout} to let it run, or use {counter=approxmc}",
            )
        survivors = _survivors(matrix, batch, random)[: math.ceil(wanted) - successes]
        successes += len(survivors)
        trials += int(survivors[-1]) + 1 if successes >= wanted else batch
    whole, fraction = divmod((log_bound + math.log(wanted / trials)) / math.log(2), 1)
    return Fraction(2**fraction) * Fraction(2) ** int(whole)


def _biadjacency(problem: Permanent) -> Matrix:
    rows, columns = problem.biadjacency().T
    matrix = np.zeros((problem.graph.order // 2,) * 2)
    matrix[rows, columns] = 1
    return matrix


def _h(sums: Matrix) -> Matrix:
    return np.where(sums >= 1, sums + np.log(np.maximum(sums, 1)) / 2 + math.e - 1, 1 + (math.e - 1) * sums)


def _scaled(matrix: Matrix) -> tuple[Matrix, float]:
    """The scaling with the least bound, and the logarithm of that bound on the original's permanent."""
    columns = np.ones(len(matrix))
    candidates = []
    for sinkhorn_round in range(_SINKHORN_ROUNDS + 1):
        if sinkhorn_round in (0, _SINKHORN_ROUNDS):
            peaks = (matrix * columns).max(axis=1)
            scaled = matrix * columns / peaks[:, None]
            log_bound = (np.log(_h(scaled.sum(axis=1)) * peaks / columns) - 1).sum()
            candidates.append((scaled, float(log_bound)))
        columns = 1 / (1 / (matrix @ columns) @ matrix)
    return min(candidates, key=lambda candidate: candidate[1])


def _survivors(matrix: Matrix, trials: int, random: Random) -> NDArray[np.intp]:
    """Which of the walks reach the last column."""
    remaining = _h(np.hstack([np.cumsum(matrix[:, ::-1], axis=1)[:, ::-1], np.zeros((len(matrix), 1))]))
    walks, unused = np.arange(trials), np.ones((trials, len(matrix)))
    for column, entries in enumerate(matrix.T):
        shrink = np.exp(unused @ np.log(remaining[:, column + 1] / remaining[:, column]))
        reach = np.cumsum(unused * (math.e * entries / remaining[:, column + 1]), axis=1)
        draws = (random.words(len(walks)) >> np.uint64(11)) / 2**53 / shrink
        rows = (reach <= draws[:, None]).sum(axis=1)
        alive = rows < len(matrix)
        walks, unused = walks[alive], unused[alive]
        unused[np.arange(len(walks)), rows[alive]] = 0
    return walks
