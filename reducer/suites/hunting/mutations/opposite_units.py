"""A unit clause and its negation. The count is 0."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, inserted, some_literals
from reducer.suites.hunting.mutations.mutation import Mutation
from reducer.suites.verbatim import Cnf


def apply(case: Case, random: Random, level: int) -> Case:
    (literal,) = some_literals(random, case.formula.names, 1)
    return Case(inserted(case.formula, [(literal,), (-literal,)], random), 0)


def _has_opposite_units(formula: Cnf) -> bool:
    units = {clause[0] for clause in formula.clauses if len(clause) == 1}
    return any(-literal in units for literal in units)


MUTATION = Mutation(apply, _has_opposite_units, is_last=True)
