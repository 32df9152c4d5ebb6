"""What the conditions on graphs share: each is some rows and one `Connectivity`, over flags of its own.

Where such a condition is required, its connectivity goes into the system as it is, for the counters to read.
Inside another condition it needs a flag. That is a circuit which contracts the graph node by node, with
O(n w^2) gates for n nodes and a width of w.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from reducer.encodings.connectivity import contraction
from reducer.errors import InputError
from reducer.problems import Connectivity, Graph, Row
from reducer.problems.expressions import Expression
from reducer.translation.arithmetic import is_zero
from reducer.translation.forms import Flag, Form, combination
from reducer.translation.operations import Condition
from reducer.translation.translation import Translation

Pairs = tuple[tuple[int, int], ...]
"""The two nodes of each edge."""


class Subgraph(NamedTuple):
    """A condition on some flags. Variable i of the rows and of the connectivity is the i-th flag."""

    flags: Sequence[Flag]
    rows: Sequence[Row]
    connectivity: Connectivity


class GraphCondition(Condition):
    """A condition on the subgraph that its operands choose."""

    @abstractmethod
    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        """Return flags, rows and connectivity that hold just where it does."""

    def translate(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        flags, rows, connectivity = self._claimed_subgraph(translation, operands)
        gates, clauses = translation.claim("contraction", (self,), contraction(connectivity, len(flags)))
        holding = [1 - translation.is_negative(slack) for row in rows for slack in _slacks(row, flags)]
        flags = list(flags)

        def flag_of(literal: int) -> Flag:
            return flags[literal - 1] if literal > 0 else 1 - flags[-literal - 1]

        for inputs in gates:
            flags.append(translation.all_of(map(flag_of, inputs)))
        holding += [translation.any_of(map(flag_of, clause)) for clause in clauses]
        return translation.all_of(holding)

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        flags, rows, connectivity = self._claimed_subgraph(translation, operands)
        bits = _distinct_bits(translation, flags)
        flags = [Form.of_bit(bits[place]) if place in bits else flag for place, flag in enumerate(flags)]
        for row in rows:
            for slack in _slacks(row, flags):
                translation.require(slack, 0, None)
        ends = tuple(edge for edge in connectivity.ends if edge[0] in bits)
        marks = tuple(mark for mark in connectivity.marks if mark[0] in bits)
        translation.require_connectivity(replace(connectivity, ends=ends, marks=marks).renamed(bits))

    def _claimed_subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        return translation.claim("subgraph", (self,), self.subgraph(translation, operands))


class EdgeCondition(GraphCondition):
    """A condition with an operand for each edge of a simple graph, which chooses the edge unless it is 0."""

    def __init__(self, graph: Graph, chosen: Iterable[Expression]) -> None:
        graph.require_simple(self.kind)
        self.operands, self.order, self.pairs = tuple(chosen), graph.order, pairs_of(graph)
        if len(self.operands) != len(self.pairs):
            raise InputError(f"{self.kind} needs {len(self.pairs):,} terms, one for each edge of the graph")

    @property
    def parameters(self) -> tuple[object, ...]:
        return self.order, self.pairs

    @property
    def most_values(self) -> int:
        return 0

    @property
    def ends(self) -> tuple[tuple[int, int, int], ...]:
        """Each edge as its number and its two nodes."""
        return tuple((edge, u, v) for edge, (u, v) in enumerate(self.pairs))

    def chosen_pairs(self, operands: Sequence[int]) -> list[tuple[int, int]]:
        return [pair for pair, value in zip(self.pairs, operands, strict=True) if value]


def pairs_of(graph: Graph) -> Pairs:
    return tuple((u, v) for u, v in graph.pairs)


def nonzero_flags(translation: Translation, forms: Iterable[Form]) -> list[Flag]:
    """Return for each form the flag that is 1 unless it is 0. A flag stays as it is."""
    return [1 - is_zero(translation, form) for form in forms]


def _slacks(row: Row, flags: Sequence[Flag]) -> list[Form]:
    """Return for each bound of a row over the flags a form that is negative just where it is broken."""
    form = combination((coefficient, flags[place]) for place, coefficient in row.terms().items())
    slacks = [] if row.lower is None else [form - int(row.lower)]
    return slacks if row.upper is None else [*slacks, int(row.upper) - form]


def _distinct_bits(translation: Translation, flags: Sequence[Flag]) -> dict[int, int]:
    """Return a different bit for each flag that can be 1, by its place. It is a copy where it has to be."""
    place_of: dict[int, int] = {}
    for place, flag in enumerate(flags):
        if not flag.is_constant(0):
            bit = min(flag.terms, default=0)
            if bit in place_of or flag != Form.of_bit(bit):
                bit = translation.own_bit(flag)
            place_of[bit] = place
    return {place: bit for bit, place in place_of.items()}
