"""Exactly uniform solutions of a linear system: from the frontier counter, or from a list of all of them.

A seed must always give the same samples. So the way to draw them depends only on the rows, their count and
the memory, and never on who wins a race. Listings race, but each gives the same list once that is sorted.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate

from reducer.counters import tuning
from reducer.counters.exact.frontier.orders import in_best_order, orders_for
from reducer.counters.exact.listing.blocks import Lister, value_weight
from reducer.counters.exact.listing.suitability import suggests_many
from reducer.counters.method import Job
from reducer.counters.part import Part
from reducer.counters.schedule import Terms
from reducer.errors import BudgetError, CounterError, InputError, LimitError
from reducer.execution.racing import Racer, cores, race
from reducer.problems import Problem, Solution, System
from reducer.problems.weighted import plain
from reducer.randomness import Random

Samples = list[list[int]]
"""The values of a part's variables, for each sample."""


def system_samples(problem: Problem, amount: int, random: Random, memory: int) -> list[Solution] | None:
    """Return independent solutions, in proportion to their weights; None if there is none.

    Raises BudgetError if the solutions are many, and the frontier's tables do not fit in `memory` bytes.
    """
    whole, inner = Part.of(problem)[0], plain(problem)
    if whole.shown is not None or any(weight < 0 for pair in whole.weights.values() for weight in pair):
        raise InputError("samples follow weights from 0, and cannot follow a projection; leave it out")
    sampler = _Sampler(amount, random, memory)
    drawn = sampler.by_components(whole, sampler.of_given_rows)
    if drawn is None:
        return None
    # A part's values count from each variable's least one.
    starts = [least for least, _ in inner.domains] if isinstance(inner, System) else [0] * problem.dimension
    return [tuple(start + value for start, value in zip(starts, own, strict=True)) for own in drawn]


class _Sampler:
    """Draws some samples of each part that it is given. None stands for a part whose count is 0."""

    def __init__(self, amount: int, random: Random, memory: int) -> None:
        self._amount, self._random, self._memory = amount, random, memory

    def by_components(self, whole: Part, draw: Callable[[Part], Samples | None]) -> Samples | None:
        if 0 in whole.sizes or not all(row.allows(0) for row in whole.rows if not row.variables):
            return None
        samples = [[0] * len(whole.sizes) for _ in range(self._amount)]
        for variables, part in whole.split():
            if (drawn := draw(part)) is None:
                return None
            for sample, values in zip(samples, drawn, strict=True):
                for variable, value in zip(variables, values, strict=True):
                    sample[variable] = value
        return samples

    def of_given_rows(self, part: Part) -> Samples | None:
        """Draw by the frontier if it needs little memory, and otherwise after presolve, as `count` would."""
        if suggests_many(part) or _is_narrow(part):
            return self._by_frontier(part, self._memory)
        with suppress(BudgetError):
            return self._by_frontier(part, min(self._memory, tuning.SAMPLING_TRIAL_BYTES))
        return self.by_components(part.presolved(), self._of_presolved_rows)

    def _of_presolved_rows(self, part: Part) -> Samples | None:
        if _is_narrow(part):
            return self._by_frontier(part, self._memory)
        solutions = _few_solutions(replace(part, weights={}), self._memory)
        if solutions is None:
            return self._by_frontier(part, self._memory)
        weights = (math.prod(value_weight(part, v, own[v]) for v in part.weights) for own in solutions)
        ends = list(accumulate(weights, initial=0))
        if not ends[-1]:
            return None
        places = [bisect_right(ends, self._random.below(ends[-1])) - 1 for _ in range(self._amount)]
        return [list(solutions[place]) for place in places]

    def _by_frontier(self, part: Part, memory: int) -> Samples | None:
        return _frontier_samples(part, self._amount, self._random, memory)


def _frontier_samples(part: Part, amount: int, random: Random, memory: int) -> Samples | None:
    return in_best_order(part, orders_for(part), memory, lambda frontier: frontier.sample(amount, random))


def _is_narrow(part: Part) -> bool:
    return len(part.sizes) <= 1 or orders_for(part)[0].width <= tuning.SAMPLING_NARROW_BITS


def _few_solutions(part: Part, memory: int) -> list[tuple[int, ...]] | None:
    """Return all solutions of a part without weights, in order, or None if they are too many to keep."""
    from reducer.counters.catalog import METHODS
    from reducer.counters.exact.listing.catalog import listers_for
    from reducer.counters.plan import Component

    count = int(Component(Job(part, memory), 1, METHODS).count(Terms(memory, cores())).value)
    if count > _most_listed(part, memory):
        return None
    if not count:
        return []
    ways = [partial(_listed, lister, part, count) for lister in listers_for(part).values()]
    # The frontier may be the only method that could count them.
    ways.insert(2, partial(_collected, part, count, memory // 2))
    racers = [Racer(way, tuning.SECOND_LISTING_DELAY_SECONDS * place) for place, way in enumerate(ways)]
    return sorted(race(racers, (LimitError, CounterError)))


def _most_listed(part: Part, memory: int) -> int:
    return min(tuning.SAMPLING_MOST_LISTED, memory // (tuning.BYTES_PER_LISTED_VALUE * len(part.sizes)))


def _listed(lister: Lister, part: Part, count: int) -> set[tuple[int, ...]]:
    """Return the part's solutions, which are that many. Knowing so saves the proof that there are no more."""
    found: set[tuple[int, ...]] = set()
    with closing(lister(part, math.inf)) as blocks:
        for block in blocks:
            found.update(block.solutions())
            if len(found) == count:
                return found
    raise CounterError(f"a listing has {len(found):,} solutions, but the count is {count:,}")


def _collected(part: Part, count: int, memory: int) -> set[tuple[int, ...]]:
    """Return the part's solutions, which are that many, by drawing from the frontier until each has come."""
    found: set[tuple[int, ...]] = set()
    random = Random(0, "collect")
    while len(found) < count:
        # After n (ln n + 3) draws, all have come but for a chance of 1 in 20.
        amount = min(math.ceil(count * (math.log(count) + 3)), max(count, _most_listed(part, memory)))
        found.update(map(tuple, _frontier_samples(part, amount, random, memory) or ()))
    return found
