"""A frontier counter for P2M covers and odd cycle covers, which no linear system describes.

It goes edge by edge. A state lists each open vertex that has any value so far: it is either full, or the
end of a path whose other end and parity are known.
"""

from __future__ import annotations

from collections import Counter

from reducer.errors import BudgetError
from reducer.limits import check_terms, check_time
from reducer.problems import CycleCoverProblem, P2MCovers, Row
from reducer.progress import track
from reducer.structure.components import components
from reducer.structure.ordering import narrow_order

_FULL = (-1, 0)
_BYTES_PER_ENTRY = 150

Ends = dict[int, tuple[int, int]]


def count_covers(problem: CycleCoverProblem, memory: int) -> int:
    """Raises BudgetError."""
    graph = problem.graph
    check_terms(graph.order + len(graph.edges), "vertices and edges to count")
    if not all(graph.incident):
        return 0
    rows = [Row(edges, (1,) * len(edges), 2, 2) for edges in graph.incident]
    order = [
        part.variables[place]
        for part in components(len(graph.edges), rows)
        for place in narrow_order(len(part.variables), part.rows).order
    ]
    unseen = [len(edges) for edges in graph.incident]
    values = (0, 1, 2) if isinstance(problem, P2MCovers) else (0, 1)
    states: Counter[frozenset[tuple[int, tuple[int, int]]]] = Counter({frozenset(): 1})
    for edge in track(order, len(order), "counting"):
        u, v = graph.pairs[edge]
        unseen[u] -= 1
        unseen[v] -= 1
        closing = [end for end in (u, v) if not unseen[end]]
        before, states = states, Counter()
        for state, count in before.items():
            check_time()
            for value in values:
                ends = dict(state)
                if _add_edge(ends, u, v, value) and all(ends.pop(end, None) == _FULL for end in closing):
                    states[frozenset(ends.items())] += count
        if sum(len(state) + 4 for state in states) * _BYTES_PER_ENTRY > memory:
            raise BudgetError(f"the frontier has {len(states):,} states")
    return sum(states.values())


def _add_edge(ends: Ends, u: int, v: int, value: int) -> bool:
    if not value:
        return True
    (far_u, odd_u), (far_v, odd_v) = at_u, at_v = ends.get(u, (u, 0)), ends.get(v, (v, 0))
    if _FULL in (at_u, at_v) or (value == 2 and (u in ends or v in ends)):
        return False
    ends[u] = ends[v] = _FULL
    if value == 2 or far_u == v:
        return not odd_u
    ends[far_u], ends[far_v] = (far_v, odd_u ^ odd_v ^ 1), (far_u, odd_u ^ odd_v ^ 1)
    return True
