"""Count and list a problem's solutions without the reduction under test."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any
from weakref import WeakKeyDictionary

from reducer.counters.external.commands import best_exact
from reducer.counters.plan import COUNTABLE, count_by, frontier_count
from reducer.errors import BudgetError, CounterError, LimitError, RouteError
from reducer.execution.sat_solver import sat_solver
from reducer.limits import check_time, time_limit
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.normal_form import normal_form
from reducer.polyhedra.promise import certify
from reducer.problems import (
    Formula,
    LinearProblem,
    Models,
    Points,
    Problem,
    Solution,
    System,
    Vertices,
    Weighted,
)
from reducer.reductions import Reduction
from reducer.reductions.catalog import REDUCTIONS
from reducer.reductions.polytope_to_points import polytope_to_points
from reducer.verification import tuning
from reducer.verification.features import is_known
from reducer.verification.results import Budget


@dataclass(frozen=True)
class Truth:
    """A problem's count, with the method that found it, and its solutions if they were listed."""

    count: Any
    how: str
    solutions: list[Solution] | None = None


# One step's target is the next one's source.
_known: WeakKeyDictionary[Problem, dict[object, Truth | None]] = WeakKeyDictionary()


@contextmanager
def within(budget: Budget) -> Iterator[None]:
    """Leave the block quietly when it runs into a limit, unless that is the user's own time-out."""
    with suppress(LimitError), time_limit(budget.times(tuning.COUNTING_SECONDS)):
        yield
    check_time()


def truth(problem: Problem, budget: Budget, tested: Reduction | None = None) -> Truth | None:
    """Count the problem without the code of the `tested` reduction. Returns None if it is too large."""
    method_is_fixed = isinstance(problem, COUNTABLE)
    known, key = _known.setdefault(problem, {}), (budget, None if method_is_fixed else tested)
    if key not in known:
        known[key] = _truth(problem, budget, tested)
    return known[key]


def _truth(problem: Problem, budget: Budget, tested: Reduction | None) -> Truth | None:
    """Count the problem, and list it if it is small, without `tested`. Return None if nothing can."""
    if isinstance(problem, Weighted):
        return _of_weighted(problem, budget, tested)
    if not is_known(problem):
        # Every counting method would pass over what it does not know.
        return _listed(problem, budget)
    if isinstance(problem, Models):
        return _of_formula(problem, budget)
    if isinstance(problem, Vertices):
        return _of_polytope(problem, budget, tested)
    if has_wide_range(problem):
        # LattE takes no values one by one, and knows nothing of the digits and carries.
        with within(budget), suppress(RouteError, CounterError):
            return Truth(count_by("barvinok", problem, budget.times(tuning.FRONTIER_MEMORY)), "LattE")
    counted = None
    if isinstance(problem, COUNTABLE):
        with within(budget):
            counted = Truth(
                frontier_count(problem, budget.times(tuning.FRONTIER_MEMORY)), "the frontier counter"
            )
    if counted and (
        counted.count > budget.times(tuning.MOST_LISTED) or problem.dimension > tuning.LONGEST_LISTED
    ):
        return counted
    return _listed(problem, budget) or counted or _by_another_reduction(problem, budget, tested)


def has_wide_range(problem: Problem) -> bool:
    """Return whether the problem is a system with a variable of too many values to take one by one."""
    return isinstance(problem, System) and any(b - a >= tuning.SMALL_RANGE for a, b in problem.domains)


def _of_weighted(problem: Weighted, budget: Budget, tested: Reduction | None) -> Truth | None:
    """Weigh the listed solutions, or else use the frontier counter. Return None if neither can."""
    inner = truth(problem.problem, budget, tested)
    if inner and inner.solutions is not None:
        return Truth(problem.measure.total(inner.solutions), f"weighing after {inner.how}")
    if isinstance(problem.problem, LinearProblem | System) and is_known(problem.problem):
        with within(budget):
            return Truth(
                count_by("frontier", problem, budget.times(tuning.FRONTIER_MEMORY)), "the frontier counter"
            )
    return None


def _listed(problem: Problem, budget: Budget) -> Truth | None:
    with suppress(BudgetError):
        solutions = list(problem.solutions(budget.times(tuning.LISTING_STEPS)))
        return Truth(len(solutions), "listing from the definition", solutions)
    return None


def _of_formula(problem: Models, budget: Budget) -> Truth | None:
    """List the models if they are few, or else count them. Return None past the budget."""
    formula = problem.formula
    if formula.clause_count > budget.times(tuning.MOST_COUNTED_CLAUSES):
        return None
    most = min(
        budget.times(tuning.MOST_LISTED), budget.times(tuning.MOST_LISTED_VALUES) // (formula.variables + 1)
    )
    with suppress(BudgetError):
        listed = list(islice(models(formula, budget), most + 1))
        if len(listed) <= most:
            return Truth(len(listed), "listing with PySAT", listed)
    counter = best_exact()
    with within(budget):
        return Truth(int(counter.count(formula).value), counter.name)
    return None


def models(formula: Formula, budget: Budget) -> Iterator[Solution]:
    """Yield the formula's models, by a SAT solver. Raises BudgetError if it gives up."""
    variables = range(1, formula.variables + 1)
    with sat_solver(
        "there is no model besides those listed", budget.times(tuning.LISTING_CONFLICTS)
    ) as solver:
        # A clause with the next variable tells the solver of all before it.
        solver.append_formula([*formula.clauses(), [formula.variables + 1]])
        while model := solver.model():
            yield tuple(int(model[v - 1] > 0) for v in variables)
            solver.add_clause([-literal for literal in model])


def _of_polytope(problem: Vertices, budget: Budget, tested: Reduction | None) -> Truth | None:
    """Enumerate the vertices; or count the 0/1 points, if a certificate that is not under test allows it."""
    polytope = problem.polytope
    rests_on_promise = tested is polytope_to_points
    # Where the promise was found by the vertex enumeration, that cannot also be its witness.
    if rests_on_promise and certify(polytope).kind == "enumeration" and (listed := _listed(problem, budget)):
        return listed
    with within(budget):
        vertices = enumerate_vertices(normal_form(polytope), budget.times(tuning.VERTEX_STEPS))
        return Truth(len(vertices), "exact vertex enumeration", vertices)
    certificate = certify(polytope)
    if rests_on_promise or not certificate.zero_one or certificate.kind == "assumed":
        return None
    points = truth(Points(polytope), budget)
    return points and Truth(
        points.count, f"{points.how} on its 0/1 points ({certificate.text})", points.solutions
    )


def _by_another_reduction(problem: Problem, budget: Budget, tested: Reduction | None) -> Truth | None:
    """Count the target of a parsimonious reduction from another module than the tested one."""
    if isinstance(problem, COUNTABLE):
        return None
    for other in REDUCTIONS:
        shares_code = tested is not None and other.build.__module__ == tested.build.__module__
        if isinstance(problem, other.source) and other.parsimonious and not shares_code:
            with suppress(RouteError, LimitError):
                step = other(problem)
                if isinstance(step.target, (*COUNTABLE, Vertices)) and (found := truth(step.target, budget)):
                    return Truth(found.count // step.law.divisor, f"{other.name} and {found.how}")
    return None
