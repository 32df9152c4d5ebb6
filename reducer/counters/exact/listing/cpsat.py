"""List the solutions by OR-Tools' CP-SAT, which learns clauses from the rows themselves."""

from __future__ import annotations

import math
from contextlib import closing
from importlib.util import find_spec

import numpy as np

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Block, Blocks
from reducer.counters.exact.listing.branch.rows import Rows
from reducer.counters.exact.listing.programs import solution_lines
from reducer.counters.exact.listing.suitability import listing_run, require_sums_within
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Prediction
from reducer.errors import RouteError
from reducer.problems.features import INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS

_SUM_BITS = 42
"""CP-SAT works in 64-bit integers, and its linear programs in doubles. It gets only sums that are exact in
both, with room for it to add up the ranges of a million variables."""


@supporting(INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict a listing. Raises RouteError where that is not worth trying."""
    if not find_spec("ortools"):
        raise RouteError("OR-Tools is not installed; install polytope-reducer[cpsat]")
    require_sums_within(job.part, _SUM_BITS)
    return [listing_run(job, solutions, tuning.CPSAT_DELAY_SECONDS, tuning.CPSAT_MOST_SOLUTIONS)]


def solutions(part: Part, most: float = math.inf) -> Blocks:
    """Yield the solutions of a part that `predict` accepts. Raises TooManySolutions past `most` of them."""
    rows = Rows.of(part)
    if rows is None:
        return
    variables, coefficients = rows.variables.tolist(), rows.coefficients.tolist()
    places = np.array([rows.starts, rows.starts + rows.lengths, rows.lower, rows.upper]).T.tolist()
    arguments = {
        "spans": rows.spans.tolist(),
        "rows": [(variables[start:end], coefficients[start:end], *bounds) for start, end, *bounds in places],
    }
    with closing(solution_lines("cpsat_program.py", "cpsat", arguments, most)) as batches:
        for lines in batches:
            values = np.array(b" ".join(lines).split(), dtype=np.int64)
            yield Block(values.reshape(len(lines), len(part.sizes)))
