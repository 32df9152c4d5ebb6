"""Repeat an unbiased estimator until the measured interval is narrow enough, or say why it will not be.

An estimator has levels of effort. Runs that die or scatter are a sign that rare ones carry the mean, so that
no interval can be trusted: they are all set aside, and a higher level starts afresh. Each run has its own
random stream, and the runs are judged in their order, so the number of processes changes nothing.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from reducer.counters.estimators.intervals import Interval, runs_needed, spread
from reducer.counters.estimators.patience import is_too_long, rough_time
from reducer.errors import CounterError, LimitError
from reducer.execution.executors import Executor
from reducer.progress import Activity, activity
from reducer.randomness import Random

FEWEST_RUNS = 8
_FIRST_LOOK = 3
_TRUSTED_SPREAD = 0.35
_HOPELESS_SPREAD = 1.0
# A higher level takes over if its fewest runs cost this many times less than those still needed.
_WORTH_RESTARTING = 1.5
_WORTH_PROCESSES_SECONDS = 1.5
# No accuracy allows more, and the ends of a far wider interval could not be written down.
_WIDEST_RADIUS = 5.0


class Estimator(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def levels(self) -> int: ...

    def seconds(self, level: int) -> float:
        """Predicted, for one run, from the instance alone."""

    def run(self, level: int, random: Random) -> float:
        """The logarithm of an unbiased estimate; minus infinity if the run dies."""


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
    level = 0
    _check_patience(estimator, level, FEWEST_RUNS)
    with activity(estimator.name, FEWEST_RUNS) as progress:
        while isinstance(
            outcome := _Level(estimator, level, goal, progress).outcome(seed, executor), _Setback
        ):
            level = outcome.level
            if level >= estimator.levels:
                raise UntrustedRunsError(f"{estimator.name} gives no estimate: {outcome.reason}")
            if is_too_long(seconds := FEWEST_RUNS * estimator.seconds(level)):
                raise UntrustedRunsError(
                    f"{estimator.name} gives no estimate: {outcome.reason}, "
                    f"and longer runs would take {rough_time(seconds)}",
                    mend="give a {timeout} to let them run",
                )
    return outcome


@dataclass
class _Level:
    estimator: Estimator
    level: int
    goal: Goal
    progress: Activity
    wanted: int = _FIRST_LOOK
    """How many runs there will likely be before the next decision."""

    def outcome(self, seed: int, executor: Executor) -> Interval | _Setback:
        logs: list[float] = []
        self.progress.done, self.progress.total = 0, FEWEST_RUNS
        runs = self._runs(seed, executor)
        while True:
            logs.append(next(runs))
            if logs[-1] == -math.inf:
                return _Setback(
                    self.level + 1, "its runs die without reaching a solution, and there may be none"
                )
            if len(logs) < _FIRST_LOOK:
                continue
            scatter = spread(logs)
            if scatter > (_HOPELESS_SPREAD if len(logs) < FEWEST_RUNS else _TRUSTED_SPREAD):
                return _Setback(self._level_to_agree(scatter), _disagreement(logs))
            self.wanted = FEWEST_RUNS
            if len(logs) < FEWEST_RUNS:
                continue
            interval = Interval.of(logs, self.goal.delta)
            if interval.radius < _WIDEST_RADIUS and self.goal.suffices(interval):
                return interval
            needed = runs_needed(scatter, self.goal.radius, self.goal.delta, len(logs) + 1)
            _check_patience(self.estimator, self.level, needed - len(logs))
            if (higher := self._level_to_afford(needed - len(logs))) > self.level:
                return _Setback(higher, "its runs are too short for this accuracy")
            self.wanted, self.progress.total = min(needed, 4 * len(logs)), needed

    def _effort(self, level: int) -> float:
        return self.estimator.seconds(level) / self.estimator.seconds(self.level)

    def _level_to_agree(self, scatter: float) -> int:
        """The variance falls about as the effort rises. Since that is rough, at most one level is skipped."""
        enough = (
            level
            for level in range(self.level + 1, self.estimator.levels)
            if self._effort(level) >= (scatter / _HOPELESS_SPREAD) ** 2
        )
        return min(first, self.level + 2) if (first := next(enough, 0)) else self.estimator.levels

    def _level_to_afford(self, runs: int) -> int:
        return max(
            level
            for level in range(self.level, self.estimator.levels)
            if level == self.level or _WORTH_RESTARTING * FEWEST_RUNS * self._effort(level) <= runs
        )

    def _runs(self, seed: int, executor: Executor) -> Iterator[float]:
        """Without end. Several processes work ahead, as far as runs are likely to be wanted."""

        def task(key: str) -> tuple[Estimator, int, Random]:
            return self.estimator, self.level, Random(seed, f"estimate/{self.level}/{key}")

        made = 0
        while True:
            ahead = math.ceil(max(1, self.wanted - made) / executor.jobs) * executor.jobs
            is_long = ahead * self.estimator.seconds(self.level) > _WORTH_PROCESSES_SECONDS
            shared = executor.scheduler or (executor.jobs > 1 and is_long)
            keys = [str(made + place) for place in range(ahead if shared else 1)]
            results = (
                executor.run(_run, task, keys, len(keys), "runs")
                if shared
                else [(keys[0], _run(task(keys[0])))]
            )
            logs = {}
            for key, log in results:
                logs[key] = log
                self.progress.done += 1
            yield from (logs[key] for key in keys)
            made += len(keys)


def _run(task: tuple[Estimator, int, Random]) -> float:
    estimator, level, random = task
    return estimator.run(level, random)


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
