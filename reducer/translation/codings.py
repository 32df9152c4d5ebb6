"""The bits of a model's variables: one for each value, or binary digits.

Compiled files rest on this choice, and on the order of the bits.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise

from reducer.errors import LimitError
from reducer.problems.expressions import Expression, Variable, post_order
from reducer.problems.model import Constraint, Model
from reducer.problems.value_sets import ValueSet
from reducer.translation import tuning
from reducer.translation.builder import Builder
from reducer.translation.definitions import Coding
from reducer.translation.forms import Form
from reducer.translation.operations import Operation

Scope = tuple[int, ...] | None
"""The variables of an expression, ascending, or None if it has more than two."""


def scopes(nodes: Sequence[Expression]) -> dict[Expression, Scope]:
    """Return the scope of each node. They must be in post-order."""
    found: dict[Expression, Scope] = {}
    for node in nodes:
        variables = {node.index} if isinstance(node, Variable) else set()
        for operand in node.operands:
            own = found[operand]
            if own is None or len(variables := variables.union(own)) > 2:
                found[node] = None
                break
        else:
            found[node] = tuple(sorted(variables))
    return found


def code_variables(builder: Builder, model: Model, scope_of: Mapping[Expression, Scope]) -> list[Coding]:
    """Add the bits of each variable in turn, and return their codings.

    A variable in binary can spell any value in the hull of its domain: the caller rules out the gaps.
    """
    most_values = _most_values(model, scope_of)
    _make_room_for_values(builder, model, most_values)
    return [
        builder.defined(_coding(builder, variable, name, domain, most_values.get(variable, 0)))
        for variable, (name, domain) in enumerate(zip(model.names, model.domains, strict=True))
    ]


def _most_values(model: Model, scope_of: Mapping[Expression, Scope]) -> dict[int, int]:
    """Return for some variables the most values for which an operation wants a bit for each."""
    wanted: dict[int, int] = {}
    for node in model.nodes:
        if isinstance(node, Operation) and node.most_values:
            for operand in node.operands:
                # The values of a term of many variables are not found from theirs.
                for variable in scope_of[operand] or ():
                    wanted[variable] = max(wanted.get(variable, 0), node.most_values)
    return wanted


def _make_room_for_values(builder: Builder, model: Model, most_values: Mapping[int, int]) -> None:
    """Refuse too many bits for values before any is made, at the constraint that asks for the most."""
    sizes = {variable: model.domains[variable].size for variable in most_values}
    try:
        builder.make_room(sum(size for variable, size in sizes.items() if 2 < size <= most_values[variable]))
    except LimitError as error:

        def demand(constraint: Constraint) -> int:
            nodes = post_order([constraint.condition])
            return max((node.most_values for node in nodes if isinstance(node, Operation)), default=0)

        raise error.within(max(model.constraints, key=demand).place) from None


def _coding(builder: Builder, variable: int, name: str, domain: ValueSet, most_values: int) -> Coding:
    least, most = domain.hull
    if 0 <= least <= most <= 1:
        # Even if it has one value: a weight for each of 0 and 1 passes only to a copy of the variable.
        bits = builder.new_bits([name])
        coding = Coding(Form.of_bit(bits.start), bits, variable)
        coding.rows += builder.row(coding.result, *((least, most) if domain else (1, 0)))
        return coding
    if any(pairwise(domain.intervals)):
        most_values = max(most_values, tuning.VALUES_IN_EQUALITIES)
    if 2 <= domain.size <= max(2, most_values):
        form, bits, rows = builder.new_choice(list(domain), name)
    else:
        form, bits = builder.new_digits((most - least).bit_length(), least, name)
        rows = builder.row(form, None, most)
    coding = Coding(form, bits, variable)
    coding.rows += rows
    return coding
