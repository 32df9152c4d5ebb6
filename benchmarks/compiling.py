"""How fast files are written, and how that scales."""

from __future__ import annotations

from pathlib import Path

from benchmarks.measure import ROOT, Bar, Run, agree, measure, program, reducer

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
    ours, size = _compile(scratch, ["-e", source, "--encoding", "pairwise"])
    peer = measure(
        program("cnfgen"), "-o", scratch / "peer", "php", n, n, "--functional", "--onto", repeats=repeats
    )
    agree("variables and clauses", _problem_line(scratch / "out"), _problem_line(scratch / "peer"))
    return ours, size, peer


def run(scratch: Path) -> tuple[list[Bar], str]:
    _pigeons(scratch, 7, 1)
    agree("Birkhoff 7", *(reducer("count", scratch / name, repeats=1).output for name in ("out", "peer")))
    ours, size, peer = _pigeons(scratch, 200, 3)
    memory = [f"{run.megabytes:.0f} MB" for run in (ours, peer)]
    bars = [
        Bar(
            "compile Birkhoff 200, pairwise: time",
            str(ours),
            f"CNFgen {peer}",
            peer.seconds / ours.seconds,
            10,
        ),
        Bar("the same: memory", memory[0], f"CNFgen {memory[1]}", peer.megabytes / ours.megabytes, 3),
    ]
    base = size / ours.seconds
    for name, arguments in RATES.items():
        taken, size = _compile(scratch, arguments)
        rate = size / taken.seconds
        bars.append(
            Bar(
                f"write rate, {name}, {size:.0f} MB",
                f"{rate:.0f} MB/s",
                f"pairwise {base:.0f} MB/s",
                rate / base,
                1 / 3,
            )
        )
    for name, sizes in SCALINGS.items():
        large, small = (_compile(scratch, arguments)[0] for arguments in sizes)
        worst = max(large.seconds / small.seconds, large.megabytes / small.megabytes)
        bars.append(
            Bar(f"scaling, {name}", large.with_memory, f"a tenth: {small.with_memory}", 1 / worst, 1 / 12)
        )
    return bars, ""
