"""Exactly uniform solutions of a linear system, from the frontier counter."""

from __future__ import annotations

from reducer.counters.exact.frontier.orders import in_best_order, orders_for
from reducer.counters.part import Part
from reducer.errors import InputError
from reducer.problems import Problem, Solution, System
from reducer.problems.weighted import plain
from reducer.randomness import Random


def system_samples(problem: Problem, amount: int, random: Random, memory: int) -> list[Solution] | None:
    """Return independent solutions, in proportion to their weights; None if there is none.

    Each component is sampled by itself. Raises BudgetError past `memory` bytes.
    """
    whole, inner = Part.of(problem)[0], plain(problem)
    if whole.shown is not None or any(weight < 0 for pair in whole.weights.values() for weight in pair):
        raise InputError("samples follow weights from 0, and cannot follow a projection; leave it out")
    if 0 in whole.sizes or not all(row.allows(0) for row in whole.rows if not row.variables):
        return None
    # A part's values count from each variable's least one.
    starts = [least for least, _ in inner.domains] if isinstance(inner, System) else [0] * problem.dimension
    solutions = [starts.copy() for _ in range(amount)]
    for own, part in whole.split():
        drawn = in_best_order(
            part, orders_for(part), memory, lambda frontier: frontier.sample(amount, random)
        )
        if drawn is None:
            return None
        for solution, values in zip(solutions, drawn, strict=True):
            for variable, value in zip(own, values, strict=True):
                solution[variable] += value
    return list(map(tuple, solutions))
