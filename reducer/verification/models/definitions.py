"""Prove that the rows of each definition give its bits exactly one value, and that this is the recorded one.

Each function raises CheckError otherwise. A definition may read only earlier bits, so by induction each point
of the model's own bits extends to exactly one point of all the definitions' rows.
"""

from __future__ import annotations

from collections.abc import Iterable

from reducer.errors import BudgetError
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Row
from reducer.problems.value_sets import ValueSet
from reducer.translation.definitions import Coding, Conjunction, Copy, Definition, Divided, Negative, Selected
from reducer.verification.models.algebra import bit_form, combined, minus
from reducer.verification.models.choices import NO_CHOICE, WHEN_SET, Event, Part
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.statements import (
    Statement,
    allowed_values,
    are_equivalent,
    bounding,
    forbidding,
    of_rows,
)


def prove_coding(circuit: Circuit, coding: Coding, domain: ValueSet) -> bool:
    """Prove that a variable's bits spell each value of its domain once, and no value outside its hull.

    Returns whether they also spell values in gaps of the domain, which a requirement must then rule out.
    """
    _add_bits(circuit, coding)
    if (values := _own_values(circuit, coding)) is not None:
        is_whole = sum(value in domain for value in values) == domain.size
        choice = coding.bits.start if coding.bits else NO_CHOICE
        needed = forbidding(circuit, ([(choice, mask)] for v, mask in values.items() if v not in domain))
    else:
        least, most = circuit.bounds(coding.result)
        is_whole = bool(domain) and least <= domain.hull[0] and domain.hull[1] <= most
        needed = bounding(circuit, coding.result, *domain.hull)
    require(is_whole, "its bits do not spell all of its values")
    _require_rows(circuit, coding, needed, "the rows of its bits do not allow just its values")
    return values is None and len(domain.intervals) > 1


def prove_definitions(lemmas: Lemmas, definitions: Iterable[Definition]) -> None:
    """Prove some definitions in turn. Raises BudgetError for a kind that has no proof."""
    circuit, divisions = lemmas.circuit, []
    for definition in definitions:
        if type(definition) is Conjunction:
            _conjunction(circuit, definition)
        elif type(definition) is Negative:
            _negative(circuit, definition)
        elif type(definition) is Copy:
            _copy(circuit, definition)
        elif type(definition) is Selected:
            _selected(circuit, definition)
        elif type(definition) is Divided:
            _division_ranges(circuit, definition)
            divisions.append(definition)
        else:
            require(type(definition) is not Coding, "it adds bits that nothing defines")
            raise BudgetError(f"there is no proof for a definition of the kind {type(definition).__name__}")
    # The rows of a quotient read gates that follow it.
    for division in divisions:
        _division_rows(lemmas, division)


def _add_bits(circuit: Circuit, definition: Definition) -> None:
    """Add the definition's bits: as one choice, if it has the row by which exactly one of them is 1."""
    bits = definition.bits
    is_one_choice = len(bits) > 1 and Row(tuple(bits), (1,) * len(bits), 1, 1) in definition.rows
    circuit.add(bits, is_one_choice)
    circuit.definition_of |= dict.fromkeys(bits[:1] if is_one_choice else bits, definition)


def _own_values(circuit: Circuit, definition: Definition) -> Part | None:
    """Prove that the result has another value for each value of the definition's bits.

    Returns it as a function of their one choice, or None if they are several binary digits.
    """
    bits, result = definition.bits, definition.result
    if len(bits) > 1 and len(circuit.bits_of[bits.start]) == 1:
        require(result.terms == _place_values(bits), "some bits are neither binary digits nor one choice")
        return None
    function = circuit.function(result)
    count = circuit.full[bits.start].bit_count() if bits else 1
    is_own = all(bit in bits for bit in result.terms)
    require(is_own and function and len(function[1]) == count, "two patterns of bits have the same value")
    assert function is not None
    return function[1]


def _place_values(bits: range) -> dict[int, int]:
    return {bit: 2**place for place, bit in enumerate(bits)}


def _require_rows(circuit: Circuit, definition: Definition, needed: set[Statement], fault: str) -> None:
    require(are_equivalent(circuit, of_rows(circuit, definition.rows), needed), fault)


def _add_flag(circuit: Circuit, definition: Definition) -> Event:
    """Add the one bit of a definition, and return the event that it is 1."""
    bit = definition.bits.start
    require(len(definition.bits) == 1 and definition.result == bit_form(bit), "a flag is not one new bit")
    _add_bits(circuit, definition)
    return bit, WHEN_SET


