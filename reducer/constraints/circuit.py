"""Successors that lead through all nodes in one cycle, as in MiniZinc's `circuit`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from reducer.constraints.graph_conditions import GraphCondition, Subgraph
from reducer.problems import Connectivity, Row
from reducer.problems.expressions import Expression
from reducer.translation import tuning
from reducer.translation.automata import value_flags
from reducer.translation.forms import Flag, Form
from reducer.translation.operations import Limit
from reducer.translation.translation import Translation


class Circuit(GraphCondition):
    """The i-th term names the node after the i-th, and the nodes are numbered from `first`.

    No node is its own successor, as in MiniZinc's library. So one node has no circuit, and two have one.
    Gecode's own constraint differs there: it lets a single node follow itself.
    """

    kind = "circuit"

    def __init__(self, successors: Iterable[Expression], first: int = 1) -> None:
        self.operands, self.first = tuple(successors), first

    @property
    def parameters(self) -> tuple[int]:
        return (self.first,)

    @property
    def most_values(self) -> int:
        return max(tuning.VALUES_IN_EQUALITIES, tuning.VALUES_PER_DIFFERENT_TERM * len(self.operands))

    def holds(self, operands: Sequence[int]) -> bool:
        successors, node, visited = [value - self.first for value in operands], 0, set()
        for _ in successors:
            if successors[node] == node or not 0 <= successors[node] < len(successors):
                return False
            node = successors[node]
            visited.add(node)
        return node == 0 and len(visited) == len(successors)

    def limits(self) -> Iterator[Limit]:
        for term in self.operands:
            yield Limit(term, self.first, self.first + len(self.operands) - 1)

    def subgraph(self, translation: Translation, operands: Sequence[Form]) -> Subgraph:
        # One arc out of each node and one into it make some cycles. Their directions do not matter to whether
        # they are connected, so two opposite arcs are two parallel edges.
        flags: list[Flag] = []
        ends = []
        leaving: list[list[int]] = [[] for _ in operands]
        entering: list[list[int]] = [[] for _ in operands]
        for tail, successor in enumerate(operands):
            for head, flag in self._heads(translation, successor).items():
                if head != tail:
                    leaving[tail].append(len(flags))
                    entering[head].append(len(flags))
                    ends.append((len(flags), tail, head))
                    flags.append(flag)
            translation.make_room(2 * len(flags))
        rows = [Row(tuple(arcs), (1,) * len(arcs), 1, 1) for arcs in (*leaving, *entering)]
        return Subgraph(flags, rows, Connectivity(len(operands), tuple(ends), True, False, most_degree=2))

    def _heads(self, translation: Translation, successor: Form) -> dict[int, Flag]:
        """Return for each node that a term can name, counted from 0, the flag that says that it does."""
        nodes, head = range(len(self.operands)), successor - self.first
        cases = translation.cases(head, self.most_values)
        if cases is None:
            return dict(value_flags(translation, head, nodes))
        return {node: flag for node, flag in sorted(cases.items()) if node in nodes}
