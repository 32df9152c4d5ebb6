"""The conditions on graphs. Each is stated again here, as rows and connectivity over some flags."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from reducer.constraints.acyclic import Acyclic
from reducer.constraints.circuit import Circuit
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.graph_conditions import GraphCondition, Subgraph
from reducer.constraints.simple_path import SimplePath
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Connectivity, Row
from reducer.problems.value_sets import ValueSet
from reducer.translation.forms import Form
from reducer.verification.clauses.eliminations import without_connectivity
from reducer.verification.clauses.table import ClauseTable
from reducer.verification.models.algebra import (
    ZERO,
    bit_form,
    combined,
    negation,
    only,
    outside,
    scaled,
    shifted,
)
from reducer.verification.models.choices import Choices
from reducer.verification.models.kinds.argument import Required
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import are_equivalent, bounding, of_rows

_Stated = tuple[list[Row], Connectivity]


def is_graph_condition(lemmas: Lemmas, node: GraphCondition, operands: Sequence[Form], result: Form) -> bool:
    """The flag is the conjunction of the rows, and of the clauses on the gates that contract the graph."""
    subgraph = _subgraph(lemmas, node, operands)
    gates, clauses = lemmas.claim("contraction", node)
    _prove_contraction(subgraph, gates, clauses)
    holding = [negation(lemmas.negative_flag(slack)) for slack in _slacks(subgraph.rows, subgraph.flags)]
    flags = dict(enumerate(subgraph.flags, 1))

    def flag_of(literal: int) -> Form:
        return flags[literal] if literal > 0 else negation(flags[-literal])

    for literals in gates:
        flags[len(flags) + 1] = lemmas.all_of(map(flag_of, literals))
    return lemmas.is_conjunction(result, [*holding, *(lemmas.any_of(map(flag_of, own)) for own in clauses)])


def graph_rows(lemmas: Lemmas, node: GraphCondition, operands: Sequence[Form], required: Required) -> bool:
    """The connectivity is the stated one, with a bit that equals each flag, but for flags that are 0."""
    circuit, (flags, rows, stated) = lemmas.circuit, _subgraph(lemmas, node, operands)
    if len(required.connectivity) != 1:
        return False
    (found,) = required.connectivity
    ends = tuple(edge for edge in stated.ends if flags[edge[0]] != ZERO)
    marks = tuple(mark for mark in stated.marks if flags[mark[0]] != ZERO)
    if (len(ends), len(marks)) != (len(found.ends), len(found.marks)):
        return False
    forms = list(flags)
    for (place, *nodes), (bit, *own) in zip([*ends, *marks], [*found.ends, *found.marks], strict=True):
        if nodes != own or not circuit.are_equal(bit_form(bit), flags[place]):
            return False
        forms[place] = bit_form(bit)
    has_own_bits = len({bit for bit, _, _ in found.ends}) == len(ends)
    is_same = replace(found, ends=(), marks=()) == replace(stated, ends=(), marks=())
    needed = {own for slack in _slacks(rows, forms) for own in bounding(circuit, slack, 0, None)}
    return has_own_bits and is_same and are_equivalent(circuit, required.statements, needed)


def _slacks(rows: Sequence[Row], flags: Sequence[Form]) -> Iterator[Form]:
    """Yield for each bound of the rows a form that is negative just where it is broken."""
    for row in rows:
        total = combined(zip(row.coefficients, map(flags.__getitem__, row.variables), strict=True))
        if row.lower is not None:
            yield shifted(total, -math.ceil(row.lower))
        if row.upper is not None:
            yield scaled(total, -1, math.floor(row.upper))


def _prove_contraction(
    subgraph: Subgraph, gates: Sequence[tuple[int, int]], clauses: list[list[int]]
) -> None:
    """Prove that the clauses on the gates hold just where the connectivity does, as for a written formula."""
    count = len(subgraph.flags)
    # A clause with a literal and its negation always holds.
    formula = [clause for clause in clauses if not any(-literal in clause for literal in clause)]
    for gate, (first, second) in enumerate(gates, count + 1):
        formula += [[-gate, first], [-gate, second], [gate, -first, -second]]
    table = ClauseTable(np.array([literal for clause in formula for literal in (*clause, 0)], dtype=np.int32))
    rest = without_connectivity(table, count + len(gates), [subgraph.connectivity])
    require(rest is None or (len(rest[0]), rest[1]) == (0, count), "its contraction has a clause too many")


def _subgraph(lemmas: Lemmas, node: GraphCondition, operands: Sequence[Form]) -> Subgraph:
    """Return flags, and rows and connectivity over them that hold just where the condition does."""

    def is_right(claimed: Subgraph) -> bool:
        if isinstance(node, Circuit):
            stated = _circuit(lemmas, node, operands, claimed)
        else:
            stated = _chosen(lemmas, node, operands, claimed.flags)
        if stated is None:
            return False
        places = Choices()
        places.add(range(len(claimed.flags)))
        rows, connectivity = stated
        has_same_rows = are_equivalent(places, of_rows(places, claimed.rows), of_rows(places, rows))
        return has_same_rows and claimed.connectivity in (
            connectivity,
            replace(connectivity, most_degree=None),
        )

    subgraph: Subgraph = lemmas.proved("subgraph", (node,), is_right, f"the subgraph of `{node.kind}`")
    return subgraph


def _chosen(
    lemmas: Lemmas, node: GraphCondition, operands: Sequence[Form], flags: Sequence[Form]
) -> _Stated | None:
    """State a condition whose first flags say that an operand is not 0. Returns None if they do not."""
    chosen, later = flags[: len(operands)], flags[len(operands) :]
    pairs = zip(chosen, operands, strict=True)
    if not all(lemmas.is_test(negation(flag), form, only(0)) for flag, form in pairs):
        return None
    if isinstance(node, ConnectedNodes):
        # An edge is there if both of its ends are, and the chosen nodes, at least one, are the terminals.
        induced = zip(later, node.pairs, strict=True)
        if not all(lemmas.is_conjunction(flag, [chosen[u], chosen[v]]) for flag, (u, v) in induced):
            return None
        nodes = range(len(chosen))
        ends = tuple((len(chosen) + edge, u, v) for edge, (u, v) in enumerate(node.pairs))
        marks = tuple(zip(nodes, nodes, strict=True))
        return [_count(nodes, 1, None)], Connectivity(len(nodes), ends, True, False, None, frozenset(), marks)
    assert isinstance(node, Connected | Acyclic | SimplePath)
    ends = tuple((edge, u, v) for edge, (u, v) in enumerate(node.pairs))
    if isinstance(node, Connected):
        rows = [_count([], 1, None)] if node.terminals is None and not node.order else []
        return rows, Connectivity(node.order, ends, True, False, terminals=node.terminals)
    if isinstance(node, Acyclic):
        return [], Connectivity(node.order, ends, False, True)
    return _path_degrees(node), Connectivity(node.order, ends, False, True, most_degree=2)


def _path_degrees(node: SimplePath) -> list[Row]:
    """Return rows for one edge at each end and none or two elsewhere. Without a cycle, that is one path."""
    stars: list[list[int]] = [[] for _ in range(node.order)]
    for edge, pair in enumerate(node.pairs):
        for end in pair:
            stars[end].append(edge)
    rows = []
    for vertex, star in enumerate(stars):
        if vertex in (node.s, node.t):
            rows.append(_count(star, 1, 1))
        else:
            rows.append(_count(star, None, 2))
            rows += [Row.of(dict.fromkeys(star, 1) | {edge: -1}, 0, None) for edge in star]
    return rows


def _circuit(lemmas: Lemmas, node: Circuit, operands: Sequence[Form], claimed: Subgraph) -> _Stated | None:
    """State a circuit: one arc out of each node and one into it make cycles, which must be connected.

    Returns None unless there is a flag for each arc between two nodes that can be taken.
    """
    count, ends = len(operands), claimed.connectivity.ends
    leaving: dict[int, dict[int, int]] = {tail: {} for tail in range(count)}
    entering: dict[int, list[int]] = {head: [] for head in range(count)}
    for arc, (place, tail, head) in enumerate(ends):
        if place != arc or head == tail or leaving[tail].setdefault(head, arc) != arc:
            return None
        entering[head].append(arc)
    for tail, successor in enumerate(operands):
        flags = {node.first + head: claimed.flags[arc] for head, arc in leaving[tail].items()}
        others = outside(ValueSet.of([node.first + tail, *flags]), node.first, node.first + count - 1)
        if not (lemmas.are_value_flags(flags, successor) and lemmas.tests(successor).is_never_in(others)):
            return None
    stars = [*(list(own.values()) for own in leaving.values()), *entering.values()]
    return [_count(star, 1, 1) for star in stars], Connectivity(count, ends, True, False, most_degree=2)


def _count(places: Sequence[int], lower: int | None, upper: int | None) -> Row:
    return Row(tuple(places), (1,) * len(places), lower, upper)
