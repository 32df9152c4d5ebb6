"""A network matrix and its transpose are totally unimodular, so integer bounds give integer vertices."""

from __future__ import annotations

from functools import partial

from reducer.polyhedra.certificates.kind import Claim, Kind, require
from reducer.polyhedra.matroids.network_matrix import UnimodularCandidate
from reducer.problems import Polytope, Row, TreeVertices


def _find(transposed: bool, polytope: Polytope) -> Claim:
    candidate = UnimodularCandidate(polytope)
    found = candidate.as_transposed() if transposed else candidate.as_network()
    text = f"a {'transposed network' if transposed else 'network'} matrix with integer bounds"
    return Claim(text, candidate.rows + candidate.fixing, found)


def tree_matrix(tree: list[tuple[int, int]], arcs: list[tuple[int, int]]) -> list[dict[int, int]]:
    """Return for each arc the tree arcs on its path, with 1 for those that point along it, and else -1."""
    import networkx

    graph = networkx.empty_graph(len(tree) + 1)
    graph.add_edges_from((tail, head, {"row": row, "tail": tail}) for row, (tail, head) in enumerate(tree))
    require(len(graph) == len(tree) + 1 and networkx.is_tree(graph), "the tree arcs do not form a tree")
    columns = []
    for ends in arcs:
        column = {}
        for u, v in networkx.utils.pairwise(networkx.bidirectional_shortest_path(graph, *ends)):
            tree_arc = graph[u][v]
            column[tree_arc["row"]] = 1 if tree_arc["tail"] == u else -1
        columns.append(column)
    return columns


def check(dimension: int, rows: list[Row], found: TreeVertices) -> None:
    """Check that each row is a bound or a row of the network's matrix, perhaps negated, with whole bounds."""
    vectors: dict[int, set[tuple[int, int]]] = {}
    for column, entries in enumerate(tree_matrix(list(found.network.tree), list(found.network.arcs))):
        for place, sign in entries.items():
            vector, entry = (column, place) if found.transposed else (place, column)
            vectors.setdefault(vector, set()).add((entry, sign))
    known = {frozenset((v, way * sign) for v, sign in own) for own in vectors.values() for way in (1, -1)}
    for row in rows:
        is_known = row.coefficients in ((), (1,)) or frozenset(row.terms().items()) in known
        require(is_known, "a row is not one of the tree's matrix")
        require(all(bound is None or bound.denominator == 1 for bound in row.bounds), "a bound is fractional")


NETWORK = Kind("network", partial(_find, False), check)
TRANSPOSED = Kind("transposed", partial(_find, True), check)
