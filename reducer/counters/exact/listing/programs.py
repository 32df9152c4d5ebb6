"""Run a script that lists solutions, in a child process.

A solver can be stopped there at any moment, holds no lock of ours, and shares no library with HiGHS.
"""

from __future__ import annotations

import marshal
import sys
from collections.abc import Generator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from reducer.counters.schedule import TooManySolutions
from reducer.errors import CounterError


def solution_lines(
    script: str, name: str, arguments: Mapping[str, Any], most: float
) -> Generator[list[bytes], None, None]:
    """Yield the lines of a script in this folder as they come, of which each is a solution.

    Raises TooManySolutions after over `most` of them or if the script says so, and CounterError if it ends
    without saying that it is done.
    """
    from reducer.execution.process import streamed
    from reducer.execution.scratch import scratch_file

    amount, ending = 0, None
    with scratch_file("arguments", [marshal.dumps(dict(arguments))], name) as path:
        command = [sys.executable, "-P", str(Path(__file__).parent / script), str(path)]
        with closing(streamed(command, name)) as batches:
            for batch in batches:
                lines = [line.rstrip(b"\r") for line in batch]
                if lines[-1] in (b"done", b"many"):
                    ending = lines.pop()
                amount += len(lines)
                if ending == b"many" or amount > most:
                    raise TooManySolutions
                if lines:
                    yield lines
    if ending != b"done":
        raise CounterError(f"{name} ended before it had listed all solutions")
