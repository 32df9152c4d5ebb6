"""The formula with no variable and no clause takes the other's place. The count is 1."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case
from reducer.suites.hunting.mutations.mutation import Mutation
from reducer.suites.verbatim import Cnf


def apply(case: Case, random: Random, level: int) -> Case:
    return Case(Cnf(0, track=case.formula.track), 1)


MUTATION = Mutation(apply, lambda formula: not formula.variables, is_last=True)
