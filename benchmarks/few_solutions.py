"""Other people's programs, counted beside SCIP's counter and PBCount. Each of the three gets ten seconds.

PBCount runs only if the variable PBCOUNT names its program.
"""

from __future__ import annotations

import math
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from pathlib import Path

from benchmarks.measure import Results, Run, measure, program, table
from benchmarks.public import is_held_out, public_programs

CAP = 10
MOST_VARIABLES_WITH_OBJECTIVE = 300
"""Counting leaves an objective out, which leaves a large program with a vast number of solutions. To wait
for all three tools on those would double the time of this part."""
ALSO_TUNED = {"air01", "mod010", "p0201"}
"""The listing methods were tuned on these, besides the programs in public.py."""

# SCIP's counter refuses each solution once it has counted it, so a finished count ends as "infeasible".
_SCIP = """
import sys, pyscipopt
model = pyscipopt.Model()
model.hideOutput()
model.readProblem(sys.argv[1])
model.setParamsCountsols()
model.count()
assert model.getStatus() == "infeasible"
print("s mc", model.getNCountedSols())
"""


def _programs() -> dict[str, Path]:
    chosen = {}
    for name, path in public_programs().items():
        text = path.read_text()
        is_large = len(set(re.findall(r"x\d+", text))) > MOST_VARIABLES_WITH_OBJECTIVE
        if not (is_large and re.search(r"^min:", text, re.MULTILINE)):
            chosen[name] = path
    return chosen


def _peer_commands(path: Path, scratch: Path) -> dict[str, list[object]]:
    """Return each peer's command. They get the program without its objective, which PBCount cannot read."""
    rows = scratch / path.name
    rows.write_text(re.sub(r"^min:[^;]*;\s*", "", path.read_text(), flags=re.MULTILINE))
    commands: dict[str, list[object]] = {"SCIP": [sys.executable, "-c", _SCIP, rows]}
    if pbcount := os.environ.get("PBCOUNT"):
        commands["PBCount"] = [pbcount, "--wf", 1, "--cf", rows]
    return commands


def _peer_count(run: Run) -> Decimal | None:
    found = re.search(r"^s w?mc (\d\S*)", run.output, re.MULTILINE)
    return Decimal(found[1]) if found else None


def _cell(run: Run, count: Decimal | None, ours: int | None) -> str:
    """Return a peer's time. Peers work in floats, so a count that differs is shown, and stops nothing."""
    if count is None:
        return "no count"
    # PBCount prints a large count to six digits.
    if ours is None or math.isclose(count, ours, rel_tol=1e-5 if ours >= 10**6 else 0):
        return str(run)
    return f"{run}, but counts {count}"


def run(scratch: Path) -> Results:
    programs = _programs()
    commands = {name: _peer_commands(path, scratch) for name, path in programs.items()}
    peers = list(next(iter(commands.values())))
    # A peer uses one core, so as many run at a time as there are cores.
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        peer_runs = {
            (name, peer): pool.submit(measure, *command, cap=CAP, may_fail=True)
            for name, own in commands.items()
            for peer, command in own.items()
        }

    rows, settled = [], {tool: set[str]() for tool in ["reducer", *peers]}
    for name, path in programs.items():
        ours = measure(program("reducer"), "count", path, "--timeout", CAP, cap=CAP + 2, may_fail=True)
        count = None if ours.capped else int(ours.output)
        cells = ["", "no count"]
        if count is not None:
            settled["reducer"].add(name)
            cells = [f"{count:,}" if count < 10**12 else f"{Decimal(count):.3e}", str(ours)]
        for peer in peers:
            theirs = peer_runs[name, peer].result()
            cells.append(_cell(theirs, _peer_count(theirs), count))
            if _peer_count(theirs) is not None:
                settled[peer].add(name)
        rows.append([f"`{name}`", "yes" if _is_held_out(name) else "no", *cells])
        print(*rows[-1], sep="  ", flush=True)

    results = Results()
    by_a_peer = set().union(*(settled[peer] for peer in peers))
    lines = []
    for title, names in [("all", set(programs)), ("held out", set(filter(_is_held_out, programs)))]:
        wanted = by_a_peer & names
        lost = sorted(wanted - settled["reducer"])
        totals = [str(len(own & names)) for own in [names, *settled.values()]]
        lines.append([title, *totals, ", ".join(f"`{name}`" for name in lost) or "none"])
        share = 1 - len(lost) / max(1, len(wanted))
        results.aim(f"the share of what a peer settles that we settle too: {title}", share, 1)
    results.tables += [
        table([f"settled within {CAP} s", "programs", *settled, "only by a peer"], lines),
        table(["program", "held out", "solutions", *settled], rows),
    ]
    return results


def _is_held_out(name: str) -> bool:
    return is_held_out(name) and name.partition(".")[0] not in ALSO_TUNED
