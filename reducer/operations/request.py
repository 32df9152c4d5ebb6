"""What a count is asked to do, and what it gives back."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from reducer.counters.method import DEFAULT_MEMORY
from reducer.errors import CheckError, InputError
from reducer.numerals import Rational, number_text
from reducer.operations.chains import Via, compiled_chain
from reducer.problems import Problem
from reducer.problems.base import require_problem
from reducer.problems.weighted import measure_of, measured
from reducer.reductions import Chain, Options

if TYPE_CHECKING:
    from reducer.polyhedra.promise import Certificate


@dataclass(frozen=True)
class Accuracy:
    """What is asked of an estimate: within a factor 1 + epsilon, with probability at least 1 - delta."""

    epsilon: float = 0.8
    delta: float = 0.2

    def __post_init__(self) -> None:
        if not (1e-4 <= self.epsilon <= 100 and 0 < self.delta < 1):
            raise InputError("epsilon must lie between 0.0001 and 100, and delta strictly between 0 and 1")

    @property
    def confidence(self) -> float:
        """1 - delta, in decimal arithmetic, so that it prints as the user would write it."""
        return float(1 - Fraction(str(self.delta)))

    def __str__(self) -> str:
        return (
            f"an estimate: within a factor of {1 + self.epsilon:g} of the true count "
            f"with probability at least {self.confidence:.15g}"
        )


@dataclass(frozen=True)
class Request:
    """The options of a count. Those that contradict each other are refused when it is made."""

    via: Via = None
    counter: str | None = None
    command: str | None = None
    encoding: str = "auto"
    hexagons: int | None = None
    memory: int = DEFAULT_MEMORY
    split: int | None = None
    jobs: int = 1
    scheduler: str | None = None
    approx: bool = False
    epsilon: float | None = None
    delta: float | None = None
    seed: int = 1

    def __post_init__(self) -> None:
        spread = self.jobs != 1 or self.scheduler
        if self.counter and self.command:
            raise InputError("two counters are named", hint="give {counter} or {command}, not both")
        if not self.approx and (self.epsilon, self.delta) != (None, None):
            raise InputError("an exact count has no error", hint="{epsilon} and {delta} need {approx}")
        if self.approx and self.split:
            raise InputError("an estimate is made whole", hint="{split} is for exact counts")
        if self.split is None and spread and not self.approx:
            raise InputError("only a count in parts can be spread over processes", hint="add {split}")
        if self.split is not None and self.split < 1:
            raise InputError("a count needs at least one part", hint="raise {split}")

    @property
    def options(self) -> Options:
        return Options(encoding=self.encoding, hexagons=self.hexagons)

    @property
    def accuracy(self) -> Accuracy:
        given = {"epsilon": self.epsilon, "delta": self.delta}
        return Accuracy(**{name: value for name, value in given.items() if value is not None})

    def chain(self, problem: Problem) -> Chain:
        """Reduce the problem as far as `via` leads."""
        require_problem(problem)
        if problem._optimality and problem._optimality.tightened:
            problem = measured(problem._optimality.tightened, measure_of(problem))
        return compiled_chain(problem, Problem, self.via, self.options)


@dataclass(frozen=True)
class Tally:
    """A source's count, and how it was found."""

    count: Any
    """An int, or under weights perhaps a Fraction."""
    method: str
    chain: Chain
    certificate: Certificate | None = None
    guarantee: str | None = None
    """What is known of an estimate's error, in words. None for an exact count."""
    epsilon: float = 0
    details: dict[str, Any] = field(default_factory=dict)
    """What the report says besides about an estimate."""

    def report(self) -> dict[str, Any]:
        """Return what `count --json` prints."""
        how = {"method": self.method, "route": self.chain.route, "law": str(self.chain.law)}
        promise = {"promise": self.certificate.report()} if self.certificate else {}
        return count_report(self.count, self.guarantee) | self.details | how | promise

    def check_expectation(self) -> None:
        """Raise CheckError unless the count is the source's `expect`, or an estimate near enough to it."""
        expected, factor = self.chain.source.expected, 1 + Fraction(self.epsilon)
        if expected is None or expected == self.count or expected / factor <= self.count <= expected * factor:
            return
        if not self.guarantee:
            raise CheckError(f"the source says `expect {number_text(expected)}`, but the count differs")
        raise CheckError(
            f"the estimate {number_text(self.count)} is not within a factor of {float(factor):g} "
            f"of `expect {number_text(expected)}`"
        )


def count_report(count: Rational, guarantee: str | None = None) -> dict[str, Any]:
    stated = {"guarantee": guarantee} if guarantee else {}
    return {"count": number_text(count), "exact": not guarantee, **stated}
