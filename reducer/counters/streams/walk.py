"""List by the frontier's tables. Each path back from the last state is a solution, so none is a dead end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.exact.frontier.loop import Keys, Places, Space, Step, traverse
from reducer.counters.streams.batches import Batch, rows_per_batch, type_for
from reducer.limits import check_time


class _Layer(NamedTuple):
    """The arrivals of one step. Those of the new state s lie from `starts[s]` up to `starts[s + 1]`."""

    variable: int
    values: NDArray[Any]
    sources: Places
    starts: Places


class _Trail(NamedTuple):
    """Some paths, each by its arrival in one layer, and by its place among the paths of the later layer."""

    arrivals: Places
    parents: Places
    later: _Trail | None


class _Layers:
    """A ledger that counts nothing, and keeps every step within `memory` bytes."""

    def __init__(self, space: Space, memory: int) -> None:
        self.kept: list[_Layer] = []
        self._space, self._memory, self._states = space, memory, 1
        self._arrival_bytes = tuning.BYTES_PER_ARRIVAL + tuning.BYTES_PER_WORD * len(space.start())

    def prepare(self, size: int) -> float:
        return self._memory // self._arrival_bytes - self._space.working_copies * self._states

    def record(self, step: Step) -> Keys:
        starts = np.append(step.starts, len(step.sources))
        layer = _Layer(self._space.order[step.place], step.values(), step.sources, starts)
        self.kept.append(layer)
        self._memory -= layer.values.nbytes + layer.sources.nbytes + starts.nbytes
        self._states = len(step.starts)
        return step.keys


def walked(frontier: Frontier) -> Iterator[Batch]:
    """Build the tables, and return the solutions. Raises BudgetError at once if those do not fit.

    Under a projection, the shown variables must come first in the order.
    """
    part, space = frontier.part, frontier.space()
    if space is None or not traverse(space, layers := _Layers(space, frontier.memory)):
        return iter(())
    shown = len(part.sizes if part.shown is None else part.shown)
    return _solutions(layers.kept[:shown], layers.kept[shown:], type_for(0, max(part.sizes) - 1))


def _solutions(shown: Sequence[_Layer], hidden: Sequence[_Layer], kind: np.dtype[Any]) -> Iterator[Batch]:
    """Yield each path through the shown layers that the hidden ones can complete, with one completion."""
    roots, completions = _completions(hidden)
    dimension = len(shown) + len(hidden)
    for last in _paths(shown, roots, rows_per_batch(dimension)):
        values = np.empty((dimension, len(last.parents)), dtype=kind)
        trail, places = last, np.arange(len(last.parents))
        for layer in shown:
            values[layer.variable] = layer.values[trail.arrivals][places]
            assert trail.later is not None
            trail, places = trail.later, trail.parents[places]
        for variable, own, onward in completions:
            values[variable], places = own[places], onward[places]
        yield values.T


def _completions(hidden: Sequence[_Layer]) -> tuple[Places, list[tuple[int, NDArray[Any], Places]]]:
    """Return the states before these layers that lead to the last state, and one way there from each.

    For each layer, the way has its variable, a value for each such state, and the place of the next one.
    """
    states, ways = np.zeros(1, dtype=np.intp), []
    for layer in reversed(hidden):
        arrivals, onward = _arrivals(layer, states, 0, len(layer.sources))[:2]
        states, chosen = np.unique(layer.sources[arrivals], return_index=True)
        ways.append((layer.variable, layer.values[arrivals[chosen]], onward[chosen]))
    return states, ways[::-1]


def _paths(layers: Sequence[_Layer], roots: Places, most: int) -> Iterator[_Trail]:
    """Yield the paths from the roots back through all layers, depth first and up to `most` at a time."""
    pending = [(len(layers), roots, _Trail(roots, np.arange(len(roots)), None), 0)]
    while pending:
        check_time()
        depth, states, trail, done = pending.pop()
        if not depth:
            yield trail
            continue
        arrivals, parents, total = _arrivals(layers[depth - 1], states, done, most)
        if done + most < total:
            pending.append((depth, states, trail, done + most))
        pending.append((depth - 1, layers[depth - 1].sources[arrivals], _Trail(arrivals, parents, trail), 0))


def _arrivals(layer: _Layer, states: Places, skipped: int, most: int) -> tuple[Places, Places, int]:
    """Go through the arrivals of these states, skip the first `skipped`, and take up to `most`.

    Returns those taken, for each the place of its state in `states`, and how many the states have in all.
    """
    firsts, stops = layer.starts[states], layer.starts[states + 1]
    ends = np.cumsum(stops - firsts)
    total = int(ends[-1])
    taken = np.diff(np.clip(ends, skipped, skipped + most), prepend=skipped)
    parents = np.arange(len(states)).repeat(taken)
    return np.arange(skipped, skipped + len(parents)) + (stops - ends)[parents], parents, total
