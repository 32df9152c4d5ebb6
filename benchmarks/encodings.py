"""How fast counters count our default formula, beside the best of PySAT's that keep the count."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean

from pysat import card, pb

import reducer
from benchmarks.measure import Bar, Run, agree, table
from benchmarks.sat_counters import count_with, counted
from reducer.encodings.shape import Shape
from reducer.problems import Formula, LinearProblem
from reducer.reductions import route
from reducer.suites.families.family import checked_parameters, instance_of
from reducer.verification.proofs import check_definability
from reducer.verification.results import Budget

CAP = 20

# The encodings were chosen on other instances. A tuple is a family, its parameters and a seed.
INSTANCES = [
    "perfect_matchings(random_bipartite(12, 12, 0.75, 5))",
    "perfect_matchings(random_bipartite(18, 18, 0.35, 6))",
    "matchings(complete_bipartite(9, 13))",
    "matchings(gnp(29, 0.3, 5))",
    "perfect_matchings(grid(10, 14))",
    "perfect_matchings(aztec_diamond(9))",
    "b_edge_covers(complete_bipartite(5, 9), 2)",
    "b_edge_covers(gnp(15, 0.5, 5), 2)",
    "b_matchings(complete_bipartite(6, 9), 2)",
    "b_matchings(gnp(17, 0.42, 5), 2)",
    ("intervals", {"n": 120, "width": 11}, 5),
    ("intervals", {"n": 200, "width": 10}, 6),
    ("narrow_network", {"n": 250, "width": 5}, 5),
    ("narrow_network", {"n": 140, "width": 6}, 6),
    ("knapsack", {"n": 36, "largest": 12}, 5),
    ("knapsack", {"n": 60, "largest": 6}, 6),
]
PEERS = [
    *(
        ("PBEnc", name)
        for name in ("adder", "seqcounter", "bdd", "totalizer", "sortnetwrk", "binmerge", "watchdog")
    ),
    *(
        ("CardEnc", name)
        for name in ("pairwise", "ladder", "seqcounter", "bitwise", "sortnetwrk", "cardnetwrk")
    ),
    *(("CardEnc", name) for name in ("totalizer", "mtotalizer", "kmtotalizer")),
]


def _problem(instance: str | tuple) -> tuple[str, LinearProblem]:
    name = source = instance
    if not isinstance(instance, str):
        family, parameters, seed = instance
        name = f"{family} {' '.join(f'{key}={value}' for key, value in parameters.items())}, seed {seed}"
        source = instance_of(family, checked_parameters(family, parameters), seed).source
    return name, route(reducer.parse(source), [LinearProblem]).target


def _pysat_formula(problem: LinearProblem, module: str, name: str) -> Formula:
    clauses, top = [], problem.dimension
    for row in problem.rows:
        shape = Shape.of(*row[1:])
        literals = [v + 1 if c > 0 else -v - 1 for v, c in zip(row.variables, row.coefficients, strict=True)]
        sides = [("atleast", shape.low)] * (shape.low > 0) + [("atmost", shape.high)] * (
            shape.high < shape.total
        )
        for side, bound in [("equals", shape.low)] if sides and shape.low == shape.high else sides:
            if module == "PBEnc":
                cnf = getattr(pb.PBEnc, side)(
                    literals, list(shape.weights), bound, top, encoding=getattr(pb.EncType, name)
                )
            elif shape.is_cardinality:
                cnf = getattr(card.CardEnc, side)(literals, bound, top, encoding=getattr(card.EncType, name))
            else:
                raise ValueError("CardEnc takes no weights")
            clauses, top = clauses + cnf.clauses, max(top, cnf.nv)
    return Formula.of(top, clauses)


def _count_preserving(problem: LinearProblem) -> Iterator[tuple[str, reducer.Models]]:
    seen = set()
    for module, name in PEERS:
        with suppress(ValueError, card.UnsupportedBound):
            peer = reducer.Models(_pysat_formula(problem, module, name))
            if (
                peer.fingerprint not in seen
                and check_definability(peer.formula, problem.dimension, Budget()).outcome == "pass"
            ):
                seen.add(peer.fingerprint)
                yield f"{module} {name}", peer


def _best_peer(problem: LinearProblem, scratch: Path) -> tuple[str, Run]:
    """It leaves that formula in peer.cnf. A later one is stopped once it is slower than the best so far."""
    best = None
    for name, peer in _count_preserving(problem):
        reducer.compile(peer).write(scratch / "candidate.cnf")
        taken = count_with("d4", scratch / "candidate.cnf", best[1].seconds if best else CAP)
        if best is None or taken.seconds < best[1].seconds:
            best = (name, taken)
            (scratch / "candidate.cnf").replace(scratch / "peer.cnf")
    return best


def run(scratch: Path) -> tuple[list[Bar], str]:
    rows, on_d4, on_ganak = [], [], []
    for name, problem in map(_problem, INSTANCES):
        reducer.compile(problem).write(scratch / "ours.cnf")
        ours, (encoding, peer) = count_with("d4", scratch / "ours.cnf", CAP), _best_peer(problem, scratch)
        ganak = [count_with("ganak", scratch / file, CAP) for file in ("ours.cnf", "peer.cnf")]
        agree(name, reducer.count(problem, counter="frontier"), *map(counted, (ours, peer, *ganak)))
        ratio = peer.seconds / ours.seconds
        if peer.seconds >= 1:
            on_d4.append(ratio)
            on_ganak.append(ganak[1].seconds / ganak[0].seconds)
        shown = f"{ratio:.2f}" if peer.seconds >= 1 else f"({ratio:.2f})"
        rows.append([f"`{name}`", str(ours), str(peer), encoding, shown, *map(str, ganak)])
        print(*rows[-1], sep="  ", flush=True)
    peer_name = "on PySAT's best"
    bars = [
        Bar(
            f"d4 on our formula: geometric mean of {len(on_d4)}",
            "see below",
            peer_name,
            geometric_mean(on_d4),
            10,
        ),
        Bar("d4 on our formula: the worst", "see below", peer_name, min(on_d4), 1 / 1.5),
        Bar(
            "Ganak on our formula: geometric mean",
            "see below",
            "on the same formula",
            geometric_mean(on_ganak),
            1,
        ),
    ]
    titles = ["instance", "d4, ours", "d4, PySAT", "PySAT's best", "ratio", "Ganak, ours", "Ganak, PySAT"]
    return bars, table(titles, rows)
