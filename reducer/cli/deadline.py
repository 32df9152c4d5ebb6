"""--timeout, for work too that never looks at the clock."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from reducer.limits import check_time, time_limit

_GRACE_SECONDS = 1.0
_LONGEST_ALARM = 1e8


@contextmanager
def deadline(seconds: float | None) -> Iterator[None]:
    with time_limit(seconds):
        if seconds is None or seconds > _LONGEST_ALARM or not hasattr(signal, "setitimer"):
            yield
            return
        signal.signal(signal.SIGALRM, lambda *_: check_time())
        signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE_SECONDS, 5 * _GRACE_SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
