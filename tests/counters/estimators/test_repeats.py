import math
from dataclasses import dataclass, field
from statistics import NormalDist

import pytest

from reducer import CounterError, LimitError
from reducer.counters.estimators.draws import uniform
from reducer.counters.estimators.intervals import student_bound
from reducer.counters.estimators.repeats import Goal, measure
from reducer.execution.executors import Executor
from reducer.limits import TimeLimitError, time_limit


@dataclass
class Noisy:
    """Log-normal runs with the mean 1, whose variance falls as their cost rises. So does what they lack."""

    scatter: float
    cost: float = 1e-3
    dies_below: int = -1
    lack: float = 0
    levels: int = 5
    name: str = "it"
    asked: list = field(default_factory=list)

    def seconds(self, level):
        return self.cost * 4**level

    def run(self, level, random):
        self.asked.append(level)
        scatter = self.scatter / 2**level
        return (
            -math.inf
            if level < self.dies_below
            else NormalDist(-(scatter**2) / 2 - self.lack / 2**level, scatter).inv_cdf(uniform(random))
        )


def measured(estimator, radius=0.2, delta=0.05, seed=1):
    return measure(estimator, Goal(delta, radius, lambda found: found.radius <= radius), seed, Executor())


@pytest.mark.parametrize(
    ("freedom", "delta", "tabulated"),
    [(7, 0.05, 2.365), (7, 0.001, 5.408), (30, 0.01, 2.750), (120, 0.2, 1.289)],
)
def test_the_bound_is_just_above_students_quantile(freedom, delta, tabulated):
    assert tabulated - 0.001 < student_bound(freedom, delta) < tabulated * 1.03


@pytest.mark.parametrize("scatter", [0.1, 0.35, 0.8])
def test_the_interval_holds_the_mean_as_often_as_it_says(scatter):
    intervals = [measured(Noisy(scatter), 0.3, 0.2, seed) for seed in range(150)]
    assert 0 < sum(not low <= 1 <= high for low, high in (found.ends for found in intervals)) <= 0.2 * 150


def test_a_level_is_left_if_its_runs_die_scatter_or_are_too_many():
    assert measured(calm := Noisy(0.05)).runs == calm.asked.count(0) == 8
    assert measured(more := Noisy(0.1), radius=0.05).runs > 8 and max(more.asked) == 0
    for estimator, radius in [(Noisy(0.05, dies_below=2), 0.2), (Noisy(1.5), 0.2), (Noisy(0.1), 0.01)]:
        runs = measured(estimator, radius).runs
        assert runs == estimator.asked.count(max(estimator.asked)) and max(estimator.asked) > 0


@pytest.mark.parametrize(
    ("estimator", "error", "reason"),
    [
        (Noisy(0.1, dies_below=1, levels=1), CounterError, "runs die.*none$"),
        (Noisy(0.1, dies_below=3), CounterError, "runs die.*`timeout`"),
        (Noisy(0.01, lack=3), CounterError, r"short ones give \d+% less"),
        (Noisy(0.9, levels=1), CounterError, "runs disagree by a factor of"),
        (Noisy(400), CounterError, r"3 runs disagree by a factor of 10\^"),
        (Noisy(0.1, cost=100, dies_below=1), CounterError, "runs die.*`timeout`"),
        (Noisy(0.1, cost=1e4), LimitError, "about 22 hours"),
        (Noisy(0.25, cost=200), LimitError, "raise `epsilon`"),
    ],
)
def test_no_number_comes_of_runs_that_cannot_be_trusted_or_afforded(estimator, error, reason):
    with pytest.raises(error, match=reason):
        measured(estimator, radius=0.1)


def test_a_time_out_takes_the_place_of_patience():
    with time_limit(1000):
        assert measured(Noisy(0.05, cost=1e4, dies_below=3)).runs == 8


def test_a_time_out_says_what_went_wrong_before_it():
    class Slow(Noisy):
        def run(self, level, random):
            if level:
                raise TimeLimitError("time-out")
            return -math.inf

    with pytest.raises(LimitError, match="time-out; so far, runs die"):
        measured(Slow(0))


@pytest.mark.parametrize("lack", [0.02, 0.7])
def test_runs_that_agree_on_too_little_are_found_out_by_shorter_ones(lack):
    low, high = measured(Noisy(0.005, lack=lack)).ends
    assert low <= 1 <= high


def test_a_tiny_delta_only_takes_more_runs():
    assert measured(Noisy(0.01), delta=1e-300).runs > 100
