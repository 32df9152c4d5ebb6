"""A model whose solutions are described in the names, indices and values that its author wrote."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from reducer.constraints.linear import multiplied_out
from reducer.constraints.sums import linear
from reducer.errors import InputError
from reducer.formats.minizinc import sets
from reducer.formats.minizinc.items import Declared
from reducer.formats.minizinc.meanings import Term
from reducer.numerals import number_text
from reducer.problems import Model, Solution
from reducer.problems.base import ValueSum
from reducer.problems.expressions import Expression, Value, Variable, post_order, values_at
from reducer.problems.model import Constraint
from reducer.problems.value_sets import ValueSet


class Output(NamedTuple):
    """A declared variable, with the terms for its value and for whether it has one."""

    declared: Declared
    value: Term
    occurs: Expression

    def expressions(self) -> Iterator[Expression]:
        yield self.occurs
        if isinstance(self.value, Expression):
            yield self.value
        elif not isinstance(self.value, ValueSet):
            yield from self.value.values()

    def text(self, values: Mapping[Expression, Value]) -> str:
        """Spell its value as MiniZinc does, given the values of its expressions."""
        if not values[self.occurs]:
            return "<>"
        if isinstance(self.value, Expression):
            return spelled(self.declared, values[self.value] or 0)
        members = [own for own, has in sets.members(self.value).items() if has is sets.TRUE or values[has]]
        return "{" + ",".join(spelled(self.declared, own) for own in sorted(members)) + "}"


class MiniZincModel(Model):
    """A model that describes a solution by all its outputs: `x[1]=0 late=true colours={red,blue}`."""

    describes_all_values = True

    def __init__(
        self,
        names: Sequence[str],
        domains: Sequence[ValueSet],
        constraints: Sequence[Constraint],
        outputs: Sequence[Output],
    ) -> None:
        super().__init__(names, domains, constraints)
        self.outputs = outputs

    @cached_property
    def _output_nodes(self) -> list[Expression]:
        return list(post_order(own for output in self.outputs for own in output.expressions()))

    def describe(self, solution: Solution) -> dict[str, str]:
        """Return the value of each output, by name."""
        values = values_at(self._output_nodes, solution)
        return {output.declared.name: output.text(values) for output in self.outputs}

    def _value_sum(self) -> ValueSum:
        """Return the sum of the outputs, in which a set has the number of its members.

        The variables would not do, since flattening drops fixed ones, joins equal ones, and adds others.
        """
        values = (output.value for output in self.outputs)
        terms = [own if isinstance(own, Expression) else sets.cardinality(own) for own in values]
        factors, constant = multiplied_out(linear((1, term) for term in terms))
        times = {own.index: factor for own, factor in factors.items() if isinstance(own, Variable)}
        if len(times) < len(factors):
            raise InputError("sizes and weights need bounds on each set; declare it as in `var set of 1..9`")
        return ValueSum(times, constant)


def spelled(declared: Declared, number: int) -> str:
    """Spell a value of a declared variable, or a member of a declared set."""
    if declared.kind == "bool":
        return "true" if number else "false"
    return declared.labels[number - 1] if 1 <= number <= len(declared.labels) else number_text(number)
