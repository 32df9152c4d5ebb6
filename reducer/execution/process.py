"""Run a program in a child process, so that it can be stopped and its crash is not ours."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from queue import Empty, Full, Queue
from typing import Any, NamedTuple

from reducer.errors import BudgetError, CounterError
from reducer.execution.memory import measured_program
from reducer.execution.racing import start_thread
from reducer.limits import check_time

# SAT solvers end with 10 for satisfiable and 20 for unsatisfiable.
_GOOD_STATUSES = (0, 10, 20)
# Of an output, enough for any count or batch of samples; of the rest, enough for a last line or a total.
_KEPT_BYTES, _LAST_BYTES = 1 << 27, 4000
# Of standard error, enough for a compiler's message with its whole call stack.
_ERROR_BYTES = 1 << 18
# A program fills at most about 20 MB between two looks at its memory.
_POLL_SECONDS = 0.02
# A pipe closes as soon as its writers are killed. One that stays open this long has another writer.
_LINGER_SECONDS = 5
# What a pipe holds on Linux. While it is not near that, its reader pauses, and so is not woken for each line.
_PIPE_BYTES, _GATHERING_SECONDS = 1 << 16, 0.004


class _Tail:
    """The last bytes of a pipe. A file would be cut short by a full disk, and the count in it too."""

    def __init__(self, pipe: Any, size: int, watch: Callable[[bytes], object] | None = None) -> None:
        self._chunks: deque[bytes] = deque()
        self._reader = start_thread(self._read, pipe, size, watch)

    def _read(self, pipe: Any, room: int, watch: Callable[[bytes], object] | None) -> None:
        """Read the pipe to its end, and keep only the chunks that hold its last `room` bytes."""
        with pipe:
            while chunk := pipe.read1(1 << 20):
                if watch:
                    watch(chunk)
                self._chunks.append(chunk)
                room -= len(chunk)
                # A negative room is the surplus. The oldest chunk can go once all of it is surplus.
                while room + len(self._chunks[0]) <= 0:
                    room += len(self._chunks.popleft())

    def text(self) -> str:
        self._reader.join(_LINGER_SECONDS)
        if self._reader.is_alive():
            raise CounterError("the counter left a process that still holds its output open")
        return b"".join(self._chunks).decode(errors="replace")


class Ending(NamedTuple):
    """How a program ended: its exit status, and the ends of its standard output and standard error."""

    status: int
    output: str
    errors: Callable[[], str]
    """Called only when it is needed, since it waits for every process that holds that pipe open."""


def run(
    command: Sequence[str],
    name: str,
    memory: int | None = None,
    watch: Callable[[bytes], object] | None = None,
    folder: Path | None = None,
    heeds_errors: bool = False,
) -> str:
    """Run a counter as `run_to_end` does, and return its standard output. A failure is a CounterError.

    With `heeds_errors`, its standard error is returned in place of an output that is blank.
    """
    ending = run_to_end(command, name, memory, watch, folder)
    if ending.status not in _GOOD_STATUSES:
        raise _failure(name, ending.status, ending.errors().strip() or ending.output.strip())
    return ending.errors() if heeds_errors and not ending.output.strip() else ending.output


def run_to_end(
    command: Sequence[str],
    name: str,
    memory: int | None = None,
    watch: Callable[[bytes], object] | None = None,
    folder: Path | None = None,
) -> Ending:
    """Run the command, which messages call `name`, and return how it ended.

    `watch` sees all the output as it comes, and then only the end is returned. `memory` limits the program's
    address space; what it really uses counts against the `memory_limit` in force.
    It runs in `folder`, or else in ours. However this ends, the process and its descendants are gone.
    """
    with _started(command, name, memory, folder) as process:
        output = _Tail(process.stdout, _LAST_BYTES if watch else _KEPT_BYTES, watch)
        errors = _Tail(process.stderr, _ERROR_BYTES)
        # `wait` with a time-out polls, which would blur short timings.
        waiter = start_thread(process.wait)
        with measured_program(process.pid) as must_stop:
            while waiter.is_alive():
                _check_limits(name, must_stop)
                waiter.join(_POLL_SECONDS)
    return Ending(process.returncode, output.text(), errors.text)


def streamed(command: Sequence[str], name: str) -> Generator[list[bytes], None, None]:
    """Run the command, which messages call `name`, and yield the whole lines of its output as they come.

    The program waits while they are not taken. Raises CounterError after the last lines if it has failed.
    Once the generator has ended or is closed, the process and its descendants are gone.
    """
    with _started(command, name, None) as process, closing(_Feed(process)) as feed:
        errors = _Tail(process.stderr, _LAST_BYTES)
        unfinished = b""
        with measured_program(process.pid) as must_stop:
            while (chunk := feed.take()) is not None:
                _check_limits(name, must_stop)
                *lines, unfinished = (unfinished + chunk).split(b"\n")
                if lines:
                    yield lines
    if process.returncode not in _GOOD_STATUSES:
        raise _failure(name, process.returncode, errors.text().strip())


class _Feed:
    """A program's output, read by a thread so that whoever takes it can look at the clock meanwhile."""

    def __init__(self, process: Any) -> None:
        self._chunks: Queue[bytes | None] = Queue(maxsize=1)
        self._is_closed = False
        start_thread(self._read, process)

    def _read(self, process: Any) -> None:
        with process.stdout as pipe:
            while not self._is_closed and (chunk := pipe.read1(_PIPE_BYTES)):
                self._hand_over(chunk)
                if 2 * len(chunk) < _PIPE_BYTES:
                    time.sleep(_GATHERING_SECONDS)
        process.wait()
        self._hand_over(None)

    def _hand_over(self, chunk: bytes | None) -> None:
        while not self._is_closed:
            with suppress(Full):
                return self._chunks.put(chunk, timeout=_POLL_SECONDS)
        return None

    def take(self) -> bytes | None:
        """Return the next bytes, which are empty if none came for a moment. None says that it has ended."""
        try:
            return self._chunks.get(timeout=_POLL_SECONDS)
        except Empty:
            return b""

    def close(self) -> None:
        self._is_closed = True


