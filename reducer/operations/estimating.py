"""Approximate counts, with the guarantee carried through the count law.

Let y estimate target / divisor within a factor f. The source's count S is an integer, and target / divisor
lies in [S, S + slack]. So S is among the integers from y / f - slack to y f, and one of those is returned.
If that range holds two integers, S is large enough that, for f^2 = (1 + epsilon) / (1 + epsilon * slack),
all of them are within a factor 1 + epsilon of it. For S = 0 the range holds 0 alone.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from reducer.counters.estimators.rejection import estimate_permanent
from reducer.counters.external.commands import Command
from reducer.errors import CheckError, InputError, RouteError
from reducer.limits import time_limit
from reducer.numerals import Rational, number_text
from reducer.operations.compiling import Via
from reducer.operations.tallying import (
    Method,
    Tally,
    by_enumeration,
    certificate_of,
    require_exact,
    tally,
    through,
)
from reducer.problems import Models, PerfectMatchings, Permanent, Problem
from reducer.randomness import Random
from reducer.reductions import Chain, Law, Options, route

NO_GUARANTEE = "an estimate, with no guarantee known to reducer"


@dataclass(frozen=True)
class Accuracy:
    """Within a factor 1 + epsilon, with probability at least 1 - delta."""

    epsilon: float = 0.8
    delta: float = 0.2

    def __post_init__(self) -> None:
        if not (1e-4 <= self.epsilon <= 100 and 0 < self.delta < 1):
            raise InputError("epsilon must lie between 0.0001 and 100, and delta strictly between 0 and 1")

    def __str__(self) -> str:
        return (
            f"an estimate: within a factor of {1 + self.epsilon:g} of the true count "
            f"with probability at least {1 - Fraction(str(self.delta)) + 0.0:.15g}"
        )


def estimate(
    problem: Problem,
    via: Via = None,
    *,
    epsilon: float = Accuracy.epsilon,
    delta: float = Accuracy.delta,
    seed: int = 1,
    timeout: float | None = None,
) -> int:
    """A number within a factor 1 + epsilon of the count, with probability at least 1 - delta."""
    with time_limit(timeout):
        return approximate(problem, via, Method(), Accuracy(epsilon, delta), seed).count


def approximate(problem: Problem, via: Via, method: Method, accuracy: Accuracy, seed: int) -> Tally:
    if method.counter not in (None, "auto", "approxmc"):
        return tally(problem, via, method)
    chain = through(problem, via, method.options)
    certificate = certificate_of(chain)
    if enumerated := by_enumeration(chain, certificate, "approxmc"):
        return enumerated
    random = Random(seed, "estimate")
    if not (method.command or method.counter == "approxmc"):
        chain = _to_permanent_if_dense(chain)
        if isinstance(chain.target, Permanent):
            error = target_error(chain.law, accuracy.epsilon)
            found = estimate_permanent(chain.target, error, accuracy.delta, random)
            count = source_estimate(chain.law, found, error)
            return Tally(count, "rejection sampling", chain, certificate, str(accuracy))
    chain = route(chain, [Models], method.options)
    assert isinstance(chain.target, Models)
    formula, law = chain.target.formula, chain.law
    if method.command:
        answer = Command.parse(method.command).count(formula)
        if answer.precision == "exact":
            count = law.decode(require_exact(answer, formula.variables), answer.method)
            return Tally(count, answer.method, chain, certificate)
        return Tally(source_estimate(law, answer.value), answer.method, chain, certificate, NO_GUARANTEE)
    # ApproxMC's estimate is an integer, so a parsimonious route needs no margin for rounding.
    error = accuracy.epsilon if law.parsimonious else target_error(law, accuracy.epsilon)
    answer = Command.built_in("approxmc", error, accuracy.delta, random.below(2**31)).count(formula)
    return Tally(source_estimate(law, answer.value, error), answer.method, chain, certificate, str(accuracy))


def target_error(law: Law, epsilon: float) -> float:
    # The last factor keeps rounding in the square root on the safe side.
    return (math.sqrt((1 + epsilon) / (1 + epsilon * law.slack)) - 1) * (1 - 1e-9)


def source_estimate(law: Law, target: Rational, error: float | None = None) -> int:
    quotient = Fraction(target, law.divisor)
    nearest = math.floor(quotient + (1 - law.slack) / 2)
    if error is None:
        return nearest
    factor = 1 + Fraction(error)
    return max(math.ceil(quotient / factor - law.slack), min(nearest, math.floor(quotient * factor)))


def check_estimate(problem: Problem, found: int, accuracy: Accuracy) -> None:
    expected, factor = problem.expected, 1 + Fraction(accuracy.epsilon)
    if expected is not None and not expected / factor <= found <= expected * factor:
        raise CheckError(
            f"the estimate {number_text(found)} is not within a factor of {float(factor):g} "
            f"of `expect {number_text(expected)}`"
        )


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
