"""Which method with a proven guarantee an estimate gets: an exact one, rejection sampling, or ApproxMC.

The first two predict their time. Nothing predicts ApproxMC's, so it gets a short trial.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from reducer.counters.estimators.approxmc import passes_trial, trials_per_estimate
from reducer.counters.estimators.patience import PATIENCE_SECONDS
from reducer.counters.estimators.rejection import rejection_seconds
from reducer.counters.method import Job
from reducer.counters.plan import COUNTABLE
from reducer.errors import CounterError, LimitError, RouteError
from reducer.limits import seconds_left
from reducer.operations.request import Request
from reducer.problems import LinearProblem, Models, PerfectMatchings, Permanent
from reducer.reductions import Chain, route
from reducer.widths.components import components
from reducer.widths.ordering import candidate_orders

EXACT = "exact"

_AT_ONCE_SECONDS = 0.5
_WORTH_A_TRIAL_SECONDS = 5.0
_TRIAL_SECONDS = 5.0
_LARGEST_SPARSE_ORDER = 300


def proven_methods(
    chain: Chain, request: Request, error_of: Callable[[Chain], float]
) -> Iterator[tuple[str, Chain]]:
    """Those that are likely to finish, from the fastest on, each with the route to what it reads.

    `error_of` gives the error that a route's target may have.
    """
    patience, delta = seconds_left() or PATIENCE_SECONDS, request.accuracy.delta
    countable = route(chain, [COUNTABLE], request.options)
    # An encoding has an effect only on a formula.
    may_be_exact = request.options.encoding == "auto"
    exact_seconds = (
        predicted_seconds(Job(countable.target, request.memory, request.options))
        if may_be_exact
        else math.inf
    )
    if exact_seconds <= _AT_ONCE_SECONDS:
        yield EXACT, countable
        exact_seconds = math.inf
    if (
        (matrix := _as_permanent(chain))
        and isinstance(matrix.target, Permanent)
        and _suits_rejection(matrix.target)
    ):
        seconds = rejection_seconds(matrix.target, error_of(matrix), delta)
        if seconds <= patience:
            if exact_seconds <= seconds:
                yield EXACT, countable
                exact_seconds = math.inf
            yield "rejection", matrix
    if exact_seconds <= min(_WORTH_A_TRIAL_SECONDS, patience):
        yield EXACT, countable
        exact_seconds = math.inf
    formula = route(chain, [Models], request.options)
    assert isinstance(formula.target, Models)
    allowed = min(exact_seconds, patience) / trials_per_estimate(error_of(formula), delta)
    # Without ApproxMC installed, the others may still do.
    with suppress(CounterError):
        if passes_trial(formula.target.formula, allowed if seconds_left() else min(allowed, _TRIAL_SECONDS)):
            yield "approxmc", formula
    if exact_seconds <= patience:
        yield EXACT, countable


def no_proven_method(chain: Chain) -> LimitError:
    fitting = "{counter=beam} gives"
    if matrix := _as_permanent(chain):
        is_small = matrix.target.size()["vertices"] <= 2 * _LARGEST_SPARSE_ORDER
        fitting = (
            "{counter=jsv}, or else {counter=beam}, gives"
            if is_small
            else "{counter=beam}, or else {counter=jsv}, gives"
        )
    return LimitError(
        "no method with a proven guarantee is likely to finish",
        mend=fitting + " an estimate with a measured interval, and {counter=approxmc} keeps trying",
    )


def _as_permanent(chain: Chain) -> Chain | None:
    if not isinstance(chain.target, PerfectMatchings):
        return None
    try:
        return route(chain, [Permanent])
    except RouteError:
        return None


def _suits_rejection(problem: Permanent) -> bool:
    """On a large, sparse matrix even the prediction would take long, and be in vain."""
    order = problem.graph.order // 2
    return order <= _LARGEST_SPARSE_ORDER or 5 * len(problem.graph.edges) >= order**2


def predicted_seconds(job: Job) -> float:
    """Of the frontier counter."""
    if not isinstance(job.problem, LinearProblem):
        return math.inf
    return sum(
        len(variables) * 1e-8 * 2.0 ** min(candidate_orders(len(variables), rows)[0].width, 200)
        for variables, rows in components(job.problem.dimension, job.problem.rows)
    )
