"""The three kinds of verification: an input's route, another tool's file, and every reduction."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reducer.errors import InputError, LimitError, RouteError
from reducer.formats.rdx import source_text
from reducer.limits import TimeLimitError, check_time
from reducer.numerals import Rational
from reducer.operations.compiling import Via, compiled_chain
from reducer.operations.decoding import WrittenFile
from reducer.operations.loading import load
from reducer.problems import LinearProblem, Models, Problem
from reducer.problems.base import require_problem
from reducer.reductions import Chain, Law, Options, Reduction, route
from reducer.reductions.catalog import REDUCTIONS
from reducer.reductions.core import ENCODINGS
from reducer.verification.instances import instances
from reducer.verification.oracles import Truth, truth
from reducer.verification.results import Budget, Check, Outcome, Verdict, overall
from reducer.verification.steps import check_file, check_law, check_step, prove_parsimony

_RANDOM_INSTANCES = 60
_SMALL_COUNTEREXAMPLE = 200
_FILE_EVERY = 5


@dataclass(frozen=True)
class Verification:
    """`outcome` is "pass", "fail" or "too large". Printing it gives each check, and how it was made."""

    outcome: str
    _verdicts: list[Verdict]

    def __bool__(self) -> bool:
        return self.outcome == Outcome.PASS

    def __str__(self) -> str:
        from reducer.verification.reports import summary, verdict_text

        return "\n".join([*map(verdict_text, self._verdicts), summary(self._verdicts)])


def verify(
    problem: Problem | None = None,
    to: str = "sat",
    via: Via = None,
    *,
    against: str | Path | None = None,
    encoding: str = "auto",
    hexagons: int | None = None,
    budget: float = 1.0,
    seed: int = 0,
) -> Verification:
    """Check the problem's route, or the file `against`; with no problem, every registered reduction."""
    problems = [] if problem is None else [("", problem)]
    found = list(
        verdicts(problems, not problems, to, via, against, budget, seed, encoding=encoding, hexagons=hexagons)
    )
    return Verification(str(overall(found)), found)


def verdicts(
    problems: Iterable[tuple[str, Problem]],
    everything: bool,
    to: str | None,
    via: Via,
    against: str | Path | None,
    budget: float,
    seed: int,
    **choices: Any,
) -> Iterator[Verdict]:
    """On each problem, with the name that its verdicts bear; then, for `everything`, on every reduction."""
    options, effort = Options(**choices), Budget(budget)
    for name, problem in problems:
        require_problem(problem)
        if against is not None:
            yield verify_file(problem, against, effort)
            continue
        for verdict in verify_route(problem, to or "sat", via, options, effort):
            yield replace(verdict, subject=f"{name}: {verdict.subject}") if name else verdict
    for reduction in list(REDUCTIONS) if everything else ():
        yield verify_reduction(reduction, effort, seed)


def verify_route(problem: Problem, to: str, via: Via, options: Options, budget: Budget) -> Iterator[Verdict]:
    chain = compiled_chain(problem, to, via, options)
    for step in chain.steps:
        verdict = check_step(step, budget)
        if verdict.outcome is Outcome.FAIL:
            smallest = verify_reduction(step.reduction, Budget(min(budget.scale, 0.3)), 0).counterexample
            small = sum(step.source.size().values()) < _SMALL_COUNTEREXAMPLE
            verdict.counterexample = smallest or (
                counterexample(step.source, verdict, options) if small else None
            )
        yield verdict
    yield Verdict(f"the written {chain.target.node} file", [check_file(chain, options, budget)])
    if problem.expected is not None:
        yield Verdict("expect", [_check_expectation(chain, problem.expected, budget)])


def _check_expectation(chain: Chain, expected: Rational, budget: Budget) -> Check:
    counted = check_law(Law(), Truth(expected, "its `expect`"), truth(chain.source, budget))
    if counted.outcome is Outcome.UNCHECKED:
        return check_law(chain.law, Truth(expected, "its `expect`"), truth(chain.target, budget))
    return replace(counted, how=counted.how.replace("target", "counted"))


