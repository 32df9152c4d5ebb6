"""Reading is linear: each format at a usual size, and at ten times that."""

from __future__ import annotations

from pathlib import Path

import numpy as np

import reducer as api
from benchmarks.measure import Bar, reducer, table


def _write_graph(path: Path, edges: int) -> list[str]:
    problem = api.parse(f"independent_sets(gnp({edges // 5}, 50 / {edges}, 1))")
    if path.suffix == ".csv":
        np.savetxt(path, problem.graph.edges, "%d", ",", header="source,target", comments="")
    else:
        api.compile(problem, "sat" if path.suffix == ".cnf" else problem.node).write(path)
    return [] if path.suffix == ".cnf" else ["--problem", "independent_sets"]


def _write_rows(path: Path, terms: int) -> list[str]:
    api.compile(api.parse(f"matchings(gnp({terms // 20}, 400 / {terms}, 1))"), "points").write(path)
    return []


def run(scratch: Path) -> tuple[list[Bar], str]:
    cases = [
        (suffix, _write_graph, 10**5, "edges") for suffix in (".col", ".mtx", ".cnf", ".csv", ".graphml")
    ]
    cases += [(suffix, _write_rows, 2 * 10**4, "terms") for suffix in (".lp", ".opb")]
    rows = []
    for suffix, write, size, unit in cases:
        path, runs = scratch / f"input{suffix}", []
        for amount in (size, 10 * size):
            runs.append(reducer("compile", path, *write(path, amount), "-o", scratch / "out", repeats=1))
        rows.append([f"`{suffix}`", f"{size:,} {unit}", *(taken.with_memory for taken in runs)])
    return [], table(["format", "usual size", "read and compile", "at ten times that"], rows)
