"""Clauses for chosen edges that must connect the terminals, or have no cycle.

Eliminate the nodes one by one, and contract each into the first neighbour that it is joined to, which takes
over its other edges, and is a terminal if either was. Contraction keeps both properties. The graph has no
cycle exactly if no contraction doubles an edge. A node without an edge when its turn comes is a whole
component, so the terminals are connected exactly if at most one such node is a terminal.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations, pairwise

from reducer.encodings.circuit import FALSE, TRUE, Circuit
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
        self.inputs: dict[int, tuple[int, int]] = {}
        """For each gate, in order, the two literals that it joins."""
        self.required: dict[frozenset[int], None] = {}
        """The clauses that define no gate, in order."""

    def require(self, *clause: int) -> None:
        literals = frozenset(clause) - {FALSE}
        if TRUE not in literals and literals not in self.required and not self._defines_a_gate(literals):
            self.required[literals] = None
            super().require(*clause)

    def both(self, a: int, b: int) -> int:
        pair = (a, b) if a < b else (b, a)
        if pair not in self._gates:
            before = self.variables
            self._gates[pair] = super().both(a, b)
            if self.variables > before:
                self.inputs[self.variables] = pair
        return self._gates[pair]

    def _defines_a_gate(self, clause: frozenset[int]) -> bool:
        gate = max(map(abs, clause), default=0)
        if gate not in self.inputs:
            return False
        a, b = self.inputs[gate]
        return clause in ({-gate, a}, {-gate, b}, {gate, -a, -b})


def encode_connectivity(conditions: Sequence[Connectivity], variables: int) -> Formula:
    """Return clauses that hold the chosen edges to the conditions, with new variables after `variables`."""
    circuit = _SharedCircuit(variables)
    for condition in conditions:
        _contract(condition, circuit)
    return circuit.formula()


def contraction(condition: Connectivity, variables: int) -> tuple[list[tuple[int, int]], list[list[int]]]:
    """Return the same encoding as gates, and clauses that are all true just where the condition holds.

    Each gate is the next variable after `variables`, and is given as the two literals that it needs.
    """
    circuit = _SharedCircuit(variables)
    _contract(condition, circuit)
    return list(circuit.inputs.values()), list(map(sorted, circuit.required))


def _contract(connectivity: Connectivity, circuit: Circuit) -> None:
    """Add the gates and the clauses of one condition to the circuit."""
    # For two nodes that are left, the literal for "an edge joins them, after the contractions so far".
    joined: dict[tuple[int, int], int] = {}

    def add(u: int, v: int, literal: int) -> None:
        before = joined.get(pair := (min(u, v), max(u, v)), FALSE)
        if connectivity.acyclic:
            circuit.require(-before, -literal)
        joined[pair] = circuit.either(before, literal)

    for variable, u, v in connectivity.ends:
        add(u, v, variable + 1)
    plan = _plan(connectivity)
    terminals = _Terminals(connectivity, circuit, [node for node, _ in plan])
    for node, others in plan:
        check_time()
        own = [joined.pop((min(node, other), max(node, other)), FALSE) for other in others]
        terminals.leave(node, others, own)
        # `is_first[i]` says that the node is contracted into its i-th neighbour. The last takes over no edge,
        # so it needs that literal only to become a terminal.
        is_first = own[:1]
        earlier = FALSE
        for before, literal in pairwise(own if others and terminals.passes(node, others[-1]) else own[:-1]):
            earlier = circuit.either(earlier, before)
            is_first.append(circuit.both(-earlier, literal))
        terminals.pass_on(node, others, is_first)
        for i, j in combinations(range(len(others)), 2):
            add(others[i], others[j], circuit.both(is_first[i], own[j]))


def _plan(connectivity: Connectivity) -> list[tuple[int, list[int]]]:
    """Return the nodes in the order of their elimination, each with its neighbours then, in that order."""
    neighbours: list[set[int]] = [set() for _ in range(connectivity.nodes)]
    for _, u, v in connectivity.ends:
        neighbours[u].add(v)
        neighbours[v].add(u)
    plan, clauses = [], 0
    for node, others in elimination(neighbours):
        plan.append((node, others))
        clauses += _CLAUSES_PER_PAIR * len(others) ** 2 // 2
        check_terms(clauses, "clauses for connectivity")
    turn = {node: place for place, (node, _) in enumerate(plan)}
    return [(node, sorted(others, key=turn.__getitem__)) for node, others in plan]


class _Terminals:
    """Follows the terminals through the contractions, and lets only one component have any."""

    def __init__(self, connectivity: Connectivity, circuit: Circuit, order: Sequence[int]) -> None:
        self._circuit, self._order = circuit, order
        # The fixed terminals that have not been eliminated.
        self._fixed = set(connectivity.fixed_terminals)
        self._is_terminal = [TRUE if node in self._fixed else FALSE for node in range(connectivity.nodes)]
        for variable, node in connectivity.live_marks:
            self._is_terminal[node] = circuit.either(self._is_terminal[node], variable + 1)
        # For each node, "a component with a terminal has ended at one of the nodes that report to it".
        self._has_ended = [FALSE] * connectivity.nodes

    def passes(self, node: int, other: int) -> bool:
        """Return whether contracting the node into the other could make a terminal of that one."""
        return self._is_terminal[node] != FALSE and self._is_terminal[other] != TRUE

    def leave(self, node: int, others: list[int], edges: list[int]) -> None:
        """Let a component with a terminal end at this node, which has these edges, only if no other does."""
        circuit, is_terminal = self._circuit, self._is_terminal[node]
        self._fixed.discard(node)
        if self._fixed:
            # Another terminal is sure to remain, so this one needs an edge.
            circuit.require(-is_terminal, *edges)
        elif is_terminal != FALSE:
            is_whole = -reduce(circuit.either, edges, FALSE)
            self._report(node, circuit.both(is_terminal, is_whole))
        if node != self._order[-1]:
            # To report to a neighbour keeps the formula as narrow as the graph.
            self._report(others[0] if others else self._order[-1], self._has_ended[node])

    def pass_on(self, node: int, others: list[int], is_first: list[int]) -> None:
        """Make a terminal of the neighbour that the node is contracted into, if the node is one."""
        circuit, is_terminal = self._circuit, self._is_terminal[node]
        for other, is_into_other in zip(others, is_first, strict=False):
            if self.passes(node, other):
                becomes_one = circuit.both(is_terminal, is_into_other)
                self._is_terminal[other] = circuit.either(self._is_terminal[other], becomes_one)

    def _report(self, node: int, has_ended: int) -> None:
        """Tell the node of a component with a terminal that may have ended. It must not hear of two."""
        self._circuit.require(-self._has_ended[node], -has_ended)
        self._has_ended[node] = self._circuit.either(self._has_ended[node], has_ended)
