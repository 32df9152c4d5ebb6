"""Compare another's formula with the one that the source compiles to.

This serves a source that rows over its own variables do not describe: one with connectivity, odd cycles or
defined bits, or one that hides some variables. Both formulas then have auxiliary variables, and each
direction asks whether every model of one extends to the other, with the two spellings of each value tied.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from reducer.errors import BudgetError
from reducer.execution.sat_solver import Clause
from reducer.problems import Models, Row, Solution, System
from reducer.problems.integers import Domain
from reducer.reductions import Chain, Step
from reducer.reductions.models import model_to_bits
from reducer.translation.definitions import Definition
from reducer.translation.translation import Requirement
from reducer.verification.equivalence import Comparison
from reducer.verification.extensions import unextendable
from reducer.verification.foreign.codes import Aligned
from reducer.verification.foreign.ties import Ties, ties_of
from reducer.verification.proofs import breaking, oracle
from reducer.verification.results import Budget


def compared_with_ours(
    theirs: Aligned, chain: Chain, domains: Sequence[Domain], budget: Budget
) -> Comparison:
    """Look for a false model and a lost solution. Raises RouteError if our formula spells no values."""
    assert isinstance(chain.target, Models)
    ties, shift = ties_of(theirs, chain, domains), theirs.variables
    variables = shift + chain.target.dimension
    shifted = ([x + shift if x > 0 else x - shift for x in own] for own in chain.target.formula.clauses())
    ours = [*shifted, *ties.without_gaps]
    their_inputs = set(range(1, theirs.inputs + 1))

    def unmatched(
        given: list[Clause], rules: list[Row], other: list[Clause], inputs: set[int], claim: str
    ) -> Solution | None:
        with oracle([*given, *ties.clauses], variables, budget, [*ties.rows, *rules], claim) as points:
            model = unextendable(points, other, inputs, budget)
        return None if model is None else tuple(int(literal > 0) for literal in model[: theirs.inputs])

    def false_model() -> Solution | None:
        # The ties would hide a model whose values our formula cannot spell, so those are sought first.
        if (point := breaking(theirs.clauses, shift, theirs.inputs, ties.their_rules, budget)) is not None:
            return point
        if _has_all_in_rows(chain, theirs):
            with suppress(BudgetError):
                return _breaking_a_requirement(theirs, chain.steps[0], ties, budget)
        inputs = their_inputs | {place + 1 for place in ties.our_inputs}
        return unmatched(theirs.clauses, ties.our_rules, ours, inputs, "every model is a solution")

    found = Comparison()
    try:
        found.extra = false_model()
    except BudgetError as error:
        found.unknown = error.cause
    try:
        found.missing = unmatched(
            ours, ties.their_rules, theirs.clauses, their_inputs, "every solution has a model"
        )
    except BudgetError as error:
        found.unknown = error.cause
    return found


def _has_all_in_rows(chain: Chain, theirs: Aligned) -> bool:
    """Return whether the source is a model whose translation is rows alone, and they spell all its values."""
    if not chain.steps or chain.steps[0].reduction is not model_to_bits:
        return False
    bits = chain.steps[0].target
    return isinstance(bits, System) and not bits.connectivity and len(theirs.codes) == chain.source.dimension


def _breaking_a_requirement(theirs: Aligned, step: Step, ties: Ties, budget: Budget) -> Solution | None:
    """Return the inputs of a model at which the translation of the source breaks a row, or None.

    The definitions give all further bits one value, so no search for those is needed.
    """
    translation, shift, count = step.evidence, theirs.variables, step.source.dimension

    def rows_of(owners: Sequence[Definition | Requirement]) -> list[Row]:
        return [
            row.with_variables(bit + shift for bit in row.variables) for own in owners for row in own.rows
        ]

    def first_break(rows: list[Row], given: list[Row]) -> Solution | None:
        clauses, variables = [*theirs.clauses, *ties.clauses], shift + step.target.dimension
        return breaking(clauses, variables, theirs.inputs, rows, budget, [*ties.rows, *given])

    # The definitions take the rows of the variables' own bits for granted.
    domains = [*rows_of(translation.definitions[:count]), *map(_as_row, ties.without_gaps)]
    if (point := first_break(domains, [])) is not None:
        return point
    return first_break(rows_of(translation.requirements), rows_of(translation.definitions[count:]))


def _as_row(clause: Clause) -> Row:
    negated = sum(literal < 0 for literal in clause)
    return Row.of({abs(literal) - 1: 1 if literal > 0 else -1 for literal in clause}, 1 - negated, None)
