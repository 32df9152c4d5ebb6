"""A model as rows. Both reductions are parsimonious.

Each variable becomes bits that spell each of its values in one way. Each subterm then becomes an affine
function of bits, and each new bit is defined in both directions from earlier ones. So a solution extends to
exactly one 0/1 point, and the rows that require the constraints allow no other.
"""

from __future__ import annotations

from reducer.constraints.linear import conjuncts, multiplied_out
from reducer.errors import RouteError
from reducer.polyhedra.normal_form import FALSE_ROW
from reducer.problems import Bits, Model, Row, System
from reducer.problems.expressions import Variable
from reducer.reductions.core import Options, Reduced, opening, reduction
from reducer.reductions.lifts import Affine, same
from reducer.translation.operations import Condition, Literal
from reducer.translation.translation import Translation


@opening
@reduction(Model, System, cost=1)
def model_to_system(problem: Model, options: Options) -> Reduced:
    """A model of ranges and linear comparisons is a system of rows as it stands."""
    if any(len(domain.intervals) > 1 for domain in problem.domains):
        raise RouteError("a domain has gaps")
    rows = [_row(literal) for literal in conjuncts(own.condition for own in problem.constraints)]
    if not all(problem.domains):
        rows = [FALSE_ROW]
    return Reduced(System(problem.names, [domain.hull for domain in problem.domains], rows), same)


def _row(literal: Literal) -> Row:
    """Return the row that says what the literal does. Raises RouteError if there is none."""
    condition, is_positive = literal
    limit = condition.as_row() if is_positive and isinstance(condition, Condition) else None
    if limit is None:
        raise RouteError(f"a condition of the kind `{condition.kind}` is no linear row")
    factors, constant = multiplied_out(limit.term)
    terms = {own.index: factor for own, factor in factors.items() if isinstance(own, Variable)}
    if len(terms) < len(factors):
        raise RouteError("a comparison has a term that is not linear")
    return Row.of(terms, *Row((), (), limit.lower, limit.upper).shifted(-constant).bounds)


@reduction(Model, Bits, cost=5)
def model_to_bits(problem: Model, options: Options) -> Reduced:
    """Each variable becomes bits, each subterm defined bits, and each constraint rows."""
    translation = Translation(problem)
    forms = translation.variables
    lift = Affine(problem.dimension, lambda variable: (forms[variable].constant, forms[variable].terms))
    return Reduced(
        Bits(translation.names, translation.rows(), translation.connectivity()), lift, evidence=translation
    )
