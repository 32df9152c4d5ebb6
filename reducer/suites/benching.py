"""Run counters on a suite, and hold each result to the true count."""

from __future__ import annotations

import hashlib
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from reducer.errors import InputError
from reducer.execution.executors import Executor
from reducer.execution.journal import Journal, task_key
from reducer.numerals import Rational, number_text
from reducer.suites.building import Entry
from reducer.suites.contestants import Contestant, Rules, as_argument, enter
from reducer.suites.folders import set_aside
from reducer.suites.manifest import read_manifest, stated_count
from reducer.suites.report.page import Failure, write_report
from reducer.suites.results import FAILURES, what_failed, write_results

Run = dict[str, Any]

# What a bench writes, and so what it sets aside of an earlier one.
_OWN_FILES = r"results\.(csv|json)|cactus\.png|report\.html"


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
    names: Sequence[str] = (),
    count_patterns: Sequence[str] = (),
) -> list[Run]:
    """Run each counter on each instance of the suite in `folder`, and return a result for each run.

    The results are also written to `output`, or else to `folder`. A rerun resumes.
    """
    folder, rules, executor = Path(folder), Rules(timeout, memory, epsilon), Executor(jobs, scheduler)
    entries = [entry for entry in read_manifest(folder) if Path(entry["file"]).match(only)]
    contestants = enter(counters, commands, rules, not scheduler, names, count_patterns)
    identities = {own: (own.template(rules).identity(), own.name, own.pattern) for own in contestants}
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
        return _checked_bytes(folder, entry), stated_count(entry), entry["track"], contestant, rules

    for key, result in executor.run(_run, task, left, len(pairs), "runs"):
        journal.record(key, result)
    runs = [
        {
            "instance": entry["file"],
            "counter": contestant.name,
            **journal.results[key],
            "expected": entry["count"],
            "bytes": entry["size"]["bytes"],
            "family": entry["family"],
            "clauses": entry["size"]["clauses"],
            "command": _reproduction(contestant, folder / entry["file"], entry["track"], rules),
        }
        for key, (entry, contestant) in pairs.items()
    ]
    set_aside(output, _OWN_FILES)
    write_results(runs, output, timeout)
    write_report(output / "report.html", "Bench", {"suite": str(folder)}, runs, _failures(runs), timeout)
    journal.close()
    return runs


def _failures(runs: Sequence[Run]) -> list[Failure]:
    """Return the wrong counts, the crashes and the unreadable outputs, each from the smallest instance up."""
    return [
        Failure(
            verdict, run["counter"], run["instance"], [what_failed(run)], run["command"], output=run["output"]
        )
        for verdict in FAILURES
        for run in sorted(runs, key=lambda run: run["bytes"])
        if run["verdict"] == verdict
    ]


def _checked_bytes(folder: Path, entry: Entry) -> bytes:
    """Return an instance's file. Raises InputError unless it is the one that the manifest counts."""
    path = folder / entry["file"]
    data = path.read_bytes() if path.is_file() else b""
    if hashlib.sha256(data).hexdigest() != entry["sha256"]:
        raise InputError(
            f"{path} is missing, or is not the file that the manifest counts; generate the suite again"
        )
    return data


def _reproduction(contestant: Contestant, path: Path, track: str, rules: Rules) -> str:
    """Return a shell command that repeats one run."""
    name = contestant.name
    if not contestant.built_in:
        return contestant.command_line(path, rules, track=track)
    if track != "mc":
        return shlex.join(
            ["reducer", "bench", as_argument(path.parent), "--counter", name, "--only", path.name]
        )
    words = ["reducer", "count", as_argument(path), "--counter", name]
    if name == "approxmc":
        words.append("--approx")
    return shlex.join(words)


def _run(task: tuple[bytes, Rational | None, str, Contestant, Rules]) -> Run:
    """Run one counter on one file, perhaps in a worker, and return its result as the journal keeps it."""
    data, true, track, contestant, rules = task
    attempt = contestant.attempt(data, rules, track=track)
    return {
        "verdict": attempt.verdict(true, rules),
        "count": attempt.answer and number_text(attempt.answer.value),
        "precision": attempt.answer and attempt.answer.precision,
        "detail": attempt.failure,
        "output": attempt.unread,
        "seconds": attempt.seconds,
    }
