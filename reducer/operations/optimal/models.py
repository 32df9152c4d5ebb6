"""Any term of a model as a score. A solution at which the term is undefined has no score."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property

from reducer.constraints.bounds import expression_bounds
from reducer.constraints.comparisons import Comparison
from reducer.constraints.linear import multiplied_out
from reducer.constraints.sums import linear
from reducer.numerals import Rational
from reducer.operations.optimal.relaxation import Relaxation
from reducer.operations.optimal.scores import IntegerScore, PointScore, altered
from reducer.polyhedra.linear.echelon import combined
from reducer.polyhedra.normal_form import form_of
from reducer.problems import IntegerPoints, Model, Polytope, Problem, System
from reducer.problems.expressions import Constant, Expression, Variable, evaluate
from reducer.problems.linear import bound_rows
from reducer.problems.model import Constraint, Objective
from reducer.problems.objectives import ProgramObjective
from reducer.problems.value_sets import Interval, ValueSet
from reducer.reductions import Chain, route
from reducer.reductions.lifts import Affine, Prefix
from reducer.reductions.models import model_to_system


class ModelScore(IntegerScore):
    """A term on the solutions of a model."""

    def __init__(self, model: Model, term: Expression) -> None:
        self._model, self._term = model, term

    def at_least(self, least: Rational | None) -> Problem:
        condition = Constant(0) if least is None else Comparison(self._term, ">=", Constant(math.ceil(least)))
        return altered(
            self._model, constraints=[*self._model.constraints, Constraint(condition, "the optimum")]
        )

    def suggested(self) -> int | None:
        _, relaxation = self._relaxed
        point = relaxation.suggested_point()
        lifted = point and self._chain.lift(point)
        if not lifted or not self._model.is_solution(lifted[:-1]):
            return None
        return evaluate(self._term, lifted)

    def bounds(self) -> Interval:
        found = expression_bounds([self._term], [domain.hull for domain in self._model.domains])[self._term]
        assert found is not None
        return found

    def upper_bound(self) -> int:
        constant, relaxation = self._relaxed
        _, most = self.bounds()
        return min(most, constant + math.floor(relaxation.bound.value)) if relaxation.bound else most

    @cached_property
    def _chain(self) -> Chain:
        """The translation into rows of the model with one more variable, the last, which is the score."""
        model = self._model
        definition = Constraint(Comparison(Variable(model.dimension), "==", self._term), "the objective")
        domains = [*model.domains, ValueSet.between(*self.bounds())]
        return route(Model([*model.names, "score"], domains, [*model.constraints, definition]), [System])

    @cached_property
    def _relaxed(self) -> tuple[int, Relaxation]:
        """A constant and the program of the translation's rows, whose sum is the score less that constant.

        Connectivity is left out, which can only raise the bound.
        """
        constant, terms = 0, {self._model.dimension: 1}
        for step in self._chain.steps:
            if not isinstance(step.lift, Prefix):
                assert isinstance(step.lift, Affine)
                forms = {variable: step.lift.form(variable) for variable in terms}
                constant += sum(c * int(forms[variable][0]) for variable, c in terms.items())
                composed = combined(terms, {variable: dict(own) for variable, (_, own) in forms.items()})
                terms = {variable: int(c) for variable, c in composed.items()}
        system = self._chain.target
        assert isinstance(system, System)
        form = form_of(system.dimension, [*system.rows, *bound_rows(system.domains)])
        return constant, Relaxation(form, terms)


class LinearModelScore(PointScore):
    """A linear sum on a model of linear rows. It is searched and counted as a program is."""

    def __init__(self, model: Model, terms: Mapping[int, int]) -> None:
        """Raise RouteError if the model is not linear."""
        system = model_to_system(model).target
        assert isinstance(system, System)
        super().__init__(
            IntegerPoints(Polytope(model.names, [*system.rows, *bound_rows(system.domains)])), terms
        )
        self._as_model = ModelScore(model, linear((c, Variable(variable)) for variable, c in terms.items()))

    def at_least(self, least: Rational | None) -> Problem:
        return self._as_model.at_least(least)


def as_linear(objective: Objective) -> ProgramObjective | None:
    """Return a model's objective as that of a program, or None unless it is linear in the variables."""
    factors, constant = multiplied_out(objective.term)
    terms = {own.index: factor for own, factor in factors.items() if isinstance(own, Variable)}
    if len(terms) < len(factors):
        return None
    costs = {variable: objective.unit * factor for variable, factor in terms.items() if factor}
    return ProgramObjective.of(costs, objective.unit * constant, objective.is_maximised)
