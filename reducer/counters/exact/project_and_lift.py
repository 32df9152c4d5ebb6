"""Project and lift: go through the integer points of a polytope's projections, one more coordinate at a time.

The values of the next coordinate above a point are an interval, so those of the last are counted without
being listed. The time is that of the points in one dimension fewer, whatever the coefficients and however
askew the polytope lies. So this suits few dimensions with many rows, where the frontier is too wide.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from reducer.counters import tuning
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.restating import as_polytope
from reducer.counters.schedule import Prediction
from reducer.errors import BudgetError, RouteError
from reducer.limits import check_time
from reducer.polyhedra.cones import Effort
from reducer.polyhedra.integer_matrices import Matrix, product, wide_enough
from reducer.polyhedra.lattices.projections import Level, levels
from reducer.problems.features import INTEGERS

# A wider range could never be gone through. Within it, the points above a block are numbered in 63 bits.
_WIDEST_LISTED = 2**40


@supporting(INTEGERS)
def predict(job: Job) -> list[Prediction]:
    """Find the projections, and predict the run from a sample of their points.

    Raises RouteError where another method is plainly better, and BudgetError if they are too large.
    """
    part, effort = job.part, Effort(memory=job.memory)
    if not job.named:
        _require_promising(part)
        planning_seconds = min(tuning.PROJECTING_SHARE * job.to_beat, tuning.PROJECTING_MOST_SECONDS)
        effort = Effort(planning_seconds * tuning.PROJECTING_STEPS_PER_SECOND, job.memory)
    restated = as_polytope(part)
    if restated is None or not restated[0]:
        return [Prediction(lambda memory: 0 if restated is None else 1, 0)]
    found = levels(*restated, effort)
    return [Prediction(lambda memory: _count(found, _origin()), _seconds(found))]


def _require_promising(part: Part) -> None:
    if max(part.sizes) <= 2:
        raise RouteError("its variables are 0/1")
    dimension = len(part.sizes) - sum(row.lower == row.upper for row in part.rows)
    if dimension > tuning.PROJECTING_MOST_DIMENSION or len(part.sizes) > tuning.PROJECTING_MOST_VARIABLES:
        raise RouteError("it has too many dimensions")


def _origin() -> Matrix:
    """Return the one point of no coordinates. Each point starts with a 1, which multiplies the constants."""
    return np.ones((1, 1), dtype=np.int64)


def _count(remaining: Sequence[Level], points: Matrix) -> int:
    """Return the number of the polytope's integer points above these, given the levels that they lack."""
    check_time()
    level, *later = remaining
    starts, lengths = _intervals(level, points)
    total: int = sum(lengths.tolist())
    if not later:
        return total
    block = max(1, tuning.LIFTING_BLOCK_ENTRIES // len(later[0].sides))
    blocks = (np.arange(first, min(first + block, total)) for first in range(0, total, block))
    return sum(_count(later, _lifted(points, starts, lengths, places)) for places in blocks)


def _intervals(level: Level, points: Matrix) -> tuple[Matrix, Matrix]:
    """Return for each point the least value of the next coordinate, and how many values that has."""
    slopes = level.sides[:, -1]
    slacks = wide_enough(product(points, level.sides[:, :-1].T), level.most + 1)
    below, above = slopes > 0, slopes < 0
    starts = -(slacks[:, below] // slopes[below]).min(axis=1, initial=0)
    ends = (slacks[:, above] // -slopes[above]).min(axis=1, initial=level.most)
    is_inside = (slacks[:, slopes == 0] >= 0).all(axis=1) & (starts <= ends)
    return starts, np.where(is_inside, ends - starts + 1, 0)


def _lifted(points: Matrix, starts: Matrix, lengths: Matrix, places: Matrix) -> Matrix:
    """Return the points with one more coordinate that stand at these places in the list of all of them."""
    ends = np.cumsum(lengths.astype(np.int64))
    owners = np.searchsorted(ends, places, side="right")
    values = starts[owners] + (places - ends[owners] + lengths[owners])
    return np.column_stack([points[owners], values.astype(np.int64)])


def _seconds(found: Sequence[Level]) -> float:
    """Predict the run by lifting an evenly spaced sample of each level's points. Raises BudgetError."""
    if any(level.most >= _WIDEST_LISTED for level in found[:-1]):
        raise BudgetError("its projections have too many points")
    points, stands_for, seconds = _origin(), 1.0, 0.0
    for level in found:
        each = tuning.LIFTING_SECONDS_PER_SIDE * len(level.sides) + tuning.LIFTING_SECONDS_PER_POINT
        if level.sides.dtype == object:
            each *= tuning.LIFTING_LONG_INTEGER_FACTOR
        seconds += stands_for * len(points) * each
        starts, lengths = _intervals(level, points)
        if level is found[-1] or not (total := sum(lengths.tolist())):
            break
        amount = min(total, tuning.LIFTING_SAMPLE)
        places = np.array([(2 * place + 1) * total // (2 * amount) for place in range(amount)])
        points, stands_for = _lifted(points, starts, lengths, places), stands_for * total / amount
    return seconds
