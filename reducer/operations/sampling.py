"""Exactly uniform solutions."""

from __future__ import annotations

import math
import re
from bisect import bisect_right
from itertools import accumulate

from reducer.counters.exact.frontier.covers import COVER_MEMORY, sample_covers
from reducer.counters.external.commands import sampler
from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.part import Part
from reducer.counters.plan import COUNTABLE
from reducer.counters.sampling import system_samples
from reducer.errors import BudgetError, CounterError, InputError, RouteError
from reducer.formats.formulas.cnf import formula_chunks
from reducer.limits import check_size, time_limit
from reducer.operations.chains import Via
from reducer.operations.request import Request
from reducer.operations.vertices import Listing, listed, settle
from reducer.problems import (
    CycleCoverProblem,
    Digits,
    Measure,
    Model,
    Models,
    Problem,
    ProductVertices,
    Solution,
    System,
    Vertices,
    Weighted,
)
from reducer.problems.base import require_problem
from reducer.problems.weighted import measure_of, plain
from reducer.randomness import Random
from reducer.reductions import Chain, route
from reducer.reductions.digits import narrower_width

# Under an inexact law a draw may fall in the remainder. If the source has a solution, that happens less than
# half of the time, so this many misses in a row mean that it has none, but for a chance of 2^-64.
_EMPTY_ROUNDS = 64
_NO_SOLUTION = "the count is 0, so there is no solution to sample"
_NO_DISTRIBUTION = "samples follow weights from 0, and cannot follow a projection; leave it out"


def sample(
    problem: Problem,
    n: int = 1,
    *,
    seed: int = 0,
    via: Via = None,
    timeout: float | None = None,
    memory: int = DEFAULT_MEMORY,
) -> list[Solution]:
    """Return n independent solutions, exactly uniform or in proportion to their weights.

    `problem.describe` gives one in the source's names. Raises InputError if the count is 0.
    """
    require_problem(problem)
    if n < 0:
        raise InputError("the number of samples cannot be negative")
    check_size(n * max(1, problem.dimension), "values to sample")
    random = Random(seed, "sample")
    with time_limit(timeout):
        inner, measure = plain(problem), measure_of(problem)
        if isinstance(inner, Model) and measure.shown is not None and measure.track == "pmc":
            return _projected(inner, measure.shown, n, random, via, memory)
        return _lifted(Request(via).chain(problem), n, random, memory)


def _projected(
    model: Model, shown: frozenset[int], n: int, random: Random, via: Via, memory: int
) -> list[Solution]:
    """Draw solutions whose shown values are uniform among the distinct ones."""
    from reducer.operations.projected_samples import fixed_at_random

    drawn = fixed_at_random(model, shown, n, random, memory)
    if drawn is None:
        raise InputError(_NO_SOLUTION)
    completed = {own: _lifted(Request(via).chain(own), 1, random, memory)[0] for own in dict.fromkeys(drawn)}
    return [completed[own] for own in drawn]


def _lifted(chain: Chain, n: int, random: Random, memory: int) -> list[Solution]:
    """Draw solutions of the chain's target, and lift them to its source.

    Each source solution has equally many preimages, so lifting keeps the distribution.
    """
    found = settle(chain, memory)[0] if type(chain.target) is Vertices else chain
    if isinstance(found, Chain):
        try:
            chain = found if isinstance(found.target, ProductVertices) else route(found, [COUNTABLE])
        except RouteError:
            if not (
                isinstance(found.target, Weighted) and isinstance(inner := found.target.problem, Vertices)
            ):
                raise
            drawn = _by_weight(listed(inner.polytope, memory), found.target.measure, n, random)
            return [lifted for lifted in map(found.lift, drawn) if lifted is not None]
    solutions: list[Solution] = []
    misses = 0
    while len(solutions) < n:
        # Under half of the draws fall in a remainder, so twice as many are enough on average.
        amount = (n - len(solutions)) * (1 if chain.law.exact else 2)
        drawn = _draw(found if isinstance(found, Listing) else chain.target, amount, random, memory)
        solutions += [lifted for lifted in map(chain.lift, drawn) if lifted is not None]
        misses += len(drawn)
        if not solutions and misses > _EMPTY_ROUNDS:
            raise InputError(_NO_SOLUTION)
    return solutions[:n]


def _by_weight(solutions: list[Solution], measure: Measure, amount: int, random: Random) -> list[Solution]:
    """Draw from a list of all solutions, in proportion to their weights."""
    weights = list(map(measure.weight, solutions))
    if measure.shown is not None or any(weight < 0 for weight in weights):
        raise InputError(_NO_DISTRIBUTION)
    if not any(weights):
        raise InputError(_NO_SOLUTION)
    unit = math.lcm(*(weight.denominator for weight in weights))
    ends = list(accumulate(int(weight * unit) for weight in weights))
    return [solutions[bisect_right(ends, random.below(ends[-1]))] for _ in range(amount)]


def _require_positive_factor(problem: Problem) -> None:
    """Refuse a problem in which all weights share a factor that is 0 or negative. The frontier drops it."""
    if measure_of(problem).track != "mc" and (factor := Part.of(problem)[1]) <= 0:
        raise InputError(_NO_DISTRIBUTION if factor else _NO_SOLUTION)


def _draw(problem: Problem | Listing, amount: int, random: Random, memory: int) -> list[Solution]:
    """Draw solutions of a problem that needs no further reduction. Raises InputError if there are none."""
    if isinstance(problem, Listing):
        if not problem.count or not problem.vertex:
            raise InputError(_NO_SOLUTION)
        return [problem.vertex(random.below(problem.count)) for _ in range(amount)]
    if isinstance(problem, ProductVertices):
        values: dict[int, Solution] = {}
        for own, polytope in problem.factors:
            columns = zip(*_lifted(Chain(Vertices(polytope)), amount, random, memory), strict=True)
            values |= dict(zip(own, columns, strict=True))
        return list(zip(*(values[variable] for variable in range(problem.dimension)), strict=True))
    try:
        if isinstance(problem, CycleCoverProblem):
            drawn = sample_covers(problem, amount, random, min(memory, 8 * COVER_MEMORY))
        else:
            if isinstance(plain(problem), CycleCoverProblem):
                raise InputError("covers by cycles are sampled without weights; leave them out")
            _require_positive_factor(problem)
            drawn = system_samples(problem, amount, random, memory)
    except BudgetError:
        if isinstance(inner := plain(problem), System) and narrower_width(inner) is not None:
            chain = route(problem, [Digits])
            return [chain.lift(own) or () for own in _draw(chain.target, amount, random, memory)]
        if isinstance(problem, Weighted):
            raise
        drawn = _by_self_reduction(problem, amount, random)
    if drawn is None:
        raise InputError(_NO_SOLUTION)
    return drawn


def _by_self_reduction(problem: Problem, amount: int, random: Random) -> list[Solution] | None:
    """Draw models of the problem's formula with the help of a #SAT counter. None if there are none."""
    chain = route(problem, [Models])
    assert isinstance(chain.target, Models)
    output = sampler(amount, random.word()).output(formula_chunks(chain.target.formula, {}))
    if re.search(r"^s UNSATISFIABLE", output, re.MULTILINE):
        return None
    models = [line.split()[: chain.target.dimension] for line in re.findall(r"^v (.*)", output, re.MULTILINE)]
    drawn = [chain.lift(tuple(int(word[0] != "-") for word in model)) for model in models]
    solutions = [solution for solution in drawn if solution is not None and problem.is_solution(solution)]
    if len(solutions) != amount:
        raise CounterError("the sampler failed: it did not return as many solutions as it was asked for")
    return solutions
