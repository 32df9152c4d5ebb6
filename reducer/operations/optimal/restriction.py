"""From a problem with an objective to the problem of its optimal solutions.

The optimum is taken over all solutions. Weights and a projection then apply to the optimal ones.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from reducer.constraints.sums import linear
from reducer.errors import InputError, RouteError
from reducer.formats.nonlinear import objective_term, zero_one_model
from reducer.limits import TimeLimitError
from reducer.notes import note
from reducer.numerals import Rational, number_text, simplest
from reducer.operations.optimal.faces import VertexScore
from reducer.operations.optimal.models import LinearModelScore, ModelScore, as_linear
from reducer.operations.optimal.scores import IntegerScore, PointScore
from reducer.operations.optimal.search import best_score
from reducer.problems import IntegerPoints, Model, Points, Problem, Vertices
from reducer.problems.linear import PolytopeProblem
from reducer.problems.model import Objective
from reducer.problems.objectives import Optimality, ProgramObjective, UnreadObjective
from reducer.problems.weighted import measure_of, measured, plain
from reducer.progress import activity


class _Scored(NamedTuple):
    """The objective's value is `constant + unit * score`. The unit is negative if it is minimised."""

    score: IntegerScore | VertexScore
    unit: Rational
    constant: Rational


def restricted_to_optimum(problem: Problem) -> Problem:
    """Find and prove the optimum, give it in a note, and return the problem of the solutions that have it."""
    score, unit, constant = _scored(problem)
    if problem.expected is not None:
        note("under {optimal}, the source's `expect` has no effect")
    try:
        with activity("the optimum"):
            best = score.best() if isinstance(score, VertexScore) else best_score(score)
    except TimeLimitError as error:
        cause = f"the optimum is not proved: {error.cause}"
        raise TimeLimitError(cause, hint="{timeout} raises it") from None
    if best is None:
        note("there is no optimum, since there is no solution at which the objective has a value")
        return _restricted(problem, score.at_least(None), Optimality(None))
    value = simplest(constant + unit * best)
    note("the optimum is %s, a %s", number_text(value), "maximum" if unit > 0 else "minimum")
    return _restricted(problem, score.at_least(best), Optimality(value, score.tightened(best)))


def with_optimum(problem: Problem, value: Rational | None) -> Problem:
    """Return the problem that `restricted_to_optimum` would, given the optimum that it has proved earlier."""
    score, unit, constant = _scored(problem)
    best = None if value is None else simplest(Fraction(value - constant) / unit)
    return _restricted(problem, score.at_least(best), Optimality(value))


def _restricted(source: Problem, inner: Problem, optimality: Optimality) -> Problem:
    """Return the problem of the source's optimal solutions, with the source's objective and measure."""
    inner.objective, inner._optimality = source.objective, optimality
    return measured(inner, measure_of(source))


def _scored(problem: Problem) -> _Scored:
    """Return the problem's objective as a score. Raises InputError if it has none that is read."""
    objective, inner = problem.objective, plain(problem)
    if objective is None:
        raise InputError(
            "there is no objective to be optimal for",
            hint="give a model or a program that has one, or leave {optimal} out",
        )
    if isinstance(objective, UnreadObjective):
        raise InputError(objective.cause, hint="without {optimal}, all solutions can be counted")
    sign = 1 if objective.is_maximised else -1
    if isinstance(objective, Objective):
        linear_objective = as_linear(objective)
        if linear_objective is None:
            assert isinstance(inner, Model)
            return _Scored(ModelScore(inner, linear([(sign, objective.term)])), sign * objective.unit, 0)
        objective = linear_objective
    signed = objective._replace(
        terms={variable: sign * c for variable, c in objective.terms.items()},
        products={product: sign * c for product, c in objective.products.items()},
    )
    return _Scored(_score(inner, signed), sign * objective.unit, objective.constant)


def _score(problem: Problem, objective: ProgramObjective) -> IntegerScore | VertexScore:
    """Return the objective's sum as a score of the problem."""
    if not objective.products:
        if isinstance(problem, Vertices):
            return VertexScore(problem, objective.terms)
        if isinstance(problem, PolytopeProblem):
            return PointScore(problem, objective.terms)
        assert isinstance(problem, Model)
        with suppress(RouteError):
            return LinearModelScore(problem, objective.terms)
    if isinstance(problem, Points | IntegerPoints):
        problem = zero_one_model(problem.polytope)
    if not isinstance(problem, Model):
        raise InputError(
            "the objective has products of literals, which have values only at 0/1 points",
            hint="use {problem=points}",
        )
    return ModelScore(problem, objective_term(objective))
