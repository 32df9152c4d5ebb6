"""A unit clause, and a chain of implications from it. The count takes on the forced weights."""

from __future__ import annotations

from math import prod

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, amount, inserted, signed, with_variables
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    formula, new = with_variables(case.formula, amount(random, level), random)
    forced = signed(random, new)
    chain = [(forced[0],), *((-forced[place - 1], forced[place]) for place in range(1, len(forced)))]
    return Case(inserted(formula, chain, random), case.count * prod(map(formula.weight, forced)))


MUTATION = Mutation(apply)
