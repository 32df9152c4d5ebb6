"""The frontier counter as a counting method for linear systems."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from reducer.counters import tuning
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.exact.frontier.orders import digits_order, in_best_order, orders_for
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction
from reducer.problems.features import ANY_CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS
from reducer.widths.ordering import Ordering, flow_order


@supporting(*ANY_CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict the full run from the best order's estimated states, and trial runs if it is not quick."""
    part = job.part
    orders = orders_for(part)
    work = min(orders[0].states * max(part.sizes, default=2) // 2, tuning.FRONTIER_MOST_STATES)
    seconds = tuning.FRONTIER_SECONDS_PER_STATE * work
    if part.weights or part.connectivity:
        seconds *= tuning.FRONTIER_SLOWDOWN
    values = min(sum(part.sizes), tuning.FRONTIER_MOST_STATES)
    full_run = Prediction(
        lambda memory: in_best_order(part, orders, memory, Frontier.count),
        seconds + tuning.FRONTIER_SECONDS_PER_VARIABLE * values / 2,
        Kind.SURE if _is_sure(part, orders[0]) else Kind.UNSURE,
    )
    is_quick = min(seconds, job.to_beat) <= tuning.TRIAL_RUN_THRESHOLD_SECONDS
    if is_quick or part.shown is not None or job.named:
        return [full_run]
    is_long = min(seconds, job.to_beat) > tuning.LONG_TRIAL_RUN_THRESHOLD_SECONDS
    trial_bytes = tuning.LONG_TRIAL_RUN_BYTES if is_long else tuning.TRIAL_RUN_BYTES
    trials = [
        (digits_order(part), trial_bytes),
        (flow_order(len(part.sizes), part.rows), tuning.TRIAL_RUN_BYTES),
        (orders[0].order, trial_bytes),
    ]
    trial_runs = [
        Prediction(partial(_count, part, order), kind=Kind.TRIAL, memory=memory)
        for order, memory in trials
        if order
    ]
    return [*trial_runs, full_run]


def _is_sure(part: Part, best: Ordering) -> bool:
    """Return whether the part is so small or narrow that its prediction can be relied on."""
    if part.is_binary and len(part.sizes) <= tuning.FRONTIER_SURE_VARIABLES:
        return True
    # A projection changes the order after its width was estimated.
    return (
        best.width <= tuning.FRONTIER_SURE_BITS
        and max(part.sizes, default=0) < 1 << tuning.FRONTIER_SURE_BITS
        and part.shown is None
    )


def _count(part: Part, order: Sequence[int], memory: int) -> int:
    return Frontier(order, part, memory).count()