def verify_file(problem: Problem, path: str | Path, budget: Budget) -> Verdict:
    """Another tool's file should have the source's count; one of ours, the count that its law says."""
    target, law = load(path), Law()
    with suppress(InputError):
        law = WrittenFile.read(path).law
    counted = check_law(law, truth(problem, budget), truth(target, budget))
    verdict = Verdict(f"{problem.node} against {path}", [counted])
    if problem.expected is not None:
        expected = Truth(problem.expected, "its `expect`")
        verdict.checks.append(
            replace(check_law(law, expected, truth(target, budget), "expect"), decisive=False)
        )
    if counted.outcome is Outcome.PASS or not (isinstance(target, Models) and law.parsimonious):
        return verdict
    try:
        chain = route(problem, [LinearProblem])
    except RouteError:
        return verdict
    assert isinstance(chain.target, LinearProblem)
    # The proof is about the rows, so it says nothing of the source unless the way to them is checked too.
    if counted.outcome is Outcome.UNCHECKED and any(
        check_step(s, budget).outcome != Outcome.PASS for s in chain.steps
    ):
        return verdict
    for proof in prove_parsimony(chain.target, target, budget):
        # A file may number its variables in any way, so a failed proof alone convicts nobody.
        if proof.outcome is Outcome.FAIL:
            outcome = Outcome.FAIL if counted.outcome is Outcome.FAIL else Outcome.UNCHECKED
            proof = replace(proof, outcome=outcome, how=f"if the source's variables come first, {proof.how}")
        verdict.checks.append(proof)
    return verdict


def verify_reduction(reduction: Reduction, budget: Budget, seed: int) -> Verdict:
    """On small instances, smallest first, up to the first failure. A budget below 1 thins them out."""
    source = getattr(reduction.source, "node", reduction.source.__name__)
    subject = f"{source} -> {reduction.target.node} ({reduction.name})"
    encodings = ENCODINGS if issubclass(reduction.target, Models) else ("auto",)
    outcomes: Counter[Outcome] = Counter()
    kinds: set[str] = set()
    for_each = Budget(max(1.0, budget.scale))
    problems = instances(reduction.source, budget.times(_RANDOM_INSTANCES), seed)
    for number, problem in enumerate(problems):
        if number > 20 and number * budget.scale % 1 >= budget.scale:
            continue
        targets: set[object] = set()
        for options in (Options(encoding=encoding) for encoding in encodings):
            verdict = check_instance(reduction, problem, options, for_each, targets, not number % _FILE_EVERY)
            if verdict and verdict.outcome is Outcome.FAIL:
                return Verdict(subject, verdict.checks, counterexample(problem, verdict, options))
            if verdict:
                outcomes[verdict.outcome] += 1
                kinds.update(check.name for check in verdict.checks if check.outcome is Outcome.PASS)
    if outcomes[Outcome.UNCHECKED] or not outcomes:
        how = f"{outcomes[Outcome.UNCHECKED]} of {outcomes.total()} are past the budget"
        return Verdict(
            subject, [Check("instances", Outcome.UNCHECKED, how if outcomes else "none of ours applies")]
        )
    how = f"{outcomes.total():,} checked for {', '.join(sorted(kinds))}"
    return Verdict(subject, [Check.of("instances", True, how, decisive=True)])


def check_instance(
    reduction: Reduction,
    problem: Problem,
    options: Options,
    budget: Budget,
    seen: set[object],
    with_file: bool,
) -> Verdict | None:
    """None if the reduction does not apply, or gives a target that is among those `seen`."""
    check_time()
    try:
        step = reduction(problem, options)
    except RouteError:
        return None
    except TimeLimitError:
        raise
    except LimitError as error:
        return Verdict(reduction.name, [Check("build", Outcome.UNCHECKED, error.cause)])
    except Exception as error:
        return Verdict(reduction.name, [Check.of("build", False, f"the reduction raises {error!r}")])
    if isinstance(step.target, Models):
        if step.target.fingerprint in seen:
            return None
        seen.add(step.target.fingerprint)
    verdict = check_step(step, budget)
    if with_file and verdict.outcome is Outcome.PASS:
        verdict.checks.append(check_file(Chain(problem, (step,)), options, budget))
    return verdict


def counterexample(problem: Problem, verdict: Verdict, options: Options) -> str:
    remarks = verdict.failures() + [f"with the encoding {options.encoding}"] * (options.encoding != "auto")
    comments = "".join(f"# {' '.join(remark.split())}\n" for remark in remarks)
    try:
        return comments + source_text(problem)
    except InputError:
        return f"{comments}# {problem!r}: {vars(problem)!r}\n"
