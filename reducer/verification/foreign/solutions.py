"""Prove that the models of another's formula are a source's solutions, and that each is counted once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reducer.errors import BudgetError
from reducer.problems import Formula, Measure, Models, Problem, Row, Solution
from reducer.problems.integers import Domain
from reducer.problems.weighted import measure_of, plain
from reducer.reductions import Step, route
from reducer.reductions.lifts import Lift
from reducer.reductions.models import model_to_bits
from reducer.verification.clauses.rows import Rest
from reducer.verification.clauses.table import ClauseTable
from reducer.verification.equivalence import Comparison, compared
from reducer.verification.extensions import undetermined
from reducer.verification.foreign.codes import Aligned, aligned
from reducer.verification.foreign.name_maps import Spelling
from reducer.verification.foreign.references import Reference
from reducer.verification.foreign.two_formulas import compared_with_ours
from reducer.verification.foreign.weights import check_weights
from reducer.verification.foreign.witnesses import Witnesses
from reducer.verification.forms import check_form
from reducer.verification.near_bounds import add_counterexample
from reducer.verification.results import Budget, Check, Outcome, Verdict
from reducer.verification.steps import check_step
from reducer.verification.structure import check_structure


class Theirs(NamedTuple):
    """Another's formula, and how it is counted."""

    formula: Formula
    measure: Measure
    is_projected: bool = False
    """Whether only the variables of the map count, if the measure shows none."""


class Findings(NamedTuple):
    checks: list[Check]
    counts_differ: bool = False
    """Whether the faults show that the counts cannot be the same."""
    is_by_position: bool = False
    """Whether the formula's variables were matched with the source's by their order alone."""

    @property
    def is_proof(self) -> bool:
        return all(check.outcome is Outcome.PASS for check in self.checks)


def compare_solutions(
    problem: Problem,
    reference: Reference,
    theirs: Theirs,
    spellings: Mapping[int, Spelling],
    budget: Budget,
    lift: Lift | None = None,
) -> Findings:
    """Compare the formula, read by the spellings, with the problem. Raises RouteError if there is no way.

    With a `lift`, the reference and the spellings are about the last problem of the reference's chain.
    """
    ours, chain = measure_of(problem), reference.chain
    names = chain.target.names if lift else problem.names
    found, rows = None, None
    if (reference.rows is not None or reference.translated) and len(spellings) == len(reference.domains):
        formula = aligned(theirs.formula, spellings, names, reference.domains)
        rows = reference.rows_over(formula)
    if rows is not None:
        counted = _counted(formula, theirs, ours) if ours.shown is None else set()
        found = _by_rows(formula, rows, reference.domains, counted, budget)
        how = f"proved row by row, once for each shape ({found.shapes:,}); every clause is accounted for"
        has_checked_twins = ours.shown is None
    # Where a source hides variables, a difference in those alone is no fault.
    if found is None or (ours.shown is not None and not found.is_proof):
        shown = {v: spelling for v, spelling in spellings.items() if ours.shown is None or v in ours.shown}
        formula, chain = aligned(theirs.formula, shown, names, reference.domains), route(chain, [Models])
        found, has_checked_twins = compared_with_ours(formula, chain, reference.domains, budget), False
        how = "proved with PySAT against the formula that the source compiles to, whose steps are checked"
    # The proof is about the chain's last problem, so it says nothing of the source unless the chain is right.
    if not all(_is_proved(step, budget) for step in chain.steps):
        return Findings([Check("equivalent", Outcome.UNCHECKED, "the way to the rows is not checked")])
    merged = None
    try:
        spelling, counted = _spelling(formula, ours), _counted(formula, theirs, ours)
        if not has_checked_twins:
            found.twice = _left_open(formula, spelling, counted, budget)
        merged = _left_open(formula, counted, spelling, budget)
    except BudgetError as error:
        found.unknown = error.cause
    translations = (step.evidence for step in chain.steps if lift and step.reduction is model_to_bits)
    witnesses, faults = Witnesses(plain(problem), formula, lift, next(translations, None)), []
    if found.twice:
        faults.append(witnesses.two_models(*found.twice, theirs.measure.shown is not None))
    if merged:
        faults.append(witnesses.two_solutions(*merged))
    if found.extra is not None:
        faults.append(witnesses.false_model(found.extra))
    if found.missing is not None:
        faults.append(witnesses.lost_solution(found.missing, found.rejecting))
    is_weighted = "w" in ours.track + theirs.measure.track
    if faults:
        # With faults in one direction alone, the counts cannot be the same.
        has_more, has_fewer = found.extra is not None or bool(found.twice), found.missing is not None
        return Findings(faults, has_more != has_fewer and not (found.unknown or merged or is_weighted))
    if found.unknown:
        return Findings([Check("equivalent", Outcome.UNCHECKED, found.unknown)])
    weights = [check_weights(ours, theirs.measure, theirs.formula, formula, budget)] if is_weighted else []
    return Findings([Check.of("equivalent", True, how, decisive=Findings(weights).is_proof), *weights])


def _is_proved(step: Step, budget: Budget) -> bool:
    """Return whether the step is proved.

    By its structure if that settles it, since counting both sides of a step can take long.
    """
    # The proofs take the target's form for granted.
    outcome = Verdict("", [*check_structure(step, budget), *filter(None, [check_form(step.target)])]).outcome
    if outcome is Outcome.UNCHECKED:
        outcome = check_step(step, budget).outcome
    return outcome is Outcome.PASS


def _by_rows(
    formula: Aligned, rows: list[Row], domains: Sequence[Domain], counted: set[int], budget: Budget
) -> Comparison:
    """Compare the formula with rows over its inputs."""
    rules = [rule for v, code in formula.codes.items() for rule in code.within(domains[v])]
    found = compared(formula.clauses, formula.variables, formula.inputs, rows, budget, counted, rules=rules)
    if found.unknown and found.extra is None and found.missing is None:
        # What is past the budget is most likely one of the widest rows.
        widest = sorted([*rows, *rules], key=lambda row: -len(row.variables))
        rest = Rest([], formula.variables, widest, set(), [range(formula.inputs + 1, formula.variables + 1)])
        flat = np.array([x for clause in formula.clauses for x in (*clause, 0)], dtype=np.int32)
        add_counterexample(found, ClauseTable(flat), formula.variables, formula.inputs, rest, budget)
    return found


def _spelling(formula: Aligned, ours: Measure) -> set[int]:
    """Return the inputs that spell the values by which the source tells solutions apart."""
    codes = [code for variable, code in formula.codes.items() if ours.shown is None or variable in ours.shown]
    return {place + 1 for code in codes for place in code.weights}


def _counted(formula: Aligned, theirs: Theirs, ours: Measure) -> set[int]:
    """Return the variables by which a counter tells the formula's models apart."""
    shown = theirs.measure.shown
    if shown is None:
        return _spelling(formula, ours) if theirs.is_projected else set(range(1, formula.variables + 1))
    origins = enumerate(formula.origins, 1)
    return {variable for variable, origin in origins if isinstance(origin, bool) or abs(origin) - 1 in shown}


def _left_open(
    formula: Aligned, known: set[int], wanted: set[int], budget: Budget
) -> tuple[int, Solution] | None:
    """Return one of the wanted variables that the known ones do not determine, and the inputs of a model."""
    found = undetermined(formula.clauses, formula.variables, known, wanted - known, budget)
    return found and (found[0], tuple(int(literal > 0) for literal in found[1][: formula.inputs]))
