"""The frontier counter on digits and carries, as a counting method for large integers."""

from __future__ import annotations

from dataclasses import replace

from reducer.counters import tuning
from reducer.counters.exact.frontier.counter import Frontier
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction
from reducer.errors import RouteError
from reducer.numerals import Rational, simplest
from reducer.problems import System
from reducer.problems.base import numbered
from reducer.problems.features import INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS
from reducer.widths.tuning import FEW_DIGITS


@supporting(INTEGERS, NEGATIVE_WEIGHTS, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict the run from the values of the carries. Raises RouteError if the plain frontier is better."""
    part = job.part
    lengths = [(size - 1).bit_length() for size in part.sizes]
    if max(lengths, default=0) <= FEW_DIGITS and not job.named:
        raise RouteError("its variables have few digits")
    # Most counts have only 0/1 variables, and need not import the reduction.
    from reducer.reductions.digits import carries_width, narrower_width

    carry_bits = sum(sum(map(abs, row.coefficients)).bit_length() for row in part.rows)
    # Few carries are worth a prediction even if the sums are as few, since a digit has only two values.
    is_wanted = job.named or carry_bits <= tuning.FRONTIER_SURE_BITS
    width = carries_width(_system(part)) if is_wanted else narrower_width(_system(part))
    if width is None:
        raise RouteError("its carries would have no fewer values than its partial sums")
    steps = sum(lengths) + max(lengths, default=0) * carry_bits
    states = 2 ** min(width, tuning.FRONTIER_MOST_STATES.bit_length())
    per_state = tuning.FRONTIER_SECONDS_PER_STATE * tuning.FRONTIER_SLOWDOWN
    seconds = steps * (tuning.DIGITS_SECONDS_PER_BIT + per_state * states)
    kind = Kind.SURE if width <= tuning.FRONTIER_SURE_BITS else Kind.UNSURE
    return [Prediction(lambda memory: _count(part, memory), seconds, kind)]


def _system(part: Part) -> System:
    return System(numbered(len(part.sizes), "x"), [(0, size - 1) for size in part.sizes], part.rows)


def _count(part: Part, memory: int) -> Rational:
    """Count the digits and carries in the order in which they are numbered, from the lowest position up."""
    from reducer.reductions.digits import digits_and_carries

    if part.is_binary:
        return Frontier(range(len(part.sizes)), part, memory).count()
    problem, factor = part.as_problem()
    bits, scale = Part.of(digits_and_carries(problem).target)
    if not all(row.allows(0) for row in bits.rows if not row.variables):
        return 0
    bits = replace(bits, rows=[row for row in bits.rows if row.variables])
    return simplest(factor * scale * Frontier(range(len(bits.sizes)), bits, memory).count())
