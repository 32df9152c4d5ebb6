"""A clause with no literal. The count is 0."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, inserted
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    return Case(inserted(case.formula, [()], random), 0)


MUTATION = Mutation(apply, lambda formula: not all(formula.clauses), is_last=True)
