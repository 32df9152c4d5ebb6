"""Run counters on a suite, and hold each result to the true count."""

from __future__ import annotations

import hashlib
import shlex
import shutil
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from reducer.counters.answer import Answer
from reducer.counters.external.commands import Command, best_exact
from reducer.counters.external.dialects import read_answer
from reducer.errors import CounterError, InputError
from reducer.execution.executors import Executor
from reducer.execution.journal import Journal, task_key
from reducer.limits import TimeLimitError, time_limit
from reducer.numerals import number_text, parse_count
from reducer.suites.building import Entry
from reducer.suites.manifest import read_manifest

Run = dict[str, Any]

# The competition's margin for exact counters that work in floating point.
_ROUNDING = Fraction(1, 1000)


@dataclass(frozen=True)
class _Contestant:
    name: str
    built_in: bool

    def command(self, epsilon: float) -> Command:
        if not self.built_in:
            return Command.parse(self.name)
        if self.name == "frontier":
            return Command(
                self.name, [sys.executable, "-m", "reducer", "count", "{}", "--counter", "frontier"]
            )
        return Command.built_in(self.name, *([epsilon, 0.01] if self.name == "approxmc" else []))

    def runs_track(self, name: str) -> bool:
        return name == "mc" or not self.built_in or self.name == "ganak"

    def reproduction(self, path: Path, track_name: str) -> str:
        if not self.built_in:
            return shlex.join(word.replace("{}", str(path)) for word in Command.parse(self.name).words)
        if track_name != "mc":
            return shlex.join(
                ["reducer", "bench", str(path.parent), "--counter", self.name, "--only", path.name]
            )
        return shlex.join(
            ["reducer", "count", str(path), "--counter", self.name, *["--approx"] * (self.name == "approxmc")]
        )


@dataclass(frozen=True)
class _Rules:
    timeout: float
    memory: int
    epsilon: float


def bench(
    folder: str | Path,
    counters: Sequence[str] = (),
    commands: Sequence[str] = (),
    *,
    timeout: float = 60,
    memory: int = 8 << 30,
    epsilon: float = 0.8,
    only: str = "*",
    output: str | Path | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> list[Run]:
    """One result for each instance and counter, also written to `output`, or `folder`. A rerun resumes."""
    from reducer.suites.results import write_results

    folder, rules, executor = Path(folder), _Rules(timeout, memory, epsilon), Executor(jobs, scheduler)
    entries = [entry for entry in read_manifest(folder) if Path(entry["file"]).match(only)]
    contestants = [_Contestant(name, True) for name in counters] + [
        _Contestant(line, False) for line in commands
    ]
    contestants = contestants or [_Contestant(best_exact().name, True)]
    for contestant in contestants:
        program = contestant.command(epsilon).words[0]
        if not scheduler and not shutil.which(program):
            raise InputError(f"cannot run the counter {program}: there is no such program; check its path")
    identities = {contestant: contestant.command(epsilon).identity() for contestant in contestants}
    pairs = {
        task_key(entry["file"], entry["sha256"], entry["count"], identity, rules): (entry, contestant)
        for entry in entries
        for contestant, identity in identities.items()
        if contestant.runs_track(entry["track"])
    }
    if not pairs:
        raise InputError(
            "there is nothing to run: no instance matches, or these counters do not count its track"
        )
    output = Path(output or folder)
    journal = Journal(output / ".bench.jsonl")
    left = [key for key in pairs if key not in journal.results]

    def task(key: str) -> object:
        entry, contestant = pairs[key]
        return _checked_bytes(folder, entry), entry["count"], contestant, rules

    for key, result in executor.run(_run, task, left, len(pairs), "runs"):
        journal.record(key, result)
    runs = [
        {"instance": entry["file"], "counter": contestant.name, **journal.results[key]}
        | {"expected": entry["count"], "bytes": entry["size"]["bytes"]}
        | {"command": contestant.reproduction(folder / entry["file"], entry["track"])}
        for key, (entry, contestant) in pairs.items()
    ]
    write_results(runs, output, timeout)
    journal.close()
    return runs


def _checked_bytes(folder: Path, entry: Entry) -> bytes:
    path = folder / entry["file"]
    data = path.read_bytes() if path.is_file() else b""
    if hashlib.sha256(data).hexdigest() != entry["sha256"]:
        raise InputError(
            f"{path} is missing, or is not the file that the manifest counts; generate the suite again"
        )
    return data


def _run(task: tuple[bytes, str | None, _Contestant, _Rules]) -> Run:
    data, expected, contestant, rules = task
    command, start = contestant.command(rules.epsilon), time.perf_counter()
    result: Run = {"verdict": "time-out", "count": None, "precision": None, "detail": ""}
    try:
        with time_limit(rules.timeout):
            answer = read_answer(command.output([data], rules.memory), command.name)
        verdict = _verdict(answer, expected, rules.epsilon)
        result |= {"verdict": verdict, "count": number_text(answer.value), "precision": answer.precision}
    except CounterError as error:
        result |= {"verdict": "crash", "detail": str(error)}
    except TimeLimitError:
        pass
    return result | {"seconds": round(time.perf_counter() - start, 3)}


def _verdict(answer: Answer, expected: str | None, epsilon: float) -> str:
    if expected is None:
        return "unchecked"
    true = Fraction(*map(parse_count, expected.split("/")))
    factor = (
        1
        + {"exact": Fraction(0), "rounded": _ROUNDING, "approximate": Fraction(str(epsilon))}[
            answer.precision
        ]
    )
    return "correct" if true / factor <= answer.value <= true * factor else "wrong"
