"""Other people's MiniZinc models: Gecode's listing, beside `count` and a #SAT counter on the formula.

    python -m benchmarks.minizinc_collection FOLDER HALF LOGS [--jobs 2] [--seconds 30]

The published figures are for the folder minizinc/ of the repository hakank/hakank. Each answer is added to a
file in LOGS as soon as it is known, and a second run does only what is missing there, or had less time.
"""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Results, program, table
from benchmarks.sat_counters import command_of
from reducer.counters.external.dialects import read_answer
from reducer.operations.decoding import WrittenFile

# Only the first half was run while the reader and the translation were written.
HALVES = ("first", "held-out")
LISTING_SECONDS = 4
COUNTING_SECONDS = 30
TIME_OUT = "time-out"
COUNTERS = ("ganak", "d4")
TITLES = [
    "half",
    "listed by Gecode",
    "floats or no bounds",
    "way",
    "right",
    "wrong",
    "no count",
    "their limit",
    "median",
]


class Outcome(NamedTuple):
    """A count, or else the reason that there is none."""

    count: int | None
    seconds: float
    remark: str = ""

    def __str__(self) -> str:
        return f"{self.remark[:100] if self.count is None else self.count} ({self.seconds:.1f} s)"


class Log:
    """The outcomes of one way to count, by model, kept in a file with a line for each."""

    def __init__(self, path: Path) -> None:
        self._path, self._lock = path, threading.Lock()
        lines = path.read_text().splitlines() if path.exists() else []
        self.outcomes = {name: Outcome(*rest) for name, *rest in map(json.loads, lines)}

    def outcome(self, model: Path, find: Callable[[Path, float], Outcome], cap: float) -> Outcome:
        """Return the model's recorded outcome, or else find it within `cap` seconds and record it."""
        known = self.outcomes.get(model.name)
        if known is None or (known.remark == TIME_OUT and known.seconds < cap):
            found = find(model, cap)
            with self._lock, open(self._path, "a") as file:
                print(json.dumps([model.name, *found]), file=file)
                self.outcomes[model.name] = found
        return self.outcomes[model.name]


def half_of(model: Path) -> str:
    return HALVES[hashlib.sha256(model.name.encode()).digest()[0] % 2]


def satisfaction_models(folder: Path, half: str) -> list[Path]:
    """Return the folder's models of that half whose solve item is `satisfy`."""
    found = []
    for model in sorted(folder.glob("*.mzn")):
        if half_of(model) == half:
            code = re.sub(r"%[^\n]*|(?s:/\*.*?\*/)", "", model.read_text(errors="replace"))
            if re.search(r"\bsatisfy\s*(?:;|\Z)", code):
                found.append(model)
    return found


def attempt(command: Sequence[object], cap: float, read: Callable[[str], int | None]) -> Outcome:
    """Run a command for at most `cap` seconds, and `read` the count from its output."""
    with tempfile.TemporaryFile("w+", errors="replace") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        words = list(map(str, command))
        process = subprocess.Popen(words, stdout=output, stderr=errors, start_new_session=True)
        try:
            process.wait(cap)
        except subprocess.TimeoutExpired:
            # minizinc gives its solver a process group of its own, and stops it only if it is asked to end.
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(2)
            return Outcome(None, cap, TIME_OUT)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        # SAT solvers end with 10 or 20.
        count = read(output.read()) if process.returncode in (0, 10, 20) else None
        return Outcome(count, seconds, errors.read().strip()[-400:] if count is None else "")


def listed(model: Path, cap: float) -> Outcome:
    """Have Gecode list the solutions. minizinc passes on each distinct one once."""

    def read(output: str) -> int | None:
        is_complete = re.search(r"^(?:==========|=====UNSATISFIABLE=====)$", output, re.MULTILINE)
        return output.splitlines().count("----------") if is_complete else None

    options = ["--solver", "gecode", "-G", "std", "--all-solutions", "--output-mode", "dzn"]
    return attempt([program("minizinc"), *options, model], cap, read)


def counted(model: Path, cap: float) -> Outcome:
    return attempt([program("reducer"), "count", model], cap, int)


