"""Tie the inputs of another's formula to the variables of ours, so that both spell the same values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from reducer.errors import RouteError
from reducer.execution.sat_solver import Clause
from reducer.problems import Row
from reducer.problems.integers import Domain
from reducer.reductions import Chain
from reducer.reductions.lifts import Affine, Prefix
from reducer.reductions.models import model_to_bits
from reducer.translation.definitions import Coding
from reducer.verification.foreign.codes import Aligned, Code
from reducer.verification.foreign.models import codings_of, values_of_bits


@dataclass
class Ties:
    """Our variables are numbered after theirs. Under the rules, each side's inputs determine the other's."""

    rows: list[Row] = field(default_factory=list)
    clauses: list[Clause] = field(default_factory=list)
    their_rules: list[Row] = field(default_factory=list)
    """They hold where their inputs spell values that can be tied."""
    our_rules: list[Row] = field(default_factory=list)
    without_gaps: list[Clause] = field(default_factory=list)
    """For a bit of ours that stands for two values: where it is 0, they spell the lower one.

    These belong to our formula. Among the ties they would hide a model with a value between the two.
    """
    our_inputs: list[int] = field(default_factory=list)
    """From 0."""


def ties_of(theirs: Aligned, chain: Chain, domains: Sequence[Domain]) -> Ties:
    """Return the ties to the chain's formula. Raises RouteError if that spells no values."""
    ties, shift = Ties(), theirs.variables
    is_model = bool(chain.steps) and chain.steps[0].reduction is model_to_bits
    keeps_bits = all(isinstance(step.lift, Prefix) for step in chain.steps[1:])
    codings = codings_of(chain.steps[0]) if is_model and keeps_bits else None
    for variable, code in theirs.codes.items():
        if codings and not _is_binary(codings[variable]):
            _tie_by_value(ties, code, codings[variable], domains[variable], shift)
        else:
            _tie_by_sum(ties, code, _our_code(chain, variable, shift), domains[variable])
    if len(set(ties.our_inputs)) < len(ties.our_inputs):
        raise RouteError("its values share variables of the formula that it compiles to")
    return ties


def _is_binary(coding: Coding) -> bool:
    return coding.result.terms == {bit: 1 << place for place, bit in enumerate(coding.bits)}


def _tie_by_value(ties: Ties, code: Code, coding: Coding, domain: Domain, shift: int) -> None:
    """Make each of our bits 1 just where their code spells its value."""

    def pattern(value: int) -> list[int]:
        literals = code.pattern(value)
        assert literals is not None, "a code spells all values in the hull of the domain"
        return literals

    ties.their_rules += code.within(domain)
    ties.our_inputs += [bit + shift for bit in coding.bits]
    for bit, value in (values_of_bits(coding) or {}).items():
        ours, literals = bit + shift + 1, pattern(value)
        ties.clauses += [[ours, *(-own for own in literals)], *([-ours, own] for own in literals)]
    if len(coding.bits) == 1:
        ties.without_gaps += [[coding.bits.start + shift + 1, own] for own in pattern(coding.result.constant)]


def _tie_by_sum(ties: Ties, code: Code, own: Code, domain: Domain) -> None:
    """Make both codes add up to the same value."""
    least, most = max(domain[0], own.offset), min(domain[1], own.offset + sum(own.weights.values()))
    ties.their_rules += code.within((least, most))
    ties.our_rules += own.rules
    ties.our_inputs += own.weights
    difference = own.offset - code.offset
    terms = code.weights | {place: -weight for place, weight in own.weights.items()}
    ties.rows.append(Row.of(terms, difference, difference))


def _our_code(chain: Chain, variable: int, shift: int) -> Code:
    """Return how the chain's formula spells a variable: in binary or by thresholds, with no gaps."""
    offset, weights = 0, {variable: 1}
    for step in chain.steps:
        if isinstance(step.lift, Prefix):
            continue
        if not isinstance(step.lift, Affine) or not step.law.parsimonious:
            raise RouteError(f"{step.reduction.name} keeps no variables for its values")
        earlier, weights = weights, {}
        for own, weight in earlier.items():
            start, terms = step.lift.form(own)
            if not all(isinstance(number, int) for number in (start, *terms.values())):
                raise RouteError(f"{step.reduction.name} gives it values that are not whole")
            offset += weight * int(start)
            for place, coefficient in terms.items():
                weights[place] = weights.get(place, 0) + weight * int(coefficient)
    weights = {place + shift: weight for place, weight in weights.items()}
    if list(weights.values()) == [1 << place for place in range(len(weights))]:
        return Code(offset, weights, [])
    if set(weights.values()) == {1}:
        return Code(offset, weights, [Row(pair, (1, -1), 0, None) for pair in pairwise(weights)])
    raise RouteError("the formula that it compiles to has no bits for its values")
