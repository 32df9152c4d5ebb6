"""The plan: split a problem into components, and give each to the method that is predicted to be fastest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reducer.counters.answer import Answer
from reducer.counters.catalog import methods_named
from reducer.counters.method import Bid, Job, Method
from reducer.errors import BudgetError, LimitError, RouteError
from reducer.limits import check_terms
from reducer.numerals import product
from reducer.problems import CycleCoverProblem, LinearProblem, Points, Polytope, Problem, Row
from reducer.problems.base import numbered
from reducer.widths.components import Component, components

COUNTABLE = (LinearProblem, CycleCoverProblem)
"""The problems that the methods read."""


def count_exactly(job: Job, methods: Sequence[Method]) -> Answer:
    """Raises BudgetError if every method gives up."""
    parts = [(job.problem, 1)] if all(method.whole for method in methods) else _parts(job.problem)
    factors, used = [], dict[str, None]()
    for part, copies in parts:
        count, name = _count_part(replace(job, problem=part), methods)
        factors.append(count**copies)
        used[name] = None
        if not count:
            break
    return Answer(product(factors), " and ".join(used) or methods[0].name)


def _parts(problem: Problem) -> Iterator[tuple[Problem, int]]:
    """Each distinct component, smallest first, with how often it occurs."""
    if not isinstance(problem, LinearProblem):
        yield problem, 1
        return
    check_terms(sum(problem.size().values()), "variables and rows to count")
    if not all(row.allows(0) for row in problem.rows if not row.variables):
        yield Points(Polytope(["x"], [Row((0,), (1,), 2, None)])), 1
    alike: dict[tuple[Row, ...], list[Component]] = {}
    for part in components(problem.dimension, problem.rows):
        alike.setdefault(tuple(part.rows), []).append(part)
    for parts in sorted(alike.values(), key=lambda parts: len(parts[0].variables)):
        variables, rows = parts[0]
        is_all = len(variables) == problem.dimension
        yield problem if is_all else Points(Polytope(numbered(len(variables), "x"), rows)), len(parts)


def _count_part(job: Job, methods: Sequence[Method]) -> tuple[int, str]:
    bids: list[tuple[Bid, str]] = []
    failures: list[RouteError | LimitError] = []
    for method in methods:
        try:
            bids.append((method.bid(job), method.name))
        except RouteError as refusal:
            failures.append(refusal.within(f"the counter {method.name} does not apply"))
    for bid, name in sorted(bids, key=lambda pair: pair[0].seconds):
        try:
            return bid.count(), name
        except BudgetError as error:
            mend = "raise {memory}, or choose another {counter}"
            failures.append(BudgetError(f"{error.cause}, past its memory limit", mend=mend))
    raise failures[-1]


def frontier_count(problem: Problem, memory: int) -> int:
    """By the frontier counter alone, which shares no code with the encodings. Raises BudgetError."""
    return int(count_exactly(Job(problem, memory, named=True), methods_named("frontier")).value)
