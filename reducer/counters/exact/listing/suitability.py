"""Where listing is worth a try, and which way to list suits a part. Neither can change a count."""

from __future__ import annotations

import math

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Lister, total_weight
from reducer.counters.method import Job
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction
from reducer.errors import RouteError
from reducer.problems import Row


def listing_run(job: Job, lister: Lister, delay: float, most: float) -> Prediction:
    """Return the run that counts by listing, from `delay` seconds into a race and up to `most` solutions.

    If the user has named the method, it lists them all. Otherwise this raises RouteError where that is
    plainly hopeless.
    """
    part = job.part
    if job.named:
        return Prediction(lambda memory: total_weight(part, lister(part, math.inf)), 0, Kind.LISTING)
    if sum(len(row.variables) for row in part.rows) > tuning.LISTING_MOST_TERMS:
        raise RouteError("it is too large to list")
    if suggests_many(part):
        raise RouteError("its rows suggest many solutions")
    return Prediction(lambda memory: total_weight(part, lister(part, most)), delay, Kind.LISTING)


def require_sums_within(part: Part, bits: int) -> None:
    """Raise RouteError unless each value, and each row's terms in absolute value, stay within 2^bits."""

    def magnitude(row: Row) -> int:
        return sum(abs(c) * (part.sizes[variable] - 1) for variable, c in row.terms().items())

    if max([*part.sizes, *map(magnitude, part.rows)], default=0) > 1 << bits:
        raise RouteError(f"it takes no sums past 2^{bits}")


def is_arithmetic(part: Part) -> bool:
    """Return whether sums with large coefficients or values make up much of the part, and not logic."""
    terms = sum(len(row.variables) for row in part.rows)
    in_sums = 0
    for row in part.rows:
        is_weighted = any(abs(coefficient) > 1 for coefficient in row.coefficients)
        if is_weighted or any(part.sizes[variable] > 2 for variable in row.variables):
            in_sums += len(row.variables)
    return in_sums > tuning.ARITHMETIC_SHARE * terms


def suggests_many(part: Part) -> bool:
    """Return whether the solutions are perfect matchings, or packings or covers of a graph or the like."""
    if part.connectivity or part.shown is not None:
        return False
    if part.matching:
        return True
    if any(row.lower == row.upper for row in part.rows) or is_arithmetic(part):
        return False
    greatest = [size - 1 for size in part.sizes]
    return all(row.allows(0) for row in part.rows) or all(row.holds(greatest) for row in part.rows)
