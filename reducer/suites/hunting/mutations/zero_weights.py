"""A choice between the formula and a random one, where the second weighs 0 and so adds nothing."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, either, random_case
from reducer.suites.hunting.mutations.mutation import Mutation
from reducer.suites.verbatim import Cnf


def apply(case: Case, random: Random, level: int) -> Case:
    return either(case, random_case(random, level // 2, case.formula.track), (1, 0))


def _has_zero_weight(formula: Cnf) -> bool:
    return any(0 in weights for weights in formula.weights.values())


MUTATION = Mutation(apply, _has_zero_weight, tracks=("wmc", "pwmc"))
