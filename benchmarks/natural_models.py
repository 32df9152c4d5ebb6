"""A model as its user would write it, beside the 0/1 rows that an expert would write for the same problem."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import reducer
from benchmarks.measure import Results, agree, in_turn, program, table
from benchmarks.sat_counters import command_of, counted

ALLOWED_RATIO = 1.5


class Pair(NamedTuple):
    """The bodies of a model and of a polytope, and the declarations before them for `count` and for d4."""

    model: str
    rows: str
    for_count: str
    for_d4: str


QUEENS_ROWS = """
  var x[1..n, 1..n] binary
  forall i in 1..n: { sum(j in 1..n) x[i, j] == 1; sum(j in 1..n) x[j, i] == 1 }
  forall d in 3..2*n-1: sum(i in 1..n where 1 <= d - i <= n) x[i, d - i] <= 1
  forall d in 2-n..n-2: sum(i in 1..n where 1 <= i - d <= n) x[i, i - d] <= 1
"""
LATIN_MODEL = """
  var x[1..n, 1..n] in 1..n
  forall i in 1..n: { all_different(j in 1..n) x[i, j]; all_different(j in 1..n) x[j, i] }
"""
LATIN_ROWS = """
  var x[1..n, 1..n, 1..n] binary
  forall i, j in 1..n: {
    sum(k in 1..n) x[i, j, k] == 1; sum(k in 1..n) x[i, k, j] == 1; sum(k in 1..n) x[k, i, j] == 1
  }
"""
# A valid grid, and about a third of its cells as clues.
CLUE = "(3 * i + (i - 1) // 3 + j) % 9 + 1"
IS_GIVEN = "(9 * i + j) * 22 % 81 < clues"
PAIRS = {
    "queens": Pair(
        """
  var q[1..n] in 1..n
  all_different(q)
  all_different(i in 1..n) q[i] + i
  all_different(i in 1..n) q[i] - i
""",
        QUEENS_ROWS,
        "param n = 12",
        "param n = 10",
    ),
    "queens, pair by pair": Pair(
        """
  var q[1..n] in 1..n
  forall i in 1..n, j in i+1..n: q[i] != q[j] and abs(q[i] - q[j]) != j - i
""",
        QUEENS_ROWS,
        "param n = 12",
        "param n = 10",
    ),
    "Latin squares": Pair(LATIN_MODEL, LATIN_ROWS, "param n = 5", "param n = 5"),
    "Sudoku": Pair(
        LATIN_MODEL
        + f"""
  forall a, b in 0..2: all_different(i, j in 1..3) x[3 * a + i, 3 * b + j]
  forall i, j in 1..n where {IS_GIVEN}: x[i, j] == {CLUE}
""",
        LATIN_ROWS
        + f"""
  forall a, b in 0..2, k in 1..n: sum(i, j in 1..3) x[3 * a + i, 3 * b + j, k] == 1
  forall i, j in 1..n where {IS_GIVEN}: x[i, j, {CLUE}] == 1
""",
        "param n = 9; param clues = 26",
        "param n = 9; param clues = 26",
    ),
    "colourings": Pair(
        """
  var c[nodes(G)] in 1..k
  forall (u, v) in edges(G): c[u] != c[v]
""",
        """
  var x[nodes(G), 1..k] binary
  forall v in nodes(G): sum(c in 1..k) x[v, c] == 1
  forall (u, v) in edges(G), c in 1..k: x[u, c] + x[v, c] <= 1
""",
        "param k = 4; graph G = grid(8, 8)",
        "param k = 3; graph G = grid(8, 8)",
    ),
    "Langford pairs": Pair(
        """
  var place[1..n, 1..2] in 1..2*n
  all_different(place)
  forall k in 1..n: place[k, 2] == place[k, 1] + k + 1
""",
        """
  var x[k in 1..n, p in 1..2*n-k-1] binary
  forall k in 1..n: sum(p in 1..2*n-k-1) x[k, p] == 1
  forall q in 1..2*n: sum(k in 1..n, p in 1..2*n-k-1 where p == q or p + k + 1 == q) x[k, p] == 1
""",
        "param n = 12",
        "param n = 11",
    ),
}


def sources(pair: Pair, declarations: str, scratch: Path) -> list[Path]:
    """Write the model and the rows after these declarations, and return their files."""
    model, rows = scratch / "model.rdx", scratch / "rows.rdx"
    model.write_text(f"{declarations}\nmodel M {{{pair.model}}}\ncount solutions(M)\n")
    rows.write_text(f"{declarations}\npolytope P {{{pair.rows}}}\ncount points(P)\n")
    return [model, rows]


def run(scratch: Path) -> Results:
    results, lines = Results(), []
    for name, pair in PAIRS.items():
        files = sources(pair, pair.for_count, scratch)
        counts = in_turn(*([program("reducer"), "count", file] for file in files), repeats=3)
        agree(name, *(own.output for own in counts))
        formulas = [file.with_suffix(".cnf") for file in sources(pair, pair.for_d4, scratch)]
        for formula in formulas:
            reducer.compile(reducer.load(formula.with_suffix(".rdx"))).write(formula)
        on_d4 = in_turn(*(command_of("d4", formula) for formula in formulas), repeats=3)
        agree(name, *map(counted, on_d4))
        for counter, declarations, (model, rows) in [
            ("count", pair.for_count, counts),
            ("d4", pair.for_d4, on_d4),
        ]:
            ratio = model.seconds / rows.seconds
            size = declarations.replace("param ", "").replace("graph ", "")
            lines.append([name, f"`{size}`", counter, str(model), str(rows), f"{ratio:.2f}"])
            print(*lines[-1], sep="  ", flush=True)
            results.aim(f"{name} by {counter}: the rows' time over the model's", 1 / ratio, 1 / ALLOWED_RATIO)
    results.tables.append(table(["problem", "size", "by", "the model", "the rows", "times as long"], lines))
    return results
