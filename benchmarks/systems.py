"""Polytopes from the literature as bare rows, written from their definitions with nothing of reducer.

A system is a list of rows (terms, relation, bound), over the variables that its terms name.
"""

from itertools import combinations, product

import networkx as nx
import numpy as np

R10 = np.array([np.roll([1, -1, 0, 0, -1], shift) for shift in range(5)])


def ine(rows, chance):
    """With its rows and variables shuffled, and each row scaled."""
    names = list(dict.fromkeys(name for terms, _, _ in rows for name in terms))
    names, rows = chance.sample(names, len(names)), chance.sample(rows, len(rows))
    lines = []
    for terms, relation, bound in rows:
        scale = chance.randint(1, 3) * (1 if relation == "<=" else -1)
        lines.append(" ".join(str(scale * n) for n in (bound, *(-terms.get(name, 0) for name in names))))
    equations = [str(place) for place, row in enumerate(rows, 1) if row[1] == "="]
    linearity = [f"linearity {len(equations)} {' '.join(equations)}"] * bool(equations)
    head = ["polytope", "H-representation", *linearity, "begin", f"{len(rows)} {len(names) + 1} rational"]
    return "\n".join([*head, *lines, "end\n"])


def total(names, relation, bound):
    return dict.fromkeys(names, 1), relation, bound


def nonnegative(names):
    return [total([name], ">=", 0) for name in names]


def birkhoff(n, size=1):
    lines = [[(i, j) for j in range(n)] for i in range(n)] + [[(i, j) for i in range(n)] for j in range(n)]
    return [total(line, "=", size) for line in lines] + nonnegative(product(range(n), repeat=2))


def lifted_permutahedron(n):
    return birkhoff(n) + [({i: -1} | {(i, j): j + 1 for j in range(n)}, "=", 0) for i in range(n)]


