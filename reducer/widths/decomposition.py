"""Orders of elimination that follow a tree decomposition. Any order gives the same count."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from itertools import combinations

from reducer.randomness import Random
from reducer.widths.elimination import elimination

_FLOWCUTTER_STEPS = 12


def elimination_orders(count: int, groups: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """For the graph in which each group is a clique: ever more by FlowCutter, or without goatd just one."""
    edges = sorted({pair for group in groups for pair in combinations(sorted(group), 2)})
    if not find_spec("goatd") or not edges:
        neighbours: list[set[int]] = [set() for _ in range(count)]
        for u, v in edges:
            neighbours[u].add(v)
            neighbours[v].add(u)
        yield [vertex for vertex, _ in elimination(neighbours)]
        return
    import goatd

    found = goatd.decompose(goatd.Graph(count, edges), order="minfill")
    yield _from_leaves(found.bags, found.edges)
    random = Random(0, "decompositions")
    while True:
        # FlowCutter takes no seed, so the vertices are numbered anew.
        old = random.permutation(count).tolist()
        new = {vertex: place for place, vertex in enumerate(old)}
        graph = goatd.Graph(count, [(new[u], new[v]) for u, v in edges])
        found = goatd.decompose(graph, order="flowcutter", steps=_FLOWCUTTER_STEPS)
        yield [old[vertex] for vertex in _from_leaves(found.bags, found.edges)]


def _from_leaves(bags: Sequence[Sequence[int]], tree: Sequence[Sequence[int]]) -> list[int]:
    """Each vertex at the bag nearest to the largest that holds it, the farthest bags first."""
    around: list[list[int]] = [[] for _ in bags]
    for a, b in tree:
        around[a].append(b)
        around[b].append(a)
    seen, order = set[int](), dict[int, None]()
    for root in sorted(range(len(bags)), key=lambda bag: -len(bags[bag])):
        stack = [root]
        while stack:
            if (bag := stack.pop()) not in seen:
                seen.add(bag)
                order.update(dict.fromkeys(bags[bag]))
                stack += around[bag]
    return list(order)[::-1]
