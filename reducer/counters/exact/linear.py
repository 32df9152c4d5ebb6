"""The frontier counter as a counting method, and as a sampler: which variable order it gets."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from reducer.counters.exact.frontier import Sweep
from reducer.counters.method import Bid, Job, Method
from reducer.errors import BudgetError, RouteError
from reducer.limits import check_terms
from reducer.problems import LinearProblem, Models, Solution
from reducer.randomness import Random
from reducer.widths.components import Component, components
from reducer.widths.elimination import elimination
from reducer.widths.ordering import Ordering, candidate_orders

T = TypeVar("T")

# The estimate of a width errs on the high side, so a wide system still gets a short try.
_WIDE_BITS = 32
_SHORT_TRY = 16
_SURE_BITS = 26
_TRIAL_MEMORY = 1 << 25
_CHEAP_BITS = 14
_TREE_LIKE_WIDTH = 10


def _bid(job: Job) -> Bid:
    problem = job.problem
    if not isinstance(problem, LinearProblem):
        raise RouteError("it reads 0/1 rows")
    part = Component(list(range(problem.dimension)), [row for row in problem.rows if row.variables])
    orders, memory = _orders(part), job.memory
    width = orders[0].width
    if not job.named:
        if width > _CHEAP_BITS and _is_tree_like(part, min(width // 2, _TREE_LIKE_WIDTH)):
            raise RouteError("the system is wide, but like a tree")
        memory //= _SHORT_TRY ** (isinstance(problem, Models) + (width > _WIDE_BITS))
    return Bid(0, lambda: _in_best_order(part, orders, memory, Sweep.count))


METHOD = Method("frontier", _bid)


def frontier_samples(
    problem: LinearProblem, amount: int, random: Random, memory: int
) -> list[Solution] | None:
    """None if there is no solution. Raises BudgetError."""
    if not _constants_hold(problem):
        return None
    solutions = [[0] * problem.dimension for _ in range(amount)]
    for part in components(problem.dimension, problem.rows):
        drawn = _in_best_order(part, _orders(part), memory, lambda sweep: sweep.sample(amount, random))
        if drawn is None:
            return None
        for solution, values in zip(solutions, drawn, strict=True):
            for variable, value in zip(part.variables, values, strict=True):
                solution[variable] = value
    return list(map(tuple, solutions))


def _constants_hold(problem: LinearProblem) -> bool:
    check_terms(sum(problem.size().values()), "variables and rows to count")
    return all(row.allows(0) for row in problem.rows if not row.variables)


def _in_best_order(part: Component, orders: list[Ordering], memory: int, run: Callable[[Sweep], T]) -> T:
    """The estimate cannot see how rows imply each other, so in a wide system each order gets a short try."""
    for order, _ in orders if orders[0].width > _SURE_BITS else ():
        with suppress(BudgetError):
            return run(Sweep(order, part.rows, min(memory, _TRIAL_MEMORY)))
    return run(Sweep(orders[0].order, part.rows, memory))


def _orders(part: Component) -> list[Ordering]:
    return candidate_orders(len(part.variables), part.rows)


def _is_tree_like(part: Component, width: int) -> bool:
    """A #SAT counter follows a tree decomposition, where the frontier can only follow a path."""
    if any(len(row.variables) > width for row in part.rows):
        return False
    around: list[set[int]] = [set() for _ in part.variables]
    for row in part.rows:
        for variable in row.variables:
            around[variable].update(other for other in row.variables if other != variable)
    return all(len(others) <= width for _, others in elimination(around))
