"""An expression of one or two variables with few values, translated from its meaning alone.

Once the first variable has a value, the expression is a function of the second, and so a form of its bits.
That needs no bit for any subterm: `abs(x - y) != 3` becomes one short row for each value of x.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import islice

from reducer.limits import check_time
from reducer.problems.expressions import Expression, Value, Variable, post_order
from reducer.problems.value_sets import ValueSet
from reducer.translation import tuning
from reducer.translation.builder import Builder
from reducer.translation.codings import Scope
from reducer.translation.forms import TRUE, Cases, Flag, Form, combination

_Line = tuple[int, dict[int, int]]
"""A function of the second variable: its commonest value, and how far it is from that at other arguments."""


class Tables:
    """The tables of a model's expressions. Those that differ only in their variables share one."""

    def __init__(
        self,
        builder: Builder,
        domains: Sequence[ValueSet],
        forms: Sequence[Form],
        scope_of: Mapping[Expression, Scope],
    ) -> None:
        self._builder, self._domains, self._forms, self._scope_of = builder, domains, forms, scope_of
        self._cases: dict[int, Cases] = {}
        self._depths: dict[Expression, int] = {}
        self._lines: dict[Hashable, list[_Line] | None] = {}

    def cases(self, variable: int | None) -> Cases:
        """Return the cases of a variable of one choice. None stands for no variable, which has one case."""
        if variable is None:
            return {0: TRUE}
        if variable not in self._cases:
            self._cases[variable] = self._builder.own_cases(self._forms[variable])
        return self._cases[variable]

    def branches(self, expression: Expression, pivot: int | None) -> list[tuple[Flag, Form]] | None:
        """Return for each value of the pivot its flag, and the expression's form at that value.

        Returns None if the expression has two other variables, if its table is too large, or if it is
        undefined somewhere.
        """
        scope = self._scope_of[expression]
        if scope is None or len(others := [own for own in scope if own != pivot]) > 1:
            return None
        other = others[0] if others else None
        if any(own is not None and not self._is_by_value(own) for own in (pivot, other)):
            return None
        firsts, seconds = self.cases(pivot), self.cases(other)
        most_nodes = tuning.MOST_TABLE_STEPS // (len(firsts) * len(seconds))
        # Listing even one node takes as long as the expression is deep, and a chain asks at each level.
        if self._depth(expression) > most_nodes:
            return None
        nodes = list(islice(post_order([expression]), most_nodes + 1))
        if len(nodes) > most_nodes:
            return None
        key = (_shape(nodes, pivot), tuple(firsts), tuple(seconds))
        if key not in self._lines:
            self._lines[key] = _lines(nodes, pivot, list(firsts), list(seconds))
        if (lines := self._lines[key]) is None:
            return None
        return [
            (flag, combination(((step, seconds[value]) for value, step in steps.items()), commonest))
            for flag, (commonest, steps) in zip(firsts.values(), lines, strict=True)
        ]

    def _depth(self, expression: Expression) -> int:
        """Return the number of nodes on a longest way down, which is found once for each node."""
        for node in post_order([expression], self._depths.__contains__):
            self._depths[node] = 1 + max((self._depths[operand] for operand in node.operands), default=0)
        return self._depths[expression]

    def _is_by_value(self, variable: int) -> bool:
        return bool(self._domains[variable]) and self._builder.choice_count(self._forms[variable]) <= 1


def _shape(nodes: Sequence[Expression], pivot: int | None) -> Hashable:
    """Return a key that is equal for expressions that differ only in their variables."""
    place = {node: number for number, node in enumerate(nodes)}
    return tuple(
        node.index == pivot
        if isinstance(node, Variable)
        else (type(node), node.parameters, tuple(place[operand] for operand in node.operands))
        for node in nodes
    )


def _lines(
    nodes: Sequence[Expression], pivot: int | None, firsts: list[int], seconds: list[int]
) -> list[_Line] | None:
    """Evaluate the last node at all pairs of values. Returns None if it is undefined at one."""
    check_time()
    columns: dict[Expression, Sequence[Value]] = {}
    for node in nodes:
        if not isinstance(node, Variable):
            operands = [columns[operand] for operand in node.operands]
            cells = zip(*operands, strict=True) if operands else [()] * (len(firsts) * len(seconds))
            columns[node] = list(map(node.value, cells))
        elif node.index == pivot:
            columns[node] = [first for first in firsts for _ in seconds]
        else:
            columns[node] = seconds * len(firsts)
    table = [value for value in columns[nodes[-1]] if value is not None]
    if len(table) < len(firsts) * len(seconds):
        return None
    lines = []
    for start in range(0, len(table), len(seconds)):
        line = dict(zip(seconds, table[start : start + len(seconds)], strict=True))
        counts = Counter(line.values())
        commonest = max(counts, key=lambda value: (counts[value], value == 0))
        lines.append((commonest, {at: value - commonest for at, value in line.items() if value != commonest}))
    return lines
