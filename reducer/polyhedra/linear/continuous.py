"""Solve the equations of a mixed program for its continuous variables, and substitute them.

If the equations fix each continuous variable once the integer ones are given, then the program's solutions
correspond one to one to the integer points of what is left. The bounds of a continuous variable become a row.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from reducer.errors import InputError
from reducer.limits import check_terms, check_time
from reducer.numerals import Rational
from reducer.polyhedra.linear.echelon import Echelon, Terms, combined
from reducer.polyhedra.normal_form import normal_form
from reducer.problems import IntegerPoints, Polytope, Row
from reducer.problems.mixed import AffineForm, MixedPoints
from reducer.problems.objectives import ProgramObjective

# The key of the constant among terms.
_CONSTANT = -1


def mixed_points(problem: IntegerPoints, continuous: Collection[int]) -> MixedPoints:
    """Return the problem in which these variables need not be integers, with the same objective.

    Raises InputError if the equations leave one of them open.
    """
    polytope = problem.polytope
    solved = _solved(polytope, set(continuous))
    integers = [variable for variable in range(len(polytope.names)) if variable not in solved]
    renumbered: dict[int, Terms] = {old: {new: 1} for new, old in enumerate(integers)}
    forms = [_form(combined(solved.get(v, {v: 1}), renumbered)) for v in range(len(polytope.names))]
    check_terms(sum(len(forms[v].terms) for row in polytope.rows for v in row.variables), "terms")
    rows = []
    for row in polytope.rows:
        check_time()
        constant, terms = _substituted(row.terms(), forms)
        rows.append(Row.of(terms, *row.shifted(-constant).bounds))
    names = [polytope.names[variable] for variable in integers]
    # Each row keeps its place, though an equation that was solved now says 0 = 0.
    smaller = Polytope(names, rows, places=polytope.places)
    mixed = MixedPoints(smaller, dict(zip(polytope.names, forms, strict=True)))
    mixed.objective = objective = problem.objective
    if isinstance(objective, ProgramObjective):
        costs = {variable: objective.unit * c for variable, c in objective.terms.items()}
        constant, terms = _substituted(costs, forms)
        mixed.objective = ProgramObjective.of(terms, objective.constant + constant, objective.is_maximised)
    return mixed


def _substituted(terms: Mapping[int, Rational], forms: Sequence[AffineForm]) -> AffineForm:
    """Return the sum of the terms, with each variable replaced by its form."""
    values = {v: {_CONSTANT: forms[v].constant, **forms[v].terms} for v in terms}
    return _form(combined(terms, values))


def _form(terms: Terms) -> AffineForm:
    return AffineForm(terms.get(_CONSTANT, 0), {key: c for key, c in terms.items() if key != _CONSTANT})


def _solved(polytope: Polytope, continuous: set[int]) -> dict[int, Terms]:
    """Return each continuous variable as a sum of integer ones and a constant. Raises InputError."""
    rows = normal_form(polytope).all_rows()
    equations = [row for row in rows if _is_equation(row) and not continuous.isdisjoint(row.variables)]
    # Most mixed programs fail here, before any elimination.
    _refuse_open(polytope, continuous.difference(*(row.variables for row in equations)))
    echelon = Echelon()
    # What the continuous terms of each independent equation add up to, by the echelon's key for them.
    sides: dict[int, Terms] = {}
    for row in equations:
        terms = row.terms()
        if echelon.add({v: c for v, c in terms.items() if v in continuous}) is not None:
            assert row.lower is not None
            moved = {v: -c for v, c in terms.items() if v not in continuous}
            sides[~len(sides)] = {_CONSTANT: row.lower, **moved}
    _refuse_open(polytope, continuous - echelon.solved.keys())
    check_terms(sum(len(sides[key]) for terms in echelon.solved.values() for key in terms), "terms")
    return {variable: combined(terms, sides) for variable, terms in echelon.solved.items()}


def _is_equation(row: Row) -> bool:
    """Return whether the row leaves its sum at most one value. Two equations that disagree leave it none."""
    return row.lower is not None and row.upper is not None and row.lower >= row.upper


def _refuse_open(polytope: Polytope, undetermined: set[int]) -> None:
    if undetermined:
        raise InputError(
            f"{polytope.names[min(undetermined)]} is continuous, and the equations do not determine it, so "
            "this mixed program may have infinitely many solutions",
            hint="declare it an integer, or ask for {problem=vertices}",
        )
