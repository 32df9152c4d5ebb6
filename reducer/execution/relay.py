"""Run several generators side by side, and take their items as they come."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from queue import Empty, Full, Queue
from typing import Generic, NamedTuple, TypeVar

from reducer.execution.racing import start_thread
from reducer.limits import Overtaken, check_time, until

T = TypeVar("T")

# How often a thread that only waits looks whether it should go on. Nobody notices such a delay.
_POLL_SECONDS = 0.01


class Source(NamedTuple, Generic[T]):
    items: Callable[[], Generator[T, None, None]]
    delay: float = 0.0
    """It starts after this many seconds, or once all those before it have ended."""


class End(NamedTuple):
    """A source has no more items. `error` is what stopped it early, if anything did."""

    error: Exception | None


class Relay(Generic[T]):
    """Some sources, each in a thread of its own, where it waits until its last item has been taken.

    A source keeps its thread to the end, since a child process dies with the thread that started it.
    """

    def __init__(self, sources: Sequence[Source[T]]) -> None:
        self._sources, self._start = sources, time.monotonic()
        self._arrivals: Queue[tuple[int, T | End]] = Queue(maxsize=1)
        self._threads: list[threading.Thread] = []
        self.running = set(range(len(sources)))
        """The places of the sources that have neither ended nor been dropped."""

    def arrivals(self) -> Iterator[tuple[int, T | End]]:
        """Yield each item, and the end of each source, with the place of that source."""
        for place in range(len(self._sources)):
            self._threads.append(start_thread(self._run, place))
        while self.running:
            check_time()
            try:
                place, arrived = self._arrivals.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            if place in self.running:
                if isinstance(arrived, End):
                    self.running = self.running - {place}
                yield place, arrived

    def keep_only(self, place: int) -> None:
        self.running = {place}

    def close(self) -> None:
        """Stop all sources, and wait until their programs are gone."""
        self.running = set()
        for thread in self._threads:
            thread.join()

    def _run(self, place: int) -> None:
        source, end = self._sources[place], End(None)
        while min(self.running, default=place) < place and time.monotonic() < self._start + source.delay:
            time.sleep(_POLL_SECONDS)
        if place not in self.running:
            return
        try:
            with (
                suppress(Overtaken),
                until(lambda: place not in self.running),
                closing(source.items()) as own,
            ):
                for item in own:
                    self._hand_over(place, item)
                    check_time()
        except Exception as error:
            end = End(error)
        self._hand_over(place, end)

    def _hand_over(self, place: int, arrived: T | End) -> None:
        while place in self.running:
            with suppress(Full):
                self._arrivals.put((place, arrived), timeout=_POLL_SECONDS)
                return
