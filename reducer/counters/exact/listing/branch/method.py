"""Branching as a counting method."""

from __future__ import annotations

import math

from reducer.counters import tuning
from reducer.counters.exact.listing.blocks import Blocks, total_weight
from reducer.counters.exact.listing.branch.rows import SUM_BITS, Rows
from reducer.counters.exact.listing.branch.tree import expanded, listed
from reducer.counters.exact.listing.suitability import is_arithmetic, listing_run, require_sums_within
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction, TooManySolutions
from reducer.errors import BudgetError
from reducer.problems.features import INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS


@supporting(INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict a listing, after a trial run. Raises RouteError where that is not worth trying."""
    part = job.part
    require_sums_within(part, SUM_BITS)
    delay = 0 if is_arithmetic(part) else tuning.SECOND_LISTING_DELAY_SECONDS
    full_run = listing_run(job, solutions, delay, tuning.BRANCH_MOST_SOLUTIONS)
    if job.named:
        return [full_run]
    return [Prediction(lambda memory: total_weight(part, quick_solutions(part)), kind=Kind.TRIAL), full_run]


def quick_solutions(part: Part) -> Blocks:
    """Yield the solutions if one short expansion finds them all, and otherwise raise BudgetError at once."""
    rows = Rows.of(part)
    if rows is None or (box := rows.propagated(rows.whole_box)) is None:
        return
    if (blocks := expanded(rows, box, [], tuning.BRANCH_QUICK_WORK)) is None:
        raise BudgetError("the search is not a short one")
    yield from blocks


def solutions(part: Part, most: float = math.inf) -> Blocks:
    """Yield the solutions of a part that `predict` accepts. Unless `most` is infinite, it may give up."""
    rows, amount = Rows.of(part), 0
    if rows is None:
        return
    for block in listed(rows, rows.whole_box, most):
        # Free variables multiply the solutions at no cost.
        amount += len(block.values)
        if amount > most:
            raise TooManySolutions
        yield block
