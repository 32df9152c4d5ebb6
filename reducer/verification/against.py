"""Hold another tool's formula to a source: by its solutions where that can be done, or else by its count."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from typing import Any, NamedTuple

from reducer.errors import InputError, LimitError, RouteError
from reducer.formats.document import ReadOptions
from reducer.formats.formulas import cnf
from reducer.formats.text import Text, read_text
from reducer.notes import gathered_notes, note
from reducer.operations.decoding import WrittenFile
from reducer.operations.lifting import replayed
from reducer.operations.loading import load
from reducer.problems import Formula, LinearProblem, Measure, Model, Models, Problem, Weighted
from reducer.problems.weighted import measure_of, measured, plain
from reducer.reductions import Chain, Law, route
from reducer.reductions.lifts import Affine, Lift, Prefix
from reducer.verification import tuning
from reducer.verification.foreign.name_maps import (
    Kind,
    Spelling,
    comment_map,
    mapped_literals,
    name_map,
    spellings,
)
from reducer.verification.foreign.references import Reference, reference
from reducer.verification.foreign.solutions import Findings, Theirs, compare_solutions
from reducer.verification.oracles import Truth, truth
from reducer.verification.results import Budget, Check, Outcome, Verdict
from reducer.verification.steps import check_law, check_step
from reducer.verification.systems import defined


class Against(NamedTuple):
    """What the user asks of another tool's formula."""

    formula: Any
    """A path, a `pysat.formula.CNF`, or a list of clauses."""
    names: Any = None
    """The map from the source's names to literals: a path, a dict or an `IDPool`."""
    equivalent: bool = False
    projected: bool = False


class _Given(NamedTuple):
    name: str
    problem: Problem
    text: Text | None
    """Where to look for comments that name variables."""
    written: WrittenFile | None = None


@gathered_notes()
def verify_against(problem: Problem, against: Against, budget: Budget) -> Verdict:
    """Check the formula. One of our own files should have the count that its law says."""
    spelled = None
    if against.names is not None:
        spelled = spellings(name_map(against.names), problem.names, _counted_variables(problem))
    given = _given(against.formula, spelled)
    law = given.written.law if given.written else Law()
    demands_solutions = against.equivalent or against.projected or spelled is not None
    try:
        found = _by_solutions(problem, given, spelled, against.projected, demands_solutions, budget)
    except RouteError as error:
        if demands_solutions:
            cause = f"the solutions of {given.name} cannot be compared with the source's: {error.cause}"
            raise InputError(cause, hint=error.hint or "leave {equivalent} and {map} out") from None
        found = Findings([])
    verdict = Verdict(f"{problem.node} against {given.name}", found.checks)
    is_settled = verdict.outcome is Outcome.PASS or (
        verdict.outcome is Outcome.FAIL and (demands_solutions or found.counts_differ)
    )
    # Under `projected`, the count of the formula as it stands says nothing.
    can_count = not against.projected or measure_of(given.problem).shown is not None
    is_small = (
        given.problem.dimension <= tuning.SMALL_FORMULA_VARIABLES
        and sum(given.problem.size().values()) < tuning.SMALL_FORMULA
    )
    if can_count and (not is_settled or is_small):
        counted = check_law(law, truth(problem, budget), truth(given.problem, budget))
        if counted.outcome is Outcome.PASS and not demands_solutions and verdict.outcome is not Outcome.PASS:
            other = "has other" if verdict.outcome is Outcome.FAIL else "is not shown to have its"
            note("%s has the source's count, but %s solutions; {equivalent} demands them", given.name, other)
            verdict.checks = []
        verdict.checks.insert(0, replace(counted, decisive=not demands_solutions))
    if found.is_by_position and verdict.outcome is Outcome.FAIL:
        note(
            "the first or shown variables of %s were taken for the source's, in order; {map} names others",
            given.name,
        )
    if problem.expected is not None:
        counts_source = is_settled or not can_count
        own = truth(problem if counts_source else given.problem, budget)
        expected = check_law(law, Truth(problem.expected, "its `expect`"), own, "expect")
        how = expected.how.replace("; target", "; counted") if counts_source else expected.how
        verdict.checks.append(replace(expected, how=how, decisive=False))
    return verdict


