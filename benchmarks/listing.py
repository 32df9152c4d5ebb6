"""`list` beside lrs on vertices, and beside PySAT's `enum_models` on formulas. All print every solution."""

from __future__ import annotations

import re
import subprocess
import sys
from pathlib import Path

from benchmarks.measure import Results, agree, measure, program, reducer
from benchmarks.public import public_programs

GOAL = 10
# A peer is stopped at so many times our time, which is enough to show that the goal is met.
PATIENCE = 15

# The held-out public programs that have from ten thousand to a million solutions.
PUBLIC = ["p0033", "p0040", "stein27"]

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


def beside_pysat(results: Results, name: str, path: Path) -> None:
    ours = reducer("list", path)
    theirs = measure(sys.executable, "-c", _PYSAT, path, cap=PATIENCE * ours.seconds)
    amount = ours.output.count("\n")
    agree(name, amount, None if theirs.capped else theirs.output.count("\n"))
    results.beside(f"{name}: {amount:,} solutions", ours, {"PySAT": theirs}, GOAL)


def beside_lrs(results: Results, name: str, path: Path) -> None:
    ours = reducer("list", path)
    theirs = measure(program("lrs"), path, cap=PATIENCE * ours.seconds)
    amount, total = ours.output.count("\n"), re.search(r"vertices=(\d+)", theirs.output)
    agree(name, amount, total and total[1])
    results.beside(f"{name}: {amount:,} vertices", ours, {"lrs": theirs})


def run(scratch: Path) -> Results:
    results, formula, polytope = Results(), scratch / "formula.cnf", scratch / "polytope.ine"
    for name, words in CNFGEN.items():
        formula.write_bytes(subprocess.check_output([program("cnfgen"), "-q", "-S", "1", *words.split()]))
        beside_pysat(results, name, formula)
    reducer("compile", "-e", "perfect_matchings(grid(6, 8))", "-o", formula, repeats=1)
    beside_pysat(results, "our formula of the tilings of a 6 x 8 board", formula)
    programs = public_programs()
    for name in PUBLIC:
        reducer("compile", programs[name], "-o", formula, repeats=1)
        beside_pysat(results, f"our formula of `{name}`, held out", formula)
    for name, body in POLYTOPES.items():
        reducer("compile", "-e", f"polytope P {{ {body} }}; vertices(P)", "-o", polytope, repeats=1)
        beside_lrs(results, name, polytope)
    return results
