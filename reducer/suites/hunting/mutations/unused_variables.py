"""Variables in no clause. Each shown one multiplies the count by the sum of its weights."""

from __future__ import annotations

from math import prod

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, amount, with_variables
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    formula, new = with_variables(case.formula, amount(random, level), random)
    return Case(formula, case.count * prod(map(formula.free_factor, new)))


MUTATION = Mutation(apply, lambda formula: len(formula.used) < formula.variables)
