"""Clauses for chosen edges that must be connected, or have no cycle.

Eliminate the nodes one by one, and contract each into the first neighbour that it is joined to, which takes
over its other edges. Contraction keeps both properties. So the graph is connected exactly if each node but
the last has an edge when its turn comes, and has no cycle exactly if no contraction doubles an edge.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

from reducer.encodings.circuit import FALSE, Circuit
from reducer.limits import check_terms, check_time
from reducer.problems import Connectivity, Formula
from reducer.widths.elimination import elimination

# An "and" gate, an "or" gate and a clause against a doubled edge, for each pair of a node's neighbours.
_CLAUSES_PER_PAIR = 7


class _SharedCircuit(Circuit):
    """A circuit that writes no gate and no clause twice, since conditions on one graph share many."""

    def __init__(self, inputs: int) -> None:
        super().__init__(inputs)
        self._gates: dict[tuple[int, int], int] = {}
        self._required: set[frozenset[int]] = set()

    def require(self, *clause: int) -> None:
        if (literals := frozenset(clause) - {FALSE}) not in self._required:
            self._required.add(literals)
            super().require(*clause)

    def both(self, a: int, b: int) -> int:
        if (pair := (a, b) if a < b else (b, a)) not in self._gates:
            self._gates[pair] = super().both(a, b)
        return self._gates[pair]


def encode_connectivity(conditions: Sequence[Connectivity], variables: int) -> Formula:
    """Return clauses that hold the chosen edges to the conditions, with new variables after `variables`."""
    circuit = _SharedCircuit(variables)
    for condition in conditions:
        _contract(condition, circuit)
    return circuit.formula()


def _contract(connectivity: Connectivity, circuit: Circuit) -> None:
    """Add the gates and the clauses of one condition to the circuit."""
    # For two nodes that are left, the literal for "an edge joins them, after the contractions so far".
    joined: dict[tuple[int, int], int] = {}

    def add(u: int, v: int, literal: int) -> None:
        before = joined.get(pair := (min(u, v), max(u, v)), FALSE)
        if connectivity.acyclic:
            circuit.require(-before, -literal)
        joined[pair] = circuit.either(before, literal)

    neighbours: list[set[int]] = [set() for _ in range(connectivity.nodes)]
    for variable, u, v in connectivity.ends:
        add(u, v, variable + 1)
        neighbours[u].add(v)
        neighbours[v].add(u)
    plan, clauses = [], 0
    for node, others in elimination(neighbours):
        plan.append((node, others))
        check_terms(
            clauses := clauses + _CLAUSES_PER_PAIR * len(others) ** 2 // 2, "clauses for connectivity"
        )
    turn = {node: place for place, (node, _) in enumerate(plan)}
    for node, others in plan[:-1]:
        check_time()
        others.sort(key=turn.__getitem__)
        own = [joined.pop((min(node, other), max(node, other)), FALSE) for other in others]
        if connectivity.connected:
            circuit.require(*own)
        # `is_first[i]` says that the node is contracted into its i-th neighbour. The last takes over no edge.
        is_first = own[:1]
        earlier = FALSE
        for before, literal in pairwise(own[:-1]):
            earlier = circuit.either(earlier, before)
            is_first.append(circuit.both(-earlier, literal))
        for i, j in combinations(range(len(others)), 2):
            add(others[i], others[j], circuit.both(is_first[i], own[j]))
