"""The default count beside the best of our own methods, and beside the specialists."""

import sys
from pathlib import Path
from statistics import geometric_mean

import reducer as api
from benchmarks.measure import Results, agree, measure, program, reducer, side_by_side, table
from benchmarks.models import COLOURINGS, KNAPSACKS, LATIN, QUEENS, TOKENS, filled
from benchmarks.sat_counters import command_of, counted

RIVALS = [
    "frontier",
    "tensor",
    "pfaffian",
    "permanent",
    "matrix_tree",
    "branch",
    "search",
    "d4",
    "ganak",
    "tididi",
]
CAP = 20

# The plan's constants were chosen on other instances, but for the frontier counter's long glance.
GRAPHS = [
    "independent_sets(random_regular(3, 120, 7))",
    "independent_sets(gnp(70, 0.12, 7))",
    "independent_sets(grid(17, 19))",
    "independent_sets(gnp(100, 0.5, 7))",
    "independent_sets(torus(9, 10))",
    "matchings(random_regular(3, 110, 7))",
    "matchings(gnp(28, 0.3, 7))",
    "matchings(complete_bipartite(15, 17))",
    "perfect_matchings(grid(24, 26))",
    "perfect_matchings(aztec_diamond(17))",
    "perfect_matchings(torus(8, 10))",
    "perfect_matchings(random_bipartite(22, 22, 0.6, 7))",
    "perfect_matchings(gnp(26, 0.4, 7))",
    "b_matchings(gnp(18, 0.4, 7), 2)",
    "b_edge_covers(random_regular(4, 40, 7), 2)",
    "downsets(chain_product(5, 6, 7))",
    "stable_matchings(irving_leather(32))",
    "spanning_trees(gnp(70, 0.3, 7))",
    "hamiltonian_cycles(grid(9, 10))",
]
INSTANCES = {source: source for source in GRAPHS} | filled(
    ("Latin squares", LATIN, {"n": 5, "given": 0}),
    ("Latin squares", LATIN, {"n": 7, "given": 2}),
    ("Latin squares", LATIN, {"n": 9, "given": 4}),
    ("queens", QUEENS, {"n": 9}),
    ("queens", QUEENS, {"n": 11}),
    ("knapsacks", KNAPSACKS, {"n": 70, "rows": 1, "top": 997}),
    ("knapsacks", KNAPSACKS, {"n": 36, "rows": 2, "top": 41}),
    ("knapsacks", KNAPSACKS, {"n": 22, "rows": 4, "top": 97}),
    ("plans", TOKENS, {"graph": "grid(3, 3)", "steps": 7, "tokens": 2}),
    ("plans", TOKENS, {"graph": "cycle(7)", "steps": 5, "tokens": 3}),
    ("colourings", COLOURINGS, {"graph": "random_regular(3, 50, 7)"}),
    ("colourings", COLOURINGS, {"graph": "gnp(45, 0.1, 7)"}),
)
CUBIC = {"independent_sets": 150, "matchings": 150}

_GRAPHILLION = """
import sys
from graphillion import GraphSet, VertexSetSet
edges = [tuple(map(int, line.split()[1:])) for line in open(sys.argv[1]) if line[0] == "e"]
GraphSet.set_universe(edges)
print((GraphSet.matchings() if sys.argv[2] == "matchings" else VertexSetSet.independent_sets(edges)).len())
"""
_WALRUS = "import sys, numpy, thewalrus; print(thewalrus.perm(numpy.loadtxt(sys.argv[1])))"


def _against_our_own(results: Results) -> None:
    rows, ratios, excesses = [], [], []
    for name, source in INSTANCES.items():
        ours = best = measure(program("reducer"), "count", "-e", source, cap=CAP)
        offered = {
            offer["method"]
            for plan in api.explain(api.parse(source)).get("plan", [])
            for offer in plan["methods"]
        }
        winner = "the default"
        for method in [method for method in RIVALS if method in offered]:
            command = [program("reducer"), "count", "-e", source, "--counter", method]
            if not (taken := measure(*command, cap=best.seconds, may_fail=True)).capped:
                agree(name, taken.output, None if ours.capped else ours.output)
                best, winner = min((best, winner), (taken, method), key=lambda pair: pair[0].seconds)
        ratios.append(ours.seconds / best.seconds)
        excesses.append(ours.seconds / (3 * best.seconds + 1))
        rows.append([f"`{name}`", str(ours), winner, str(best)])
        print(*rows[-1], sep="  ", flush=True)
    mean = geometric_mean(ratios)
    results.aim("the default count, against our best method: geometric mean", 1 / mean, 1 / 1.3)
    results.aim("the default count, against 3 times our best and a second: the worst", 1 / max(excesses), 1)
    results.tables += [
        table(["instance", "default", "quickest", "its time"], rows),
        f"In the geometric mean, the default takes {mean:.2f} times as long as the quickest.",
    ]


def run(scratch: Path) -> Results:
    results = Results()
    for question, order in CUBIC.items():
        problem = api.parse(source := f"{question}(random_regular(3, {order}, 7))")
        api.compile(problem).write(formula := scratch / "cubic.cnf")
        api.compile(problem, question).write(graph := scratch / "cubic.col")
        commands = {name: command_of(name.lower(), formula) for name in ("d4", "Ganak", "tididi")}
        commands["Graphillion"] = [
            program("env"),
            "OMP_NUM_THREADS=1",
            sys.executable,
            "-c",
            _GRAPHILLION,
            graph,
            question,
        ]
        ours, peers = reducer("count", "-e", source), side_by_side(commands, 25)
        agree(source, ours.output.strip(), *map(counted, peers.values()))
        results.beside(f"{question.replace('_', ' ')} of a cubic graph, {order} vertices", ours, peers, 20)
    problem = api.compile(
        api.parse(source := "perfect_matchings(random_bipartite(26, 26, 0.5, 7))"), "permanent"
    ).target
    ones = set(map(tuple, problem.biadjacency().tolist()))
    (path := scratch / "matrix").write_text(
        "\n".join(" ".join(str(int((i, j) in ones)) for j in range(26)) for i in range(26))
    )
    ours, peer = reducer("count", "-e", source), measure(sys.executable, "-c", _WALRUS, path, repeats=3)
    agree(source, 1.0, round(int(ours.output) / float(peer.output), 5))
    results.beside("a 26 x 26 permanent, exact", ours, {"thewalrus, in floats,": peer}, 1)
    ours = reducer("count", "-e", "perfect_matchings(grid(60, 60))", repeats=1)
    results.aim("dominoes on 60 x 60, against ten seconds", 10 / ours.seconds, 1)
    results.tables.append(f"Dominoes on a 60 x 60 board take {ours}.")
    _against_our_own(results)
    return results
