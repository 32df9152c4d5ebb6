"""Prove the clauses for connectivity and for odd cycles, one eliminated vertex at a time.

Both keep, for pairs of the remaining vertices, literals with a stated meaning. A step removes one vertex. It
must find in the formula the gates and the constraints that keep that meaning, and these speak only of the
vertex's neighbours. Any order of the vertices would be right, so the order is not trusted.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np

from reducer.errors import CheckError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Connectivity
from reducer.verification.clauses.table import ClauseTable
from reducer.widths.elimination import elimination

# In the place of a literal: the thing that it would speak of is always there, or never.
_ALWAYS = 2**62
_NEVER = -_ALWAYS


def without_connectivity(
    clauses: ClauseTable, variables: int, conditions: Sequence[Connectivity]
) -> tuple[ClauseTable, int] | None:
    """Return the formula's other clauses, and their number of variables. Raises CheckError.

    Returns None if no choice of edges meets the conditions, and the formula has an empty clause to say so.
    """
    found = _Found(clauses)
    for wanted in conditions:
        _follow_contractions(found, wanted)
    return None if found.has_empty_clause else found.rest(variables)


def _follow_contractions(found: _Found, wanted: Connectivity) -> None:
    """Find the gates and the constraints that say that one condition holds. Raises CheckError.

    Each eliminated vertex is contracted into the first neighbour that it is joined to, and one without an
    edge is a whole component. A contraction keeps the components. It keeps a graph acyclic or not, unless it
    doubles an edge, which shows a cycle. The invariant, for the vertices that remain:

    - `joined[u][v]` is true exactly if an edge joins u and v after the contractions;
    - `is_terminal[u]` is true exactly if u or a vertex that was contracted into it is a terminal;
    - each whole component with a terminal makes one `has_ended[u]` true, and no two make the same one true.
    """
    joined: list[dict[int, int]] = [{} for _ in range(wanted.nodes)]

    def join(u: int, v: int, literal: int) -> None:
        before = joined[u].get(v, _NEVER)
        if wanted.acyclic:
            found.not_both(before, literal)
        joined[u][v] = joined[v][u] = found.either(before, literal)

    found.begin("the start of the elimination")
    for variable, u, v in wanted.ends:
        require(u != v, "an edge is a loop")
        join(u, v, variable + 1)
    fixed = set(range(wanted.nodes) if wanted.terminals is None else wanted.terminals)
    is_terminal, has_ended = [_NEVER] * wanted.nodes, [_NEVER] * wanted.nodes
    if wanted.connected:
        for vertex in fixed:
            is_terminal[vertex] = _ALWAYS
        for variable, vertex in wanted.marks:
            is_terminal[vertex] = found.either(is_terminal[vertex], variable + 1)
    order = _order(joined)
    turn = {vertex: place for place, vertex in enumerate(order)}
    for step, vertex in enumerate(order, 1):
        found.begin(f"step {step:,} of the elimination for connectivity")
        edges = sorted(joined[vertex].items(), key=lambda edge: turn[edge[0]])
        literals = [literal for _, literal in edges]
        fixed.discard(vertex)
        if fixed:
            # A terminal remains elsewhere, so no component with one may end here.
            found.clause([-is_terminal[vertex], *literals])
        elif is_terminal[vertex] != _NEVER:
            ends_here = found.both(is_terminal[vertex], -reduce(found.either, literals, _NEVER))
            has_ended[vertex] = found.one_of(has_ended[vertex], ends_here)
        if step < len(order):
            later = edges[0][0] if edges else order[-1]
            has_ended[later] = found.one_of(has_ended[later], has_ended[vertex])
        any_earlier = _NEVER
        for place, (neighbour, literal) in enumerate(edges):
            del joined[neighbour][vertex]
            may_inherit = is_terminal[vertex] != _NEVER and is_terminal[neighbour] != _ALWAYS
            if place + 1 == len(edges) and not may_inherit:
                break
            if place:
                any_earlier = found.either(any_earlier, literals[place - 1])
            is_first = found.both(-any_earlier, literal)
            if may_inherit:
                inherits = found.both(is_terminal[vertex], is_first)
                is_terminal[neighbour] = found.either(is_terminal[neighbour], inherits)
            for other, other_literal in edges[place + 1 :]:
                join(neighbour, other, found.both(is_first, other_literal))


def without_odd_cycles(
    clauses: ClauseTable, variables: int, order: int, edges: Sequence[Sequence[int]]
) -> tuple[ClauseTable, int]:
    """Return the formula's other clauses, and their number of variables. Raises CheckError.

    Variable i + 1 chooses edge i, and the other clauses must allow no vertex more than two. The invariant:
    `paths[u][v][p]` has one true literal for each chosen path from u to v, through eliminated vertices only,
    whose length has the parity p. Two such paths are an even cycle, and every even cycle becomes two.
    """
    found = _Found(clauses)
    paths: list[dict[int, tuple[list[int], list[int]]]] = [{} for _ in range(order)]

    def add(u: int, v: int, parity: int, literal: int) -> None:
        if v not in paths[u]:
            paths[u][v] = paths[v][u] = [], []
        if literal != _NEVER:
            paths[u][v][parity].append(literal)

    for variable, (u, v) in enumerate(edges, 1):
        add(u, v, 1, variable)
    for step, vertex in enumerate(_order(paths), 1):
        found.begin(f"step {step:,} of the elimination for odd cycles")
        leads_on, reached = len(paths[vertex]) > 1, list[tuple[int, list[int]]]()
        for neighbour, by_parity in paths[vertex].items():
            del paths[neighbour][vertex]
            here = [found.at_most_one(sorted(literals), leads_on) for literals in by_parity]
            for other, there in reached:
                for first in (0, 1):
                    for second in (0, 1):
                        add(neighbour, other, first ^ second, found.both(here[first], there[second]))
            reached.append((neighbour, here))
    return found.rest(variables)


def _order(neighbours: Sequence[Iterable[int]]) -> list[int]:
    order = [vertex for vertex, _ in elimination(neighbours)]
    require(sorted(order) == list(range(len(neighbours))), "the elimination does not take each vertex once")
    return order


def _pair(first: int, second: int) -> tuple[int, int]:
    return (first, second) if first < second else (second, first)


class _Found:
    """Finds gates and constraints in a formula, and notes the clauses that make them up."""

    def __init__(self, clauses: ClauseTable) -> None:
        self._clauses, self._step = clauses, "the start of the elimination"
        self._used = list[int]()
        # For each gate that has been found, the two literals that it reads.
        self._gates: dict[int, tuple[int, int]] = {}
        # Where the rows have the same clause or gate, the later one is the elimination's.
        self._numbers = {tuple(sorted(clause)): number for number, clause in enumerate(clauses)}
        self._conjunctions: dict[tuple[int, ...], int] = {}
        _, triples = clauses.of_size(3)
        triples = np.take_along_axis(triples, np.argsort(np.abs(triples), axis=1), axis=1)
        for first, second, gate in triples[np.argsort(np.abs(triples[:, 2]), kind="stable")].tolist():
            # A constraint of three literals looks like a gate's long clause, but lacks the short ones.
            if _pair(-gate, -first) in self._numbers and _pair(-gate, -second) in self._numbers:
                self._conjunctions[_pair(-first, -second)] = gate
        self.has_empty_clause = False
        """Whether an empty clause was wanted, and found."""

    def begin(self, step: str) -> None:
        check_time()
        self._step = step

    def clause(self, literals: Iterable[int]) -> None:
        """Find the clause, unless it always holds."""
        distinct = set(literals) - {_NEVER}
        if _ALWAYS in distinct or any(-literal in distinct for literal in distinct):
            return
        self._use(tuple(sorted(distinct)))
        self.has_empty_clause |= not distinct

    def _use(self, clause: tuple[int, ...]) -> None:
        if clause not in self._numbers:
            raise CheckError(f"{self._step} lacks the clause `{' '.join(map(str, (*clause, 0)))}`")
        self._used.append(self._numbers[clause])

    def not_both(self, first: int, second: int) -> None:
        self.clause((-first, -second))

    def both(self, first: int, second: int) -> int:
        """Return a literal that is true exactly if both of these are, by three clauses unless it is plain."""
        if _NEVER in (first, second) or first == -second:
            return _NEVER
        if first in (_ALWAYS, second):
            return second
        if second == _ALWAYS:
            return first
        inputs = _pair(first, second)
        gate = self._conjunctions.get(inputs)
        if gate is None:
            raise CheckError(f"{self._step} lacks a gate for the literals {first} and {second} together")
        if self._gates.setdefault(abs(gate), inputs) != inputs:
            raise CheckError(f"{self._step} defines variable {abs(gate)} a second time")
        for clause in (tuple(sorted((gate, -first, -second))), _pair(-gate, first), _pair(-gate, second)):
            self._use(clause)
        return gate

    def either(self, first: int, second: int) -> int:
        return -self.both(-first, -second)

    def one_of(self, first: int, second: int) -> int:
        """Require at most one of the two literals, and return a literal for "one is true"."""
        self.not_both(first, second)
        return self.either(first, second)

    def at_most_one(self, literals: list[int], with_result: bool) -> int:
        """Require at most one of the literals. Returns a literal for "one is true", if that is asked for."""
        if with_result or not literals:
            return reduce(self.one_of, literals, _NEVER)
        self.not_both(reduce(self.one_of, literals[:-1], _NEVER), literals[-1])
        return _NEVER

    def rest(self, variables: int) -> tuple[ClauseTable, int]:
        """Return the clauses that were not found, and the number of variables before the gates."""
        is_left = np.ones(len(self._clauses), dtype=bool)
        is_left[self._used] = False
        rest, before = self._clauses.where(is_left), variables - len(self._gates)
        require(
            set(self._gates) == set(range(before + 1, variables + 1)),
            "a variable is no gate of the elimination",
        )
        require(
            rest.tops.max(initial=0) <= before,
            "a clause constrains the gates of the elimination, and is no part of it",
        )
        return rest, before
