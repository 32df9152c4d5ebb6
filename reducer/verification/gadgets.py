"""Checks of the paper's constructions at any size: the gadget is what its lemma says, and so is the law.

Each raises CheckError or BudgetError.
"""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import networkx
import numpy as np

from reducer.errors import BudgetError
from reducer.polyhedra.certificates import stable_matchings
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Row
from reducer.reductions import Step
from reducer.verification.definitions import degree_rows
from reducer.verification.derivations import Knowledge
from reducer.verification.results import Budget
from reducer.verification.systems import clauses_of, defined, require_prefix

_MOST_PROPOSALS = 20_000_000


def _ends(step: Step) -> tuple[Any, Any, Any]:
    return step.source, step.target, step.lift


def _require_law(step: Step, divisor: int, remainder: int) -> None:
    require(step.law.divisor == divisor, "the law has another divisor than the gadget")
    require(remainder <= step.law.slack * divisor < divisor, "the remainder can exceed what the law allows")


def hexagons(step: Step, budget: Budget) -> None:
    source, target, lift = _ends(step)
    n, old, edges = source.graph.order, source.graph.edges.tolist(), iter(target.graph.edges.tolist())
    if not old:
        raise BudgetError("a graph without edges has no gadget")
    power, fresh, last_edges = (target.graph.order - n) // (10 * len(old)), n, list[int]()
    for u, v in old:
        for _ in range(2 * power):
            a, b, c, d, end = range(fresh, fresh + 5)
            wanted = [[u, a], [u, b], [a, c], [b, d], [c, end], [d, end]]
            require([next(edges, None) for _ in wanted] == wanted, "a chain is not made of hexagons")
            u, fresh = end, fresh + 5
        require(next(edges, None) == [u, v], "a chain does not end in its edge")
        last_edges.append((len(last_edges) + 1) * (12 * power + 1) - 1)
    require(next(edges, None) is None and fresh == target.graph.order, "there is more than the chains")
    _require_law(step, 2 ** (power * (len(old) + n)), 2 ** (len(old) + power * (len(old) + n - 1)))
    require(
        list(lift(tuple(range(3, target.dimension + 3)))) == [3 + e for e in last_edges],
        "the lift reads other edges",
    )


def _below(order: int, pairs: list[list[int]]) -> list[int]:
    """For each element, the bits of itself and all that are smaller."""
    graph = networkx.empty_graph(order, networkx.DiGraph)
    graph.add_edges_from(pair for pair in pairs if pair[0] != pair[1])
    require(networkx.is_directed_acyclic_graph(graph), "the order has a cycle")
    masks = [1 << element for element in range(order)]
    for element in networkx.topological_sort(graph):
        for smaller in graph.predecessors(element):
            masks[element] |= masks[smaller]
    return masks