@contextmanager
def _started(
    command: Sequence[str], name: str, memory: int | None, folder: Path | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    """Start the command, with pipes for its two outputs. After the block, it and its descendants are gone."""
    if not shutil.which(command[0]):
        raise CounterError(f"cannot run the counter {command[0]}: there is no such program; check its path")
    if os.name == "posix":
        launcher = str(Path(__file__).with_name("launcher.py"))
        command = [sys.executable, "-I", "-S", launcher, str(os.getpid()), str(memory or 0), *command]
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=folder,
            start_new_session=True,
        )
    except OSError as error:
        raise CounterError(f"cannot start {name}: {error.strerror}") from None
    try:
        yield process
    finally:
        _kill(process)
        process.wait()


def _check_limits(name: str, must_stop: Callable[[], bool]) -> None:
    check_time()
    if must_stop():
        raise BudgetError(f"{name} is past its memory limit", hint="{memory} raises it")


def _failure(name: str, status: int, printed: str) -> CounterError:
    """Return the error for a program that has ended badly, with the last line that it printed."""
    last = printed.rpartition("\n")[2][:200]
    how = f"crashed ({signal.strsignal(-status)})" if status < 0 else f"ended with exit status {status}"
    return CounterError(
        f"{name} {how}, so there is no count to trust" + (f"; it last printed {last!r}" if last else "")
    )


def _kill(process: subprocess.Popen[bytes]) -> None:
    """Kill the process, and on POSIX its whole group."""
    with suppress(ProcessLookupError, PermissionError):
        if os.name == "posix":
            os.killpg(process.pid, signal.SIGKILL)
        else:
            process.kill()
