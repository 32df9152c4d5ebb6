"""Turn predictions into a schedule. Nothing here runs a method, or looks at a clock or at the machine.

A schedule is a sequence of stages. The entries of a stage race, and the first result ends the whole schedule.
The next stage begins only when all of them have given up. One function serves an exact count of a component,
the vertices of a polytope, and an estimate.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from typing import Any, NamedTuple

from reducer.counters import tuning
from reducer.errors import BudgetError


class Kind(Enum):
    """What a prediction is, and so what its seconds mean."""

    SURE = "sure"
    """It will take about that long."""
    UNSURE = "unsure"
    """It may well be far quicker, or give up."""
    OUTSIDE = "outside"
    """It runs in a child process, and predicts nothing."""
    LISTING = "listing"
    """It lists the solutions, and so is quick if they are few. It joins a race after the seconds."""
    TRIAL = "trial"
    """A trial run: it is cheap, and may settle everything. It is stopped after the seconds."""
    QUALIFYING = "qualifying"
    """A trial run of an easier task, whose result is not used. If it fails, its method is dropped."""
    BACKGROUND = "background"
    """It starts in a child process after the seconds, and runs beside all that comes after it."""


class TooManySolutions(BudgetError):
    """A listing gives up for the number of solutions. That ends the other listings too."""

    def __init__(self, cause: str = "there are too many solutions to list") -> None:
        super().__init__(cause)


class Prediction(NamedTuple):
    """One way in which a method could run, and what that would cost."""

    run: Callable[[int], Any]
    """Does the work within that many bytes. Raises BudgetError if it gives up."""
    seconds: float = math.inf
    kind: Kind = Kind.SURE
    memory: int | None = None
    """The most bytes that a trial run wants."""
    method: str = ""
    """Filled in by whoever asks the method."""

    @property
    def cost(self) -> float:
        """The seconds that a full run is predicted to take. A listing predicts none."""
        return math.inf if self.kind is Kind.LISTING else self.seconds


class Terms(NamedTuple):
    """What a schedule may use."""

    memory: int
    cores: int = 1
    may_race: bool = True
    """False where the winner would change the result, as for a seeded estimate."""
    patience: float = math.inf
    """Without a race, nothing is begun that is predicted to take more seconds."""
    background: str | None = None
    """The method that is running on the whole problem already."""


class Entry(NamedTuple):
    prediction: Prediction
    memory: int
    delay: float = 0.0
    """It starts this many seconds into its stage, or once all entries before it have given up."""
    time_limit: float = math.inf


class Stage(NamedTuple):
    entries: Sequence[Entry]
    lanes: int = 1
    """How many entries may run at a time."""
    background_seconds: float | None = None
    """How long the method in the background may go on from the start of this stage. None changes nothing."""


def schedule(predictions: Iterable[Prediction], terms: Terms) -> Iterator[Stage]:
    """Yield the stages in which to try the predictions.

    Trial runs come first, in the order given. Each is yielded before the next prediction is drawn, so if it
    succeeds, the predictions after it, which may be costly, are never made.
    """
    full_runs, qualified = [], set()
    for prediction in predictions:
        if prediction.kind is Kind.BACKGROUND:
            yield Stage([Entry(prediction, terms.memory, delay=prediction.seconds)])
        elif prediction.kind in (Kind.TRIAL, Kind.QUALIFYING):
            memory = min(terms.memory, prediction.memory or terms.memory)
            yield Stage([Entry(prediction, memory, time_limit=prediction.seconds)])
        else:
            full_runs.append(prediction)
        if prediction.kind is Kind.QUALIFYING:
            qualified.add(prediction.method)
    full_runs.sort(key=lambda prediction: prediction.seconds)
    yield from _races(full_runs, terms) if terms.may_race else _in_turn(full_runs, qualified, terms)


def sure_seconds(predictions: Iterable[Prediction]) -> float:
    """Return the least time that is sure to be enough, or infinity."""
    return min((own.seconds for own in predictions if own.kind is Kind.SURE), default=math.inf)


def _in_turn(runs: list[Prediction], qualified: set[str], terms: Terms) -> Iterator[Stage]:
    """Yield a stage for each run that is likely to finish, by its trial run or by its prediction."""
    tried_first = [own for own in runs if own.method in qualified]
    sure = [own for own in runs if own.kind is Kind.SURE and own.seconds <= terms.patience]
    for prediction in [*tried_first, *sure]:
        yield Stage([Entry(prediction, terms.memory)])


def _races(runs: list[Prediction], terms: Terms) -> Iterator[Stage]:
    """Yield the stages for runs that race.

    The promising methods race in shares of the memory. Then the likeliest get all of it, one at a time.
    """
    seconds = sure_seconds(runs)
    best = [own for own in runs if own.kind is Kind.SURE][:1]
    rival_seconds = math.inf
    if seconds <= tuning.LONG_SECONDS:
        rival_seconds = tuning.QUICK_SECONDS + tuning.RIVAL_SHARE * seconds
    background_seconds = rival_seconds if terms.background else None
    if len(runs) == 1 or seconds < tuning.QUICK_SECONDS:
        (first,) = best or runs
        yield Stage([Entry(first, terms.memory)], background_seconds=background_seconds)
        yield from _races([own for own in runs if own is not first], terms)
        return
    unsure = [own for own in runs if own.kind is Kind.UNSURE and own.seconds <= seconds]
    outside = [own for own in runs if own.kind is Kind.OUTSIDE]
    rivals = [own for own in outside if own.method != terms.background]
    in_background = 1 if terms.background else 0
    if seconds < tuning.LONG_SECONDS:
        racers = [*best, *unsure, *rivals[: tuning.MOST_RIVAL_COUNTERS - in_background]]
        share = terms.memory // 2
    else:
        racers = [*unsure, *best, *rivals]
        share = terms.memory // (terms.cores + 1)
    listings = [own for own in runs if own.kind is Kind.LISTING and own.seconds < seconds]
    if len(racers) > 1 or listings:
        # A listing that is to start at once comes second. It soon makes way if the solutions are many.
        early = [own for own in listings if not own.seconds]
        racers = [*racers[:1], *early, *racers[1:], *listings[len(early) :]]
        entries = [
            Entry(own, share, _delay(own, place), rival_seconds if place else math.inf)
            for place, own in enumerate(racers)
        ]
        # One more than there are cores, so that even a single core has a race.
        yield Stage(entries, terms.cores + 1 - in_background, background_seconds)
        background_seconds = None
    for prediction in [*(best or unsure[-1:]), *outside[:1]]:
        yield Stage([Entry(prediction, terms.memory)], background_seconds=background_seconds)
        background_seconds = None


def _delay(prediction: Prediction, place: int) -> float:
    """Return the seconds after which the entry at that place of a race starts."""
    if prediction.kind is Kind.LISTING and prediction.seconds:
        return prediction.seconds
    return tuning.HEAD_START_SECONDS * place
