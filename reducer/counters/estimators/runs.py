"""What an estimator with a measured error is, and its independent runs, made here or in other processes."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Protocol

from reducer.execution.executors import Executor
from reducer.progress import Activity
from reducer.randomness import Random

GROWTH = 4
"""Of the effort, from one level to the next."""

_WORTH_PROCESSES_SECONDS = 1.5


class Estimator(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def levels(self) -> int:
        """They count from 0. Level -1 serves only as a control."""

    def seconds(self, level: int) -> float:
        """Predicted, for one run, from the instance alone."""

    def run(self, level: int, random: Random) -> float:
        """The logarithm of an unbiased estimate; minus infinity if the run dies."""


@dataclass
class Runs:
    estimator: Estimator
    level: int
    seed: int
    executor: Executor
    progress: Activity
    made: list[float] = field(default_factory=list)

    def first(self, count: int, expected: int, step: float = 1) -> list[float]:
        """Several processes work ahead, to the `expected` number. Each run adds `step` to the progress."""
        while (done := len(self.made)) < count:
            jobs = self.executor.jobs
            ahead = math.ceil((max(count, expected) - done) / jobs) * jobs
            is_long = ahead * self.estimator.seconds(self.level) > _WORTH_PROCESSES_SECONDS
            if self.executor.scheduler or (jobs > 1 and is_long):
                keys = [str(done + place) for place in range(ahead)]
                results = self.executor.run(_run, self._task, keys, len(keys), "runs")
            else:
                keys = [str(done)]
                results = ((key, _run(self._task(key))) for key in keys)
            logs = {}
            for key, log in results:
                logs[key] = log
                self.progress.done += step
            self.made += [logs[key] for key in keys]
        return self.made[:count]

    def _task(self, key: str) -> tuple[Estimator, int, Random]:
        return self.estimator, self.level, Random(self.seed, f"estimate/{self.level}/{key}")


def _run(task: tuple[Estimator, int, Random]) -> float:
    estimator, level, random = task
    return estimator.run(level, random)
