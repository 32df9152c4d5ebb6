"""`reducer count` beside vertex enumerators and #SAT counters."""

from __future__ import annotations

import re
from pathlib import Path

import reducer as api
from benchmarks.measure import Bar, Run, agree, measure, program, reducer, table
from benchmarks.sat_counters import count_with, counted

CAP = 30
POLYTOPES = {
    "Birkhoff 7": "perfect_matchings(complete_bipartite(7, 7))",
    "stable sets of the 5 x 5 grid": "independent_sets(grid(5, 5))",
}
NARROW = {
    "Birkhoff 14": "perfect_matchings(complete_bipartite(14, 14))",
    "dominoes, 14 x 16": "perfect_matchings(grid(14, 16))",
    "independent sets, 20 x 20": "independent_sets(grid(20, 20))",
}
REACH = [
    "perfect_matchings(complete_bipartite(20, 20))",
    "perfect_matchings(grid(20, 20))",
    "independent_sets(grid(20, 20))",
    "perfect_matchings(aztec_diamond(14))",
    "downsets(boolean_lattice(6))",
    "stable_matchings(irving_leather(32))",
]


def _enumerators(path: Path) -> dict[str, tuple[Run, object]]:
    lrs = measure(program("lrs"), path, cap=CAP)
    matrix, bounds = api.compile(api.load(path), "polytope").to_numpy()
    rows = [" ".join(map(str, [*-row, bound])) for row, bound in zip(matrix, bounds, strict=True)]
    head = [f"amb_space {matrix.shape[1]}", f"inhom_inequalities {len(rows)}"]
    path.with_suffix(".in").write_text("\n".join([*head, *rows, "VerticesOfPolyhedron\n"]))
    normaliz = measure(program("normaliz"), path.with_suffix(".in"), cap=CAP)
    return {
        "lrs": (lrs, None if lrs.capped else re.search(r"Totals: vertices=(\d+)", lrs.output)[1]),
        "Normaliz": (normaliz, None if normaliz.capped else path.with_suffix(".out").read_text().split()[0]),
    }


def _bar(what: str, ours: Run, peers: dict[str, tuple[Run, object]], goal: float) -> Bar:
    agree(what, ours.output.strip(), *(count for _, count in peers.values()))
    shown = ", ".join(f"{name} {taken}" for name, (taken, _) in peers.items())
    return Bar(what, str(ours), shown, min(taken.seconds for taken, _ in peers.values()) / ours.seconds, goal)


def run(scratch: Path) -> tuple[list[Bar], str]:
    bars = []
    for name, source in POLYTOPES.items():
        api.compile(api.parse(source), "polytope").write(path := scratch / "polytope.ine")
        # Without our header, the promise has to be found from the bare rows.
        path.write_text(re.sub(r"(?m)^\*.*\n", "", path.read_text()))
        bars.append(_bar(f"count from .ine, {name}", reducer("count", path), _enumerators(path), 30))
    for name, source in NARROW.items():
        api.compile(api.parse(source)).write(path := scratch / "narrow.cnf")
        runs = {title: count_with(title.lower(), path, CAP) for title in ("d4", "Ganak")}
        peers = {title: (taken, counted(taken)) for title, taken in runs.items()}
        bars.append(_bar(f"count, {name}", reducer("count", "-e", source), peers, 10))
    rows = [[f"`{source}`", reducer("count", "-e", source, repeats=1).with_memory] for source in REACH]
    return bars, table(["`reducer count -e`", "whole process"], rows)
