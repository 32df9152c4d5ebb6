"""Padoa's test: whether some variables of a model are determined by the others.

They are, just if no two solutions agree on the others and differ on them. So a SAT solver gets the
constraints twice, with a second copy of those variables, and is asked to make the copies differ.
"""

from __future__ import annotations

from collections.abc import Sequence

from reducer.constraints.all_different import AllDifferent
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import equivalent
from reducer.errors import LimitError
from reducer.execution.sat_solver import sat_solver
from reducer.formats.minizinc import tuning
from reducer.limits import TimeLimitError
from reducer.problems import Bits, Model, Models
from reducer.problems.base import numbered
from reducer.problems.expressions import Variable
from reducer.problems.model import Constraint
from reducer.problems.value_sets import ValueSet
from reducer.reductions import route
from reducer.translation.translation import Translation

_DISTINCT = (AllDifferent, Circuit, Inverse)


def are_determined(model: Model, given: int, copied: Sequence[Constraint]) -> bool | None:
    """Return whether the first `given` variables determine all others, or None if that is past the budget.

    `copied` has the same constraints as the model, with the second copies numbered after all its variables.
    """
    others = range(given, model.dimension)
    # Equal expressions are one object, so a constraint that is on the given variables alone is in both lists.
    shared = set(model.constraints) & set(copied)
    # Most of those would only have the solver solve the model, so it is first asked without them. But the
    # position of a value in an array is determined only if all its values differ.
    rest = [own for own in model.constraints if own in shared and not isinstance(own.condition, _DISTINCT)]
    postponed = set(rest)
    local = [own for own in dict.fromkeys([*model.constraints, *copied]) if own not in postponed]
    values = sum(min(model.domains[own].size, tuning.PADOA_VALUES_PER_VARIABLE) for own in others)
    conflicts = tuning.PADOA_CONFLICTS + tuning.PADOA_CONFLICTS_PER_VALUE * values

    try:
        if not _can_differ(model, given, local, conflicts):
            return True
        return bool(rest) and not _can_differ(model, given, [*rest, *local], conflicts)
    except TimeLimitError:
        raise
    except LimitError:
        return None


def _can_differ(model: Model, given: int, constraints: Sequence[Constraint], conflicts: int) -> bool:
    """Return whether the constraints let some variable differ from its copy. Raises BudgetError."""
    copies = model.dimension - given
    flags = range(model.dimension + copies, model.dimension + 2 * copies)
    differences = [
        Constraint(equivalent(Variable(flag), Comparison(Variable(own), "!=", Variable(own + copies))))
        for own, flag in enumerate(flags, given)
    ]
    domains = [*model.domains, *model.domains[given:], *[ValueSet.between(0, 1)] * copies]
    translation = Translation(Model(numbered(len(domains), "x"), domains, [*constraints, *differences]))
    # The bits are the formula's first variables.
    target = route(Bits(translation.names, translation.rows(), translation.connectivity()), [Models]).target
    assert isinstance(target, Models)
    with sat_solver("the declared variables determine the others", conflicts) as solver:
        solver.append_formula(target.formula.clauses())
        # Each variable is asked about when the earlier ones, from which it may follow, are known to be equal.
        for flag in flags:
            (bit,) = translation.variables[flag].terms
            if solver.model([bit + 1]) is not None:
                return True
            solver.add_clause([-(bit + 1)])
    return False
