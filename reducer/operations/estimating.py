"""Approximate counts, with the guarantee carried through the count law.

Let y estimate target / divisor within a factor f. The source's count S is an integer, and target / divisor
lies in [S, S + slack]. So S is among the integers from y / f - slack to y f, and one of those is returned.
If that range holds two integers, S is large enough that, for f^2 = (1 + epsilon) / (1 + epsilon * slack),
all of them are within a factor 1 + epsilon of it. For S = 0 the range holds 0 alone.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import partial

from reducer.counters.estimators.rejection import estimate_permanent
from reducer.counters.external.commands import Command
from reducer.errors import RouteError
from reducer.numerals import Rational
from reducer.operations.request import Request, Tally
from reducer.problems import Models, PerfectMatchings, Permanent
from reducer.randomness import Random
from reducer.reductions import Chain, Law, Options, route

NO_GUARANTEE = "an estimate, with no guarantee known to reducer"


def approximate(chain: Chain, request: Request) -> Tally:
    random, accuracy = Random(request.seed, "estimate"), request.accuracy
    promised = partial(Tally, guarantee=str(accuracy), epsilon=accuracy.epsilon)
    if not (request.command or request.counter == "approxmc"):
        chain = _to_permanent_if_dense(chain)
        if isinstance(chain.target, Permanent):
            error = target_error(chain.law, accuracy.epsilon)
            found = estimate_permanent(chain.target, error, accuracy.delta, random)
            return promised(source_estimate(chain.law, found, error), "rejection sampling", chain)
    chain = route(chain, [Models], request.options)
    assert isinstance(chain.target, Models)
    formula, law = chain.target.formula, chain.law
    if request.command:
        answer = Command.parse(request.command).count(formula)
        if answer.precision == "exact":
            return Tally(
                law.decode(answer.exact_count(formula.variables), answer.method), answer.method, chain
            )
        return promised(source_estimate(law, answer.value), answer.method, chain, guarantee=NO_GUARANTEE)
    # ApproxMC's estimate is an integer, so a parsimonious route needs no margin for rounding.
    error = accuracy.epsilon if law.parsimonious else target_error(law, accuracy.epsilon)
    answer = Command.built_in("approxmc", error, accuracy.delta, random.below(2**31)).count(formula)
    return promised(source_estimate(law, answer.value, error), answer.method, chain)


def target_error(law: Law, epsilon: float) -> float:
    # The last factor keeps rounding in the square root on the safe side.
    return (math.sqrt((1 + epsilon) / (1 + epsilon * law.slack)) - 1) * (1 - 1e-9)


def source_estimate(law: Law, target: Rational, error: float | None = None) -> int:
    quotient = law.quotient(target)
    nearest = math.floor(quotient + (1 - law.slack) / 2)
    if error is None:
        return nearest
    factor = 1 + Fraction(error)
    return max(math.ceil(quotient / factor - law.slack), min(nearest, math.floor(quotient * factor)))


def _to_permanent_if_dense(chain: Chain) -> Chain:
    problem = chain.target
    if (
        not isinstance(problem, PerfectMatchings)
        or 10 * len(problem.graph.edges) < problem.graph.order**2 // 2
    ):
        return chain
    try:
        return route(chain, [Permanent], Options())
    except RouteError:
        return chain