def compiled_and_counted(model: Path, cap: float) -> Outcome:
    """Compile the model, and try one counter after the other. The time of compiling counts for each."""
    with tempfile.TemporaryDirectory() as scratch:
        formula = Path(scratch, "model.cnf")
        made = attempt([program("reducer"), "compile", model, "-o", formula], cap, lambda _: 0)
        if made.count is None:
            return made
        written = WrittenFile.read(formula)
        for counter in COUNTERS:
            found = attempt(
                command_of(counter, formula),
                cap - made.seconds,
                lambda output: written.source_count(read_answer(output, "the counter")),
            )
            if found.count is not None:
                return Outcome(found.count, made.seconds + found.seconds, counter)
        return found._replace(seconds=cap)


def is_out_of_scope(outcome: Outcome) -> bool:
    """Return whether the model was refused for a float or an unbounded variable."""
    return bool(re.search(r"is a float|is unbounded|has no bounds", outcome.remark))


def compare(models: Sequence[Path], half: str, logs: Path, jobs: int, cap: float) -> list[list[str]]:
    """Print a line for each model that Gecode lists, and return the half's rows of the table."""
    logs.mkdir(parents=True, exist_ok=True)
    gecode, counts, formulas = (Log(logs / f"{way}.jsonl") for way in ("gecode", "count", "formula"))

    def run_one(model: Path) -> None:
        expected = gecode.outcome(model, listed, LISTING_SECONDS)
        if expected.count is None:
            return
        found = [counts.outcome(model, counted, cap)]
        if not is_out_of_scope(found[0]):
            found.append(formulas.outcome(model, compiled_and_counted, cap))
        verdict = "WRONG" if any(own.count not in (None, expected.count) for own in found) else ""
        print("  ".join(map(str, [model.name, expected, *found, verdict])), flush=True)

    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(run_one, models))
    known = [model.name for model in models if gecode.outcomes[model.name].count is not None]
    in_scope = [name for name in known if not is_out_of_scope(counts.outcomes[name])]
    rows = []
    for way, log in (("`count`", counts), ("Ganak or d4", formulas)):
        found = {name: log.outcomes[name] for name in in_scope if log.outcomes[name].count is not None}
        right = sum(outcome.count == gecode.outcomes[name].count for name, outcome in found.items())
        median = statistics.median([log.outcomes[name].seconds for name in in_scope] or [0])
        limits = [log.outcomes[name].seconds for name in in_scope if log.outcomes[name].remark == TIME_OUT]
        rows.append(
            [
                half,
                f"{len(known)} of {len(models)}",
                str(len(known) - len(in_scope)),
                way,
                f"{right} ({right / max(1, len(in_scope)):.1%})",
                str(len(found) - right),
                str(len(in_scope) - len(found)),
                f"{min(limits, default=cap):g} s",
                f"{median:.1f} s",
            ]
        )
    return rows


def run(scratch: Path) -> Results:
    """Compare both halves of the folder MODELS. MODELS_LOGS is LOGS, and MODELS_SECONDS is --seconds."""
    folder, logs = os.environ.get("MODELS"), Path(os.environ.get("MODELS_LOGS", scratch))
    if not folder:
        sys.exit("set MODELS to a folder of .mzn files, such as minizinc/ of hakank/hakank")
    rows, cap = [], float(os.environ.get("MODELS_SECONDS", COUNTING_SECONDS))
    for half in HALVES:
        rows += compare(satisfaction_models(Path(folder), half), half, logs, os.cpu_count() or 1, cap)
    return Results(tables=[table(TITLES, rows)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("half", choices=HALVES)
    parser.add_argument("logs", type=Path)
    parser.add_argument("--jobs", type=int, default=1, help="how many models to run at a time")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run only each Nth model")
    parser.add_argument("--seconds", type=float, default=COUNTING_SECONDS, help="the limit on each count")
    given = parser.parse_args()
    models = satisfaction_models(given.folder, given.half)[:: given.every]
    print(table(TITLES, compare(models, given.half, given.logs, given.jobs, given.seconds)))


if __name__ == "__main__":
    main()
