"""Check one step: its count law, its lift, its structure, and its target's form."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from reducer.numerals import number_text
from reducer.problems import Models, Solution, Weighted
from reducer.problems.weighted import plain
from reducer.reductions import Law, Step
from reducer.verification import tuning
from reducer.verification.checking import checked
from reducer.verification.counterexamples import named
from reducer.verification.forms import check_form
from reducer.verification.measures import require_same_measure
from reducer.verification.oracles import Truth, has_wide_range, truth
from reducer.verification.planting import check_pushed, planted
from reducer.verification.results import Budget, Check, Outcome, Verdict
from reducer.verification.structure import check_structure


def check_step(step: Step, budget: Budget) -> Verdict:
    """Return the checks of one step.

    A large step is proved by its structure. A small one is also counted and listed on both sides, which rests
    on no lemma. So is a large one, if no proof settles it.
    """
    if isinstance(step.source, Weighted):
        return _check_weighted(step, step.source, budget)
    subject, is_small = f"{step} ({step.reduction.name})", _is_small(step, budget)
    structure = [] if is_small else check_structure(step, budget)
    if Verdict(subject, structure).outcome is not Outcome.UNCHECKED:
        return Verdict(subject, [*structure, *filter(None, [check_form(step.target)])])
    source, target = (truth(side, budget, step.reduction) for side in (step.source, step.target))
    listed = None
    if target is not None:
        listed = target.solutions if target.count else []
    if listed is None:
        solutions = planted(step.target, budget)
        lift, pushed = (
            _check_lift(step, source, solutions, is_all=False),
            check_pushed(step, solutions, budget),
        )
    else:
        lift, pushed = _check_lift(step, source, listed, is_all=True), None
    # A lift that fails on a solution says more than a proof that trips over it.
    if is_small and (isinstance(step.target, Models) or not lift or lift.outcome is Outcome.PASS):
        structure = check_structure(step, budget)
    checks = (check_law(step.law, source, target), *structure, lift, pushed, check_form(step.target))
    return Verdict(subject, list(filter(None, checks)))


def _is_small(step: Step, budget: Budget) -> bool:
    most = max(tuning.SMALL_DIMENSION, budget.times(tuning.SMALL_DIMENSION))
    if has_wide_range(step.source) or has_wide_range(step.target):
        return False
    return step.source.dimension <= most and sum(step.target.size().values()) <= most**2


def _check_weighted(step: Step, source: Weighted, budget: Budget) -> Verdict:
    """Check the step without its measure, and then that each solution keeps its weight and what it shows."""
    verdict = check_step(step._replace(source=source.problem, target=plain(step.target)), budget)
    # The algebra needs a lift that is one to one, which equal counts do not show.
    is_one_to_one = any(
        c.decisive and c.outcome is Outcome.PASS and c.name != "count" for c in verdict.checks
    )
    is_counted = False
    if _is_small(step, budget) or not (is_one_to_one or verdict.outcome is Outcome.FAIL):
        counts = check_law(
            step.law, truth(source, budget, step.reduction), truth(step.target, budget), "weights"
        )
        verdict.checks.append(replace(counts, decisive=False))
        is_counted = counts.outcome is Outcome.PASS
    how = "by the lift's algebra, points keep their weights and what they show"
    measure = checked("measure", how, lambda: require_same_measure(step))
    if measure.outcome is Outcome.UNCHECKED or not (is_one_to_one or is_counted):
        # The other checks are about the unweighted count, which then settles nothing.
        verdict.checks = [replace(check, decisive=False) for check in verdict.checks]
    verdict.checks.append(replace(measure, decisive=False))
    return verdict


def check_law(law: Law, source: Truth | None, target: Truth | None, name: str = "count") -> Check:
    """Check that two counts obey the law. None stands for a side that could not be counted."""
    if source is None or target is None:
        side = "source and the target" if source is target else "source" if source is None else "target"
        return Check(name, Outcome.UNCHECKED, f"the {side} cannot be counted within the budget")
    how = f"source {shown(source.count)} by {source.how}; target {shown(target.count)} by {target.how}"
    if law.parsimonious:
        return Check.of(name, source.count == target.count, how, decisive=True)
    holds = law.allows(target.count) and target.count // law.divisor == source.count
    return Check.of(name, holds, f"{how}; {law}", decisive=True)


def shown(count: int) -> str:
    """Return a count as text, with the middle of a long one left out."""
    text = number_text(count)
    return (
        text
        if len(text) <= tuning.LONGEST_SHOWN_COUNT
        else f"{text[:12]}...{text[-12:]} ({len(text):,} digits)"
    )


def _check_lift(step: Step, source: Truth | None, solutions: list[Solution], is_all: bool) -> Check | None:
    """Check that these solutions of the target lift to the source's; and if they are all, evenly.

    Returns None if there is nothing to try.
    """
    if step.lift is None or not (solutions or is_all):
        return None
    hits: Counter[Solution] = Counter()
    for solution in solutions:
        try:
            lifted = step.lift(solution)
            is_valid = not step.law.exact if lifted is None else step.source.is_solution(tuple(lifted))
        except Exception as error:
            # The lift may be a user's, and whatever it raises is a finding.
            return Check.of("lift", False, f"it raises {error!r} on {named(step.target, solution)}")
        if not is_valid:
            result = (
                "nothing, though the law is exact"
                if lifted is None
                else f"{tuple(lifted)}, which is no solution"
            )
            return Check.of(
                "lift",
                False,
                f"{named(step.target, solution)} lifts to {result[: tuning.LONGEST_SHOWN_LIFT]}",
            )
        if lifted is not None:
            hits[tuple(lifted)] += 1
    if not is_all:
        return Check.of(
            "lift", True, f"too many to list; of {len(solutions)} planted, none lifts to a non-solution"
        )
    for solution, times in hits.items():
        if times != step.law.divisor:
            wanted = shown(step.law.divisor)
            return Check.of(
                "lift", False, f"{named(step.source, solution)} is hit {times} times, not {wanted}"
            )
    if source and len(hits) != source.count:
        return Check.of(
            "lift", False, f"only {len(hits)} of the {shown(source.count)} source solutions are hit"
        )
    return Check.of(
        "lift", True, f"all {len(solutions):,} lifted; each source solution is hit `divisor` times"
    )
