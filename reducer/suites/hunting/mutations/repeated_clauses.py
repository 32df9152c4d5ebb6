"""Clauses that stand twice, perhaps with their literals in another order. The count stays."""

from __future__ import annotations

from reducer.randomness import Random
from reducer.suites.hunting.cases import Case, amount, inserted
from reducer.suites.hunting.mutations.mutation import Mutation


def apply(case: Case, random: Random, level: int) -> Case:
    clauses = case.formula.clauses
    copies = [random.choice(clauses) for _ in range(amount(random, level) if clauses else 0)]
    copies = [tuple(random.shuffled(clause)) if random.below(2) else clause for clause in copies]
    return Case(inserted(case.formula, copies, random), case.count)


MUTATION = Mutation(apply, lambda formula: len(set(map(frozenset, formula.clauses))) < len(formula.clauses))
