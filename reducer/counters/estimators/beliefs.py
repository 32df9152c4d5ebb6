"""Belief propagation on 0/1 variables, where each factor is an automaton that reads some of them.

A message is a logarithm of odds for the value 1. What comes out only steers a beam, so it need be neither
right nor converged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters.estimators.draws import Floats, Places
from reducer.counters.exact.automata import DEAD, Transitions
from reducer.limits import check_time

SURE = 12.0
"""The greatest logarithm of odds."""

_STEP = 0.4
_SETTLED = 1e-3
_TINY = 1e-300


class Term(NamedTuple):
    variable: int
    table: Transitions


Factor = Sequence[Term]
"""It starts and ends in state 0."""


class _Depth(NamedTuple):
    """The states before one term of each factor that is so long, in one array."""

    terms: slice
    owners: Places
    starts: Places
    successors: Places
    """By value. Past the next depth's states come two more: the factor has ended, or is dead."""


class Beliefs(NamedTuple):
    odds: Floats
    """Of each variable."""
    messages: Floats
    """From each term to its variable."""
    log_completions: list[Floats]
    """By depth, for each state: the weight of the ways to satisfy its factor from there."""


class FactorGraph:
    def __init__(self, fields: Floats, factors: Sequence[Factor]) -> None:
        """`fields` are each variable's own odds."""
        self._fields = fields
        # With the longest first, the factors that reach a depth are the first so many.
        by_length = sorted(range(len(factors)), key=lambda factor: -len(factors[factor]))
        self._rank = np.argsort(by_length).tolist()
        layers: list[list[Term]] = [[] for _ in range(max(map(len, factors), default=0))]
        for factor in by_length:
            for layer, term in zip(layers, factors[factor], strict=False):
                layer.append(term)
        self._variables = np.array([term.variable for layer in layers for term in layer], dtype=np.intp)
        self._depths: list[_Depth] = []
        for depth, layer in enumerate(layers):
            first = self._depths[-1].terms.stop if depth else 0
            self._depths.append(_depth(first, layer, layers[depth + 1] if depth + 1 < len(layers) else []))

    @property
    def shape(self) -> tuple[int, int]:
        """The length of the longest factor, and the number of states."""
        return len(self._depths), sum(len(depth.owners) for depth in self._depths)

    def message(self, beliefs: Beliefs, factor: int, depth: int) -> float:
        return float(beliefs.messages[self._depths[depth].terms.start + self._rank[factor]])

    def log_completions(self, beliefs: Beliefs, factor: int, depth: int) -> Floats:
        starts, rank = self._depths[depth].starts, self._rank[factor]
        return beliefs.log_completions[depth][
            starts[rank] : starts[rank + 1] if rank + 1 < len(starts) else None
        ]

    def settle(self, start: Floats, rounds: int) -> Beliefs:
        """From the given odds of each variable, for at most so many rounds."""
        messages, completions = self._replies((self._fields + start)[self._variables])
        for _ in range(rounds):
            check_time()
            replies, completions = self._replies(self._odds(messages)[self._variables] - messages)
            change = replies - messages
            messages += _STEP * change
            if np.abs(change).max(initial=0) < _SETTLED:
                break
        return Beliefs(self._odds(messages), messages, [np.log(weights) for weights in completions])

    def _odds(self, messages: Floats) -> Floats:
        return self._fields + np.bincount(self._variables, messages, len(self._fields))

    def _replies(self, incoming: Floats) -> tuple[Floats, list[Floats]]:
        chances = 1 / (1 + np.exp(np.clip(incoming, -SURE, SURE) * [[1], [-1]]))
        weights = [chances[:, depth.terms].take(depth.owners, axis=1) for depth in self._depths]
        completions: list[Floats] = [np.empty(0)]
        onwards = []
        for depth, weight in zip(self._depths[::-1], weights[::-1], strict=True):
            onwards.append(np.concatenate([completions[-1], (1.0, 0.0)]).take(depth.successors))
            completions.append(_scaled((onwards[-1] * weight).sum(axis=0), depth))
        sums = np.empty_like(chances)
        arrivals: NDArray[Any] = np.ones(len(self._rank))
        for depth, weight, onward in zip(self._depths, weights, onwards[::-1], strict=True):
            arrivals = _scaled(arrivals[: len(depth.owners)], depth)
            sums[:, depth.terms] = np.add.reduceat(arrivals * onward, depth.starts, axis=1)
            arrivals = np.bincount(depth.successors.ravel(), (arrivals * weight).ravel())
        logs = np.log(sums + _TINY)
        return np.clip(logs[1] - logs[0], -SURE, SURE), completions[:0:-1]


def _scaled(weights: Floats, depth: _Depth) -> Floats:
    """The greatest of each factor is 1, and none is 0."""
    weights = weights + _TINY
    return weights / np.maximum.reduceat(weights, depth.starts).take(depth.owners)


def _depth(first_term: int, layer: list[Term], following: list[Term]) -> _Depth:
    sizes = np.array([term.table.shape[1] for term in layer])
    next_sizes = np.zeros(len(layer), dtype=np.intp)
    next_sizes[: len(following)] = [term.table.shape[1] for term in following]
    owners = np.repeat(np.arange(len(layer)), sizes)
    tables = np.hstack([term.table for term in layer])
    offsets = (np.cumsum(next_sizes) - next_sizes)[owners]
    successors = np.where(tables == DEAD, next_sizes.sum() + 1, offsets + tables)
    return _Depth(slice(first_term, first_term + len(layer)), owners, np.cumsum(sizes) - sizes, successors)
