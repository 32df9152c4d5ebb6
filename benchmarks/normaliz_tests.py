"""Normaliz's tests that have a number of lattice points: how many are counted, and why the rest are not.

The variable NORMALIZ_TESTS names the folder test/ of the repository Normaliz/Normaliz.
"""

from __future__ import annotations

import os
import re
import statistics
import subprocess
import sys
import time
import zlib
from collections import defaultdict
from pathlib import Path

from benchmarks.measure import Results, agree, program, table

CAP = 10
RIGHT, TIMED_OUT = "right", f"no count in {CAP} s"
# For a word of the refusal, its cause.
CAUSES = {
    "number_field": "refused: algebraic numbers",
    "polynomial_": "refused: polynomial constraints",
    "_ideal": "refused: binomial ideals",
    "rational_": "refused: rational lattices",
    "fusion": "refused: fusion rings",
    "unbounded": "refused: unbounded, where Normaliz counts modulo a line",
}
# Under the first goal Normaliz stops at one point. Under the second it prints 0 whatever the number is.
NO_COUNT = re.compile(r"^\s*(?:SingleLatticePoint|OnlyCyclotomicHilbSer)\b", re.MULTILINE)


def public_tests() -> dict[str, tuple[Path, str]]:
    """Return each test's input and count by its name. Of those in several folders, the first is taken."""
    folder, tests = os.environ.get("NORMALIZ_TESTS"), {}
    for path in sorted(Path(folder).glob("*/*.in")) if folder else ():
        reference = path.with_suffix(".ref")
        output = reference.read_text(errors="replace") if reference.exists() else ""
        count = re.search(r"^(\d+) lattice points in polytope", output, re.MULTILINE)
        if count and not NO_COUNT.search(path.read_text(errors="replace")):
            tests.setdefault(path.stem, (path, count[1]))
    if not tests:
        sys.exit("set NORMALIZ_TESTS to the folder test/ of Normaliz/Normaliz")
    return tests


def is_held_out(name: str) -> bool:
    """Return whether the test was never counted while the reader and the methods were written."""
    return zlib.crc32(name.encode()) % 3 == 0


def outcome_of(path: Path, expected: str) -> str:
    """Count the test, and return the row of the table that it belongs in. A wrong count ends the run."""
    command = [program("reducer"), "count", str(path), "--problem", "integer_points", "--timeout", str(CAP)]
    done = subprocess.run(command, capture_output=True, text=True)
    if not done.returncode:
        agree(str(path), done.stdout.strip(), expected)
        return RIGHT
    message = done.stderr.replace(str(path), "")
    if "time-out" in message:
        return TIMED_OUT
    return next((cause for word, cause in CAUSES.items() if word in message), "refused: another cause")


def run(scratch: Path) -> Results:
    results, names, seconds = Results(), defaultdict(list), []
    for name, (path, expected) in public_tests().items():
        start = time.perf_counter()
        outcome = outcome_of(path, expected)
        names[outcome].append(name)
        if outcome == RIGHT:
            seconds.append(time.perf_counter() - start)
        print(name, outcome, sep="  ", flush=True)
    rows = [
        [outcome, str(len(own)), str(sum(map(is_held_out, own)))]
        for outcome, own in sorted(names.items(), key=lambda pair: -len(pair[1]))
    ]
    results.tables.append(table(["outcome", "tests", "of those, held out"], rows))
    if seconds:
        median, longest = statistics.median(seconds), max(seconds)
        results.tables.append(
            f"A right count takes {median:.2f} s in the median, and at most {longest:.2f} s."
        )
    results.aim("Normaliz's tests that are right", len(names[RIGHT]), 100)
    return results
