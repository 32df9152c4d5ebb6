"""A model as rows over the inputs of another's formula, so that the two can be compared row by row."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from reducer.problems import Model, Row, System
from reducer.reductions import Step
from reducer.translation.definitions import Coding
from reducer.verification.foreign.codes import Aligned, Code, Linear


def codings_of(step: Step) -> list[Coding]:
    """Return the bits of each variable in a step `model_to_bits`. The proof of the step checks them."""
    return list(step.evidence.definitions[: step.source.dimension])


def values_of_bits(coding: Coding) -> dict[int, int] | None:
    """Return for each bit of a variable the value for which it is 1, or None if they are binary digits."""
    form = coding.result
    if len(coding.bits) > 1 and len(form.terms) == len(coding.bits):
        return None
    return {bit: form.constant + form.terms.get(bit, 0) for bit in coding.bits}


def rows_over_inputs(step: Step, formula: Aligned) -> list[Row] | None:
    """Return the rows of a step `model_to_bits` over a formula's inputs, where those keep their rules.

    Returns None if the step defines further bits, or if some row is not linear in the inputs.
    """
    model, target, codings = step.source, step.target, codings_of(step)
    assert isinstance(model, Model) and isinstance(target, System)
    owners = [variable for variable, coding in enumerate(codings) for _ in coding.bits]
    if len(owners) < target.dimension or target.connectivity:
        return None
    values = list(map(values_of_bits, codings))
    rows = []
    for variable, domain in enumerate(model.domains):
        code = formula.codes[variable]
        if len(domain.intervals) > 1:
            # The rows say nothing of values that no bits of ours can spell.
            if not code.has_indicators:
                return None
            constant, terms = _added((1, code.indicator(value)) for value in domain)
            rows.append(Row.of(terms, 1 - constant, None))
    for row in target.rows:
        parts: dict[int, dict[int, int]] = {}
        for bit, coefficient in row.terms().items():
            parts.setdefault(owners[bit], {})[bit] = coefficient
        sums = [_part(own, codings[v], values[v], formula.codes[v]) for v, own in parts.items()]
        if None in sums:
            return None
        constant, terms = _added((1, own) for own in sums if own)
        rows.append(Row(tuple(terms), tuple(terms.values()), *row.shifted(-constant).bounds))
    return rows


def _part(
    terms: Mapping[int, int], coding: Coding, values: Mapping[int, int] | None, code: Code
) -> Linear | None:
    """Return the terms of one variable's bits as a function of the inputs, or None if that is not linear."""
    if values is not None and code.has_indicators:
        return _added((coefficient, code.indicator(values[bit])) for bit, coefficient in terms.items())
    # Otherwise they must be a multiple of the variable.
    own = coding.result.terms
    first = next(iter(own))
    factor = terms.get(first, 0) // own[first]
    if terms != {bit: factor * coefficient for bit, coefficient in own.items()}:
        return None
    return _added([(factor, (code.offset - coding.result.constant, code.weights))])


def _added(multiples: Iterable[tuple[int, Linear]]) -> Linear:
    constant, terms = 0, dict[int, int]()
    for factor, (start, own) in multiples:
        constant += factor * start
        for place, coefficient in own.items():
            terms[place] = terms.get(place, 0) + factor * coefficient
    return constant, terms
