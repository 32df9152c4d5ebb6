"""Circulations with unit capacities as perfect matchings (Jerrum, Sinclair and Vigoda). An exact law.

Shift the lower bounds into demands, so that each remaining arc is used or not. At a node v, conservation
says that its unused incoming and used outgoing arcs together number s(v), a constant. Make a bipartite graph
with a vertex per arc and s(v) slots per node, and join each arc to the slots of both its ends: an unused arc
takes a slot at its head, a used one at its tail. Each circulation then has s(v)! matchings at every node:

    circulations = Z // product of s(v)!

A loop is free, a factor of 2, so it becomes a separate cycle of two arcs.
"""

from __future__ import annotations

from collections import Counter

import numpy as np

from reducer.limits import check_size
from reducer.polyhedra.unit_flows import unit_ranges
from reducer.problems import Flows, Graph, Permanent, Solution
from reducer.problems.base import index_pairs
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.law import Law


@reduction(Flows, Permanent, parsimonious=False)
def flows_to_permanent(problem: Flows, options: Options) -> Reduced:
    """Each arc takes a slot at its head or at its tail.

    Paper: Proposition 9, by way of Jerrum, Sinclair and Vigoda.
    """
    network = problem.network
    ranges = unit_ranges(network)
    unmatchable = Reduced(Permanent(Graph.of(2, []), np.array([False, True])), lambda solution: None)
    if ranges is None:
        return unmatchable
    slots = [sum(sign * ranges[arc][0] for arc, sign in signs.items()) for signs in network.balance]
    free = [arc for arc, (lower, upper) in enumerate(ranges) if lower < upper]
    arcs, returns = [], []
    for tail, head in (network.arcs[arc] for arc in free):
        if tail == head:
            tail, head = len(slots), len(slots) + 1
            slots += [0, 0]
            returns.append((head, tail))
        arcs.append((tail, head))
    arcs += returns
    for _, head in arcs:
        slots[head] += 1
    if min(slots, default=0) < 0:
        return unmatchable
    check_size(sum(slots[tail] + slots[head] for tail, head in arcs), "edges")

    # The arcs are the left vertices, and the slots follow node by node. Each end of each arc gets a run of
    # edges, to all the slots of its node.
    ends = np.array(arcs, dtype=np.int64).ravel()
    sizes = np.array(slots, dtype=np.int64)
    lengths, first_slot = sizes[ends], len(arcs) + np.cumsum(sizes) - sizes
    starts = np.cumsum(lengths) - lengths
    slot = np.arange(lengths.sum()) + np.repeat(first_slot[ends] - starts, lengths)
    edges = np.column_stack([np.repeat(np.arange(len(ends)) // 2, lengths), slot])
    target = Permanent(Graph(2 * len(arcs), index_pairs(edges)), np.arange(2 * len(arcs)) >= len(arcs))

    def lift(solution: Solution) -> Solution:
        flow = [lower for lower, _ in ranges]
        for place, arc in enumerate(free):
            flow[arc] += sum(solution[starts[2 * place] : starts[2 * place + 1]])
        return tuple(flow)

    factorials = Counter(factor for size in slots for factor in range(2, size + 1))
    return Reduced(target, lift, Law.dividing_by(factorials), evidence=(free, slots))
