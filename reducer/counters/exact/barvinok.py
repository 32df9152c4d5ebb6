"""Barvinok's algorithm, whose time grows with the dimension and the rows but hardly with the ranges.

It writes the cone at each vertex as a signed sum of unimodular cones, whose generating functions add up to
the count. LattE does that. Whatever LattE is known to get wrong is settled here first, in exact arithmetic:
equations, whether stated or implied, and polytopes that are empty or a single point.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from reducer.counters import tuning
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.restating import Restated, as_polytope
from reducer.counters.schedule import Kind, Prediction
from reducer.errors import CounterError, MissingExtraError, RouteError
from reducer.problems import Row
from reducer.problems.features import INTEGERS


@supporting(INTEGERS)
def predict(job: Job) -> list[Prediction]:
    """Predict the run from the number of cones. Raises RouteError where another method is plainly better."""
    part = job.part
    least_seconds = _least_seconds(part)
    if not job.named:
        if part.is_binary or sum(map(math.log2, part.sizes)) <= tuning.BARVINOK_LEAST_BOX_BITS:
            raise RouteError("its variables have few values")
        if least_seconds > tuning.BARVINOK_HOPELESS_SECONDS:
            raise RouteError("it may have too many vertices")
    # Every count asks this method, so what only a run needs is imported once it applies.
    from reducer.counters.external import latte

    if len(part.sizes) > 1 and not latte.program():
        raise MissingExtraError(
            "LattE is not installed", hint="install polytope-reducer[lattice] for Barvinok's algorithm"
        )
    if least_seconds > tuning.BARVINOK_SURE_SECONDS:
        return [Prediction(lambda memory: _count(part, as_polytope(part)), least_seconds, Kind.UNSURE)]
    restated = as_polytope(part)
    seconds = 0.0
    if restated and restated[0] > 1:
        dimension, sides = restated
        seconds = _seconds(dimension, len(sides), _index_bits(dimension, sides))
    kind = Kind.SURE if seconds <= tuning.BARVINOK_SURE_SECONDS else Kind.UNSURE
    return [Prediction(lambda memory: _count(part, restated), seconds, kind)]


def _count(part: Part, restated: Restated) -> int:
    from reducer.counters.external import latte

    if restated is None:
        return 0
    dimension, sides = restated
    if dimension <= 1:
        # A point has no sides. An interval has the two sides t >= least and -t >= -most.
        return 1 - sum(int(side.lower or 0) for side in sides)
    count = latte.count_points(dimension, sides)
    if count > math.prod(part.sizes):
        raise CounterError("LattE counted more points than the variables have values")
    return count


def _least_seconds(part: Part) -> float:
    """Guess the time before the polytope is restated, as if each variable needed only one of its bounds."""
    equations = sum(row.lower == row.upper for row in part.rows)
    dimension = max(1, len(part.sizes) - equations)
    sides = len(part.sizes) + len(part.rows) - equations
    if len(part.sizes) > tuning.BARVINOK_MOST_VARIABLES:
        return math.inf
    return _seconds(dimension, max(sides, dimension + 1), 0)


def _seconds(dimension: int, sides: int, index_bits: float) -> float:
    """Predict LattE's time on a polytope whose cones have indices of that many bits."""
    # By the upper bound theorem, the cones at the vertices have no more simplicial cones in all.
    half, other_half = dimension // 2, (dimension + 1) // 2
    simplicial = math.comb(sides - other_half, half) + math.comb(sides - half - 1, other_half - 1)
    log_cones = math.log(simplicial) + tuning.BARVINOK_DEPTH_SHARE * dimension * math.log(1 + index_bits)
    each = tuning.BARVINOK_SECONDS_PER_CONE * max(1, dimension / tuning.BARVINOK_SMALL_DIMENSION) ** 3
    # The limit only keeps the prediction within a float.
    return tuning.BARVINOK_START_SECONDS + each * math.exp(min(log_cones, 100))


def _index_bits(dimension: int, sides: Sequence[Row]) -> float:
    """Return log2 of the greatest index of a cone among the vertices at which some coordinate is extreme."""
    from reducer.polyhedra.linear.simplex import Simplex

    simplex, greatest = Simplex(sides), 1
    for variable in range(dimension):
        for sign in (1, -1):
            simplex.minimum({variable: sign})
            greatest = max(greatest, simplex.index)
    return math.log2(greatest)
