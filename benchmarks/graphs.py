"""Paths, cycles, connected subgraphs and reliability beside Graphillion, in time and in peak memory."""

import math
import sys
from fractions import Fraction
from pathlib import Path

import reducer as api
from benchmarks.measure import Results, Run, agree, measure, program, reducer, table, total_megabytes
from reducer.counters.exact.frontier.orders import orders_for
from reducer.counters.part import Part
from reducer.reductions.edges_to_links import edges_to_links

CAP = 10

QUESTIONS = {
    "paths": "count paths(G, 1, {last})",
    "cycles": "count cycles(G)",
    "connected subgraphs": "count connected_subgraphs(G)",
    "reliability": (
        "model M {{ var up[edges(G)] binary; connected(G, up, [1, {last}]); probability up = 0.9 }}; "
        "count solutions(M)"
    ),
}
INSTANCES = [
    ("paths", "grid(12, 12)"),
    ("paths", "random_regular(3, 70, 7)"),
    ("paths", "complete(14)"),
    ("cycles", "grid(12, 12)"),
    ("cycles", "torus(6, 6)"),
    ("cycles", "random_regular(4, 44, 7)"),
    ("connected subgraphs", "grid(10, 10)"),
    ("connected subgraphs", "random_regular(3, 66, 7)"),
    ("connected subgraphs", "complete(13)"),
    ("reliability", "grid(9, 9)"),
    ("reliability", "random_regular(3, 60, 7)"),
    ("reliability", "torus(5, 7)"),
]
TITLES = ["count", "graph", "reducer", "Graphillion", "times as fast", "times as small"]


def _ordered_edges(graph: str) -> list[list[int]]:
    """Return the edges for Graphillion: a grid's row by row, and others in our frontier's order."""
    problem = api.parse(f"connected_subgraphs({graph})")
    pairs = problem.graph.pairs
    if graph.startswith("grid"):
        return pairs
    part, _ = Part.of(edges_to_links(problem).target)
    return [pairs[edge] for edge in orders_for(part)[0].order]


def _check(question: str, ours: Run, peer: Run) -> None:
    if question != "reliability":
        agree(question, ours.output, peer.output)
    elif not math.isclose(Fraction(ours.output.strip()), float(peer.output), rel_tol=1e-9):
        sys.exit(f"the reliabilities disagree: {ours.output} and {peer.output}")


def compare(question: str, graph: str, scratch: Path, results: Results) -> list[str]:
    """Run both on one instance, add its targets to the results, and return its row."""
    edges = _ordered_edges(graph)
    (path := scratch / "edges").write_text("".join(f"{u + 1} {v + 1}\n" for u, v in edges))
    source = f"graph G = {graph}; " + QUESTIONS[question].format(last=1 + max(map(max, edges)))
    ours = reducer("count", "-e", source)
    # The #SAT counters that race with the frontier are processes of their own.
    megabytes = max(ours.megabytes, total_megabytes([program("reducer"), "count", "-e", source]))
    # Graphillion fails if it reaches its limit on memory.
    script = Path(__file__).with_name("with_graphillion.py")
    peer = measure(sys.executable, script, question, path, cap=CAP, may_fail=True)
    row = [question, f"`{graph}`", f"{ours}, {megabytes:.0f} MB"]
    speed = peer.seconds / ours.seconds
    results.aim(f"{question} of {graph}: time", speed, 1)
    if peer.capped:
        return [*row, str(peer), f"over {speed:.3g}", ""]
    _check(question, ours, peer)
    results.aim(f"{question} of {graph}: memory", peer.megabytes / megabytes, 1)
    return [*row, peer.with_memory, f"{speed:.3g}", f"{peer.megabytes / megabytes:.3g}"]


def run(scratch: Path) -> Results:
    results, rows = Results(), []
    for question, graph in INSTANCES:
        rows.append(compare(question, graph, scratch, results))
        print(*rows[-1], sep="  ", flush=True)
    results.tables.append(table(TITLES, rows))
    return results