def permutahedron(n):
    sets = (chosen for size in range(1, n + 1) for chosen in combinations(range(n), size))
    return [total(s, ">=" if len(s) < n else "=", len(s) * (len(s) + 1) // 2) for s in sets]


def centred_cube(n):
    return [total([v], *side) for v in range(n) for side in ((">=", -1), ("<=", 1))]


def alternating_sign(n):
    rows = []
    for i, length, way in product(range(n), range(1, n + 1), (1, -1)):
        cells = [(i, j)[::way] for j in range(length)]
        rows += [total(cells, "=", 1)] if length == n else [total(cells, ">=", 0), total(cells, "<=", 1)]
    return rows


def paths(n):
    arcs = list(combinations(range(n), 2))
    balance = [{a: (a[0] == v) - (a[1] == v) for a in arcs if v in a} for v in range(n - 1)]
    return [(terms, "=", int(v == 0)) for v, terms in enumerate(balance)] + nonnegative(arcs)


def stable_sets(graph):
    return [total(clique, "<=", 1) for clique in nx.find_cliques(graph)] + nonnegative(graph)


def chordal_graph(n, chance, largest=5):
    graph, cliques = nx.empty_graph(1), [[0]]
    for vertex in range(1, n):
        base = chance.choice(cliques[-6:])
        base = chance.sample(base, chance.randint((len(base) + 1) // 2, min(len(base), largest - 1)))
        graph.add_edges_from((vertex, other) for other in base)
        cliques.append([*base, vertex])
    return graph


def _within(graph, vertices):
    return [edge for edge in graph.edges if set(edge) <= set(vertices)]


def matchings(graph, perfect=False, by_cuts=False):
    stars = [[edge for edge in graph.edges if v in edge] for v in graph]
    rows = [total(star, "=" if perfect else "<=", 1) for star in stars if star] + nonnegative(graph.edges)
    for odd in (s for size in range(3, len(graph) + 1, 2) for s in combinations(graph, size)):
        cut = [(u, v) for u, v in graph.edges if (u in odd) != (v in odd)]
        rows.append(total(cut, ">=", 1) if by_cuts else total(_within(graph, odd), "<=", len(odd) // 2))
    return [row for row in rows if row[0]]


def forests(graph, spanning=False):
    sets = (s for size in range(2, len(graph) + 1) for s in combinations(graph, size))
    rows = [
        total(_within(graph, s), "=" if spanning and len(s) == len(graph) else "<=", len(s) - 1) for s in sets
    ]
    return [row for row in rows if row[0]] + nonnegative(graph.edges)


def stable_matchings(left, right, equations=False, by_worse=False):
    pairs = [(a, b) for a, choices in enumerate(left) for b in choices]
    lists = (
        [[(a, b) for b in own] for a, own in enumerate(left)],
        [[(a, b) for a in own] for b, own in enumerate(right)],
    )
    rows = [total(own, "=" if equations or by_worse else "<=", 1) for side in lists for own in side if own]
    for pair in pairs:
        owns = [side[person][:: -1 if by_worse else 1] for side, person in zip(lists, pair, strict=True)]
        rows.append(
            total([p for own in owns for p in own[: own.index(pair) + 1]], "<=" if by_worse else ">=", 1)
        )
    return rows + nonnegative(pairs)


def xor_preferences(n):
    left = [[person ^ rank for rank in range(n)] for person in range(n)]
    return left, [choices[::-1] for choices in left]


def side_by_side(*systems):
    return [
        ({(part, name): c for name, c in terms.items()}, *rest)
        for part, rows in enumerate(systems)
        for terms, *rest in rows
    ]


def pivoted(matrix, row, column):
    sign = matrix[row, column]
    after = matrix - sign * np.outer(matrix[:, column], matrix[row])
    after[row], after[:, column], after[row, column] = sign * matrix[row], -sign * matrix[:, column], sign
    return after


def scrambled(matrix, chance, pivots):
    for _ in range(pivots):
        if len(entries := np.argwhere(np.abs(matrix) == 1)):
            matrix = pivoted(matrix, *chance.choice(entries))
    for _ in range(2):
        signs = np.array([[chance.choice((1, -1))] for _ in matrix])
        matrix = (signs * matrix)[chance.sample(range(len(matrix)), len(matrix))].T
    return matrix


def network_matrix(nodes, chance):
    tree = nx.Graph((chance.randrange(max(0, node - 3), node), node) for node in range(1, nodes))
    arcs = chance.sample(list(combinations(range(nodes), 2)), min(2 * nodes, nodes * (nodes - 1) // 2))
    walks = [set(nx.utils.pairwise(nx.shortest_path(tree, *arc))) for arc in arcs]
    return np.array([[((u, v) in walk) - ((v, u) in walk) for walk in walks] for u, v in tree.edges])


def _with_triangle(matrix, chance):
    """A, a and c such that [[A, a, a], [c, 0, 1]] is totally unimodular, from such a matrix
    with a triangle.
    """
    for _ in range(6):
        matrix = scrambled(matrix, chance, 2)
        for j, k in combinations(range(matrix.shape[1]), 2):
            for sign in (1, -1):
                step = sign * matrix[:, k] - matrix[:, j]
                if np.count_nonzero(step) == 1 and np.count_nonzero(matrix[:, j]) > 1:
                    (i,) = np.flatnonzero(step)
                    if not matrix[i, j]:
                        rest = np.delete(matrix, [j, k], axis=1)
                        return np.delete(rest, i, axis=0), np.delete(matrix[:, j], i), step[i] * rest[i]
    return None


def unimodular_matrix(parts, nodes, chance):
    """A chain of 1-, 2- and 3-sums of network matrices, their transposes and R10, with the sums' kinds."""

    def leaf():
        kind = chance.choice(["network", "transposed"] * 3 + ["R10"])
        kinds.add(kind)
        own = R10 if kind == "R10" else network_matrix(chance.randint(min(5, nodes), nodes), chance)
        return scrambled(own.T if kind == "transposed" else own, chance, 3)

    kinds = set()
    matrix = leaf()
    for _ in range(parts - 1):
        other, order = leaf(), chance.choice([1, 2, 2, 3, 3, 3, 3, 3])
        second = _with_triangle(other, chance) if order == 3 else None
        if first := second and _with_triangle(matrix, chance):
            (own, a, c), (other, d, b) = first, second
            matrix = np.block([[own, np.outer(a, b)], [np.outer(d, c), other]])
        else:
            order, own, rest = min(order, 2), matrix[:, :-1], other[1:]
            link = np.outer(matrix[:, -1], other[0]) * (order - 1)
            matrix = np.block([[own, link], [np.zeros((len(rest), own.shape[1]), dtype=int), rest]])
        kinds.add(order)
    return scrambled(matrix, chance, sum(matrix.shape)), kinds
