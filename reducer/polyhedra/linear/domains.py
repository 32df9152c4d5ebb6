"""The integers that each variable of a polytope can take."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import cache

from reducer.errors import BudgetError, InputError, LimitError
from reducer.numerals import Rational
from reducer.polyhedra import tuning
from reducer.polyhedra.linear.attained import attained
from reducer.polyhedra.linear.bounds import Bounds, Direction
from reducer.polyhedra.linear.linear_programs import LinearProgram
from reducer.polyhedra.linear.simplex import Simplex, StepBudget, inequalities
from reducer.polyhedra.normal_form import NormalForm, normal_form
from reducer.problems import Polytope
from reducer.problems.integers import Domain


class _UnboundedError(InputError):
    """A ray shows that a variable is unbounded."""

    @classmethod
    def of(cls, name: str, way: int) -> _UnboundedError:
        return cls(f"{name} is unbounded from {_side(way)}", hint="give it a bound")


def integer_domains(polytope: Polytope, is_relaxation: bool = False) -> list[Domain] | None:
    """Return the least and the most integer of each variable, or None if it shows that there is no point.

    The domains decide each variable's bits in a compiled file, so they must never change. Raises InputError
    if a variable is unbounded, unless the polyhedron is shown to have no integer point. If it only relaxes
    a model, that error does not claim that the solutions are infinitely many.
    """
    try:
        ranges = variable_ranges(polytope)
    except _UnboundedError as unbounded:
        _require_no_point(polytope, unbounded.cause, is_relaxation)
        return None
    if ranges is None:
        return None
    domains = [(math.ceil(lower), math.floor(upper)) for lower, upper in ranges]
    return domains if all(least <= most for least, most in domains) else None


def variable_ranges(polytope: Polytope) -> list[tuple[Rational, Rational]] | None:
    """Return true bounds on each variable, or None if the polytope is shown to be empty.

    Bounds are first passed on through the rows. A linear program then looks for each that is missing, and
    tightens those of wide ranges unless the system is large. Raises InputError if a variable is unbounded.
    """
    form = normal_form(polytope)
    if form.plainly_empty:
        return None
    bounds = Bounds(form, [])
    bounds.propagate(range(len(form.rows)))
    most, program = bounds.most, cache(lambda: LinearProgram(form))
    exact = cache(lambda: Simplex(inequalities(form.all_rows()), StepBudget()))
    doubtful = _doubtful(form, most, program)
    for variable, name in enumerate(polytope.names):
        for way in (-1, 1):
            direction = (variable, way)
            if form.rows and (direction not in most or (direction in doubtful and _is_wide(most, variable))):
                if found := program().maximum({variable: way}):
                    most[direction] = min(found.value, most.get(direction, found.value))
                elif program().emptiness() is not None:
                    return None
            if direction in most:
                continue
            if not form.rows or program().proved_unbounded({variable: way}):
                raise _UnboundedError.of(name, way)
            # HiGHS has failed, as it may where numbers differ greatly in size.
            if (bound := _exact_bound(exact, direction, name)) is None:
                return None
            most[direction] = bound
    return [(-most[variable, -1], most[variable, 1]) for variable in range(len(polytope.names))]


def _doubtful(
    form: NormalForm, most: Mapping[Direction, Rational], program: Callable[[], LinearProgram]
) -> set[Direction]:
    """Return the known bounds that are worth a linear program, and that one might tighten."""
    if not form.rows or len(form.lower) * form.terms > tuning.LP_WORK:
        return set()
    wide = {direction: bound for direction, bound in most.items() if _is_wide(most, direction[0])}
    return wide.keys() - attained(form, wide, program)


def _is_wide(most: Mapping[Direction, Rational], variable: int) -> bool:
    above, below = most.get((variable, 1)), most.get((variable, -1))
    return above is None or below is None or above + below > tuning.WIDE_RANGE


def _exact_bound(exact: Callable[[], Simplex], direction: Direction, name: str) -> Rational | None:
    """Return the bound in that direction by the exact simplex method, or None if the polytope is empty.

    A linear program that gives up proves nothing, so only a ray lets us call the variable unbounded.
    """
    variable, way = direction
    try:
        if exact().contradiction:
            return None
        least = exact().minimum({variable: -way})
    except BudgetError:
        raise LimitError(
            f"linear programming found neither a bound on {name} from {_side(way)} nor a ray, so the integer "
            "points cannot be counted; give it a bound"
        ) from None
    if least is None:
        raise _UnboundedError.of(name, way)
    return -least.value


def _require_no_point(polytope: Polytope, unbounded: str, is_relaxation: bool) -> None:
    """Raise InputError, which starts with `unbounded`, unless the polyhedron has no integer point."""
    from reducer.polyhedra.lattices.branching import refutation

    try:
        if refutation(len(polytope.names), normal_form(polytope).all_rows()):
            return
        points = "infinitely many integer points"
    except BudgetError:
        points = "either no integer point or infinitely many"
    if is_relaxation:
        raise InputError(f"{unbounded}, as far as the linear constraints show; give it a bound") from None
    raise InputError(f"{unbounded}, and the rows have {points}; give it a bound") from None


def _side(way: int) -> str:
    return "above" if way > 0 else "below"
