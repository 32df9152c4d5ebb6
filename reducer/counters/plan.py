"""The plan: presolve, split into components, and give each to the methods that are predicted to
be fastest.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from reducer.counters.answer import Answer
from reducer.counters.catalog import METHODS, methods_named
from reducer.counters.method import Bid, Job, Method
from reducer.counters.part import Part
from reducer.errors import BudgetError, CounterError, LimitError, RouteError
from reducer.execution.racing import Runner, cores, race
from reducer.limits import Overtaken, TimeLimitError, check_time, time_limit, until
from reducer.numerals import Rational, product, simplest
from reducer.problems import CycleCoverProblem, LinearProblem, Problem, System
from reducer.problems.weighted import plain
from reducer.progress import activity, track
from reducer.reductions import route

COUNTABLE = (LinearProblem, CycleCoverProblem, System)
"""The problems that the methods read."""

# A sure bid of less than this runs alone. The others start after a head start for each one before them.
_QUICK_SECONDS = 0.4
_HEAD_START = 0.15
_LONG_SECONDS = 30

Offer = tuple[Method, Bid]


class Bidding(NamedTuple):
    offers: list[Offer]
    """From the least predicted time up."""
    refusals: dict[str, RouteError | LimitError]

    @property
    def sure_seconds(self) -> float:
        return min((bid.seconds for _, bid in self.offers if bid.is_sure), default=math.inf)


class _Rival:
    """A #SAT counter on the whole problem from the start, since planning a large one can take
    longer than that.
    """

    def __init__(self, method: Method | None) -> None:
        self.method, self.until = method, math.inf

    def count(self, job: Job) -> Answer:
        assert self.method is not None
        with suppress(Overtaken), until(lambda: time.monotonic() > self.until), activity(self.method.name):
            check_time()
            return Answer(self.method.bid(job).count(job.memory // 2), self.method.name)
        check_time()
        raise BudgetError(f"{self.method.name} was overtaken")


def count_exactly(job: Job, methods: Sequence[Method]) -> Answer:
    """Raises BudgetError if every method gives up."""
    outside = [] if job.named else bidding(job, [method for method in methods if method.is_outside]).offers
    rival = _Rival(outside[0][0] if outside and outside[0][0].name != "enumerate" else None)
    runners = [Runner(partial(_by_components, job, methods, rival))]
    runners += [Runner(partial(rival.count, job), 2 * _HEAD_START)] if rival.method else []
    return race(runners, (LimitError, CounterError))


def _by_components(job: Job, methods: Sequence[Method], rival: _Rival) -> Answer:
    with activity("presolve"):
        parts, scale = parts_of(job, methods)
    counts, used = list[Rational](), dict[str, None]()
    for part, copies in track(parts, len(parts), "components") if len(parts) > 1 else parts:
        count, name = _count(
            job._replace(problem=part), methods, rival if part is parts[-1][0] else _Rival(None)
        )
        counts.append(count**copies)
        used[name] = None
        if not count:
            break
    whole = product([count for count in counts if isinstance(count, int)])
    total = scale * whole * math.prod(count for count in counts if not isinstance(count, int))
    return Answer(simplest(total), " and ".join(used) or ("presolve" if not job.named else methods[0].name))


def parts_of(job: Job, methods: Sequence[Method]) -> tuple[list[tuple[Problem | Part, int]], Rational]:
    """Each distinct component, smallest first, with how often it occurs; and a factor."""
    problem = job.problem
    assert isinstance(problem, Problem)
    if all(method.is_outside for method in methods) or isinstance(plain(problem), CycleCoverProblem):
        return [(problem, 1)], 1
    whole, scale = Part.of(problem)
    # The frontier counter is the others' oracle, so on request it gets the rows as they are.
    whole = whole if job.named and methods[0].name == "frontier" else whole.presolved()
    if 0 in whole.sizes or not all(row.allows(0) for row in whole.rows if not row.variables):
        return [], 0
    alike: dict[object, list[Part]] = {}
    for _, part in whole.split():
        alike.setdefault(part.key(), []).append(part)
    ordered = sorted(alike.values(), key=lambda parts: len(parts[0].sizes))
    return [(parts[0], len(parts)) for parts in ordered], scale


def bidding(job: Job, methods: Sequence[Method], ask_all: bool = False) -> Bidding:
    found = Bidding([], {})
    for method in methods:
        if ask_all or method.bidding_seconds < found.sure_seconds:
            try:
                found.offers.append((method, method.bid(job._replace(to_beat=found.sure_seconds))))
            except TimeLimitError:
                raise
            except (RouteError, LimitError) as refusal:
                found.refusals[method.name] = refusal
    found.offers.sort(key=lambda offer: offer[1].seconds)
    return found


def predicted_seconds(job: Job) -> float:
    """Of an exact count, by the methods whose prediction is sure; infinite if a component has none."""
    return sum(
        bidding(job._replace(problem=part), METHODS).sure_seconds for part, _ in parts_of(job, METHODS)[0]
    )


def _count(job: Job, methods: Sequence[Method], rival: _Rival) -> tuple[Rational, str]:
    if job.named and isinstance(job.problem, Part) and len(job.problem.sizes) <= 1:
        methods = methods_named("frontier")
    with activity("planning"):
        found = bidding(job, methods)
    if not found.offers:
        name, refusal = list(found.refusals.items())[-1]
        raise refusal.within(f"the counter {name} does not apply")
    # A rival of a sure bid stops once it can no longer be much quicker, and so frees its core.
    patience = None if found.sure_seconds > _LONG_SECONDS else _QUICK_SECONDS + found.sure_seconds / 3
    rival.until = time.monotonic() + (patience or math.inf)
    tried = dict.fromkeys([rival.method.name] if rival.method else [])

    def run(offer: Offer, memory: int, seconds: float | None = None) -> tuple[Rational, str]:
        tried[name := offer[0].name] = None
        with suppress(TimeLimitError), activity(name), time_limit(seconds):
            return offer[1].count(memory), name
        check_time()
        raise BudgetError(f"{name} was overtaken")

    try:
        for entrants, memory in _rounds(found, job.memory, rival.method):
            runners = [
                Runner(partial(run, offer, memory, patience if place else None), _HEAD_START * place)
                for place, offer in enumerate(entrants)
            ]
            try:
                return race(
                    runners, (LimitError, CounterError), lanes=max(1, cores() + (rival.method is None))
                )
            except (BudgetError, CounterError) as error:
                failure = error
    except TimeLimitError as error:
        raise _timed_out(error, found, list(tried)) from None
    if isinstance(failure, CounterError) and len(found.offers) == 1:
        raise failure
    raise BudgetError(
        f"{' and '.join(tried)} gave up: {failure.cause}", mend="raise {memory}, or choose another {counter}"
    )


def _rounds(found: Bidding, memory: int, running: Method | None) -> Iterator[tuple[list[Offer], int]]:
    """Who races, with how much memory each: at first shares of it, and at last one at a time with all."""
    offers, sure = found.offers, found.sure_seconds
    best = [offer for offer in offers if offer[1].is_sure][:1]
    if len(offers) == 1 or sure < _QUICK_SECONDS:
        yield (best or offers)[:1], memory
    if len(offers) == 1:
        return
    unsure = [
        offer for offer in offers if not (offer[1].is_sure or offer[0].is_outside) and offer[1].seconds < sure
    ]
    outside = [offer for offer in offers if offer[0].is_outside]
    rivals = [offer for offer in outside if offer[0] is not running]
    if sure < _LONG_SECONDS:
        yield [*best, *unsure, *rivals[: 2 - bool(running)]], memory // 2
    else:
        yield [*unsure, *best, *rivals], memory // (cores() + 1)
    yield from (([offer], memory) for offer in [*(best or unsure[-1:]), *outside[:1]])


def _timed_out(error: TimeLimitError, found: Bidding, tried: list[str]) -> TimeLimitError:
    sure = f"; a sure method needs about {found.sure_seconds:.2g} s" * (found.sure_seconds < math.inf)
    others = [method.name for method, _ in found.offers if method.name not in tried]
    mend = (
        error.mend
        + ", and {approx} estimates the count"
        + "".join(f", or try {{counter={n}}}" for n in others[:2])
    )
    return TimeLimitError(f"{error.cause}, by {' or '.join(tried)}{sure}", mend=mend)


def frontier_count(problem: Problem, memory: int) -> int:
    """By the frontier counter alone, which shares no code with the encodings. Raises BudgetError."""
    return int(count_by("frontier", problem, memory))


def count_by(name: str, problem: Problem, memory: int) -> Rational:
    chain = route(problem, [COUNTABLE])
    count = count_exactly(Job(chain.target, memory, named=True), methods_named(name)).value
    return count if chain.law.parsimonious else chain.law.decode(int(count))
