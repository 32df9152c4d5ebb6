"""Random choices in floating point, for whole populations at once."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from reducer.randomness import Random

Floats = NDArray[np.float64]
Places = NDArray[np.intp]


def uniform(random: Random) -> float:
    """From 0 to below 1."""
    return (random.word() >> 11) / 2**53


def systematic(expected: Floats, offset: float) -> Places:
    """Each place as often as expected, rounded up or down. On average over the offset, exactly so often."""
    reached = (np.cumsum(expected) + offset).astype(np.intp)
    return np.repeat(np.arange(len(expected)), np.diff(reached, prepend=0))


def log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + np.log(np.exp(logs - top).sum()))
