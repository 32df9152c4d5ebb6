"""Check one step: its count law, its lift, its target's form, and the file that it becomes."""

from __future__ import annotations

import tempfile
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from reducer.errors import InputError, LimitError, ReducerError
from reducer.execution.output import write_file
from reducer.formats.formulas.cnf import safe_for_counters
from reducer.notes import gathered_notes
from reducer.numerals import number_text
from reducer.operations.compiling import file_chunks
from reducer.operations.decoding import WrittenFile
from reducer.operations.loading import load
from reducer.operations.sampling import sample
from reducer.problems import LinearProblem, Models, P2MCovers, Problem, Solution, Vertices, Weighted
from reducer.problems.weighted import plain
from reducer.reductions import Chain, Law, Options, Step
from reducer.reductions.covers_to_sat import covers_to_sat
from reducer.reductions.polytope_to_points import polytope_to_points
from reducer.verification.forms import check_form
from reducer.verification.oracles import Truth, models, truth, within
from reducer.verification.promises import check_certificate, checked, require_bijection
from reducer.verification.proofs import check_definability, check_equivalence
from reducer.verification.results import Budget, Check, Outcome, Verdict

_SAMPLES = 12
_LONGEST_SHOWN = 40


def check_step(step: Step, budget: Budget) -> Verdict:
    if isinstance(step.source, Weighted):
        verdict = check_step(replace(step, source=step.source.problem, target=plain(step.target)), budget)
        weighed = check_law(step.law, truth(step.source, budget, step.reduction), truth(step.target, budget))
        verdict.checks = [
            *(replace(check, decisive=False) for check in verdict.checks),
            replace(weighed, name="weights"),
        ]
        return verdict
    source, target = (truth(side, budget, step.reduction) for side in (step.source, step.target))
    checks = [
        check_law(step.law, source, target),
        _check_lift(step, source, target, budget),
        check_form(step.target),
    ]
    checks.append(_check_structure(step))
    beyond_listing = not (source and target and target.solutions is not None)
    if isinstance(step.target, Models) and (
        beyond_listing or (checks[0] and checks[0].outcome is Outcome.FAIL)
    ):
        checks += _proofs(step, step.target, budget)
    return Verdict(f"{step} ({step.reduction.name})", [check for check in checks if check])


def _check_structure(step: Step) -> Check | None:
    source, target, lift = step.source, step.target, step.lift
    if step.reduction is polytope_to_points and isinstance(source, Vertices):
        return check_certificate(source.polytope)
    if isinstance(source, Vertices) and isinstance(target, Vertices) and lift and step.law.parsimonious:
        how = "the lift is an affine map of the one polytope onto the other, one to one"
        return checked("bijection", how, lambda: require_bijection(source.polytope, target.polytope, lift))
    return None


def check_law(law: Law, source: Truth | None, target: Truth | None, name: str = "count") -> Check:
    if source is None or target is None:
        side = "target" if source else "source" if target else "source and the target"
        return Check(name, Outcome.UNCHECKED, f"the {side} cannot be counted within the budget")
    holds = (
        source.count == target.count
        if law.parsimonious
        else law.allows(target.count) and target.count // law.divisor == source.count
    )
    counts = f"source {shown(source.count)} by {source.how}; target {shown(target.count)} by {target.how}"
    return Check.of(name, holds, counts + ("" if law.parsimonious else f"; {law}"), decisive=True)


def shown(count: int) -> str:
    text = number_text(count)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:12]}...{text[-12:]} ({len(text):,} digits)"


