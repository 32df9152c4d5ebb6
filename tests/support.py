"""Oracles written from the definitions, which use nothing of reducer, and a way to run the command."""

import os
import subprocess
import sys
from itertools import combinations, permutations, product
from pathlib import Path

import networkx as nx
from pysat.solvers import Solver

ROOT = Path(__file__).resolve().parent.parent
COMMAND = [sys.executable, "-m", "reducer"]


def run(*arguments, cwd=None, stdin=None, env=None):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=cwd,
        input=stdin,
        env={**os.environ, **(env or {})},
        timeout=200,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def output(*arguments, **options):
    done = run(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def all_models(cnf):
    """Of a pysat CNF, each as a tuple of 0 and 1."""
    models = []
    with Solver(name="minisat22") as solver:
        solver.append_formula([*cnf.clauses, [cnf.nv + 1]])
        while solver.solve():
            model = solver.get_model()
            models.append(tuple(int(literal > 0) for literal in model[: cnf.nv]))
            solver.add_clause([-literal for literal in model])
    return models


def subsets(items):
    items = list(items)
    return (chosen for size in range(len(items) + 1) for chosen in combinations(items, size))


def zero_one_points(count, rows):
    """Rows are (coefficients, lower, upper)."""
    return [
        point
        for point in product((0, 1), repeat=count)
        if all(
            (lower is None or lower <= total) and (upper is None or total <= upper)
            for coefficients, lower, upper in rows
            for total in [sum(c * x for c, x in zip(coefficients, point, strict=True))]
        )
    ]


def degree_subgraphs(graph, least, most):
    return sum(
        all(least <= sum(v in edge for edge in chosen) <= most for v in graph)
        for chosen in subsets(graph.edges)
    )


def independent_sets(graph):
    return sum(not graph.subgraph(chosen).number_of_edges() for chosen in subsets(graph))


def covers_by_cycle_edges(graph):
    """Spanning subgraphs whose components are single edges or odd cycles."""
    counts = [0] * (len(graph) + 1)
    for chosen in subsets(graph.edges):
        cover = nx.Graph(chosen)
        parts = [cover.subgraph(part) for part in nx.connected_components(cover)]
        cycles = [part for part in parts if len(part) != 2]
        if len(cover) == len(graph) and all(len(c) % 2 and {d for _, d in c.degree} == {2} for c in cycles):
            counts[sum(map(len, cycles))] += 1
    return counts


def hamiltonian_paths(graph, s, t):
    return sum(nx.is_path(graph, [s, *middle, t]) for middle in permutations(set(graph) - {s, t}))


def stable_matchings(left, right):
    def rank(choices, partner):
        return choices.index(partner) if partner in choices else len(choices)

    count = 0
    for partners in product(*([*choices, None] for choices in left)):
        taken = {b: a for a, b in enumerate(partners) if b is not None}
        if len(taken) + partners.count(None) == len(left) and all(a in right[b] for b, a in taken.items()):
            count += not any(
                rank(left[a], b) < rank(left[a], partners[a])
                and rank(right[b], a) < rank(right[b], taken.get(b))
                for a in range(len(left))
                for b in left[a]
            )
    return count


def network_matrix(tree, arcs):
    """A row for each tree arc."""
    undirected = nx.Graph(tree)
    undirected.add_node(0)
    paths = [set(nx.utils.pairwise(nx.shortest_path(undirected, *arc))) for arc in arcs]
    return [[((u, v) in path) - ((v, u) in path) for path in paths] for u, v in tree]


def random_network(random, nodes, arcs, reach=None):
    tree = [(random.randrange(max(0, node - (reach or nodes)), node), node) for node in range(1, nodes)]
    tree = [arc if random.random() < 0.5 else arc[::-1] for arc in random.sample(tree, len(tree))]
    return tree, [(random.randrange(nodes), random.randrange(nodes)) for _ in range(arcs)]
