"""Lattice points beside LattE, on the tests in the clone of latte-int/latte that the variable LATTE names."""

from __future__ import annotations

import os
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Results, Run, agree, measure, program, table
from reducer import load
from reducer.counters.external import latte

CAP = 10
ALLOWED_RATIO = 2
# LattE's suite gives each test a limit in seconds, and by default skips those with more than this.
LONGEST_LIMIT = 720
# These are shown one by one. On Hickerson's simplices we are to be ten times as fast.
SHOWN = {
    "cuww1": None,
    "yoshida/4x5_1": None,
    "yoshida/3x3x3_semi_18.equ": None,
    "yoshida/prob2_1.equ": None,
    "mcallister/HivePolytopeMinutes1": None,
    **{f"hickerson/hickerson-{size}": 10 for size in (13, 14, 15, 16)},
}


class Test(NamedTuple):
    name: str
    path: Path
    count: str | None
    limit: int

    @property
    def folder(self) -> str:
        return self.name.rpartition("/")[0] or "the top folder"


class Timed(NamedTuple):
    test: Test
    ours: Run
    theirs: Run
    share: float
    """Our time, as a share of what is allowed."""


def listed_tests() -> list[Test]:
    clone = Path(os.environ.get("LATTE", "")).resolve()
    listing = clone / "code" / "test-suite" / "test.pl.in"
    if not listing.exists() or not latte.program():
        sys.exit("set LATTE to a clone of the repository latte-int/latte, and install the extra `lattice`")
    lines = re.findall(r'^\s*"([^":]+)::(\d*)::(\d+)"', listing.read_text(), re.MULTILINE)
    return [Test(name, clone / "EXAMPLES" / name, count or None, int(limit)) for name, count, limit in lines]


def by_latte(scratch: Path, test: Test) -> Run:
    """Run LattE with its defaults, in a folder of its own, where it leaves the count."""
    count, folder = Path(latte.program()), Path(tempfile.mkdtemp(dir=scratch))
    search_path = f"PATH={count.parent}{os.pathsep}{os.environ['PATH']}"
    kind = ["--vrep"] if test.name.endswith(".vrep") else []
    taken = measure(
        program("env"), "-C", folder, search_path, count, *kind, test.path, cap=CAP, may_fail=True
    )
    return taken if taken.capped else replace(taken, output=(folder / "numOfLatticePoints").read_text())


def by_reducer(path: Path, repeats: int = 1) -> Run:
    command = [program("reducer"), "count", path, "--problem", "integer_points"]
    return measure(*command, cap=(ALLOWED_RATIO + 1) * CAP, repeats=repeats)


def timed(test: Test, theirs: Run, start_up: float) -> Timed:
    allowed = ALLOWED_RATIO * theirs.seconds + start_up
    ours = by_reducer(test.path)
    # Most tests take less than start-up varies by, so a near miss is judged by the median of three more runs.
    if allowed < ours.seconds < allowed + start_up:
        ours = by_reducer(test.path, repeats=3)
    agree(test.name, test.count, *(None if run.capped else run.output.strip() for run in (ours, theirs)))
    return Timed(test, ours, theirs, ours.seconds / allowed)


def summary(finished: list[Timed]) -> str:
    rows = []
    by_folder = sorted(finished, key=lambda own: own.test.folder)
    for folder, group in groupby(by_folder, lambda own: own.test.folder):
        members = list(group)
        worst = max(members, key=lambda own: own.share)
        rows.append(
            [
                folder,
                f"{sum(own.share <= 1 for own in members)} of {len(members)}",
                f"{sum(own.ours.seconds for own in members):.1f} s",
                f"{sum(own.theirs.seconds for own in members):.1f} s",
                f"`{Path(worst.test.name).name}`: {worst.ours}, LattE {worst.theirs}",
            ]
        )
    return table(["LattE's tests", "within the target", "reducer in all", "LattE in all", "the worst"], rows)


def run(scratch: Path) -> Results:
    results, tests = Results(), listed_tests()
    for test in tests:
        load(test.path, "integer_points")
    tests = [test for test in tests if test.limit <= LONGEST_LIMIT]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        peers = list(pool.map(partial(by_latte, scratch), tests))
    segment = scratch / "segment.latte"
    segment.write_text("2 2\n0 1\n2 -1\n")
    start_up = by_reducer(segment, repeats=7)
    finished = []
    for test, theirs in zip(tests, peers, strict=True):
        if theirs.capped and test.name not in SHOWN:
            continue
        own = timed(test, theirs, start_up.seconds)
        if test.name in SHOWN:
            results.beside(f"`{Path(test.name).name}`", own.ours, {"LattE": theirs}, SHOWN[test.name])
        if not theirs.capped:
            finished.append(own)
        if own.share > 1:
            results.aim(f"{test.name} within twice LattE's time and our start-up", 1 / own.share, 1)
    results.aim("LattE's tests within that", sum(own.share <= 1 for own in finished), len(finished))
    results.tables += [summary(finished), f"Our start-up, a count of three points, took {start_up}."]
    return results