def _check_lift(step: Step, source: Truth | None, target: Truth | None, budget: Budget) -> Check | None:
    if step.lift is None:
        return None
    listed = None if target is None else target.solutions if target.count else []
    solutions = _some_solutions(step.target, budget) if listed is None else listed
    hits: Counter[Solution] = Counter()
    for solution in solutions:
        try:
            lifted = step.lift(solution)
            valid = not step.law.exact if lifted is None else step.source.is_solution(tuple(lifted))
        except Exception as error:
            return Check.of("lift", False, f"it raises {error!r} on {_named(step.target, solution)}")
        if not valid:
            result = (
                "nothing, though the law is exact"
                if lifted is None
                else f"{tuple(lifted)}, which is no solution"
            )
            return Check.of("lift", False, f"{_named(step.target, solution)} lifts to {result[:300]}")
        hits.update([] if lifted is None else [tuple(lifted)])
    if listed is None:
        if not solutions:
            return Check("lift", Outcome.UNCHECKED, "no solution to lift was found within the budget")
        return Check.of(
            "lift", True, f"too many to list; of {len(solutions)} drawn, none lifts to a non-solution"
        )
    for solution, times in hits.items():
        if times != step.law.divisor:
            wanted = shown(step.law.divisor)
            return Check.of(
                "lift", False, f"{_named(step.source, solution)} is hit {times} times, not {wanted}"
            )
    if source and len(hits) != source.count:
        return Check.of(
            "lift", False, f"only {len(hits)} of the {shown(source.count)} source solutions are hit"
        )
    return Check.of("lift", True, f"all {len(listed):,} lifted; each source solution is hit `divisor` times")


def _named(problem: Problem, solution: Solution) -> str:
    words = [
        name + ("" if value == "1" else f"={value}") for name, value in problem.describe(solution).items()
    ]
    return "{" + " ".join(words[:_LONGEST_SHOWN]) + " ..." * (len(words) > _LONGEST_SHOWN) + "}"


def _some_solutions(problem: Problem, budget: Budget) -> list[Solution]:
    with suppress(ReducerError), within(budget):
        if not isinstance(problem, Models):
            return sample(problem, _SAMPLES, memory=1 << 27)
        if problem.formula.clause_count < budget.times(10**6):
            return list(islice(models(problem.formula, budget), _SAMPLES))
    return []


def _proofs(step: Step, target: Models, budget: Budget) -> list[Check]:
    count = step.source.dimension
    if step.reduction is covers_to_sat:
        inputs = count * (2 if isinstance(step.source, P2MCovers) else 1)
        return [check_definability(target.formula, inputs, budget)]
    try:
        places = tuple(range(target.dimension))
        first_variables = step.lift is not None and tuple(step.lift(places) or ()) == places[:count]
    except Exception:
        first_variables = False
    if not (first_variables and isinstance(step.source, LinearProblem) and step.law.parsimonious):
        return []
    return prove_parsimony(step.source, target, budget)


def prove_parsimony(source: LinearProblem, target: Models, budget: Budget) -> list[Check]:
    if target.dimension < source.dimension:
        return []
    defined = check_definability(target.formula, source.dimension, budget)
    equivalent = check_equivalence(target.formula, source, budget)
    return [defined, replace(equivalent, decisive=defined.outcome is Outcome.PASS)]


def check_file(chain: Chain, options: Options, budget: Budget) -> Check:
    """Write the target, read it back, count that, and decode by the file's own header."""
    with tempfile.TemporaryDirectory(prefix="reducer-") as folder, gathered_notes(shown=False):
        path = Path(folder, "target")
        try:
            write_file(path, file_chunks(chain, options))
        except (LimitError, InputError) as error:
            return Check("file", Outcome.UNCHECKED, error.cause)
        try:
            read_back, law = load(path), WrittenFile.read(path).law
        except InputError as error:
            return Check.of("file", False, f"it cannot be read back: {error}")
    source = truth(chain.source, budget, chain.steps[0].reduction if chain.steps else None)
    source = source or truth(chain.source, budget)
    countable = source and truth(chain.target, budget)
    counted = check_law(law, source, countable and truth(read_back, budget), "file")
    if counted.outcome is not Outcome.UNCHECKED:
        return counted
    target = chain.target
    written = Models(safe_for_counters(target.formula)) if isinstance(target, Models) else target
    if read_back.fingerprint == written.fingerprint and law == chain.law:
        return Check.of(
            "file", True, "too large to count, but it reads back as the same instance and law", True
        )
    return counted
