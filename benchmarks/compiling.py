"""How fast the command starts, how fast files are written, and how that scales."""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.measure import ROOT, Results, Run, agree, in_turn, program, reducer, table

RATES = {
    "default encoding, K(830, 830)": ["-e", "perfect_matchings(complete_bipartite(830, 830))"],
    "default encoding, 1000 x 1000 grid": ["-e", "matchings(grid(1000, 1000))"],
    "#BIS blow-up": ["-e", "downsets(chain_product(4, 4, 8))", "--to", "bis"],
}
SCALINGS = {
    "hexagon power, 100,060 vertices": [["-e", f"p2m_covers(hexagons(petersen(), {n}))"] for n in (667, 67)],
    "Birkhoff 200 by forall and sum": [[ROOT / "examples/birkhoff.rdx", "-D", f"n={n}"] for n in (200, 63)],
}


def _compile(scratch: Path, arguments: list) -> tuple[Run, float]:
    return reducer("compile", *arguments, "-o", scratch / "out"), (scratch / "out").stat().st_size / 1e6


def _problem_line(path: Path) -> str:
    with open(path) as file:
        return next(line for line in file if line.startswith("p "))


def _pigeons(scratch: Path, n: int, repeats: int) -> tuple[Run, float, Run]:
    source = f"perfect_matchings(complete_bipartite({n}, {n}))"
    ours, peer = in_turn(
        [program("reducer"), "compile", "-e", source, "--encoding", "pairwise", "-o", scratch / "out"],
        [program("cnfgen"), "-o", scratch / "peer", "php", n, n, "--functional", "--onto"],
        repeats=repeats,
    )
    agree("variables and clauses", _problem_line(scratch / "out"), _problem_line(scratch / "peer"))
    return ours, (scratch / "out").stat().st_size / 1e6, peer


def run(scratch: Path) -> Results:
    results = Results()
    trivial = [program("reducer"), "count", "-e", "matchings(path(3))"]
    ours, peer = in_turn(trivial, [sys.executable, "-c", "import numpy"], repeats=41)
    results.beside("a trivial `count`", ours, {"importing numpy": peer}, 1 / 1.7)
    _pigeons(scratch, 7, 1)
    agree("Birkhoff 7", *(reducer("count", scratch / name, repeats=1).output for name in ("out", "peer")))
    ours, size, peer = _pigeons(scratch, 200, 5)
    results.beside("write Birkhoff 200, pairwise", ours, {"CNFgen": peer}, 18)
    results.aim("its memory, against CNFgen's", peer.megabytes / ours.megabytes, 3)
    base = size / ours.seconds
    rows = [["Birkhoff 200, pairwise", f"{size:.0f} MB", ours.with_memory, f"CNFgen {peer.with_memory}"]]
    for name, arguments in RATES.items():
        taken, size = _compile(scratch, arguments)
        results.aim(f"write rate, {name}, against pairwise", size / taken.seconds / base, 1 / 3)
        rows.append([name, f"{size:.0f} MB", taken.with_memory, ""])
    for name, sizes in SCALINGS.items():
        (large, size), (small, _) = (_compile(scratch, arguments) for arguments in sizes)
        share = min(small.seconds / large.seconds, small.megabytes / large.megabytes)
        results.aim(f"scaling, {name}", share, 1 / 12)
        rows.append([name, f"{size:.0f} MB", large.with_memory, f"a tenth of it {small.with_memory}"])
    results.tables.append(table(["instance", "file", "time and memory", "beside"], rows))
    return results
