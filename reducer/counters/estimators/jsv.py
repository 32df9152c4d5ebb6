"""Estimate a permanent by annealing the chain of Jerrum, Sinclair and Vigoda.

While a non-edge has the activity 1, the states' total weight is known. The activity then falls in phases,
until the graph's own perfect matchings are a fair share of the total. A phase multiplies the total by the
mean change in weight of the states that it visited, and the next one starts from a sample of those states
in proportion to that change. This is sequential Monte Carlo, so the product is unbiased however slowly the
chain mixes, provided that the walkers have no say in the weights. So separate walkers, the scouts, choose
each activity and learn the hole weights under which all pairs of holes are visited about equally.

A run makes some multiple of n^2 steps in each phase, far fewer than the proof of mixing asks.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters.estimators.draws import Floats, Places, log_sum, systematic, uniform
from reducer.counters.estimators.matching_chain import Landscape, Walkers, vertex_type
from reducer.counters.estimators.runs import GROWTH
from reducer.errors import BudgetError
from reducer.limits import check_size, check_time
from reducer.problems import Permanent
from reducer.problems.pairing import matchable_edges, perfect_matching
from reducer.randomness import Random

_PERFECT_SHARE = 0.2
# The logarithm of the activity falls by this much in a phase, over the spread of the non-edges in use.
_COOLING = 0.6
# Annealing ends once this share of the perfect matchings use no non-edge.
_FINAL_SHARE = 0.5
# It damps and bounds the corrections, as if each pair of holes had had this much of its due visits already.
_PRIOR_VISITS = 0.4
_SCOUTS_PER_VERTEX = 8
_FEWEST_SCOUTS = 160
_WALKERS_PER_SCOUT = 3
_SLIDES_PER_VERTEX = 3.5
_SLIDES_PER_SWEEP = 4
_SNAPSHOTS = 8
_LEVELS = 4
_SECONDS_PER_SLIDE = 8e-8
_WALKERS_PER_CALL = 600


class _Effort(NamedTuple):
    scouts: int
    counters: int
    sweeps: int
    """From one snapshot to the next."""


class _Phase(NamedTuple):
    scouts: Walkers
    counters: Walkers
    """Like the scouts: each walker's states at some moments of the phase."""
    visits: Floats
    """Of the scouts, by pattern of holes, as they would be at the next activity."""


@dataclass(frozen=True)
class Annealing:
    missing: NDArray[np.int8]
    """The matrix of the non-edges."""
    levels: int = _LEVELS
    name = "the Jerrum-Sinclair-Vigoda chain"

    def seconds(self, level: int) -> float:
        order = len(self.missing)
        scouts, counters, sweeps = _effort(order, level)
        slides = 4.5 * math.sqrt(order) * _SNAPSHOTS * sweeps * _SLIDES_PER_SWEEP
        return slides * (scouts + counters + _WALKERS_PER_CALL) * _SECONDS_PER_SLIDE

    def run(self, level: int, random: Random) -> float:
        order = len(self.missing)
        scouts, counters, sweeps = _effort(order, level)
        landscape = Landscape(
            self.missing, 0.0, np.full((order, order), math.log((1 / _PERFECT_SHARE - 1) / order))
        )
        walkers = self._first_walkers(landscape, scouts + counters, random)
        log_total = math.lgamma(order + 1) - math.log(_PERFECT_SHARE)
        # Well before this, all perfect matchings with a non-edge together weigh less than a real one.
        while landscape.log_activity > -math.lgamma(order + 1) - 10:
            fall = _COOLING / math.sqrt(0.5 + walkers.non_edges[:scouts].var())
            phase = _walk(walkers, scouts, landscape, fall, sweeps, random)
            if _is_real(phase.scouts).sum() > _FINAL_SHARE * phase.scouts.is_perfect.sum():
                share = _is_real(phase.counters).mean()
                return log_total + math.log(share) if share else -math.inf
            correction = _correction(phase.visits)
            next_scouts, _ = _resampled(phase.scouts, correction, fall, scouts, random)
            next_counters, log_ratio = _resampled(phase.counters, correction, fall, counters, random)
            walkers, log_total = Walkers.joined([next_scouts, next_counters]), log_total + log_ratio
            log_weights = landscape.log_weights + correction[:-1].reshape(order, order)
            landscape = Landscape(self.missing, landscape.log_activity - fall, log_weights, landscape.scale)
        return -math.inf

    def _first_walkers(self, landscape: Landscape, count: int, random: Random) -> Walkers:
        """Drawn exactly from the distribution at the activity 1."""
        order = len(self.missing)
        permutations = np.argsort(random.words(count * order).reshape(count, order), axis=1)
        walkers = Walkers.perfect(permutations, self.missing)
        stays_perfect = random.words(count) < np.uint64(_PERFECT_SHARE * 2**64)
        walkers.toggle(
            landscape, _below(random.words(count), order), np.where(stays_perfect, np.inf, -np.inf)
        )
        return walkers


