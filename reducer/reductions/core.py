"""A reduction turns a problem into another, with a count law and a lift. A chain of them is one too."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple, TypeVar

from reducer.errors import InputError, RouteError, suggestion
from reducer.problems import Problem, Solution, Weighted
from reducer.problems.features import (
    ANY_CONNECTIVITY,
    CONNECTIVITY,
    CYCLE_COVERS,
    MEASURE,
    features_of,
    fields_in_use,
    require_features,
)
from reducer.reductions.law import Law
from reducer.reductions.lifts import Lift, carried

ENCODINGS = ("auto", "pairwise", "unary", "bdd", "adder", "paper")

P = TypeVar("P", bound=Problem)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The user's choices, for the reductions that have any."""

    encoding: str = "auto"
    hexagons: int | None = None
    """The hexagon gadget's l; None takes the least that the proof allows."""
    presolve: bool = False

    def __post_init__(self) -> None:
        if self.encoding not in ENCODINGS:
            raise InputError(f"there is no encoding {self.encoding}{suggestion(self.encoding, ENCODINGS)}")

    @property
    def row_encoding(self) -> str:
        return "auto" if self.encoding == "paper" else self.encoding


@dataclass(frozen=True)
class Reduced:
    """What a reduction returns."""

    target: Problem
    lift: Lift | None = None
    """Maps a target solution to a source solution, or to None in the remainder of an inexact law."""
    law: Law = field(default_factory=Law)
    facts: Mapping[str, str] = field(default_factory=dict)
    """What `explain` prints about the step, and the header of a written file records."""
    evidence: Any = None
    """What a check or a picture needs to know of the construction's choices."""


@dataclass(frozen=True)
class Reduction:
    """An arrow of the reduction graph. It applies to subclasses of `source` too."""

    name: str
    source: type[Problem]
    target: type[Problem]
    build: Callable[[Any, Options], Reduced]
    parsimonious: bool
    cost: int
    opens_only: bool = False
    """If so, routing tries it only as a first step, and reports its refusal only if there is no other."""
    supports: frozenset[str] = frozenset({CONNECTIVITY, CYCLE_COVERS})
    """The features of a source that it handles; any other is refused. These two came with their problem
    classes, so whatever takes those classes knows them. A measure is carried along the lift, for all
    reductions alike.
    """
    is_worthwhile: Callable[[Any, Options], bool] | None = None
    """If given, routing takes it only where this holds of the source, or where its target is asked for."""

    def __call__(self, problem: Problem, options: Options | None = None) -> Step:
        """Apply the reduction. Raises RouteError, with the reason, if the instance does not qualify."""
        if isinstance(problem, Weighted):
            require_features(fields_in_use(problem.measure), MEASURE, f"the reduction {self.name}")
            return self._weighted(problem, self(problem.problem, options))
        require_features(features_of(problem), self.supports, f"the reduction {self.name}")
        reduced = self.build(problem, options or Options())
        if not isinstance(reduced, Reduced) or not isinstance(reduced.target, self.target):
            raise InputError(
                f"the reduction {self.name} must return Reduced({self.target.__name__}(...), ...)"
            )
        return Step(self, problem, reduced.target, reduced.law, reduced.lift, reduced.facts, reduced.evidence)

    def _weighted(self, problem: Weighted, step: Step) -> Step:
        """Return the step with the problem's measure carried to its target. Raises RouteError."""
        try:
            if not step.law.parsimonious:
                raise RouteError("it has a divisor")
            target = Weighted(step.target, carried(problem.measure, step.lift))
        except RouteError as refusal:
            raise refusal.within(f"{self.name} cannot carry weights or a projection") from None
        return step._replace(source=problem, target=target)

    @property
    def summary(self) -> str:
        """The first line of its docstring, which `explain` prints."""
        return (inspect.getdoc(self.build) or "").partition("\n")[0]

    @property
    def statement(self) -> str:
        """The statement of Guo and Jerrum's paper that it implements, by its docstring's line `Paper:`."""
        return (inspect.getdoc(self.build) or "").partition("\nPaper: ")[2].rstrip(".") or "none"


def reduction(
    source: type[P], target: type[Problem], *, parsimonious: bool = True, cost: int = 10
) -> Callable[[Callable[[P, Options], Reduced]], Reduction]:
    """Make a function a reduction. Routing prefers parsimonious routes, and then the least total cost."""
    return lambda build: Reduction(build.__name__, source, target, build, parsimonious, cost)


def opening(reduction: Reduction) -> Reduction:
    """Mark a reduction as one that routing tries only as the first step of a route."""
    return replace(reduction, opens_only=True)


def optional(is_worthwhile: Callable[[Any, Options], bool]) -> Callable[[Reduction], Reduction]:
    """Mark a reduction as one that always applies, but that routing chooses only for some instances."""
    return lambda reduction: replace(reduction, is_worthwhile=is_worthwhile)


def with_any_connectivity(reduction: Reduction) -> Reduction:
    """Mark a reduction as one that also handles the terminals and the marks of connectivity."""
    return replace(reduction, supports=reduction.supports | ANY_CONNECTIVITY)


class Step(NamedTuple):
    """A reduction applied to an instance."""

    reduction: Reduction
    source: Problem
    target: Problem
    law: Law
    lift: Lift | None
    facts: Mapping[str, str]
    evidence: Any = None

    def __str__(self) -> str:
        return f"{self.source.node} -> {self.target.node}"


class Chain(NamedTuple):
    """Steps in a row: their laws multiply, and their lifts compose in reverse."""

    source: Problem
    steps: tuple[Step, ...] = ()

    @property
    def target(self) -> Problem:
        return self.steps[-1].target if self.steps else self.source

    @property
    def law(self) -> Law:
        return reduce(Law.then, (step.law for step in self.steps), Law())

    @property
    def route(self) -> list[str]:
        return [self.source.node, *(step.target.node for step in self.steps)]

    def extended(self, *steps: Step) -> Chain:
        return Chain(self.source, (*self.steps, *steps))

    def lift(self, solution: Solution) -> Solution | None:
        """Return the source's solution for one of the target's, or None if it lies in a remainder."""
        for step in reversed(self.steps):
            if step.lift is None:
                raise InputError(f"the reduction {step.reduction.name} has no lift, so it gives counts only")
            lifted = step.lift(solution)
            if lifted is None:
                return None
            solution = tuple(lifted)
        return solution
