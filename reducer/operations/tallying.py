"""The exact count of a problem, by the method that suits it or the one that the user names."""

from __future__ import annotations

import logging
from contextlib import suppress
from dataclasses import dataclass, field

from reducer.counters.answer import Answer
from reducer.counters.exact.cover_frontier import COVER_MEMORY, count_covers
from reducer.counters.exact.frontier import DEFAULT_MEMORY
from reducer.counters.exact.linear import count_narrow_parts, frontier_count
from reducer.counters.external.commands import Command, best_exact
from reducer.errors import BudgetError, CheckError, CounterError, InputError, LimitError
from reducer.numerals import number_text
from reducer.operations.compiling import Via, compiled_chain
from reducer.polyhedra.promise import Certificate, certify
from reducer.problems import CycleCoverProblem, LinearProblem, Models, Problem, Vertices
from reducer.reductions import Chain, Options, route

COUNTABLE = (LinearProblem, CycleCoverProblem)
"""The problems that a frontier counter reads."""


@dataclass(frozen=True)
class Method:
    """How to count."""

    counter: str | None = None
    command: str | None = None
    options: Options = field(default_factory=Options)
    memory: int = DEFAULT_MEMORY

    def __post_init__(self) -> None:
        if self.counter and self.command:
            raise InputError("two counters are named", mend="give {counter} or {command}, not both")

    def sat_counter(self) -> Command | None:
        """The #SAT counter that the user's choices call for, if any."""
        if self.command is not None:
            return Command.parse(self.command)
        if self.counter in (None, "auto", "frontier"):
            return best_exact() if self.options.encoding != "auto" and self.counter != "frontier" else None
        return Command.built_in(str(self.counter))


@dataclass(frozen=True)
class Tally:
    """A source's count, and how it was found."""

    count: int
    method: str
    chain: Chain
    certificate: Certificate | None = None
    guarantee: str | None = None
    """None for an exact count."""


def tally(problem: Problem, via: Via, method: Method) -> Tally:
    sat_counter = method.sat_counter()
    if method.counter == "approxmc":
        raise InputError("ApproxMC gives an estimate, not the count", mend="use {approx} to accept one")
    chain = through(problem, via, method.options)
    certificate = certificate_of(chain)
    if enumerated := by_enumeration(chain, certificate, method.counter or method.command):
        return enumerated
    chain = route(chain, [Models if sat_counter else COUNTABLE], method.options)
    answer = (
        _by_sat(chain.target, sat_counter, method.options)
        if sat_counter
        else _on_source(chain.target, method)
    )
    return Tally(
        chain.law.decode(int(answer.value), f"the result of {answer.method}"),
        answer.method,
        chain,
        certificate,
    )


def through(problem: Problem, via: Via, options: Options) -> Chain:
    return compiled_chain(problem, Problem, via, options)


def certificate_of(chain: Chain) -> Certificate | None:
    return certify(chain.source.polytope) if isinstance(chain.source, Vertices) and not chain.steps else None


def by_enumeration(chain: Chain, certificate: Certificate | None, named_counter: str | None) -> Tally | None:
    """A polytope whose vertices were all listed needs no counter; if it is not 0/1, it can have none."""
    if certificate is None or certificate.vertices is None or (certificate.zero_one and named_counter):
        return None
    if not certificate.zero_one:
        logging.getLogger("reducer").warning("counted by exact vertex enumeration: %s", certificate.text)
    return Tally(len(certificate.vertices), "vertex enumeration", chain, certificate)


def check_expectation(problem: Problem, found: int) -> None:
    if problem.expected not in (None, found):
        raise CheckError(
            f"the source says `expect {number_text(problem.expected or 0)}`, but the count differs"
        )


def require_exact(answer: Answer, variables: int | None) -> int:
    if answer.precision != "exact":
        raise CounterError(
            f"the result of {answer.method} is {answer.precision}, not exact", mend="only {approx} accepts it"
        )
    if (
        answer.value.denominator != 1
        or answer.value < 0
        or (variables is not None and (int(answer.value) - 1) >> variables > 0)
    ):
        raise CounterError(
            f"the result of {answer.method} cannot be the count of a formula with {variables} variables"
        )
    return int(answer.value)


def _by_sat(problem: Problem, counter: Command, options: Options) -> Answer:
    target = route(problem, [Models], options).target
    assert isinstance(target, Models)
    answer = counter.count(target.formula)
    require_exact(answer, target.formula.variables)
    return answer


def _on_source(problem: Problem, method: Method) -> Answer:
    if method.counter == "frontier":
        try:
            return Answer(frontier(problem, method.memory), "frontier")
        except BudgetError as error:
            raise LimitError(
                f"{error}, past its memory limit", mend="raise {memory}, or choose another {counter}"
            ) from None
    if isinstance(problem, CycleCoverProblem):
        with suppress(BudgetError):
            return Answer(count_covers(problem, min(method.memory, COVER_MEMORY)), "frontier")
        return _by_sat(problem, best_exact(), method.options)
    assert isinstance(problem, LinearProblem)
    narrow, rest = count_narrow_parts(problem, method.memory)
    if rest is None:
        return Answer(narrow, "frontier")
    wide = _by_sat(rest, best_exact(), method.options)
    return Answer(narrow * wide.value, wide.method if rest is problem else f"frontier and {wide.method}")


def frontier(problem: Problem, memory: int) -> int:
    """By the frontier counter for its kind. Raises BudgetError."""
    if isinstance(problem, CycleCoverProblem):
        return count_covers(problem, memory)
    assert isinstance(problem, LinearProblem)
    return frontier_count(problem, memory)
