"""Run a counter in a child process, so that it can be stopped and its crash is not ours."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from reducer.errors import CounterError
from reducer.limits import check_time, seconds_left

# SAT solvers end with 10 for satisfiable and 20 for unsatisfiable.
_GOOD_STATUSES = (0, 10, 20)
_KEPT_BYTES = 1 << 27


def run(command: Sequence[str], name: str, memory: int | None = None) -> str:
    """Its standard output. However this ends, the process and its descendants are gone."""
    if not shutil.which(command[0]):
        raise CounterError(f"cannot run the counter {command[0]}: there is no such program; check its path")
    if os.name == "posix":
        launcher = str(Path(__file__).with_name("launcher.py"))
        command = [sys.executable, "-I", "-S", launcher, str(os.getpid()), str(memory or 0), *command]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, start_new_session=True
        )
        # `wait` with a time-out polls, which would blur short timings.
        seconds = seconds_left()
        alarm = threading.Timer(min(seconds or 0, threading.TIMEOUT_MAX), _kill, [process])
        try:
            if seconds is not None:
                alarm.start()
            process.wait()
        finally:
            alarm.cancel()
            _kill(process)
            process.wait()
        if process.returncode in _GOOD_STATUSES:
            return _tail(output, _KEPT_BYTES)
        check_time()
        last = (_tail(errors, 2000).strip() or _tail(output, 2000).strip()).rpartition("\n")[2][:200]
        status = process.returncode
        how = f"crashed ({signal.strsignal(-status)})" if status < 0 else f"ended with exit status {status}"
        raise CounterError(
            f"{name} {how}, so there is no count to trust" + (f"; it last printed {last!r}" if last else "")
        )


def _kill(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError, PermissionError):
        if os.name == "posix":
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()


def _tail(file: IO[bytes], size: int) -> str:
    file.seek(max(0, file.seek(0, os.SEEK_END) - size))
    return file.read().decode(errors="replace")
