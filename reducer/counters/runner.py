"""Ask methods for their predictions, and carry out the schedule that follows from them."""

from __future__ import annotations

import math
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple

from reducer.counters.schedule import (
    Entry,
    Kind,
    Prediction,
    Stage,
    Terms,
    TooManySolutions,
    schedule,
    sure_seconds,
)
from reducer.errors import BudgetError, CounterError, LimitError, ReducerError, RouteError
from reducer.execution.racing import Racer, race
from reducer.limits import Overtaken, TimeLimitError, check_time, checking, time_limit, until
from reducer.progress import activity

_GIVING_UP = (LimitError, CounterError)


class Candidate(NamedTuple):
    """A method, ready to be asked about one task."""

    name: str
    predict: Callable[[float], Iterable[Prediction]]
    """Gets the seconds to beat. Raises RouteError or LimitError, with the reason, if it does not apply."""
    predicting_seconds: float = 0
    """What it costs to ask. If another is sure to be done sooner, it is asked only once that has given up."""

    @classmethod
    def of(cls, name: str, prediction: Prediction) -> Candidate:
        """Return a method whose prediction is known without asking."""
        return cls(name, lambda to_beat: [prediction])


class Survey:
    """What the candidates of a task have said so far, and which of them have run."""

    def __init__(self, candidates: Sequence[Candidate]) -> None:
        self.unasked = list(candidates)
        self.predictions: list[Prediction] = []
        self.refusals: dict[str, RouteError | LimitError] = {}
        self.tried: list[str] = []
        self.has_many_solutions = False

    def next_round(self) -> Iterator[Prediction]:
        """Ask, one after another, those that are worth asking. The others are left in `unasked`."""
        candidates, self.unasked = self.unasked, []
        earlier = len(self.predictions)
        for candidate in candidates:
            to_beat = sure_seconds(self.predictions[earlier:])
            if candidate.predicting_seconds < to_beat:
                yield from self.ask(candidate, to_beat)
            else:
                self.unasked.append(candidate)

    def ask(self, candidate: Candidate, to_beat: float) -> Iterator[Prediction]:
        """Yield and record a candidate's predictions. If it refuses the task, record why."""
        try:
            for prediction in candidate.predict(to_beat):
                self.predictions.append(prediction._replace(method=candidate.name))
                yield self.predictions[-1]
        except TimeLimitError:
            raise
        except (RouteError, LimitError) as refusal:
            self.refusals[candidate.name] = refusal


class Task(NamedTuple):
    """Something to find, with the methods that may find it."""

    candidates: Sequence[Candidate]
    terms: Terms
    conclude: Callable[[Any, str], Any] = lambda value, method: value
    """Makes the task's result from the winner's value and name."""
    reword: Callable[[ReducerError, Survey], ReducerError] = lambda error, survey: error
    """Makes the user's error from a time-out, or from the last failure once all have given up."""

    @classmethod
    def only(cls, name: str, run: Callable[[], Any], memory: int) -> Task:
        """Return a task that leaves no choice."""
        return cls([Candidate.of(name, Prediction(lambda memory: run(), kind=Kind.UNSURE))], Terms(memory))


def carry_out(task: Task) -> Any:
    """Run the task's schedule until an entry has a result, and return what the task concludes from it."""
    survey = Survey(task.candidates)
    try:
        value, method = _first_result(_stages(survey, task.terms), survey)
    except (TimeLimitError, BudgetError, CounterError) as error:
        raise task.reword(error, survey) from None
    return task.conclude(value, method)


def _stages(survey: Survey, terms: Terms) -> Iterator[Stage]:
    while survey.unasked:
        yield from schedule(survey.next_round(), terms)


class _Background:
    """When the entry in the background must stop. The schedules that run beside it bring that forward."""

    stop_time = math.inf


_background: ContextVar[_Background | None] = ContextVar("background", default=None)


def _first_result(stages: Iterator[Stage], survey: Survey) -> tuple[Any, str]:
    """Return the first value that a stage gives, with its method's name.

    If none does, raises the last failure.
    """
    failure: ReducerError = BudgetError("no method is likely to finish")
    dropped = set()
    while stage := _next_stage(stages):
        first = stage.entries[0]
        kind, method = first.prediction.kind, first.prediction.method
        if kind is Kind.BACKGROUND:
            return _beside(first, partial(_first_result, stages, survey))
        if method in dropped:
            continue
        if stage.background_seconds is not None and (background := _background.get()):
            background.stop_time = time.monotonic() + stage.background_seconds
        racers = [_racer(entry, survey) for entry in stage.entries]
        try:
            result = race(racers, _GIVING_UP, stage.lanes)
        except TimeLimitError:
            raise
        except _GIVING_UP as error:
            if kind is Kind.QUALIFYING:
                dropped.add(method)
            elif kind is not Kind.TRIAL:
                # A stated limit, such as that of the size, would stop the later stages too.
                if not isinstance(error, BudgetError | CounterError):
                    raise
                failure = error
            continue
        if kind is not Kind.QUALIFYING:
            return result
    raise failure


def _racer(entry: Entry, survey: Survey) -> Racer[tuple[Any, str]]:
    """Return the racer that runs an entry. A listing waits for no lane, since the others may never end."""
    if entry.prediction.kind is Kind.LISTING:
        return Racer(partial(_run_listing, entry, survey), entry.delay, waits_for_lane=False)
    return Racer(partial(_run, entry, survey.tried), entry.delay)


def _run_listing(entry: Entry, survey: Survey) -> tuple[Any, str]:
    """Run a listing, until it or another finds the solutions too many."""

    def check() -> None:
        if survey.has_many_solutions:
            raise TooManySolutions

    check()
    try:
        with checking(check):
            return _run(entry, survey.tried)
    except TooManySolutions:
        survey.has_many_solutions = True
        raise


def _next_stage(stages: Iterator[Stage]) -> Stage | None:
    with activity("planning"):
        return next(stages, None)


def _beside(entry: Entry, rest: Callable[[], tuple[Any, str]]) -> tuple[Any, str]:
    """Race an entry in the background against the rest of its schedule."""
    background = _Background()

    def in_background() -> tuple[Any, str]:
        with suppress(Overtaken), until(lambda: time.monotonic() > background.stop_time):
            check_time()
            return _run(entry, [])
        check_time()
        raise BudgetError(f"{entry.prediction.method} was overtaken")

    token = _background.set(background)
    try:
        return race([Racer(rest), Racer(in_background, entry.delay)], _GIVING_UP)
    finally:
        _background.reset(token)


def _run(entry: Entry, tried: list[str]) -> tuple[Any, str]:
    """Run one entry within its limits, note it in `tried`, and return its value and its method's name."""
    method = entry.prediction.method
    tried.append(method)
    with activity(method), _freeing_tables():
        if entry.time_limit == math.inf:
            return entry.prediction.run(entry.memory), method
        with suppress(TimeLimitError), time_limit(entry.time_limit):
            return entry.prediction.run(entry.memory), method
    # The user's time-out ends everything, but the entry's own ends only the entry.
    check_time()
    raise BudgetError(f"{method} was overtaken")


@contextmanager
def _freeing_tables() -> Iterator[None]:
    """Free the tables of a method that gives up within the block.

    The error of a method that gives up is kept, and its traceback would keep the method's tables too.
    """
    try:
        yield
    except BudgetError as error:
        traceback.clear_frames(error.__traceback__)
        raise