def _counted_variables(problem: Problem) -> Sequence[int]:
    shown = measure_of(problem).shown
    return range(problem.dimension) if shown is None else sorted(shown)


def _given(formula: Any, spelled: dict[int, Spelling] | None) -> _Given:
    """Read the other tool's formula from a path or from clauses, with the text that may hold its map."""
    if isinstance(formula, str | PathLike):
        path = str(formula)
        given = _Given(path, load(path), None if spelled is not None or path == "-" else read_text(path))
        with suppress(InputError):
            return given._replace(written=WrittenFile.read(path))
        return given
    text = Text("the formula", _dimacs(formula, spelled or {}))
    document = cnf.read(text, ReadOptions())
    assert isinstance(document.instance, Formula)
    return _Given(text.name, measured(Models(document.instance), document.measure), text)


def _dimacs(formula: Any, spelled: dict[int, Spelling]) -> str:
    """Write a formula in memory as its file would be, so that its comments mean what they would there.

    `spelled` is the user's map, whose literals are declared even if no clause has them.
    """
    is_plain = (
        hasattr(formula, "nv") and hasattr(formula, "clauses") and not getattr(formula, "atmosts", None)
    )
    try:
        if not is_plain and not isinstance(formula, list | tuple):
            raise TypeError
        clauses = [list(map(operator.index, clause)) for clause in (formula.clauses if is_plain else formula)]
    except TypeError:
        raise InputError(
            "expected a path, a list of clauses, or a pysat.formula.CNF with clauses only"
        ) from None
    if any(0 in clause for clause in clauses):
        raise InputError("a clause of the formula has the literal 0; leave out the 0 that ends it in a file")
    # PySAT knows only the variables that stand in clauses.
    mapped = mapped_literals(spelled)
    variables = max(
        map(abs, [getattr(formula, "nv", 0), *mapped, *(x for clause in clauses for x in clause)])
    )
    lines = [*getattr(formula, "comments", ()), f"p cnf {variables} {len(clauses)}"]
    return "\n".join([*lines, *(" ".join(map(str, [*clause, 0])) for clause in clauses), ""])


def _by_solutions(
    problem: Problem,
    given: _Given,
    spelled: dict[int, Spelling] | None,
    projected: bool,
    demands_solutions: bool,
    budget: Budget,
) -> Findings:
    """Compare the formula's models with the source's solutions.

    Raises RouteError if the formula's variables cannot be matched with the source's.
    """
    if spelled is None and given.written and _is_our_own(problem, given.written, given.problem, budget):
        how = "it is the formula that the source compiles to, and each step to that is checked"
        return Findings([Check.of("equivalent", True, how, decisive=True)])
    inner = plain(given.problem)
    if not isinstance(inner, Models) or (given.written and not given.written.law.parsimonious):
        raise RouteError("it is no CNF with a model for each solution")
    theirs = Theirs(inner.formula, measure_of(given.problem), projected)
    if projected and theirs.measure.shown is not None:
        note("{projected} has no effect on %s, which says itself what it shows", given.name)
    if spelled is None and given.text:
        spelled = _named_in_comments(problem, given.text)
    if spelled is not None:
        return compare_solutions(problem, reference(plain(problem)), theirs, spelled, budget)
    return _by_position(problem, theirs, demands_solutions, budget)._replace(is_by_position=True)


