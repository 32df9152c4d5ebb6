"""ApproxMC, which hashes a formula's models into small cells, and a trial that shows if it would finish."""

from __future__ import annotations

import math

from reducer.counters.answer import Answer
from reducer.counters.external.commands import Command
from reducer.limits import TimeLimitError, check_time, time_limit
from reducer.problems import Formula
from reducer.progress import activity

# At this accuracy it counts one cell of the smallest size.
_TRIAL_EPSILON = 1.0
_TRIAL_DELTA = 0.9
_START_SECONDS = 0.5


def estimate_models(formula: Formula, epsilon: float, delta: float, seed: int) -> Answer:
    with activity("approxmc"):
        return Command.built_in("approxmc", epsilon, delta, seed).count(formula)


def trials_per_estimate(epsilon: float, delta: float) -> float:
    """About how many times longer than a trial an estimate takes: more rounds, with larger cells."""
    return max(1, 3.5 * math.log(1 / delta) - 2) * _cell_size(epsilon) / _cell_size(_TRIAL_EPSILON)


def passes_trial(formula: Formula, seconds: float) -> bool:
    try:
        with time_limit(seconds + _START_SECONDS):
            estimate_models(formula, _TRIAL_EPSILON, _TRIAL_DELTA, 1)
    except TimeLimitError:
        check_time()
        return False
    return True


def _cell_size(epsilon: float) -> float:
    return (1 + 1 / min(epsilon, 1)) ** 2
