"""The counts by the sum of a solution's values, in one pass.

Give every variable the weight z = 2^B, for a B so large that no count reaches z. The weighted count is then
the generating polynomial at z, and its digits in base z are the coefficients.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.plan import COUNTABLE
from reducer.errors import InputError, RouteError
from reducer.limits import check_size, check_time, time_limit
from reducer.numerals import Rational, simplest
from reducer.operations.approaches import tally
from reducer.operations.chains import Via
from reducer.operations.request import Request, Tally
from reducer.operations.vertices import listed
from reducer.polyhedra.hulls import extreme_points
from reducer.polyhedra.linear.domains import integer_domains, variable_ranges
from reducer.problems import (
    Flows,
    IntegerPoints,
    Measure,
    Model,
    P2MCovers,
    Problem,
    Solution,
    System,
    Vertices,
    Weighted,
)
from reducer.problems.base import require_problem
from reducer.problems.hull import HullPoints, HullVertices
from reducer.problems.integers import Domain
from reducer.problems.lattice import LatticePoints
from reducer.problems.weighted import measure_of, plain, power, shown_sum, weight_at
from reducer.reductions import route


def count_by_size(
    problem: Problem,
    via: Via = None,
    *,
    counter: str | None = None,
    timeout: float | None = None,
    memory: int = DEFAULT_MEMORY,
) -> dict[Any, Any]:
    """Return for each size that occurs, in increasing order, the count of the solutions of that size.

    The size of a solution is the sum of its values, or of its shown values under a projection.
    """
    with time_limit(timeout):
        return by_size(problem, Request(via, counter, memory=memory))


def by_size(problem: Problem, request: Request) -> dict[Rational, Rational]:
    """Return the count of each size that occurs, and check their sum against the source's `expect`."""
    require_problem(problem)
    if any(weight < 0 for pair in measure_of(problem).weights.values() for weight in pair):
        raise InputError("the counts by size need weights from 0")
    counts = _counts(problem, request)
    Tally(simplest(sum(counts.values())), "", request.chain(problem)).check_expectation()
    return counts


def _counts(problem: Problem, request: Request) -> dict[Rational, Rational]:
    """Find the counts by one weighted count, or else by listing the vertices."""
    inner = plain(problem)
    if isinstance(inner, HullVertices):
        return _by_listing(extreme_points(inner.instance.points), measure_of(problem))
    try:
        unit, bits = _digits(problem)
    except RouteError:
        if not isinstance(inner, Vertices):
            raise
        return _by_listing(listed(inner.polytope, request.memory), measure_of(problem))
    return _by_one_count(problem, request, unit, bits)


def _at(problem: Problem, z: int) -> Weighted:
    """Return the problem whose count is the generating polynomial of the sizes, less their constant, at z."""
    measure = measure_of(problem)
    weights = dict(measure.weights)
    for variable, times in shown_sum(problem, measure).times.items():
        at_0, at_1 = measure.weights.get(variable, (1, 1))
        weights[variable] = (at_0, at_1 * z**times)
    return Weighted(plain(problem), replace(measure, weights=weights))


def _digits(problem: Problem) -> tuple[Fraction, int]:
    """Return a unit of which each count is a multiple, and a number of bits that holds every multiple.

    Raises RouteError if the weight z cannot be carried to a problem that can be counted.
    """
    if not isinstance(plain(problem), Vertices):
        route(_at(problem, 2), [COUNTABLE])
        return _scale(problem)
    # Vertices may be fractional, so their bounds do not limit their number. Those of the target do.
    unit, bits = _scale(route(_at(problem, 1), [COUNTABLE]).target)
    # A fractional size has no exact power of z. At one z a weight may cancel it, but not at two.
    for z in (2, 1 << bits):
        route(_at(problem, z), [COUNTABLE])
    return unit, bits


def _scale(problem: Problem) -> tuple[Fraction, int]:
    """Return what `_digits` does, for a problem whose values are integers. The bits fill whole bytes."""
    measure = measure_of(problem)
    unit, bits = Fraction(measure.factor), 1.0
    for variable, (least, most) in enumerate(_ranges(plain(problem))):
        check_time()
        at_0, at_1 = measure.weights.get(variable, (1, 1))
        if least == most:
            unit *= weight_at((at_0, at_1), least) or 1
            continue
        common, span = math.lcm(at_0.denominator, at_1.denominator), max(0, most - least)
        # The value least + k weighs at_1^least * at_0^(span - k) * at_1^k, and the last two are whole once
        # each of their `span` factors is multiplied by `common`. If at_1^least is 0, any unit will do.
        unit *= Fraction(power(at_1, least) or 1, power(common, span))
        # In that unit, each of the span + 1 values weighs at most this to the power span.
        largest = max(1, int(common * max(at_0, at_1)))
        check_size(span, "sizes of one variable")
        # No count exceeds the weight of all assignments, which is the product of each variable's total.
        bits += math.log2(span + 1) + span * math.log2(largest)
    # The extra tenth of a byte covers the rounding of the logarithms.
    return unit or Fraction(1), 8 * math.ceil(bits / 8 + 0.1)


def _ranges(problem: Problem) -> Sequence[Domain]:
    """Return for each variable two integers between which all its values lie."""
    if isinstance(problem, Vertices):
        bounds = variable_ranges(problem.polytope) or [(0, 0)] * problem.dimension
        return [(math.floor(lower), math.ceil(upper)) for lower, upper in bounds]
    if isinstance(problem, IntegerPoints):
        return integer_domains(problem.polytope) or [(0, 0)] * problem.dimension
    if isinstance(problem, LatticePoints):
        return _ranges(problem.relaxed())
    if isinstance(problem, HullPoints):
        return [(math.floor(lower), math.ceil(upper)) for lower, upper in problem.box]
    if isinstance(problem, System):
        return problem.domains
    if isinstance(problem, Model):
        return [domain.hull for domain in problem.domains]
    if isinstance(problem, Flows):
        return problem.network.ranges
    return [(0, 2 if isinstance(problem, P2MCovers) else 1)] * problem.dimension


def _by_one_count(problem: Problem, request: Request, unit: Fraction, bits: int) -> dict[Rational, Rational]:
    """Count at z = 2^bits, and read the digits."""
    ranges = _ranges(plain(problem))
    times, constant = shown_sum(problem, measure_of(problem))
    least = sum(own * ranges[variable][0] for variable, own in times.items())
    value = tally(_at(problem, 1 << bits), request).count
    # The quotient by unit * z^least is known to be whole. A Fraction would spend long on finding that out.
    numerator, denominator = value.numerator * unit.denominator, value.denominator * unit.numerator
    numerator = numerator >> bits * least if least > 0 else numerator << -bits * least
    total, width = numerator // denominator, bits // 8
    data = total.to_bytes(total.bit_length() // 8 + 1, "little")
    counts: dict[Rational, Rational] = {}
    for size, start in enumerate(range(0, len(data), width), constant + least):
        check_time()
        if digit := int.from_bytes(data[start : start + width], "little"):
            counts[size] = simplest(unit * digit)
    return counts


def _by_listing(vertices: list[Solution], measure: Measure) -> dict[Rational, Rational]:
    """Add up the weights of the vertices one by one. Here sizes may be fractions."""
    counts: dict[Rational, Rational] = {}
    for vertex in measure.distinct(vertices):
        check_time()
        size = simplest(sum(vertex))
        counts[size] = counts.get(size, 0) + measure.weight(vertex)
    return {size: simplest(count) for size, count in sorted(counts.items()) if count}
