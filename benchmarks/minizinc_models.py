"""The MiniZinc models of minizinc/: `count` beside the listing of their solutions by Gecode and by CP-SAT."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Results, Run, agree, measure, program, reducer, table

FOLDER = Path(__file__).with_name("minizinc")
LISTING_SECONDS = 4
GOAL = 100

# For each model, the n that is timed, and one at which the peers list all solutions, to compare the counts.
MANY_SOLUTIONS = {
    "derangements": (14, 6),
    "pairings": (22, 8),
    "shifts": (42, 9),
    "colourings": (8, 3),
    "kings": (8, 4),
    "packing": (40, 10),
    "tables": (16, 2),
    "melodies": (16, 5),
    "tours": (40, 9),
    "codes": (14, 4),
}
PUZZLES = {"letters": 10, "magic_sequence": 20, "sudoku": 3}
# Debian's library for Gecode is older than its MiniZinc, which would decompose these two constraints.
GECODE_LIBRARY = {
    "fzn_all_different_int.mzn": """include "all_different_int.mzn";
        predicate fzn_all_different_int(array[int] of var int: x) = all_different_int(x);""",
    "fzn_table_int.mzn": """predicate gecode_table_int(array[int] of var int: x, array[int] of int: t);
        predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
            gecode_table_int(x, array1d(t));""",
}
TITLES = [
    "model",
    "solutions",
    "reducer",
    "Gecode lists",
    "CP-SAT lists",
    "the faster would take",
    "times as fast",
]


class Listing(NamedTuple):
    """How many solutions a peer found in the seconds of its search, and its whole run."""

    found: int
    is_complete: bool
    search_seconds: float
    run: Run

    @property
    def rate(self) -> float:
        return self.found / self.search_seconds

    def seconds_for(self, count: int) -> float:
        """Return the time that it took to list all, or else that it would take at its rate so far."""
        if self.is_complete:
            return self.run.seconds
        return count / self.rate if self.found else float("inf")


def by_gecode(name: str, n: int, scratch: Path) -> Listing:
    """Flatten with Gecode's own library, and run Gecode alone, without minizinc's slower printing."""
    flat, library = scratch / f"{name}.fzn", scratch / "library"
    library.mkdir(exist_ok=True)
    for file, text in GECODE_LIBRARY.items():
        (library / file).write_text(text)
    options = ["--search-dir", library]
    options += ["--compile", "--solver", "gecode", "--no-output-ozn", "-D", f"n={n}", "--fzn", flat]
    flattening = measure(program("minizinc"), *options, FOLDER / f"{name}.mzn")
    search = measure(program("fzn-gecode"), "-a", "-s", "-time", 1000 * LISTING_SECONDS, flat)
    statistics = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", search.output))
    whole = Run(flattening.seconds + search.seconds, search.megabytes, "", capped=False)
    is_complete = "==========" in search.output
    return Listing(int(statistics["solutions"]), is_complete, float(statistics["solveTime"]), whole)


def by_cp_sat(name: str, n: int) -> Listing:
    run = measure(sys.executable, Path(__file__).with_name("minizinc_cp_sat.py"), name, n, LISTING_SECONDS)
    found, is_complete, seconds = run.output.split()
    return Listing(int(found), is_complete == "True", float(seconds), run)


def compared(name: str, n: int, scratch: Path, repeats: int) -> tuple[Run, list[Listing]]:
    """Return our run and the two listings. The count of each listing that ends must be ours."""
    ours = reducer("count", FOLDER / f"{name}.mzn", "-D", f"n={n}", repeats=repeats)
    listings = [by_gecode(name, n, scratch), by_cp_sat(name, n)]
    agree(f"{name} {n}", ours.output.strip(), *(own.found for own in listings if own.is_complete))
    return ours, listings


def duration(seconds: float) -> str:
    for unit, length in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.1f} s"


def run(scratch: Path) -> Results:
    results, rows = Results(), []
    for name, n in PUZZLES.items():
        ours, (gecode, cp_sat) = compared(name, n, scratch, repeats=3)
        results.beside(f"{name}, n = {n}", ours, {"Gecode": gecode.run, "CP-SAT": cp_sat.run})
    for name, (n, small) in MANY_SOLUTIONS.items():
        compared(name, small, scratch, repeats=1)
        ours, listings = compared(name, n, scratch, repeats=3)
        count = int(ours.output)
        best = min(own.seconds_for(count) for own in listings)
        rates = [f"{own.rate:,.0f} a second" for own in listings]
        ratio = best / ours.seconds
        rounded = f"{float(f'{ratio:.2g}'):,.0f}"
        rows.append([f"{name}, n = {n}", f"{count:,}", str(ours), *rates, duration(best), rounded])
        print(*rows[-1], sep="  ", flush=True)
        results.aim(f"{name}, beside the rate of listing", ratio, GOAL)
    results.tables.append(table(TITLES, rows))
    return results
