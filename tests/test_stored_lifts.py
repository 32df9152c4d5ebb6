"""Each model of a stored formula must lift to the same solution in every later release.

The solutions alone would not show a renumbering that exchanges them, so their order is stored too.
"""

import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import permutations, product

import networkx as nx
import pytest
from stored_lifts import FIXTURES, PINNED, lifted
from support import ROOT

import reducer

EDGES = ["ab", "bc", "cd", "da", "ac", "de", "eb"]
WITHOUT_MINIZINC = [name for name in PINNED if ".mzn" not in name]


def cube(dimension):
    return product((0, 1), repeat=dimension)


def subgraph(edges, chosen):
    return nx.Graph([tuple(edge) for edge, is_chosen in zip(edges, chosen, strict=True) if is_chosen])


def connected_edge_sets(is_wanted):
    graphs = {chosen: subgraph(EDGES, chosen) for chosen in cube(len(EDGES)) if any(chosen)}
    return [chosen for chosen, graph in graphs.items() if nx.is_connected(graph) and is_wanted(graph)]


def other_degrees_than_2(graph):
    return {vertex: degree for vertex, degree in graph.degree if degree != 2}


def best(points, score):
    scores = {point: score(*point) for point in points}
    return [point for point, own in scores.items() if own == max(scores.values())]


def chances():
    for *chosen, k in product(*[(0, 1)] * 4, range(3)):
        is_joined = chosen[0] or all(chosen[1:])
        if not all(chosen) and (is_joined or k == 2) and min(k, 1) == chosen[2]:
            yield *chosen, k


def tours():
    """Division rounds towards 0, so the model's last constraint asks for next[1] >= 3 or next[2] = 3."""
    for order in permutations((2, 3, 4)):
        after = dict(zip((1, *order), (*order, 1), strict=True))
        before = {v: u for u, v in after.items()}
        if after[1] >= 3 or after[2] == 3:
            for word in [(1, 1), (1, 2), (2, 1)]:
                team = (int(word[0] == 1), int(word[0] == 2))
                yield (*map(after.get, range(1, 5)), *map(before.get, range(1, 5)), *word), team


SOLUTIONS = {
    "paths.rdx": connected_edge_sets(lambda graph: other_degrees_than_2(graph) == {"a": 1, "e": 1}),
    "cycles.rdx": connected_edge_sets(lambda graph: not other_degrees_than_2(graph)),
    "joined.rdx": connected_edge_sets(lambda graph: len(graph) == 5),
    "carries.rdx": [
        (x, y, z)
        for x, y, z in product(range(-3, 21), range(14), range(9))
        if x + 7 * y + 11 * z == 90 and y - x <= 6
    ],
    "congruent.in": [
        (x, y) for x, y in product(range(-2, 10), range(6)) if x + 2 * y <= 9 and (x + 2 * y + 1) % 3 == 0
    ],
    "corners.ext": [(1, 1, 0), (0, 0, 0), (0, 1, 1), (1, 0, 0)],
    "best_term.rdx": best(product(range(1, 6), range(1, 9)), lambda x, y: -abs(x * y - 11)),
    "best_sum.rdx": [(x, y) for x, y in product(range(-1, 7), repeat=2) if x + 2 * y == 7],
    "best_points.lp": [(6 - 2 * y, y) for y in range(4)],
    "best_face.lp": [(1, 0, 0), (1, 0, 1), (0, 1, 0)],
    "products.opb": best(
        [(a, b, c, d) for a, b, c, d in cube(4) if (a * d or c or not b) and (b or c or d)],
        lambda a, b, c, d: a * b + 1 - c,
    ),
    "parity.cnf": [(a, b, c, d) for a, b, c, d in cube(4) if a >= d and a ^ b ^ (1 - c)],
    "scaled.rdx": [(0, 0, 0), (2, 0, 1), (0, 3, 1)],
    "chances.rdx": list(chances()),
    "tour.mzn": [(*integers, *team) for integers, team in tours()],
    "tour.fzn": [(*team, *integers) for integers, team in tours()],
}
WEIGHTED_COUNTS = {
    "scaled.rdx": 1 + 2 + 2,
    "chances.rdx": sum(Fraction(2 ** (4 - sum(own[:4])), 3**4) for own in chances()),
}


def has_the_minizinc_that_flattened_it():
    if not shutil.which("minizinc"):
        return False
    return "version 2.6.4" in subprocess.run(["minizinc", "--version"], capture_output=True, text=True).stdout


@pytest.mark.parametrize("source", SOLUTIONS)
def test_the_stored_solutions_and_the_decoded_count_are_those_of_the_definition(source):
    name = f"lifts-1/{source}.cnf.xz"
    assert sorted(map(tuple, PINNED[name]["solutions"])) == sorted(SOLUTIONS[source])
    count = reducer.count(reducer.load(FIXTURES / name), counter="frontier")
    assert reducer.decode(FIXTURES / name, count) == WEIGHTED_COUNTS.get(source, len(SOLUTIONS[source]))


@pytest.mark.parametrize("name", PINNED)
def test_each_model_lifts_to_its_stored_solution(name):
    if name not in WITHOUT_MINIZINC and not has_the_minizinc_that_flattened_it():
        pytest.skip("another version of MiniZinc may flatten the model differently")
    assert lifted(name) == PINNED[name]["solutions"]


def test_they_lift_alike_with_another_hash_seed_one_core_and_no_optional_package():
    optional = "d4solver dask distributed goatd matplotlib ortools pyapproxmc pyganak sage tididi_cnf"
    script = (
        "import os, runpy, sys\n"
        f"sys.modules.update(dict.fromkeys({optional.split()}))\n"
        "if hasattr(os, 'sched_setaffinity'):\n"
        "    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])\n"
        "runpy.run_module('stored_lifts', run_name='__main__')"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, *WITHOUT_MINIZINC],
        cwd=ROOT / "tests",
        env={**os.environ, "PYTHONHASHSEED": "7", "PATH": ""},
        stdout=subprocess.PIPE,
        check=True,
    )
    assert json.loads(done.stdout) == {name: PINNED[name]["solutions"] for name in WITHOUT_MINIZINC}
