"""A quick search for solutions, which settles a count of 0, or of a few."""

from __future__ import annotations

from reducer.counters import tuning
from reducer.counters.method import Job, supporting
from reducer.counters.part import Part
from reducer.counters.schedule import Kind, Prediction
from reducer.errors import BudgetError, RouteError
from reducer.limits import check_time
from reducer.numerals import Rational
from reducer.problems import Models
from reducer.problems.features import CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS
from reducer.problems.weighted import measure_of, plain
from reducer.reductions import route


@supporting(CONNECTIVITY, INTEGERS, NEGATIVE_WEIGHTS, PROJECTION, WEIGHTS)
def predict(job: Job) -> list[Prediction]:
    """Predict a short search that may give up. Raises RouteError where it is not worth trying."""
    part = job.part
    if sum(len(row.variables) for row in part.rows) > tuning.SEARCH_MOST_TERMS:
        raise RouteError("it is too large for a quick search")
    if not job.named and not part.connectivity and (part.matching or all(row.allows(0) for row in part.rows)):
        raise RouteError("it plainly has a solution")
    return [Prediction(lambda memory: _listed(part), tuning.SEARCH_SECONDS, Kind.UNSURE)]


def _listed(part: Part) -> Rational:
    """Return the count, by listing all solutions with a SAT solver. Raises BudgetError if it gives up."""
    from pysat.solvers import Solver

    problem, factor = part.as_problem()
    target = route(problem, [Models]).target
    inner, measure = plain(target), measure_of(target)
    assert isinstance(inner, Models)
    count, solutions, rounds = inner.dimension, list[tuple[int, ...]](), tuning.SEARCH_ROUNDS
    # One more variable, in a unit clause, makes each model cover all of the others.
    with Solver(name="glucose4", bootstrap_with=[*inner.formula.clauses(), [count + 1]]) as solver:
        while len(solutions) <= tuning.SEARCH_MOST_SOLUTIONS and rounds:
            check_time()
            solver.conf_budget(tuning.SEARCH_CONFLICTS)
            # With an interrupt expected, PySAT leaves the signal handlers alone, and lets other threads run.
            if (found := solver.solve_limited(expect_interrupt=True)) is False:
                return factor * measure.total(solutions)
            if found is None:
                rounds -= 1
            else:
                model = solver.get_model()[:count]
                solutions.append(tuple(int(literal > 0) for literal in model))
                shown = range(count) if measure.shown is None else measure.shown
                # Solutions that agree on the shown variables count once, so all are blocked together.
                solver.add_clause([-model[variable] for variable in shown])
    raise BudgetError("a quick search did not find all solutions")
