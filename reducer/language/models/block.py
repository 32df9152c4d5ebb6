"""The statements of a `model` block, evaluated to a `Model`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from reducer.constraints.bounds import expression_bounds, inferred_domains
from reducer.constraints.logic import AllOf
from reducer.errors import InputError, ReducerError, suggestion
from reducer.language.arithmetic import quantity
from reducer.language.evaluator import Evaluator
from reducer.language.families import declare
from reducer.language.loops import unrolled
from reducer.language.measures import FORMS, Measuring
from reducer.language.models.conditions import condition
from reducer.language.models.domains import Declared, declared_domains
from reducer.language.models.evaluator import Assumption, ModelEvaluator, is_undefined
from reducer.language.models.rules import RULES
from reducer.language.parser import line_of
from reducer.language.values import Measured, NotLinearError
from reducer.numerals import simplest
from reducer.problems.expressions import Constant, Variable
from reducer.problems.model import Constraint, Model, Objective
from reducer.problems.value_sets import ValueSet

_DATA_HINT = (
    "sets, `where`, bounds, slices, weights and built-in functions take data alone; "
    "put a condition on variables in the constraint, as in x[i] > 0 => y[i] == 1"
)


def model(data: Evaluator, statements: Sequence[Any]) -> Model | Measured:
    """Evaluate the statements of a block. With weights or `show`, the model comes with its measure."""
    outer = dict(data.scope)
    data.is_in_model = True
    block = _Block(ModelEvaluator(data, RULES))
    try:
        for statement in statements:
            block.add(statement)
    except NotLinearError as error:
        error.hint = _DATA_HINT
        raise
    # The variables belong to this block alone.
    data.scope.clear()
    data.scope.update(outer)
    data.is_in_model = False
    return block.finished()


class _Block:
    """What the statements so far have declared and required."""

    def __init__(self, evaluator: ModelEvaluator) -> None:
        self._evaluator = evaluator
        self._names: list[str] = []
        self._domains: list[Declared] = []
        self._constraints: list[Constraint] = []
        self._objective: Objective | None = None
        self._measuring = Measuring(evaluator.data, self._names)

    def add(self, outermost: Any) -> None:
        """Carry out a statement, or all those within a `forall`."""
        evaluator = self._evaluator
        actions = {
            "unknowns": self._declare,
            "requirement": self._require,
            "objective": self._set_objective,
            "directive": self._measure,
        }
        for statement in unrolled(evaluator.data, [outermost]):
            try:
                actions[statement.data](statement)
            except ReducerError as error:
                raise evaluator.placed(error, statement) from None
        evaluator.forget_translations()

    def finished(self) -> Model | Measured:
        """Return the model, with the bounds that its source leaves out."""
        conditions = [constraint.condition for constraint in self._constraints]
        domains = inferred_domains(self._names, self._domains, conditions)
        self._check_assumptions(domains)
        found = Model(self._names, domains, self._constraints)
        found.objective = self._objective
        return self._measuring.applied_to(found)

    def _declare(self, statement: Any) -> None:
        *families, limit = statement.children
        for family in families:
            declare(self._evaluator.data, family, self._names)
            size = len(self._names) - len(self._domains)
            self._domains += declared_domains(self._evaluator.data, family, limit, size)

    def _require(self, statement: Any) -> None:
        """Add a constraint, or one for each part of a conjunction."""
        evaluator = self._evaluator
        truth = evaluator.translated(condition, statement.children[0])()
        if truth is True:
            return
        whole = Constant(0) if truth is False else truth
        line = line_of(statement)
        parts = whole.operands if isinstance(whole, AllOf) else [whole]
        self._constraints += [Constraint(part, evaluator.text.name, line) for part in parts]

    def _set_objective(self, statement: Any) -> None:
        sense, node = statement.children
        if self._objective is not None:
            raise InputError("a model has at most one `minimize` or `maximize`; add the terms, with weights")
        value = quantity(self._evaluator, node)()
        if is_undefined(value):
            raise InputError("this objective is undefined for every solution")
        (term,), factor = self._evaluator.scaled([value])
        self._objective = Objective(term, sense == "maximize", simplest(Fraction(1, factor)))

    def _measure(self, statement: Any) -> None:
        word = statement.children[0]
        if word in ("and", "or"):
            raise InputError(
                f"a line goes on after an operator, so put `{word}` at the end of the line before"
            )
        if word in ("param", "graph"):
            raise InputError(
                f"a `{word}` stands before the model; to name a term, declare a `var` equal to it"
            )
        if word == "constraint":
            raise InputError("a condition is a constraint by itself; leave the word `constraint` out")
        if word not in FORMS:
            known = ["var", "forall", "minimize", "maximize", *FORMS]
            raise InputError(f"a model has no statement {word}{suggestion(word, known)}")
        variables = self._measuring.add(statement)
        if word == "probability":
            for variable in variables:
                cause = (
                    f"{self._names[variable]} has a probability, so it must be 0 or 1; declare it `binary`"
                )
                self._evaluator.assume(Variable(variable), Assumption(0, 1, statement, cause))

    def _check_assumptions(self, domains: Sequence[ValueSet]) -> None:
        """Refuse a term that may leave the bounds that its use needs."""
        assumptions = self._evaluator.assumptions
        if not assumptions:
            return
        bounds = expression_bounds((term for term, _ in assumptions), [domain.hull for domain in domains])
        for (term, _), assumption in assumptions.items():
            least, most = bounds[term] or (0, 0)
            if least < assumption.least or (assumption.most is not None and most > assumption.most):
                raise self._evaluator.placed(InputError(assumption.cause), assumption.node)
