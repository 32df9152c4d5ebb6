"""Hold a translation to the meaning on values, at all points of its operands, once for each shape."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from reducer.errors import CheckError
from reducer.numerals import number_text
from reducer.problems import Row
from reducer.problems.expressions import Expression, Value
from reducer.translation.forms import Form
from reducer.verification import tuning
from reducer.verification.models.algebra import ONE, row_form
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.cones import Cone, inputs, point_count


class Translated(NamedTuple):
    """An expression's form, and the flag that is 1 where it is defined. Elsewhere the form says nothing."""

    form: Form
    defined: Form = ONE


_Outcomes = dict[Value, int]
"""For each value that the translation gives an expression, the points at which it does."""


class Exhaustion:
    """Each method returns False if there are more points than the limit, and raises CheckError on a fault."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        self._proved: set[Hashable] = set()

    def proves_form(
        self, node: Expression, operands: Sequence[Translated], result: Translated, limit: int
    ) -> bool:
        """Prove that the result has the node's value, and is defined where that is."""
        return self._proves(node, operands, result, None, lambda cone: _outcomes(cone, result), limit)

    def proves_rows(
        self, node: Expression, operands: Sequence[Translated], rows: Sequence[Row], limit: int
    ) -> bool:
        """Prove that the rows hold just where the condition does."""
        forms = [row_form(row) for row in rows]

        def outcomes(cone: Cone) -> _Outcomes:
            holding = cone.everywhere
            for row, form in zip(rows, forms, strict=True):
                holding &= sum(points for total, points in cone.classes(form).items() if row.allows(total))
            return {1: holding, 0: cone.everywhere ^ holding}

        return self._proves(node, operands, forms, tuple(row.bounds for row in rows), outcomes, limit)

    def _proves(
        self,
        node: Expression,
        operands: Sequence[Translated],
        outputs: Sequence[Form],
        bounds: Hashable,
        outcomes: Callable[[Cone], _Outcomes],
        limit: int,
    ) -> bool:
        circuit = self._circuit
        given = [form for operand in operands for form in operand]
        cut = {choice for form in given for choice in circuit.choices_in(form)}
        if len(cut) > limit.bit_length() or point_count(circuit, cut) > limit:
            return False
        if (cone := Cone(circuit, [*given, *outputs], cut)).size > limit:
            return False
        shape = (type(node), node.parameters, len(operands), bounds, cone.shape())
        if shape in self._proved:
            return True
        if _smallest_fault(node, operands, outcomes, cone) is None:
            self._proved.add(shape)
            return True
        # The translation may have met an operand's own bit again, as `x < 0` is met within `abs(x)`. That bit
        # follows from the others, so some of the points cannot occur.
        free = {choice for choice in cut if not self._follows(choice, cut)}
        if fault := _smallest_fault(node, operands, outcomes, Cone(circuit, [*given, *outputs], free)):
            raise CheckError(fault)
        return True

    def _follows(self, choice: int, cut: set[int]) -> bool:
        """Return whether the definitions give a choice from those of the cut alone."""
        read = inputs(self._circuit.definition_of[choice])
        return bool(read) and cut.issuperset(Cone(self._circuit, read, cut).free)


def _outcomes(cone: Cone, translated: Translated) -> _Outcomes:
    defined = cone.classes(translated.defined).get(1, 0)
    found: _Outcomes = {value: points & defined for value, points in cone.classes(translated.form).items()}
    return found | {None: cone.everywhere ^ defined}


def _smallest_fault(
    node: Expression, operands: Sequence[Translated], outcomes: Callable[[Cone], _Outcomes], cone: Cone
) -> str | None:
    """Describe the smallest operands at which the translation differs from the meaning, if there are any."""
    cone.run()
    cases: list[tuple[tuple[Value, ...], int]] = [((), cone.everywhere)]
    for operand in operands:
        own = _outcomes(cone, operand).items()
        cases = [((*values, v), both) for values, points in cases for v, at in own if (both := points & at)]
    found = outcomes(cone)
    faults = [(values, wrong) for values, at in cases if (wrong := at & ~found.get(node.value(values), 0))]
    if not faults:
        return None
    values, wrong = min(faults, key=lambda fault: sum(abs(value or 0) for value in fault[0]))
    given = next((value for value, own in found.items() if own & wrong), None)
    listed = ", ".join(map(_text, values[: tuning.MOST_SHOWN_VALUES]))
    meant = _text(node.value(values))
    return f"`{node.kind}` of ({listed}) is {meant}, but its translation gives {_text(given)}"


def _text(value: Value) -> str:
    return "undefined" if value is None else number_text(value)
