"""Find the constraint of a model at which it parts from another's formula, and word that."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from reducer.numerals import Rational, number_text
from reducer.problems import Model, Solution
from reducer.problems.expressions import values_at, variables_of
from reducer.problems.model import Constraint
from reducer.translation.translation import Translation
from reducer.verification import tuning
from reducer.verification.models.proof import stages_of


def broken_constraint(model: Model, values: Mapping[int, int]) -> Constraint | None:
    """Return the first constraint that is false at these values, of those whose variables all have one.

    The values must lie in their domains.
    """
    point = [values.get(variable, domain.hull[0]) for variable, domain in enumerate(model.domains)]
    found = values_at(model.nodes, point)
    false = (own for own in model.constraints if not found[own.condition])
    return next((own for own in false if all(v in values for v in variables_of(own.condition))), None)


def constraint_over(model: Model, variables: Collection[int]) -> Constraint | None:
    """Return a constraint with the fewest variables, of those that have all of these."""
    scopes = [(set(variables_of(own.condition)), own) for own in model.constraints]
    holding = [pair for pair in scopes if pair[0].issuperset(variables)]
    return min(holding, key=lambda pair: len(pair[0]))[1] if holding else None


def place_of_broken_row(model: Model, translation: Translation, bits: Solution) -> str | None:
    """Return the constraint or the variable whose rows are the first that a point of the bits breaks."""
    stages = stages_of(model, translation)
    return next((stage.place for stage in stages if not all(row.holds(bits) for row in stage.rows)), None)


def constraint_lines(
    opening: str, constraint: Constraint, names: Sequence[str], values: Mapping[int, Rational | None]
) -> list[str]:
    """Return a line with the constraint's place, and one with the values of its variables."""
    known = [(v, value) for v in variables_of(constraint.condition) if (value := values.get(v)) is not None]
    words = [f"{names[variable]}={number_text(value)}" for variable, value in known]
    if len(words) > tuning.MOST_SHOWN_TERMS:
        words[tuning.MOST_SHOWN_TERMS :] = ["..."]
    return [f"{opening} {constraint.place}", f"where {' '.join(words) or 'nothing varies'}"]