def _conjunction(circuit: Circuit, definition: Conjunction) -> None:
    events = [circuit.event(flag) for flag in definition.flags]
    gate = _add_flag(circuit, definition)
    wrong = [[circuit.opposite(gate), *events], *([gate, circuit.opposite(event)] for event in events)]
    _require_rows(
        circuit, definition, forbidding(circuit, wrong), "the rows of a conjunction do not define it"
    )
    circuit.add_gate(gate[0], events)


def _negative(circuit: Circuit, definition: Negative) -> None:
    form = definition.form
    least, most = circuit.bounds(form)
    sign, _ = _add_flag(circuit, definition)
    found = [allowed_values(circuit, definition.rows, form, sign, value) for value in (0, 1)]
    wanted = [ValueSet.between(max(least, 0), most), ValueSet.between(least, min(most, -1))]
    require(found == wanted, "the row of a comparison does not define its flag")
    circuit.add_sign(sign, form)


def _copy(circuit: Circuit, definition: Copy) -> None:
    original = circuit.split(definition.form)
    _add_bits(circuit, definition)
    if (values := _own_values(circuit, definition)) is not None:
        needed_values = original.values(len(values))
        has_room = needed_values is not None and needed_values <= values.keys()
    else:
        least, most = circuit.bounds(definition.result)
        has_room = least <= original.least and original.most <= most
    require(has_room, "the bits of a copy cannot spell all values of its form")
    needed = bounding(circuit, minus(definition.result, definition.form), 0, 0)
    _require_rows(circuit, definition, needed, "the rows of a copy do not define it")


def _selected(circuit: Circuit, definition: Selected) -> None:
    """One branch is taken, and one of its cases. The clause for that pair then leaves one value."""
    flags = [circuit.event(flag) for flag, _ in definition.branches]
    branches = [{v: circuit.event(case) for v, case in cases.items()} for _, cases in definition.branches]
    is_determined = circuit.is_partition(flags) and all(
        circuit.is_partition(own.values()) for own in branches
    )
    require(is_determined, "a selection does not have exactly one case at each point")
    _add_bits(circuit, definition)
    values, choice = _own_values(circuit, definition), definition.bits.start
    has_room = definition.bits and values and all(own.keys() <= values.keys() for own in branches)
    require(has_room, "the bits of a selection cannot spell all of its values")
    assert values is not None
    wrong = (
        [flag, case, circuit.opposite((choice, values[value]))]
        for flag, cases in zip(flags, branches, strict=True)
        for value, case in cases.items()
    )
    _require_rows(circuit, definition, forbidding(circuit, wrong), "the rows of a selection do not define it")
    circuit.branches[choice] = {flag: own for flag, (_, own) in zip(flags, definition.branches, strict=True)}


def _division_ranges(circuit: Circuit, definition: Divided) -> None:
    """Prove that the bits spell each quotient and remainder that can occur, in one way."""
    dividends, divisors = circuit.bounds(definition.dividend), circuit.bounds(definition.divisor)
    require(divisors[0] >= 1, "a divisor is not shown to be positive")
    bits, quotient, remainder = definition.bits, definition.result, definition.remainder
    circuit.add(bits)
    circuit.definition_of |= dict.fromkeys(bits, definition)
    count = len(quotient.terms)
    is_binary = (quotient.terms, remainder.terms) == (
        _place_values(bits[:count]),
        _place_values(bits[count:]),
    )
    require(is_binary and remainder.constant == 0, "a quotient or a remainder is not in binary")
    # A quotient is monotone in each argument, so its extremes are at the corners.
    least, most = circuit.bounds(quotient)
    has_room = all(least <= dividend // divisor <= most for dividend in dividends for divisor in divisors)
    require(has_room and divisors[1] - 1 <= circuit.bounds(remainder)[1], "a division has too few bits")
    circuit.divisions[definition.dividend, definition.divisor] = definition


def _division_rows(lemmas: Lemmas, definition: Divided) -> None:
    """Just one pair has dividend = quotient * divisor + remainder and 0 <= remainder < divisor."""
    circuit, remainder = lemmas.circuit, definition.remainder
    product = lemmas.product(definition.result, definition.divisor)
    excess = combined([(1, product), (1, remainder), (-1, definition.dividend)])
    needed = bounding(circuit, excess, 0, 0) | bounding(
        circuit, minus(definition.divisor, remainder), 1, None
    )
    _require_rows(circuit, definition, needed, "the rows of a division do not define it")
