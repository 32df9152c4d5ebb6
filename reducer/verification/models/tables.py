"""Hold what was translated from a table of one or two variables to the meaning on all their values."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from reducer.errors import CheckError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems.expressions import Expression, Value, Variable, post_order
from reducer.translation.forms import Form
from reducer.translation.operations import Literal
from reducer.verification.models.choices import NO_CHOICE, Event, Part
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.statements import Statement, forbidding


class Tables:
    """The tables of expressions. Those that differ only in their variables are evaluated once."""

    def __init__(self, circuit: Circuit, variables: Sequence[Form]) -> None:
        self._circuit, self._variables = circuit, variables
        self._functions: dict[int | None, tuple[int, Part]] = {None: (NO_CHOICE, {0: 1})}
        self._tables: dict[Hashable, list[Part]] = {}

    def is_form_of(self, node: Expression, form: Form) -> bool:
        """Return whether the form has the value of an expression, which must be defined everywhere."""
        nodes = list(post_order([node]))
        scope = sorted(own.index for own in nodes if isinstance(own, Variable))
        pivot = scope[0] if len(scope) > 1 else None
        choice, lines = self._lines(nodes, pivot)
        forms = (self._circuit.form_of(choice, line) for line in lines)
        return self._circuit.is_selection(form, zip(self._events(pivot), forms, strict=True))

    def clause_statements(self, clause: Sequence[Literal], pivot: int) -> set[Statement]:
        """Return what a clause says: at each value of the pivot, its literals are not all false."""
        circuit, columns = self._circuit, [self._events(pivot)]
        for condition, is_positive in clause:
            choice, lines = self._lines(list(post_order([condition])), pivot)
            fails = [(choice, line.get(0, 0)) for line in lines]
            columns.append(fails if is_positive else list(map(circuit.opposite, fails)))
        return forbidding(circuit, zip(*columns, strict=True))

    def _function(self, variable: int | None) -> tuple[int, Part]:
        """Return a variable as a function of its one choice. None stands for no variable."""
        if variable not in self._functions:
            assert variable is not None
            if (function := self._circuit.function(self._variables[variable])) is None:
                raise CheckError("a table reads a variable that is in binary")
            self._functions[variable] = function
        return self._functions[variable]

    def _events(self, variable: int | None) -> list[Event]:
        choice, part = self._function(variable)
        return [self._circuit.event_at(choice, mask) for mask in part.values()]

    def _lines(self, nodes: Sequence[Expression], pivot: int | None) -> tuple[int, list[Part]]:
        """Return the other variable's choice, and for each value of the pivot the last node as a function."""
        others = [node.index for node in nodes if isinstance(node, Variable) and node.index != pivot]
        require(len(others) <= 1, "a table has more than two variables")
        firsts, (choice, seconds) = self._function(pivot)[1], self._function(others[0] if others else None)
        number = {node: place for place, node in enumerate(nodes)}
        steps = tuple(
            (Variable, node.index == pivot)
            if isinstance(node, Variable)
            else (type(node), node.parameters, tuple(map(number.__getitem__, node.operands)))
            for node in nodes
        )
        key = steps, tuple(firsts), tuple(seconds.items())
        if key not in self._tables:
            self._tables[key] = [_line(nodes, pivot, first, seconds) for first in firsts]
        return choice, self._tables[key]


def _line(nodes: Sequence[Expression], pivot: int | None, first: int, seconds: Part) -> Part:
    """Return the last node as a function of the other variable's choice, at one value of the pivot."""
    check_time()
    values: dict[Expression, Sequence[Value]] = {}
    for node in nodes:
        if isinstance(node, Variable):
            values[node] = [first] * len(seconds) if node.index == pivot else list(seconds)
        elif node.operands:
            values[node] = list(map(node.value, zip(*map(values.__getitem__, node.operands), strict=True)))
        else:
            values[node] = [node.value([])] * len(seconds)
    line: Part = {}
    for value, mask in zip(values[nodes[-1]], seconds.values(), strict=True):
        if value is None:
            raise CheckError("a table gives a value to a term that is undefined")
        line[value] = line.get(value, 0) | mask
    return line
