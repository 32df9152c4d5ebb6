"""The part of `verify --all` that small instances cannot do: wide and large routes, and large counts."""

from __future__ import annotations

import math
from typing import NamedTuple

from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.plan import count_by
from reducer.formats.document import ReadOptions
from reducer.formats.formulas import cnf
from reducer.formats.text import decode
from reducer.notes import gathered_notes
from reducer.numerals import parse_number
from reducer.operations.loading import parse
from reducer.problems import Formula, Models
from reducer.problems.weighted import measured
from reducer.reductions import Law
from reducer.suites.building import build
from reducer.suites.families.family import checked_parameters, instance_of
from reducer.suites.recipes import TRACKS, Recipe
from reducer.verification.oracles import Truth, truth
from reducer.verification.results import Budget, Verdict
from reducer.verification.steps import check_law


class Case(NamedTuple):
    """A source, with the options of `verify` for it."""

    source: str
    to: str = "sat"
    via: str | None = None
    encoding: str = "auto"
    shuffle: int | None = None


def _rows(rows: str, question: str = "points") -> str:
    return f"polytope P {{ {rows} }}; count {question}(P)"


def _model(statements: str) -> str:
    return f"graph G = grid(4, 5); model M {{ {statements} }}; count solutions(M)"


_INTERVALS = "var x[1..{n}] binary; forall i in 1..{n} - 5: 1 <= sum(j in i..i + 5) x[j] <= 3"
_FLOWS = (
    "flows F {{ forall i in 1..{n}, k in 1..3: arc i -> (i + k - 1) % {n} + 1 in [0, {top}] }}\n"
    "count circulations(F)"
)


def _knapsack(n: int, top: int, most: int) -> str:
    return _rows(f"var x[1..{n}] binary; sum(i in 1..{n}) (1 + i^3 % {top}) * x[i] <= {most}")


def _differing_rows(n: int, length: int, top: int) -> str:
    """Return a source of knapsacks over windows of the variables, no two with the same coefficients."""
    total = f"sum(i in k..k + {length - 1}) (1 + (i^3 + 7*k*i) % {top}) * x[i]"
    return _rows(f"var x[1..{n + length}] binary; forall k in 1..{n}: {total} <= {length * top // 4}")


# Too wide to count, and for a SAT solver: one or two for each proof that reads the clauses or the evidence.
WIDE = [
    Case(_knapsack(n=200, top=9973, most=70_000), encoding="adder"),
    Case(_knapsack(n=60, top=5, most=30), encoding="bdd"),
    Case(_knapsack(n=100, top=1, most=6), encoding="unary"),
    Case(_knapsack(n=40, top=2, most=3), encoding="pairwise"),
    Case(_rows("var x, y, z >= 0; x + 2*y + 3*z == 10^22; y - x <= 3^40", "integer_points")),
    # The row lets x be just one more than its range does.
    Case(_rows("var x in 0..9999; var y, z >= 0; x + y + z <= 10000", "integer_points")),
    Case("hamiltonian_cycles(grid(6, 12))"),
    Case("forests(grid(6, 12))"),
    Case("paths(grid(6, 12), 1, 72)"),
    Case("cycles(grid(6, 12))"),
    Case("p2m_covers(torus(5, 15))"),
    Case(_rows("var x[1..300] binary; x[1] == 1; forall i in 2..300: x[i - 1] + x[i] <= 1")),
    Case("perfect_matchings(grid(3, 70))"),
    Case(_rows("var x[1..30] in [0, 4]; sum(x) == 62; forall i in 1..29: x[i] + x[i + 1] <= 7", "vertices")),
    Case(
        _rows("var x[1..30] in [0, 1]; sum(i in 1..8) x[i] <= 7; sum(i in 9..30) x[i] <= 21", "vertices"),
        "forests",
    ),
    Case(
        _rows(
            "var m in 0..500; var n in 0..200; var b[1..30] binary; m + n + sum(b) <= 710; "
            "weight n = 3; show m; show n; "
            "forall i in 1..30: { weight b[i] = i % 3; show b[i] }",
            "integer_points",
        )
    ),
    Case(_model("var q[1..40] in 1..40; all_different(q); all_different(i in 1..40) q[i] + i"), "points"),
    Case(_model("var a, b in -2^66..2^66; var c in -9..9; a * c != b or abs(a) // c > b % 5"), "points"),
    Case(_model("var y[1..20] in 0..999; var i in 0..21; all_different(y); y[i] < max(y) - 3"), "points"),
    Case(
        _model(f"var x[1..3] in 0..29; table(x, {[[i % 29, i * i % 23, i // 10] for i in range(300)]})"),
        "points",
    ),
    Case(_model("var e[edges(G)] binary; connected(G, e, [1, 20]); acyclic(G, e) => sum(e) >= 9")),
    Case(_model("var x[1..26] in -3..2^65; forall i in 2..26: x[i - 1] + 2^64 * x[i] <= 2^70"), "points"),
]

