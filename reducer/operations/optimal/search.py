"""Find the best integer score, by asking the exact counters whether any solution reaches a given one.

With a good suggestion there is one question, whether any solution is better, or none if a bound proves it.
"""

from __future__ import annotations

from functools import partial

from reducer.errors import CounterError, InputError, LimitError
from reducer.execution.racing import Racer, race
from reducer.notes import gathered_notes
from reducer.operations.approaches import tally
from reducer.operations.optimal import tuning
from reducer.operations.optimal.scores import IntegerScore
from reducer.operations.request import Request
from reducer.problems import Measure, Weighted


def best_score(score: IntegerScore) -> int | None:
    """Return the greatest score of a solution, or None if no solution has a score."""
    most = score.upper_bound()
    # From here on, some solution scores at least `reached`, and none more than `most`.
    reached = score.suggested()
    if reached is None:
        reached = _any_reached(score, most)
        if reached is None:
            return None
        step = most - reached
    elif reached == most or not _is_reached(score, reached + 1, tuning.SEARCH_DELAY_IN_PROOF_SECONDS):
        return reached
    else:
        reached, step = reached + 1, 1
    # A suggestion is seldom far off, so the steps from it start small. Once one fails, this is bisection.
    while reached < most:
        tried = reached + min(step, (most - reached + 1) // 2)
        if _is_reached(score, tried):
            reached, step = tried, 2 * step
        else:
            most = tried - 1
    return reached


def _any_reached(score: IntegerScore, most: int) -> int | None:
    """Return a score that some solution reaches or passes, or None if there is none."""
    try:
        least, _ = score.bounds()
    except InputError:
        # A variable is unbounded, but the points near the top may still be few.
        # Under large coefficients, even the nearest of them lie far below it.
        doubled = [1 << descent for descent in range(tuning.MOST_DESCENTS)]
        strides = [score.stride * own for own in doubled if score.stride * own > doubled[-1]]
        for distance in doubled + strides:
            if _is_reached(score, most + 1 - distance):
                return most + 1 - distance
        raise
    return least if least <= most and _is_reached(score, least) else None


def _is_reached(score: IntegerScore, least: int, search_delay: float = tuning.SEARCH_DELAY_SECONDS) -> bool:
    """Decide exactly whether some solution scores at least this much.

    Counting has the most ways to show that none does. But to count many may take far longer than to find one,
    so a SAT solver races it on the projection that shows nothing, whose count is 0 or 1.
    """
    problem = score.tightened(least)
    counting = partial(tally, problem, Request())
    searching = partial(tally, Weighted(problem, Measure(shown=frozenset())), Request(counter="search"))
    with gathered_notes(shown=False):
        found = race([Racer(counting), Racer(searching, search_delay)], (LimitError, CounterError))
    return bool(found.count)
