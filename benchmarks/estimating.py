"""The chain's growth, the targets of the chain and the beam, and both beside the proven estimators."""

from __future__ import annotations

import json
import math
from pathlib import Path

from benchmarks.known_counts import Known, dominoes, hexagon_chains, permutations
from benchmarks.measure import Results, Run, measure, program, table

CAP = 10
EPSILON, DELTA = 0.2, 0.05
COUNTERS = ["jsv", "beam", "rejection", "approxmc"]
SIDE_BY_SIDE = [dominoes(6, 6), dominoes(10, 10), hexagon_chains(8), permutations(40)]
GROWTH = [
    (25, dominoes(5, 10)),
    (50, dominoes(10, 10)),
    (100, dominoes(10, 20)),
    (25, hexagon_chains(4)),
    (49, hexagon_chains(8)),
    (97, hexagon_chains(16)),
]
TARGETS = [
    ("jsv", 100, dominoes(10, 20), 0.1, 60),
    ("jsv", 200, dominoes(20, 20), 0.2, 600),
    ("beam", 450, dominoes(30, 30), 0.1, 60),
]


def _estimate(counter: str, known: Known, epsilon: float, cap: float) -> Run:
    # With a time-out of its own, an estimator does not refuse what it predicts to be long.
    options = ["--counter", counter, "--epsilon", epsilon, "--delta", DELTA, "--timeout", 2 * cap, "--json"]
    return measure(program("reducer"), "count", "-e", known.source, "--approx", *options, cap=cap)


def _cell(taken: Run, known: Known) -> str:
    if taken.capped:
        return str(taken)
    report = json.loads(taken.output)
    error = math.expm1(math.log(int(report["count"])) - known.log_count)
    return f"{taken}, " + ("exact" if report["exact"] else f"{error:+.1%}")


def run(scratch: Path) -> Results:
    results, growth, targets = Results(), [], []
    for order, known in GROWTH:
        growth.append([known.name, str(order), _cell(_estimate("jsv", known, EPSILON, 6 * CAP), known)])
    for counter, order, known, epsilon, seconds in TARGETS:
        taken = _estimate(counter, known, epsilon, seconds)
        what = f"{counter} within {epsilon:.0%}, {known.name}"
        # A capped run has missed, though it took no longer than the limit.
        ratio = seconds / taken.seconds / (1 + taken.capped)
        results.aim(what, ratio, 1)
        targets.append([what, f"{seconds} s", _cell(taken, known)])
        if (counter, epsilon) == ("jsv", EPSILON):
            growth.append([known.name, str(order), _cell(taken, known)])
    peers = [
        [known.name, *(_cell(_estimate(counter, known, EPSILON, CAP), known) for counter in COUNTERS)]
        for known in SIDE_BY_SIDE
    ]
    growth.sort(key=lambda row: (row[0][0], int(row[1])))
    results.tables += [
        table(["instance", *(f"`{name}`" for name in COUNTERS)], peers),
        table(["instance", "n", "`jsv`"], growth),
        table(["target", "limit", "measured"], targets),
    ]
    return results