# Past 2^16 variables, 2^19 edges and 2^20 literals, and with sums past 2^64.
LARGE = [
    Case("independent_sets(complete(1030))"),
    Case("perfect_matchings(complete_bipartite(260, 260))"),
    Case("matchings(grid(190, 190))", shuffle=1),
    Case(_differing_rows(n=250, length=30, top=997)),
    Case(_rows("var x[1..12] binary; sum(i in 1..12) (2^66 + 3^i) * x[i] <= 2^68 + 3^11")),
    Case(_rows("var x[1..99] binary; var y in [0, 2]", "vertices")),
    Case(
        _rows("var x[1..99], y >= 0; forall i in 1..98: x[i] + x[i + 1] <= 1; y + 2*x[99] <= 2", "vertices")
    ),
    Case(_rows(_INTERVALS.format(n=100), "vertices"), "downsets", "1p1n"),
    Case("downsets(chain_product(3, 5, 5))", "bis"),
    Case("odd_cycle_covers(grid(7, 7))", "p2m"),
    Case(_FLOWS.format(n=80, top=1), "permanent"),
    Case(_FLOWS.format(n=80, top=5)),
    Case("b_matchings(complete_bipartite(40, 40), 2)", "flows"),
    Case("stable_matchings(irving_leather(32))"),
    Case(
        _rows(
            "var x[1..200] in -2..40; forall i in 2..200: { x[i - 1] <= x[i]; weight x[i] = 1/i }",
            "integer_points",
        ),
        shuffle=2,
    ),
    Case(_rows(_INTERVALS.format(n=300) + "; forall i in 1..150: show x[2*i]"), shuffle=3),
]

# These run with every block size shrunk, so that they cross each one.
SHRUNK = [
    *(
        Case(_rows(_INTERVALS.format(n=24)), encoding=encoding)
        for encoding in ("auto", "pairwise", "bdd", "adder")
    ),
    Case(_differing_rows(n=30, length=5, top=23)),
    Case(_differing_rows(n=30, length=5, top=23), encoding="adder"),
    Case("independent_sets(grid(4, 5))", shuffle=1),
    Case("independent_sets(grid(4, 5))", "bis"),
    Case("perfect_matchings(complete_bipartite(7, 7))"),
    Case("hamiltonian_cycles(complete(7))"),
    Case("downsets(chain_product(2, 3))", "bis"),
    Case(
        _model(
            "var a in {1, 3, 7, 8, 9}; var b, c in -3..3; var i in 0..3; all_different(a, b, c + i); "
            "table([a, b], [[1, 1], [3, -2], [7, 2]]) or abs(b - c) >= 2; "
            "[a, b * c, 4][i] // c != min(a, b); weight b = 2; show a, b"
        )
    ),
]

# Closed forms past 2^64, for the methods that the checks and the families rest on.
_COUNTS = [
    ("frontier", "perfect_matchings(aztec_diamond(11))", 2**66),
    ("frontier", "independent_sets(path(150))", sum(math.comb(151 - k, k) for k in range(76))),
    ("frontier", "connected_subgraphs(complete_bipartite(2, 50))", 3**50 - 2**50),
    ("frontier", "paths(grid(2, 70), 1, 140)", 2**69),
    ("digits", _rows("var x[1..4] >= 0; sum(x) <= 10^6", "integer_points"), math.comb(10**6 + 4, 4)),
    ("tensor", "matchings(path(150))", sum(math.comb(150 - k, k) for k in range(76))),
    ("pfaffian", "perfect_matchings(aztec_diamond(12))", 2**78),
    ("permanent", "perfect_matchings(complete_bipartite(21, 21))", math.factorial(21)),
    ("matrix_tree", "spanning_trees(complete(25))", 25**23),
]

# For each family with a formula: sizes whose count no double holds, and another method that reaches them.
_FAMILY_SIZES: dict[str, tuple[dict[str, object], str]] = {
    "birkhoff": ({"n": 23}, "permanent"),
    "derangements": ({"n": 21}, "permanent"),
    "rooks": ({"a": 8, "b": 300}, "frontier"),
    "aztec": ({"n": 12}, "pfaffian"),
    "dominoes": ({"rows": 8, "columns": 30}, "frontier"),
    "holey_dominoes": ({"rows": 8, "columns": 40}, "frontier"),
    "macmahon": ({"a": 2, "b": 6, "c": 90}, "frontier"),
    "irving_leather": ({"n": 16}, "frontier"),
    "hexagon_power": ({"l": 6}, "frontier"),
    "coin_change": ({"bits": 24}, "digits"),
    "semimagic_squares": ({"bits": 18}, "digits"),
    "spanning_trees": ({"n": 24}, "matrix_tree"),
}


def verify_counts() -> Verdict:
    """Hold each counting method that the checks use to a closed form."""
    checks = [
        check_law(Law(), Truth(count, "a closed form"), Truth(_counted(name, source), name), name)
        for name, source, count in _COUNTS
    ]
    return Verdict("the counting methods, past 2^64", checks)


def _counted(method: str, source: str) -> object:
    return count_by(method, parse(source), DEFAULT_MEMORY)


def verify_family(name: str, budget: Budget) -> Verdict:
    """Check that a family states the count of its file, and at a large size that of its source."""
    verdict = Verdict(f"the family {name}")
    # Weights and projections are added alike for all families, so two stand for the rest.
    tracks = TRACKS if name in ("knapsack", "rooks") else TRACKS[:1]
    for track in tracks:
        entry, data = build(Recipe(name, checked_parameters(name, {}), track=track, shuffle=1))
        with gathered_notes(shown=False):
            document = cnf.read(decode(name, data), ReadOptions())
        assert isinstance(document.instance, Formula)
        written = measured(Models(document.instance), document.measure)
        stated = Truth(parse_number(entry["count"]), entry["known_by"]) if entry["count"] else None
        verdict.checks.append(check_law(Law(), stated, truth(written, budget), track))
    if name in _FAMILY_SIZES:
        sizes, method = _FAMILY_SIZES[name]
        instance = instance_of(name, checked_parameters(name, sizes), 1)
        assert instance.formula is not None
        stated = Truth(instance.formula(), instance.known_by)
        verdict.checks.append(
            check_law(Law(), stated, Truth(_counted(method, instance.source), method), "at size")
        )
    return verdict
