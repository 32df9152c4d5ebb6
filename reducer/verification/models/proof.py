"""Prove that the bits of a model have one solution for each of the model's, and no other.

1. The target's rows and connectivity are those of the definitions and the requirements, and no more.
2. The bits of each variable spell each value of its domain once, and the lift reads that value.
3. The rows of each definition give its bits exactly one value, whatever the earlier bits are.
4. The clauses of a constraint's requirements together say what it does.
5. Given the definitions, each requirement holds just where its clause does.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from reducer.errors import BudgetError, CheckError
from reducer.limits import check_time
from reducer.numerals import Rational
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Model, Row, System
from reducer.problems.model import Constraint
from reducer.reductions import Step
from reducer.reductions.lifts import Affine
from reducer.translation.definitions import Coding, Definition
from reducer.translation.forms import Form
from reducer.translation.translation import Requirement, Translation
from reducer.verification.models.circuit import Circuit
from reducer.verification.models.definitions import prove_coding, prove_definitions
from reducer.verification.models.expressions import Expressions
from reducer.verification.models.lemmas import Lemmas
from reducer.verification.models.splitting import Clause, clauses_of
from reducer.verification.models.statements import of_rows, single_event
from reducer.verification.results import Budget

_Bounds = tuple[Rational | float, Rational | float]
"""An absent bound is infinite."""


class Stage(NamedTuple):
    """The coding of a variable; or a requirement, with the definitions that were made for it."""

    place: str
    definitions: Sequence[Definition]
    requirement: Requirement | None = None

    @property
    def rows(self) -> list[Row]:
        own = self.requirement.rows if self.requirement else []
        return [*(row for definition in self.definitions for row in definition.rows), *own]


def same_solutions(step: Step, budget: Budget) -> None:
    """Raise CheckError, with the place of the fault, unless the lift is a bijection onto the solutions.

    Raises BudgetError, with the place, if no fault is found but some constraint is not proved.
    """
    model, target, translation = step.source, step.target, step.evidence
    assert isinstance(model, Model) and isinstance(target, System)
    require(isinstance(translation, Translation), "there is no record of the translation")
    stages = stages_of(model, translation)
    _require_bits(translation.definitions, target)
    _require_rows(stages, target)
    _require_clauses(model, translation.requirements)

    circuit, variables, with_gaps = Circuit(), list[Form](), set()
    for variable, (place, (coding,), _) in enumerate(stages[: model.dimension]):
        assert isinstance(coding, Coding)
        with at(place):
            if prove_coding(circuit, coding, model.domains[variable]):
                with_gaps.add(variable)
        variables.append(coding.result)
    _require_lift(step, variables)

    lemmas = Lemmas(circuit, translation.claims)
    expressions = Expressions(translation, lemmas, variables, budget)
    unproved: list[BudgetError] = []
    for place, definitions, requirement in stages[model.dimension :]:
        assert requirement is not None
        with at(place):
            prove_definitions(lemmas, definitions)
        try:
            with at(place):
                if requirement.constraint:
                    expressions.prove_requirement(requirement)
                else:
                    assert requirement.variable is not None
                    _prove_gaps(lemmas, model, requirement, variables[requirement.variable])
                    with_gaps.discard(requirement.variable)
        except BudgetError as error:
            # A later constraint may still show a fault.
            unproved.append(error)
    if with_gaps:
        raise CheckError(
            f"{_variable_place(model, min(with_gaps))}: nothing rules out the gaps in its domain"
        )
    if unproved:
        raise unproved[0]


@contextmanager
def at(place: str) -> Iterator[None]:
    """Within the block, put the place in front of each fault, and of each reason to give up."""
    check_time()
    try:
        yield
    except (CheckError, BudgetError) as error:
        raise error.within(place) from None
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        raise CheckError(f"{place}: the parts of its translation do not fit together: {error!r}") from None


def _variable_place(model: Model, variable: int) -> str:
    return f"the variable {model.names[variable]}"


def stages_of(model: Model, translation: Translation) -> list[Stage]:
    """Return a stage for each variable and for each requirement. Each definition is in one, in order."""
    definitions, requirements = translation.definitions, translation.requirements
    starts = [*(own.first_definition for own in requirements), len(definitions)]
    are_codings = all(type(own) is Coding for own in definitions[: model.dimension])
    is_in_order = starts[0] == model.dimension and starts == sorted(starts)
    require(are_codings and is_in_order, "the definitions do not start with one for each variable")
    stages = [Stage(_variable_place(model, own), [definitions[own]]) for own in range(model.dimension)]
    for own, start, stop in zip(requirements, starts, starts[1:], strict=False):
        place = own.constraint.place if own.constraint else _variable_place(model, own.variable or 0)
        stages.append(Stage(place, definitions[start:stop], own))
    return stages


def _require_bits(definitions: Sequence[Definition], target: System) -> None:
    require(set(target.domains) <= {(0, 1)}, "a variable of the target is no bit")
    bits = [bit for definition in definitions for bit in definition.bits]
    require(bits == list(range(target.dimension)), "the bits are not those of the definitions, each once")


def _require_rows(stages: Sequence[Stage], target: System) -> None:
    """Raise CheckError unless the stages and the target put the same tightest bounds on each sum."""
    rows = [stage.rows for stage in stages]
    wanted, found = _tightest([row for own in rows for row in own]), _tightest(target.rows)
    conditions = set(target.connectivity)
    for stage, own in zip(stages, rows, strict=True):
        for row in own:
            terms = row.variables, row.coefficients
            require(found.get(terms) == wanted[terms], f"{stage.place}: the target loses or changes a row")
        if stage.requirement and not conditions.issuperset(stage.requirement.connectivity):
            raise CheckError(f"{stage.place}: the target loses or changes its connectivity")
    require(len(found) == len(wanted), "the target has a row that no constraint gives")
    required = {own for stage in stages if stage.requirement for own in stage.requirement.connectivity}
    require(conditions == required, "the target has a condition of connectivity that no constraint gives")


def _tightest(rows: Sequence[Row]) -> dict[object, _Bounds]:
    found: dict[object, _Bounds] = {}
    for variables, coefficients, lower, upper in rows:
        least, most = found.get((variables, coefficients), (-math.inf, math.inf))
        found[variables, coefficients] = (
            least if lower is None else max(least, lower),
            most if upper is None else min(most, upper),
        )
    return found


def _require_clauses(model: Model, requirements: Sequence[Requirement]) -> None:
    found: dict[Constraint, set[Clause]] = {constraint: set() for constraint in model.constraints}
    for own in requirements:
        if own.constraint:
            require(own.constraint in found, f"{own.constraint.place}: the model has no such constraint")
            found[own.constraint].add(frozenset(own.clause))
    for constraint, clauses in found.items():
        check_time()
        with at(constraint.place):
            require(clauses == clauses_of(constraint.condition), "its clauses do not say what it does")


def _require_lift(step: Step, variables: Sequence[Form]) -> None:
    lift = step.lift
    if not (isinstance(lift, Affine) and lift.length == len(variables) and step.law.parsimonious):
        raise CheckError("the lift does not add up bits, or there is a divisor")
    assert isinstance(step.source, Model)
    for variable, form in enumerate(variables):
        if lift.form(variable) != (form.constant, form.terms):
            raise CheckError(f"{_variable_place(step.source, variable)}: the lift does not read its bits")


def _prove_gaps(lemmas: Lemmas, model: Model, requirement: Requirement, form: Form) -> None:
    """Prove that a requirement holds just where a variable's form has a value of its domain."""
    assert requirement.variable is not None
    event = single_event(lemmas.circuit, of_rows(lemmas.circuit, requirement.rows))
    is_right = event and lemmas.tests(form).holds(event, model.domains[requirement.variable])
    require(is_right and not requirement.connectivity, "its rows do not rule out just the gaps in its domain")
