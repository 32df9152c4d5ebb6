"""Checks of the steps from one system of rows to another, at any size.

Each raises CheckError or BudgetError.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reducer.polyhedra.certificates.kind import require
from reducer.problems import Models, Problem, TreeVertices, Vertices
from reducer.reductions import Step
from reducer.reductions.lifts import Prefix
from reducer.verification.bijections import require_bijection, require_implied
from reducer.verification.clauses.table import ClauseTable, clause_keys
from reducer.verification.definitions import Definition, definition
from reducer.verification.derivations import Knowledge
from reducer.verification.features import UnsupportedError
from reducer.verification.results import Budget


def defined(problem: Problem) -> Definition:
    """Return the problem's definition. Raises UnsupportedError if it has none."""
    if (found := definition(problem)) is None:
        raise UnsupportedError(f"this {problem.node} is more than its domains, rows and connectivity")
    return found


def require_prefix(step: Step) -> None:
    """Raise CheckError unless the source's values are the target's first, and the law is parsimonious."""
    if isinstance(step.lift, Prefix):
        # A range stands in for a solution, which may have millions of values.
        kept = range(step.target.dimension)[: step.lift.length] == range(step.source.dimension)
    else:
        places = tuple(range(step.target.dimension))
        kept = step.lift is not None and tuple(step.lift(places) or ()) == places[: step.source.dimension]
    require(
        kept and step.law.parsimonious, "the lift does not keep the source's values, or there is a divisor"
    )


def same_rows(step: Step, budget: Budget) -> None:
    """Raise CheckError unless both sides have the same domains, rows and connectivity.

    A polytope's vertices are taken as its 0/1 points, which its certificate must show apart.
    """
    require_prefix(step)
    source = step.source
    if isinstance(source, Vertices) and not isinstance(source, TreeVertices):
        ours = Definition([(0, 1)] * source.dimension, source.polytope.rows)
    else:
        ours = defined(source)
    theirs = defined(step.target)
    require(ours.domains == theirs.domains, "the variables differ")
    connectivity = [
        [replace(condition, most_degree=None) for condition in side.connectivity] for side in (ours, theirs)
    ]
    require(connectivity[0] == connectivity[1], "the connectivity differs")
    Knowledge(ours.all_rows()).require(theirs.rows, "the target has a row that the source lacks")
    Knowledge(theirs.all_rows()).require(ours.rows, "a row of the source is lost")


def same_polytope(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the lift is an affine bijection between the two polytopes."""
    source, target = step.source, step.target
    assert isinstance(source, Vertices) and isinstance(target, Vertices) and step.lift
    require(step.law.parsimonious, "there is a divisor")
    if isinstance(target, TreeVertices):
        require_prefix(step)
        rows = defined(target).all_rows()
        require_implied(source.polytope.rows, rows, source.dimension)
        require_implied(rows, source.polytope.rows, source.dimension)
    else:
        require_bijection(source.polytope, target.polytope, step.lift)


def same_formula(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the lift is a permutation, under which both sides have the same clauses."""
    source, target = step.source, step.target
    assert isinstance(source, Models) and isinstance(target, Models) and step.lift
    places = list(step.lift(tuple(range(target.dimension))) or ())
    is_permutation = sorted(places) == list(range(source.dimension)) and len(places) == target.dimension
    require(is_permutation and step.law.parsimonious, "the lift is no permutation")
    renumbered, literals = np.array([-1, *places], dtype=np.int32) + 1, source.formula.flat()
    ours, theirs = (
        ClauseTable(renumbered[np.abs(literals)] * np.sign(literals)),
        ClauseTable(target.formula.flat()),
    )
    sizes = np.bincount(ours.sizes)
    require(np.array_equal(sizes, np.bincount(theirs.sizes)), "the clauses differ")
    require(theirs.tops.max(initial=0) <= target.dimension, "a clause has an undeclared variable")
    for size in np.flatnonzero(sizes).tolist():
        keys = [np.sort(clause_keys(side.of_size(size)[1], target.dimension)) for side in (ours, theirs)]
        require(np.array_equal(keys[0], keys[1]), "the clauses differ")


def clauses_of(literals: np.ndarray) -> list[list[int]]:
    """Return the clauses of a flat array, in which each ends with 0."""
    return list(map(list, ClauseTable(literals)))