def annealing_for(problem: Permanent, memory: int) -> Annealing | int:
    """On the edges that some perfect matchings have and others lack. If there are none, the count itself."""
    check_size((problem.graph.order // 2) ** 2, "entries of the matrix")
    partners = perfect_matching(problem.graph)
    if partners is None:
        return 0
    edges = problem.biadjacency()[np.array(matchable_edges(problem.graph, partners), dtype=bool)]
    edges = edges[np.bincount(edges[:, 0])[edges[:, 0]] > 1]
    if not len(edges):
        return 1
    rows, columns = (np.unique(ends, return_inverse=True)[1] for ends in edges.T)
    order = int(rows.max()) + 1
    walker_bytes = order * (5 * _SNAPSHOTS * vertex_type(order).itemsize + 32)
    if _WALKERS_PER_SCOUT * _effort(order, 0).scouts * walker_bytes + 300 * order**2 > memory:
        raise BudgetError(
            f"the chain's walkers on a matrix of order {order:,} are past the memory limit",
            mend="raise {memory}, or try {counter=beam}",
        )
    missing = np.ones((order, order), dtype=np.int8)
    missing[rows, columns] = 0
    return Annealing(missing)


def _effort(order: int, level: int) -> _Effort:
    scouts = max(_FEWEST_SCOUTS, _SCOUTS_PER_VERTEX * order)
    counters, length = (_WALKERS_PER_SCOUT - 1) * scouts, _SLIDES_PER_VERTEX * order
    # Shorter walks would leave the weights of a large matrix unlearnt, so its control saves on counters.
    if level < 0 and scouts > _FEWEST_SCOUTS:
        counters //= GROWTH
    else:
        length *= math.pow(GROWTH, level)
    return _Effort(scouts, counters, math.ceil(length / _SLIDES_PER_SWEEP / _SNAPSHOTS))


def _walk(
    walkers: Walkers, scouts: int, landscape: Landscape, fall: float, sweeps: int, random: Random
) -> _Phase:
    """The first so many walkers are the scouts."""
    visits = np.zeros(walkers.order**2 + 1)
    usual = walkers.non_edges[:scouts].mean()
    snapshots: tuple[list[Walkers], list[Walkers]] = [], []
    for _ in range(_SNAPSHOTS):
        patterns, excess = np.empty((sweeps, scouts), dtype=np.intp), np.empty((sweeps, scouts))
        for sweep in range(sweeps):
            check_time()
            _sweep(walkers, landscape, random)
            patterns[sweep], excess[sweep] = walkers.patterns()[:scouts], walkers.non_edges[:scouts] - usual
        visits += np.bincount(patterns.ravel(), np.exp(-fall * excess.ravel()), len(visits))
        snapshots[0].append(walkers.chosen(np.arange(scouts)))
        snapshots[1].append(walkers.chosen(np.arange(scouts, len(walkers))))
    return _Phase(Walkers.joined(snapshots[0]), Walkers.joined(snapshots[1]), visits)


def _sweep(walkers: Walkers, landscape: Landscape, random: Random) -> None:
    """The high half of a word chooses a move, and the low half decides on it."""
    words = random.words((_SLIDES_PER_SWEEP + 1) * len(walkers)).reshape(-1, len(walkers))
    thresholds = np.log((words.astype(np.uint32).astype(np.float32) + 0.5) * 2**-32)
    for step, tickets in enumerate(_below(words[:-1], landscape.sides[0].tickets)):
        walkers.slide(landscape, step % 2, tickets, thresholds[step])
    walkers.toggle(landscape, _below(words[-1], walkers.order), thresholds[-1])


def _below(words: NDArray[np.uint64], bound: int) -> Places:
    return ((words >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32)).view(np.int64)


def _is_real(walkers: Walkers) -> NDArray[np.bool_]:
    is_real: NDArray[np.bool_] = walkers.is_perfect & (walkers.non_edges == 0)
    return is_real


def _correction(visits: Floats) -> Floats:
    """What to add to the logarithm of each pattern's weight. That of the perfect matchings stays."""
    due = np.append(np.full(len(visits) - 1, (1 - _PERFECT_SHARE) / (len(visits) - 1)), _PERFECT_SHARE)
    excess = np.log(visits / visits.sum() / due + _PRIOR_VISITS)
    correction: Floats = excess[-1] - excess
    return correction


def _resampled(
    visited: Walkers, correction: Floats, fall: float, size: int, random: Random
) -> tuple[Walkers, float]:
    """A sample for the next phase, and the logarithm of the mean change in weight."""
    # With a walker's snapshots side by side, the sample spreads over as many walkers as it can.
    places = np.arange(len(visited)).reshape(_SNAPSHOTS, size).T.ravel()
    log_changes = (correction[visited.patterns()] - fall * visited.non_edges)[places]
    log_total = log_sum(log_changes)
    drawn = systematic(np.exp(log_changes - log_total) * size, uniform(random))
    # Rounding in the sum can, very rarely, leave one too few or too many.
    return visited.chosen(places[np.resize(drawn, size)]), log_total - math.log(len(visited))