def blow_up(step: Step, budget: Budget) -> None:
    source, target, lift = _ends(step)
    n, edges, relations = source.poset.order, target.graph.edges.astype(np.int64), source.poset.relations
    if target.graph.order == n or not n:
        is_upper = np.isin(np.arange(n), relations[:, 1])
        require(
            np.array_equal(edges, relations) and not is_upper[relations[:, 0]].any(),
            "it is not of height two",
        )
        _require_law(step, 1 if n else 2, 0)
        require(
            not n or list(lift((0,) * n)) == (~is_upper).tolist(),
            "the lift does not turn the lower elements over",
        )
        return
    k = target.graph.order // (2 * n)
    require(
        target.graph.order == 2 * n * k and len(np.unique(edges @ [2 * n * k, 1])) == len(edges), "no blocks"
    )
    blocks, sizes = np.unique(edges // k @ [2 * n, 1], return_counts=True)
    joined = [[block // (2 * n), block % (2 * n) - n] for block in blocks.tolist()]
    require(
        (sizes == k * k).all() and all(i < n and j >= 0 for i, j in joined), "two blocks are joined in part"
    )
    below = _below(n, relations.tolist())
    require(
        sum(i == j for i, j in joined) == n and _below(n, joined) == below, "the blocks give another order"
    )
    q = 2**k - 1
    _require_law(step, q**n, (2 * q + 1) ** n - (2 * q) ** n)
    for downset in (0, below[-1], below[n // 2], 2**n - 1):
        chosen = {(element + n * (downset >> element & 1)) * k + k - 1 for element in range(n)}
        lifted = lift(tuple(int(vertex in chosen) for vertex in range(2 * n * k)))
        require(
            lifted == tuple(downset >> element & 1 for element in range(n)),
            "a planted downset does not come back",
        )


def circulations(step: Step, budget: Budget) -> None:
    source, target, _ = _ends(step)
    network, arcs = source.network, len(source.network.arcs)
    require_prefix(step)
    wanted = [(head, tail) for tail, head in network.arcs] + list(network.tree)
    require(list(target.network.arcs) == wanted, "the arcs are not the tree and the reversed arcs")
    require(
        list(target.network.ranges[:arcs]) == [(0, 1)] * arcs, "a reversed arc has another capacity than 1"
    )
    ours = defined(source)
    theirs = [Row(*row[:2], *ends) for row, ends in zip(ours.rows, target.network.ranges[arcs:], strict=True)]
    Knowledge(ours.all_rows()).require(theirs, "a tree arc has a narrower range than its row")
    Knowledge(ours._replace(rows=theirs).all_rows()).require(
        ours.rows, "a tree arc has a wider range than its row"
    )


def slots(step: Step, budget: Budget) -> None:
    source, target, _ = _ends(step)
    network = source.network
    free = [arc for arc, (lower, upper) in zip(network.arcs, network.ranges, strict=True) if lower < upper]
    counts = Counter(head for _, head in free)
    for (tail, head), (lower, _) in zip(network.arcs, network.ranges, strict=True):
        counts.update({head: lower})
        counts.update({tail: -lower})
    is_plain = all(0 <= upper - lower <= 1 for lower, upper in network.ranges) and all(
        u != v for u, v in free
    )
    if not is_plain or min(counts.values(), default=0) < 0:
        raise BudgetError(
            "its ranges were tightened, or it has a loop or no solution, which only counting shows"
        )
    owner = [node for node in sorted(counts) for _ in range(counts[node])]
    require(target.graph.order == len(free) + len(owner), "there is not one vertex for each arc and slot")
    edges = target.graph.edges.tolist()
    fitting = {
        (arc, slot) for arc, slot in edges if arc < len(free) <= slot and owner[slot - len(free)] in free[arc]
    }
    require(
        len(fitting) == len(edges) == sum(counts[u] + counts[v] for u, v in free),
        "an arc lacks its ends' slots",
    )
    _require_law(step, math.prod(map(math.factorial, counts.values())), 0)


def potentials(step: Step, budget: Budget) -> None:
    source, target, lift = _ends(step)
    if step.evidence is None:
        raise BudgetError("that it has no solution is shown only by counting")
    (root, low, high), network = step.evidence, source.network
    limits = networkx.MultiDiGraph()
    for (u, v), (lower, upper) in [
        *zip(network.arcs, source.ranges, strict=True),
        *((t, (0, 1)) for t in network.tree),
    ]:
        limits.add_weighted_edges_from(
            (a, b, c) for a, b, c in ((u, v, upper), (v, u, lower and -lower)) if c is not None
        )
    limits.add_weighted_edges_from((node, node, 1) for node in range(network.order))
    if networkx.negative_edge_cycle(limits):
        raise BudgetError("that it has no solution is shown only by counting")
    for graph, ends, sign in ((limits, high, 1), (limits.reverse(), low, -1)):
        farthest = networkx.single_source_bellman_ford_path_length(graph, root)
        require(
            all(farthest[node] <= sign * end for node, end in enumerate(ends)),
            "a potential's range is too narrow",
        )
    before = [0, *np.cumsum(np.subtract(high, low)).tolist()]
    require(
        before[-1] == target.dimension and step.law.parsimonious,
        "there is not one variable for each threshold",
    )
    stated = set(map(frozenset, clauses_of(target.formula.flat())))
    allowed = {
        frozenset([(before[root] + i - low[root]) * (1 if i <= 0 else -1)])
        for i in range(low[root] + 1, high[root] + 1)
    }
    require(allowed <= stated, "the root's potential is not 0")
    tightest = {
        (u, v, min(own["weight"] for own in limits[u][v].values())) for u, v in limits.edges() if u != v
    }
    for u, v, c in [*tightest, *((node, node, 1) for node in range(network.order))]:
        for i in range(max(low[v], low[u] + c + 1), high[v] + 1):
            clause = frozenset(
                [-(before[v] + i - low[v])] * (i > low[v]) + [before[u] + i - c - low[u]] * (i - c <= high[u])
            )
            allowed.add(clause)
            require(clause in stated, "an implication between two potentials is missing")
            if i - c > high[u]:
                break
    require(stated <= allowed, "a clause is no implication between potentials")
    for ends, bit in ((low, 0), (high, 1)):
        wanted = tuple(ends[head] - ends[tail] for tail, head in network.tree)
        require(
            lift((bit,) * target.dimension) == wanted,
            "the lift does not give the differences of the potentials",
        )


def strong_components(step: Step, budget: Budget) -> None:
    source, target, lift = _ends(step)
    if not step.law.parsimonious:
        raise BudgetError("that it has no solution is shown only by counting")
    # 0 and 1 are the constants, and the elements come after them.
    image = [1, *lift(tuple(range(2, target.dimension + 2))), 0]
    require(
        len(image) == source.dimension + 2 and {0, 1, *image} == set(range(target.dimension + 2)),
        "the lift loses some",
    )
    implies = networkx.empty_graph(len(image), networkx.DiGraph)
    implies.add_edges_from(
        (-min([0, *c]), max([0, *c]) or len(image) - 1) for c in clauses_of(source.formula.flat())
    )
    mapped = {
        (image[v], image[u]) for u, v in implies.edges if image[u] not in (0, image[v]) and image[v] != 1
    }
    require(
        mapped == {(a + 2, b + 2) for a, b in target.poset.relations.tolist()},
        "the relations are not the implications",
    )
    implies.add_edges_from(arc for v in range(len(image)) for arc in ((v, 0), (len(image) - 1, v)))
    classes = list(networkx.strongly_connected_components(implies))
    require(
        len(classes) == len(set(image)) and all(len({image[v] for v in own}) == 1 for own in classes),
        "wrong classes",
    )


def closed_path(step: Step, budget: Budget) -> None:
    source, target, _ = _ends(step)
    require_prefix(step)
    old, (s, t) = source.graph.edges.tolist(), source.ends
    walk = [s, *range(source.graph.order, target.graph.order), t]
    graph = networkx.Graph(old)
    require(
        target.graph.edges.tolist() == old + list(map(list, networkx.utils.pairwise(walk))) and len(walk) > 2,
        "no new path",
    )
    require(networkx.is_bipartite(graph), "the graph is not bipartite")
    graph.add_nodes_from(source.ends)
    is_odd = (
        not networkx.has_path(graph, s, t)
        or (networkx.shortest_path_length(graph, s, t) + len(walk)) % 2 == 0
    )
    require(is_odd, "the new path closes even cycles")


def degree_equations(step: Step, budget: Budget) -> None:
    source, target, _ = _ends(step)
    require_prefix(step)
    wanted = degree_rows(source) + [Row((edge,), (1,), 0, 2) for edge in range(source.dimension)]
    Knowledge(wanted).require(target.polytope.rows, "a row is no degree equation")
    Knowledge(target.polytope.rows).require(wanted, "a degree equation is lost")


def stable_rows(step: Step, budget: Budget) -> None:
    source, target, _ = _ends(step)
    require(step.law.parsimonious, "there is a divisor")
    marriage = source.marriage
    pair = {
        own: variable
        for variable, own in enumerate((a, b) for a, own in enumerate(marriage.left) for b in own)
    }
    left = [[pair[a, b] for b in own] for a, own in enumerate(marriage.left) if own]
    right = [[pair[a, b] for a in own] for b, own in enumerate(marriage.right) if own]
    rows = target.polytope.rows
    require(set(rows) >= {Row((variable,), (1,), 0, 1) for variable in range(len(pair))}, "a bound is lost")
    lists = stable_matchings.Preferences(left, right, by_worse=False)
    stable_matchings.check(
        target.dimension, [row for row in rows if row.variables and row[2:] != (0, 1)], lists
    )


def rotations(step: Step, budget: Budget) -> None:
    """A distributive lattice is the downsets of its join-irreducible elements (Birkhoff).

    Those of the stable matchings are, for each a and b, the best for the left in which a has someone worse
    than b.
    """
    source, target, lift = _ends(step)
    left, rank = source.marriage.left, [{a: r for r, a in enumerate(own)} for own in source.marriage.right]
    work = [budget.times(_MOST_PROPOSALS)]

    def proposed(place: list[int], holder: dict[int, int], free: list[int], open_to: int | None) -> bool:
        """Go on with deferred acceptance. After a break-up it must end at the one who was left, or fails."""
        while free:
            a = free.pop()
            work[0] -= 1
            if place[a] == len(left[a]) or (open_to is not None and left[a][place[a]] not in holder):
                if open_to is not None:
                    return False
                continue
            b = left[a][place[a]]
            loser = a if b in holder and rank[b][holder[b]] < rank[b][a] else holder.get(b)
            holder[b] = holder[b] if loser == a else a
            if loser is not None and (loser == a or b != open_to):
                place[loser] += 1
                free.append(loser)
        return True

    first, held = [0] * len(left), dict[int, int]()
    proposed(first, held, list(range(len(left))), None)
    irreducible = set()
    for a in held.values():
        place, holder = list(first), dict(held)
        while True:
            b, work[0] = left[a][place[a]], work[0] - len(left)
            place[a] += 1
            if work[0] < 0:
                raise BudgetError("finding the irreducible matchings is past the budget")
            if not proposed(place, holder, [a], b):
                break
            irreducible.add(tuple(place))

    def places(downset: int) -> tuple[int, ...]:
        partners = lift(tuple(downset >> element & 1 for element in range(target.dimension)))
        return tuple(own.index(b) if b in own else len(own) for own, b in zip(left, partners, strict=True))

    below = _below(target.dimension, target.poset.relations.tolist())
    lifted = list(map(places, below))
    require(
        places(0) == tuple(first) and step.law.parsimonious,
        "the empty downset is not the left's best matching",
    )
    require(sorted(lifted) == sorted(irreducible), "the rotations are not the irreducible stable matchings")
    table = np.array(lifted).reshape(len(lifted), len(left))
    for mask, own in zip(below, table, strict=True):
        require(
            mask == sum(1 << e for e in np.flatnonzero((table <= own).all(axis=1)).tolist()),
            "the order differs",
        )
