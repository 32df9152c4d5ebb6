"""A second formula on new variables: a copy of the first, or a random one. The counts multiply."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, random_case, union
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    return union(case, random_case(random, level // 2, case.formula.track) if random.below(2) else case)


MUTATION = Mutation(apply)
