"""Count or sample a 0/1 linear system one component at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from reducer.counters.exact.frontier import DEFAULT_MEMORY, Sweep, product
from reducer.errors import BudgetError
from reducer.limits import check_terms
from reducer.problems import LinearProblem, Models, Points, Polytope, Row, Solution
from reducer.problems.base import numbered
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


def frontier_count(problem: LinearProblem, memory: int = DEFAULT_MEMORY) -> int:
    """By the frontier counter alone. Raises BudgetError."""
    factors = [1] if _constants_hold(problem) else [0]
    for part, copies in _distinct(problem) if factors[0] else ():
        factors.append(_in_best_order(part, _orders(part), memory, Sweep.count) ** copies)
        if not factors[-1]:
            break
    return product(factors)


def count_narrow_parts(problem: LinearProblem, memory: int) -> tuple[int, LinearProblem | None]:
    """The count of the components that suit the frontier counter, and the problem that the others form."""
    factors, wide = [int(_constants_hold(problem))], []
    for part, copies in _distinct(problem) if factors[0] else ():
        count = _count_if_narrow(part, memory // (_SHORT_TRY if isinstance(problem, Models) else 1))
        if count == 0:
            return 0, None
        if count is None:
            wide += [part] * copies
        else:
            factors.append(count**copies)
    if not wide:
        return product(factors), None
    # A formula is best left as its author wrote it.
    if len(factors) == 1 or isinstance(problem, Models):
        return 1, problem
    return product(factors), _side_by_side(wide)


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


def _distinct(problem: LinearProblem) -> Iterator[tuple[Component, int]]:
    """Each component once, smallest first, with how often it occurs."""
    alike: dict[tuple[Row, ...], list[Component]] = {}
    for part in components(problem.dimension, problem.rows):
        alike.setdefault(tuple(part.rows), []).append(part)
    for parts in sorted(alike.values(), key=lambda parts: len(parts[0].variables)):
        yield parts[0], len(parts)


def _in_best_order(part: Component, orders: list[Ordering], memory: int, run: Callable[[Sweep], T]) -> T:
    """The estimate cannot see how rows imply each other, so in a wide system each order gets a short try."""
    for order, _ in orders if orders[0].width > _SURE_BITS else ():
        with suppress(BudgetError):
            return run(Sweep(order, part.rows, min(memory, _TRIAL_MEMORY)))
    return run(Sweep(orders[0].order, part.rows, memory))


def _orders(part: Component) -> list[Ordering]:
    return candidate_orders(len(part.variables), part.rows)


def _count_if_narrow(part: Component, memory: int) -> int | None:
    orders = _orders(part)
    width = orders[0].width
    if width > _CHEAP_BITS and _is_tree_like(part, min(width // 2, _TREE_LIKE_WIDTH)):
        return None
    with suppress(BudgetError):
        return _in_best_order(part, orders, memory // (_SHORT_TRY if width > _WIDE_BITS else 1), Sweep.count)
    return None


def _is_tree_like(part: Component, width: int) -> bool:
    """A #SAT counter follows a tree decomposition, where the frontier can only follow a path."""
    if any(len(row.variables) > width for row in part.rows):
        return False
    around: list[set[int]] = [set() for _ in part.variables]
    for row in part.rows:
        for variable in row.variables:
            around[variable].update(other for other in row.variables if other != variable)
    return all(len(others) <= width for _, others in elimination(around))


def _side_by_side(parts: list[Component]) -> Points:
    rows, offset = [], 0
    for part in parts:
        rows += [row._replace(variables=tuple(v + offset for v in row.variables)) for row in part.rows]
        offset += len(part.variables)
    return Points(Polytope(numbered(offset, "x"), rows))
