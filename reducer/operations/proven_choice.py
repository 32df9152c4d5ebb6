"""Which method with a proven guarantee an estimate gets: an exact one, rejection sampling, or ApproxMC.

Rejection sampling and some exact methods predict their time. The others each get a short trial.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

from reducer.counters.estimators.approxmc import passes_trial, trials_per_estimate
from reducer.counters.estimators.patience import PATIENCE_SECONDS
from reducer.counters.estimators.rejection import rejection_seconds
from reducer.counters.method import Job
from reducer.counters.plan import COUNTABLE, predicted_seconds
from reducer.errors import CounterError, LimitError, RouteError
from reducer.limits import seconds_left
from reducer.operations.request import Request
from reducer.problems import Models, PerfectMatchings, Permanent
from reducer.reductions import Chain, route

EXACT = "exact"
BRIEFLY_EXACT = "exact, if it is quick"

_AT_ONCE_SECONDS = 0.5
_WORTH_A_TRIAL_SECONDS = 5.0
_TRIAL_SECONDS = 4.0
_MOST_EDGES_TO_PLAN = 5000
_LARGEST_SPARSE_ORDER = 300


def proven_methods(
    chain: Chain, request: Request, error_of: Callable[[Chain], float]
) -> Iterator[tuple[str, Chain]]:
    """Those worth trying, from the fastest on, each with the route to what it reads.

    `error_of` gives the error that a route's target may have.
    """
    patience, delta = seconds_left() or PATIENCE_SECONDS, request.accuracy.delta
    countable = route(chain, [COUNTABLE], request.options)
    matrix = _as_permanent(chain)
    sampling = _sampling_seconds(matrix, error_of(matrix), delta) if matrix else math.inf
    # To plan the count of a large, dense matrix would take longer than to sample it.
    is_dense = sampling <= patience and chain.target.dimension > _MOST_EDGES_TO_PLAN
    # An encoding has an effect only on a formula.
    may_be_exact = request.options.encoding == "auto" and not is_dense
    job = Job(countable.target, request.memory, request.options)
    exact = predicted_seconds(job) if may_be_exact else math.inf
    if exact <= _AT_ONCE_SECONDS or exact <= min(sampling, patience, _WORTH_A_TRIAL_SECONDS):
        yield EXACT, countable
        exact = math.inf
    elif may_be_exact and sampling > _WORTH_A_TRIAL_SECONDS:
        yield BRIEFLY_EXACT, countable
    if matrix and sampling <= patience:
        if exact <= sampling:
            yield EXACT, countable
        yield "rejection", matrix
        return
    formula = route(chain, [Models], request.options)
    assert isinstance(formula.target, Models)
    allowed = min(exact, patience) / trials_per_estimate(error_of(formula), delta)
    # Without ApproxMC installed, an exact method may still do.
    with suppress(CounterError):
        if passes_trial(formula.target.formula, allowed if seconds_left() else min(allowed, _TRIAL_SECONDS)):
            yield "approxmc", formula
    if exact <= patience:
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


def _sampling_seconds(matrix: Chain, error: float, delta: float) -> float:
    assert isinstance(matrix.target, Permanent)
    order, edges = matrix.target.graph.order // 2, len(matrix.target.graph.edges)
    # On a large, sparse matrix even the prediction would take long, and be in vain.
    if order > _LARGEST_SPARSE_ORDER and 5 * edges < order**2:
        return math.inf
    return rejection_seconds(matrix.target, error, delta)