def _is_our_own(problem: Problem, written: WrittenFile, target: Problem, budget: Budget) -> bool:
    """Return whether the file is what the source compiles to, by steps that are proved.

    The check of a step knows more than any file holds, such as what the encoder's shared sums mean.
    """
    if not written.law.parsimonious or written.header.get("source-sha256") != problem.fingerprint:
        return False
    with suppress(RouteError, LimitError), gathered_notes(shown=False):
        chain = replayed(written, problem)
        is_readable = isinstance(plain(problem), Model) or _keeps_variables(chain)
        if chain.steps and is_readable and _as_written(chain.target).fingerprint == target.fingerprint:
            verdicts = [check_step(step, budget) for step in chain.steps]
            is_proved = any(c.name == "equivalent" and c.outcome is Outcome.PASS for c in verdicts[-1].checks)
            return is_proved and all(verdict.outcome is Outcome.PASS for verdict in verdicts)
    return False


def _as_written(target: Problem) -> Problem:
    """Return a formula as its file has it: a factor is the weight of one more variable, which is true."""
    inner, measure = plain(target), measure_of(target)
    if measure.factor == 1 or not isinstance(inner, Models):
        return target
    last = inner.dimension
    formula = Formula(last + 1, inner.formula.blocks).with_units([last + 1])
    shown = None if measure.shown is None else measure.shown | {last}
    return measured(Models(formula), Measure({**measure.weights, last: (1, measure.factor)}, shown))


def _keeps_variables(chain: Chain) -> bool:
    """Return whether the first variables of the chain's target are those of its source."""

    def is_prefix(lift: Lift | None) -> bool:
        if isinstance(lift, Affine):
            return all(lift.form(variable) == (0, {variable: 1}) for variable in range(lift.length))
        return isinstance(lift, Prefix)

    return all(is_prefix(step.lift) for step in chain.steps)


def _named_in_comments(problem: Problem, text: Text) -> dict[int, Spelling] | None:
    """Return the map in the comments, if it is whole. They are free text, so a fault there is no error."""
    comments = comment_map(text)
    if not comments.entries:
        return None
    try:
        with gathered_notes(shown=False):
            return spellings(comments, problem.names, _counted_variables(problem))
    except InputError as error:
        note("the variables are matched by position, not by the comments: %s", error.cause)
        return None


def _by_position(problem: Problem, theirs: Theirs, demands_solutions: bool, budget: Budget) -> Findings:
    """Take the formula's first or shown variables for those of the source's 0/1 rows, or for its own."""
    source, found = plain(problem), None
    chain = route(source, [LinearProblem])
    count, shown = chain.target.dimension, theirs.measure.shown
    keeps_variables = _keeps_variables(chain)
    is_same = keeps_variables and count == source.dimension
    inputs: Sequence[int] = (
        sorted(shown) if shown is not None and measure_of(problem).shown is None else range(count)
    )
    fits = len(inputs) == count <= theirs.formula.variables and measure_of(problem).shown in (None, shown)
    if fits and chain.law.parsimonious and (is_same or not isinstance(problem, Weighted)):
        rows = Reference(chain, [(0, 1)] * count, defined(chain.target).rows)
        spelled = _spelled(range(count), inputs)
        found = compare_solutions(problem, rows, theirs, spelled, budget, None if is_same else chain.lift)
        if is_same or found.is_proof:
            return found
    # The rows have variables of their own, or the source hides some, and another's encoder has neither.
    own = _counted_variables(problem)
    inputs = sorted(shown) if shown is not None and len(shown) == len(own) else own
    if demands_solutions and keeps_variables and max(inputs, default=-1) < theirs.formula.variables:
        return compare_solutions(problem, reference(source), theirs, _spelled(own, inputs), budget)
    if found is None:
        raise RouteError(
            "its first or shown variables are not those of 0/1 rows", hint="name them with {map}"
        )
    return found


def _spelled(variables: Iterable[int], inputs: Iterable[int]) -> dict[int, Spelling]:
    return {own: Spelling(Kind.BITS, {0: place + 1}) for own, place in zip(variables, inputs, strict=True)}
