"""Time a whole process, and the rows of the results."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Container, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from reducer.execution.process_tree import process_tree

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    output: str
    capped: bool

    def __str__(self) -> str:
        return f"over {self.seconds:.3g} s" if self.capped else f"{self.seconds:.2f} s"

    @property
    def with_memory(self) -> str:
        return f"{self}, {self.megabytes:.0f} MB"


BESIDE = ["task", "reducer", "peers", "times as fast"]


@dataclass
class Results:
    """One part's tables, for the manual, and its targets, for the terminal."""

    rows: list[list[str]] = field(default_factory=list)
    tables: list[str] = field(default_factory=list)
    targets: list[tuple[str, float, float]] = field(default_factory=list)

    def beside(self, task: str, ours: Run, peers: dict[str, Run], goal: float | None = None) -> None:
        best = min(peers.values(), key=lambda run: run.seconds)
        ratio = best.seconds / ours.seconds
        shown = ", ".join(f"{name} {taken}" for name, taken in peers.items())
        self.rows.append([task, str(ours), shown, "over " * best.capped + f"{ratio:.3g}"])
        print(*self.rows[-1], sep="  ", flush=True)
        if goal is not None:
            self.aim(task, ratio, goal)

    def aim(self, what: str, ratio: float, goal: float) -> None:
        """More is better."""
        self.targets.append((what, ratio, goal))

    def text(self) -> str:
        return "\n\n".join([table(BESIDE, self.rows)] * bool(self.rows) + self.tables)


def program(name: str) -> str:
    found = shutil.which(name, path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    if not found:
        sys.exit(f"the benchmarks need {name}; on Debian: apt-get install lrslib normaliz-bin")
    return found


def measure(*command: object, cap: float = 600, repeats: int = 1, may_fail: bool = False) -> Run:
    """The median run. A capped run counts as its cap, and so does one that `may_fail` and does."""
    return _median([_once(command, cap, may_fail) for _ in range(repeats)])


def in_turn(*commands: Sequence[object], repeats: int, may_fail: Container[int] = ()) -> list[Run]:
    """The median run of each. They take turns, so that the machine's slow spells fall on all alike.

    `may_fail` has the indices of the commands that count as capped if they fail.
    """
    rounds = [
        [_once(own, 600, index in may_fail) for index, own in enumerate(commands)] for _ in range(repeats)
    ]
    return [_median(runs) for runs in zip(*rounds, strict=True)]


def _median(runs: Sequence[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def reducer(*arguments: object, repeats: int = 3) -> Run:
    return measure(program("reducer"), *arguments, repeats=repeats)


def _once(words: Sequence[object], cap: float, may_fail: bool) -> Run:
    command = list(map(str, words))
    if "-o" in command:
        # Discarding an earlier run's file is no part of the task.
        Path(command[command.index("-o") + 1]).unlink(missing_ok=True)
    # A child's peak memory starts from that of the process that forked it, so a small one does that.
    launcher = [sys.executable, "-S", str(Path(__file__).with_name("peak.py"))]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            [*launcher, *command], stdout=output, stderr=errors, start_new_session=True
        )
        alarm = threading.Timer(cap, os.killpg, [process.pid, signal.SIGKILL])
        start = time.perf_counter()
        alarm.start()
        try:
            process.wait()
        finally:
            alarm.cancel()
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
        if process.returncode and (may_fail or time.perf_counter() - start >= cap):
            return Run(cap, 0, "", capped=True)
        output.seek(0)
        errors.seek(0)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed: {errors.read()[-500:]}")
        seconds, kilobytes = errors.read().split()[-2:]
        return Run(float(seconds), int(kilobytes) / 1024, output.read(), capped=False)


def total_megabytes(command: Sequence[object]) -> float:
    """The peak memory of a command with all its processes, each shared page once, by sampling."""
    process, peak = (
        subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL),
        0,
    )
    while process.poll() is None:
        kilobytes = 0
        for pid in process_tree(process.pid):
            with suppress(OSError, IndexError):
                kilobytes += int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("\nPss:")[1].split()[0])
        peak = max(peak, kilobytes)
    return peak / 1024


def clause_count(path: Path) -> int:
    """Return the number of clauses that a DIMACS file declares."""
    with open(path) as file:
        return next(int(line.split()[3]) for line in file if line.startswith("p "))


def agree(what: str, *counts: object) -> None:
    """None stands for a capped run."""
    if len({str(count) for count in counts if count is not None}) > 1:
        sys.exit(f"the counts of {what} disagree: {counts}")


def table(titles: list[str], rows: list[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [titles, ["---"] * len(titles), *rows])


def side_by_side(commands: dict[str, list], cap: float) -> dict[str, Run]:
    """Peers that use one core each, as many at a time as there are cores."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = pool.map(lambda command: measure(*command, cap=cap), commands.values())
        return dict(zip(commands, runs, strict=True))
