"""Other names and signs for the variables, and another order of clauses and literals. The count stays."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, signed
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    names = case.formula.names
    formula = case.formula.renamed(dict(zip(names, signed(random, random.shuffled(names)), strict=True)))
    return Case(formula.with_clauses(map(random.shuffled, random.shuffled(formula.clauses))), case.count)


MUTATION = Mutation(apply)
