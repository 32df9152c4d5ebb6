"""Try several ways to one result side by side, and stop the others when one has it."""

from __future__ import annotations

import contextvars
import os
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from reducer.errors import BudgetError, ReducerError
from reducer.limits import Overtaken, TimeLimitError, check_time, until

T = TypeVar("T")

# How often a thread that only waits looks at the clock. Nobody notices such a delay.
_POLL_SECONDS = 0.02


class Racer(NamedTuple, Generic[T]):
    work: Callable[[], T]
    delay: float = 0.0
    """It starts after this many seconds if a lane is free, or once all those before it have given up."""
    waits_for_lane: bool = True
    """If not, it starts even when all lanes are taken. It still takes one from the racers after it."""


def cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def start_thread(target: Callable[..., object], *arguments: object) -> threading.Thread:
    """Run the function in a new thread, with our limits. Raises BudgetError if the system has no room."""
    thread = threading.Thread(target=contextvars.copy_context().run, args=(target, *arguments), daemon=True)
    try:
        thread.start()
    except RuntimeError:
        raise BudgetError("the system's limits leave no room for another thread") from None
    return thread


def race(
    racers: Sequence[Racer[T]], giving_up: tuple[type[ReducerError], ...], lanes: int | None = None
) -> T:
    """Return the first result of the racers, of which at most `lanes` run at a time.

    A racer gives up by one of the errors in `giving_up`; if all do, the first one's is raised. Any other
    error ends the race. The first racer runs in this thread. The others get a thread each, so they should
    spend their time in a child process or in numpy.
    """
    if len(racers) == 1:
        return racers[0].work()
    state, threads = _Race(racers, giving_up), []
    try:
        for place in range(1, len(racers)):
            try:
                threads.append(start_thread(state.run_later, place, lanes or len(racers)))
            except BudgetError as error:
                state.give_up(place, error)
        state.run(0)
        with state.changed:
            while not state.changed.wait_for(state.is_settled, _POLL_SECONDS):
                check_time()
    finally:
        state.end()
        for thread in threads:
            thread.join()
    if state.results:
        return state.results[0]
    # The first racer's time-out says more than a plain one, or than that of another racer.
    if isinstance(state.failures.get(0), TimeLimitError):
        raise state.failures[0]
    check_time()
    raise state.fatal or state.failures[0]


def in_threads(function: Callable[[Any], T], arguments: Sequence[Any], threads: int) -> list[T]:
    """Map a function that spends its time in numpy over the arguments. An error ends the other calls too."""
    if threads <= 1:
        return list(map(function, arguments))
    from concurrent.futures import ThreadPoolExecutor

    over = threading.Event()
    with ThreadPoolExecutor(threads) as pool, until(over.is_set):
        try:
            calls = [
                pool.submit(contextvars.copy_context().run, function, argument) for argument in arguments
            ]
            return [call.result() for call in calls]
        finally:
            over.set()


class _Race(Generic[T]):
    """What the threads of a race share."""

    def __init__(self, racers: Sequence[Racer[T]], giving_up: tuple[type[ReducerError], ...]) -> None:
        self._racers, self._giving_up = racers, giving_up
        self._start, self._over = time.monotonic(), False
        self.changed = threading.Condition()
        self.results: list[T] = []
        self.failures: dict[int, BaseException] = {}
        """The error of each racer that has given up, by its place."""
        self.fatal: BaseException | None = None

    def is_settled(self) -> bool:
        return self._over or len(self.failures) == len(self._racers)

    def end(self) -> None:
        with self.changed:
            self._over = True
            self.changed.notify_all()

    def give_up(self, place: int, error: BaseException) -> None:
        with self.changed:
            self.failures[place] = error
            self.changed.notify_all()

    def run_later(self, place: int, lanes: int) -> None:
        """Wait for the racer's delay and for a free lane, and then run it."""

        def running_before() -> int:
            return sum(earlier not in self.failures for earlier in range(place))

        delay = min(self._start + self._racers[place].delay - time.monotonic(), threading.TIMEOUT_MAX)
        with self.changed:
            self.changed.wait_for(lambda: self._over or not running_before(), delay)
            if self._racers[place].waits_for_lane:
                self.changed.wait_for(lambda: self._over or running_before() < lanes)
        if not self._over:
            self.run(place)

    def run(self, place: int) -> None:
        """Run the racer at `place`.

        A result or a fatal error ends the race; a racer that gives up does not.
        """
        try:
            with until(lambda: self._over):
                self.results.append(self._racers[place].work())
        except Overtaken as stop:
            # Either another racer has won, or this whole race is no longer wanted.
            self.fatal = self.fatal or stop
        except TimeLimitError as error:
            # Each racer meets the same deadline by itself. The race waits for the first one's message.
            self.give_up(place, error)
            if place:
                return
        except Exception as error:
            if isinstance(error, self._giving_up):
                self.give_up(place, error)
                return
            self.fatal = self.fatal or error
        self.end()
