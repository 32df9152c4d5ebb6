"""`list` beside lrs on vertices, and beside PySAT's `enum_models` on formulas. All print every solution."""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path

from benchmarks.measure import Results, Run, agree, measure, program

CAP = 12
GOAL = 10

CNFGEN = {
    "random 3-CNF, 60 variables": "randkcnf 3 60 215",
    "random 3-CNF, 100 variables": "randkcnf 3 100 410",
    "8 pigeons in 9 holes": "php 8 9 --functional",
    "3-colourings of a 5 x 5 grid": "kcolor 3 grid 5 5",
    "Tseitin's formula of a 5 x 5 grid": "tseitin zero grid 5 5",
}
POLYTOPES = {
    "Birkhoff, n = 6": "var x[1..6, 1..6] >= 0; forall i in 1..6: sum(j in 1..6) x[i, j] == 1; "
    "forall j in 1..6: sum(i in 1..6) x[i, j] == 1",
    "a cube of 16 dimensions, cut once": "var x[1..16] in [0, 1]; sum(i in 1..16) (2*i + 1) * x[i] <= 289/2",
    "fractional independent sets of a 15-cycle": "var x[0..14] >= 0; "
    "forall i in 0..14: x[i] + x[(i + 1) % 15] <= 1",
}

_PYSAT = """
import sys
from pysat.formula import CNF
from pysat.solvers import Solver
formula = CNF(from_file=sys.argv[1])
with Solver(name="cadical153", bootstrap_with=[*formula.clauses, [formula.nv, -formula.nv]]) as solver:
    for model in solver.enum_models():
        print(" ".join([str(literal) for literal in model if literal > 0]))
"""


def _reducer(*arguments: object) -> Run:
    return measure(program("reducer"), *arguments, cap=CAP)


def _lines(run: Run) -> int | None:
    return None if run.capped else run.output.count("\n")


def _task(name: str, ours: Run) -> str:
    return name if ours.capped else f"{name}: {_lines(ours):,} solutions"


def beside_pysat(results: Results, name: str, path: Path) -> None:
    ours, theirs = _reducer("list", path), measure(sys.executable, "-c", _PYSAT, path, cap=CAP)
    agree(name, _lines(ours), _lines(theirs))
    results.beside(_task(name, ours), ours, {"PySAT": theirs}, GOAL)


def beside_lrs(results: Results, name: str, path: Path) -> None:
    ours, theirs = _reducer("list", path), measure(program("lrs"), path, cap=CAP)
    total = re.search(r"vertices=(\d+)", theirs.output)
    agree(name, _lines(ours), total and total[1])
    results.beside(_task(name, ours), ours, {"lrs": theirs})


def run(scratch: Path) -> Results:
    results, formula, polytope = Results(), scratch / "formula.cnf", scratch / "polytope.ine"
    for name, words in CNFGEN.items():
        formula.write_bytes(subprocess.check_output([program("cnfgen"), "-q", "-S", "1", *words.split()]))
        beside_pysat(results, name, formula)
    _reducer("compile", "-e", "perfect_matchings(grid(6, 8))", "-o", formula)
    beside_pysat(results, "our formula of the tilings of a 6 x 8 board", formula)
    for name, body in POLYTOPES.items():
        _reducer("compile", "-e", f"polytope P {{ {body} }}; vertices(P)", "-o", polytope)
        beside_lrs(results, name, polytope)
    return results
