"""A confidence interval from independent, unbiased runs. Each run is given as its logarithm."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import NormalDist

import numpy as np

from reducer.counters.estimators.draws import log_sum

# Runs are skewed, and their number depends on how they came out. Both make Student's interval miss more
# often than it says, so it is asked to miss this many times less.
_CAUTION = 4
_SIGNIFICANT = 3
_ROUNDING = 1e-10


@dataclass(frozen=True)
class Interval:
    """From the mean over exp(radius) to the mean times that."""

    log_mean: float
    radius: float
    runs: int

    @classmethod
    def of(cls, logs: Sequence[float], delta: float) -> Interval:
        log_mean = _log_mean(logs)
        radius = student_bound(len(logs) - 1, delta / _CAUTION) * spread(logs) / math.sqrt(len(logs))
        return cls(log_mean, radius + _ROUNDING * (1 + abs(log_mean)), len(logs))

    @property
    def mean(self) -> Fraction:
        return from_log(self.log_mean)

    @property
    def ends(self) -> tuple[Fraction, Fraction]:
        return from_log(self.log_mean - self.radius), from_log(self.log_mean + self.radius)


def spread(logs: Sequence[float]) -> float:
    """The runs' standard deviation over their mean, or that of their logarithms if it is greater."""
    shifted = np.array(logs) - _log_mean(logs)
    return float(max(np.exp(shifted).std(ddof=1), shifted.std(ddof=1)))


def shortfall(control: Sequence[float], logs: Sequence[float]) -> float:
    """The share by which the control's mean is below that of the runs; 0 if chance explains it."""
    # The cap keeps a wild run of the control from overflowing.
    low, high = (np.exp(np.minimum(np.array(runs) - _log_mean(logs), 100)) for runs in (control, logs))
    lack = float(1 - low.mean())
    noise = math.sqrt(low.var(ddof=1) / len(low) + high.var(ddof=1) / len(high))
    return lack if lack > _SIGNIFICANT * noise else 0.0


def runs_needed(relative_spread: float, radius: float, delta: float, least: int) -> int:
    runs = least
    while student_bound(runs - 1, delta / _CAUTION) * relative_spread > radius * math.sqrt(runs):
        runs += 1 + runs // 16
    return runs


def student_bound(freedom: int, delta: float) -> float:
    """Student's t passes this, either way, with probability at most delta: Wallace's close upper bound."""
    normal = NormalDist().inv_cdf(max(delta / 2, 1e-300))
    return math.sqrt(freedom * math.expm1(normal**2 / (freedom - 0.5)))


def from_log(log: float) -> Fraction:
    whole, fraction = divmod(log / math.log(2), 1)
    return Fraction(2**fraction) * Fraction(2) ** int(whole)


def _log_mean(logs: Sequence[float]) -> float:
    return log_sum(np.array(logs)) - math.log(len(logs))
