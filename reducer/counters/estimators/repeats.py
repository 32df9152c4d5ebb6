"""Repeat an unbiased estimator until the measured interval is narrow enough, or say why it will not be.

An estimator has levels of effort, each four times the last. Where rare runs carry the mean, the usual ones
fall short and no interval can be trusted. The signs are runs that die, that scatter, or that give clearly
more than those of the level below. Then all are set aside, and a higher level starts afresh.

Each run has its own random stream, and runs are judged in their order, so the processes change nothing.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from reducer.counters.estimators.intervals import Interval, runs_needed, shortfall, spread
from reducer.counters.estimators.patience import is_too_long, rough_time
from reducer.counters.estimators.runs import GROWTH, Estimator, Runs
from reducer.errors import CounterError, LimitError
from reducer.execution.executors import Executor
from reducer.limits import TimeLimitError, seconds_left
from reducer.progress import activity

FEWEST_RUNS = 8
_CONTROL_COST = FEWEST_RUNS / GROWTH
_FIRST_LOOK = 3
_TRUSTED_SPREAD = 0.35
_HOPELESS_SPREAD = 1.0
_LEVELS_TO_DIE = 3
# What the level below lacks, this one may lack so many times over.
_ALLOWANCE = 2
# A higher level takes over if its fewest runs cost this many times less than those still needed.
_WORTH_RESTARTING = 1.25
# No accuracy allows more, and the ends of a far wider interval could not be written down.
_WIDEST_RADIUS = 5.0
_DYING = "runs die without reaching a solution, and there may be none"


class UntrustedRunsError(CounterError):
    """The runs die or disagree, at every level that can be afforded."""


class Goal(NamedTuple):
    delta: float
    radius: float
    """About the radius at which an interval suffices."""
    suffices: Callable[[Interval], bool]


class _Setback(NamedTuple):
    level: int
    """The one to try next, which may not exist."""
    reason: str


def measure(estimator: Estimator, goal: Goal, seed: int, executor: Executor) -> Interval:
    """Raises UntrustedRunsError, or LimitError if the runs would take too long."""
    _check_patience(estimator, 0, FEWEST_RUNS)
    outcome: Interval | _Setback = _Setback(0, "")
    with activity(estimator.name) as progress:
        while isinstance(outcome, _Setback):
            _check_prospects(estimator, setback := outcome)
            try:
                outcome = _judged(Runs(estimator, setback.level, seed, executor, progress), goal)
            except TimeLimitError as error:
                if not setback.reason:
                    raise
                raise TimeLimitError(f"{error.cause}; so far, {setback.reason}", mend=error.mend) from None
    return outcome


def _judged(runs: Runs, goal: Goal) -> Interval | _Setback:
    control = replace(runs, level=runs.level - 1, made=[])
    runs.progress.done, runs.progress.total = 0, FEWEST_RUNS + _CONTROL_COST
    count, expected = 0, _FIRST_LOOK
    while True:
        logs = runs.first(count := count + 1, expected)
        if logs[-1] == -math.inf:
            return _Setback(runs.level + 1, _DYING)
        if count < _FIRST_LOOK:
            continue
        scatter, expected = spread(logs), FEWEST_RUNS
        if scatter > (_HOPELESS_SPREAD if count < FEWEST_RUNS else _TRUSTED_SPREAD):
            # The variance falls about as the effort rises.
            skipped = _levels_within((scatter / _HOPELESS_SPREAD) ** 2)
            return _Setback(runs.level + 1 + skipped, _disagreement(logs))
        if count < FEWEST_RUNS:
            continue
        interval, allowance = Interval.of(logs, goal.delta), 0.0
        if _is_enough(interval, goal):
            lack = shortfall(control.first(FEWEST_RUNS, FEWEST_RUNS, _CONTROL_COST / FEWEST_RUNS), logs)
            allowance = _ALLOWANCE * lack
            if allowance > goal.radius / 2:
                return _Setback(
                    runs.level + 1, f"runs disagree: short ones give {lack:.0%} less than long ones"
                )
            if _is_enough(interval := replace(interval, radius=interval.radius + allowance), goal):
                return interval
        needed = runs_needed(scatter, goal.radius - allowance, goal.delta, count + 1)
        _check_patience(runs.estimator, runs.level, needed - count)
        cheaper = runs.level + _levels_within((needed - count) / FEWEST_RUNS / _WORTH_RESTARTING)
        if (higher := min(cheaper, runs.estimator.levels - 1)) > runs.level:
            return _Setback(higher, "the runs are too short for this accuracy")
        expected, runs.progress.total = min(needed, 4 * count), needed + _CONTROL_COST


def _is_enough(interval: Interval, goal: Goal) -> bool:
    return interval.radius < _WIDEST_RADIUS and goal.suffices(interval)


def _levels_within(effort: float) -> int:
    return math.floor(math.log(max(1, effort), GROWTH))


def _check_prospects(estimator: Estimator, setback: _Setback) -> None:
    failure = f"{estimator.name} gives no estimate: {setback.reason}"
    if setback.level >= estimator.levels:
        raise UntrustedRunsError(failure)
    keeps_dying = setback.reason == _DYING and setback.level >= _LEVELS_TO_DIE and seconds_left() is None
    if keeps_dying or is_too_long(FEWEST_RUNS * estimator.seconds(setback.level)):
        raise UntrustedRunsError(failure, mend="give a {timeout} to try longer runs")


def _check_patience(estimator: Estimator, level: int, runs: int) -> None:
    if is_too_long(seconds := runs * estimator.seconds(level)):
        raise LimitError(
            f"{estimator.name} would take {rough_time(seconds)}",
            mend="give a {timeout} to let it run" + ", or raise {epsilon}" * (runs > FEWEST_RUNS),
        )


def _disagreement(logs: list[float]) -> str:
    digits = (max(logs) - min(logs)) / math.log(10)
    factor = f"{10**digits:.3g}" if digits < 3 else f"10^{digits:.0f}"
    return f"{len(logs)} runs disagree by a factor of {factor}"
