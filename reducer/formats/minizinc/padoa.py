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
from reducer.constraints.logic import AnyOf
from reducer.errors import LimitError
from reducer.execution.sat_solver import sat_solver
from reducer.formats.minizinc import tuning
from reducer.limits import TimeLimitError
from reducer.problems import Model, Models
from reducer.problems.expressions import Variable
from reducer.problems.model import Constraint
from reducer.reductions import route

_DISTINCT = (AllDifferent, Circuit, Inverse)


def are_determined(model: Model, given: int, copied: Sequence[Constraint]) -> bool | None:
    """Return whether the first `given` variables determine all others, or None if that is past the budget.

    `copied` has the same constraints as the model, with the second copies numbered after all its variables.
    """
    others = range(given, model.dimension)
    differences = [Comparison(Variable(own), "!=", Variable(own + len(others))) for own in others]
    # Equal expressions are one object, so a constraint that is on the given variables alone is in both lists.
    shared = set(model.constraints) & set(copied)
    # Most of those would only have the solver solve the model, so it is first asked without them. But the
    # position of a value in an array is determined only if all its values differ.
    rest = [own for own in model.constraints if own in shared and not isinstance(own.condition, _DISTINCT)]
    postponed = set(rest)
    local = [own for own in dict.fromkeys([*model.constraints, *copied]) if own not in postponed]
    values = sum(min(model.domains[own].size, tuning.PADOA_VALUES_PER_VARIABLE) for own in others)
    conflicts = tuning.PADOA_CONFLICTS + tuning.PADOA_CONFLICTS_PER_VALUE * values

    def can_differ(constraints: Sequence[Constraint]) -> bool:
        names = [*model.names, *(f"{model.names[own]}'" for own in others)]
        domains = [*model.domains, *model.domains[given:]]
        pair = Model(names, domains, [*constraints, Constraint(AnyOf(differences))])
        target = route(pair, [Models]).target
        assert isinstance(target, Models)
        with sat_solver("the declared variables determine the others", conflicts) as solver:
            solver.append_formula(target.formula.clauses())
            return solver.model() is not None

    try:
        if not can_differ(local):
            return True
        return bool(rest) and not can_differ([*rest, *local])
    except TimeLimitError:
        raise
    except LimitError:
        return None
