"""A new variable chooses between the formula and a second: a copy of it, or a random one. The counts add."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, either, random_case
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    return either(case, random_case(random, level // 2, case.formula.track) if random.below(3) else case)


MUTATION = Mutation(apply)
