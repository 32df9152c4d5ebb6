"""Put clauses and rows to a SAT solver. The rows get an encoding of this file's own, which no reduction uses.

Whatever asks the solver raises BudgetError if it gives up.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from reducer.errors import BudgetError
from reducer.execution.sat_solver import Clause as Clause
from reducer.execution.sat_solver import SatSolver, sat_solver
from reducer.problems import Row, Solution
from reducer.verification import tuning
from reducer.verification.results import Budget


class Oracle:
    """A SAT solver in which gates and rows can be defined. `top` is its highest variable so far."""

    def __init__(self, solver: SatSolver, variables: int, budget: Budget) -> None:
        self.solver, self.top = solver, variables
        self._gates = budget.times(tuning.MOST_ORACLE_GATES)
        self.true = self.new()
        solver.add_clause([self.true])

    def new(self) -> int:
        self.top += 1
        return self.top

    def model(self, assumptions: Sequence[int]) -> list[int] | None:
        return self.solver.model(assumptions)

    def conjunction(self, literals: Sequence[int]) -> int:
        """Return a literal that is true exactly if all of these are."""
        if len(literals) == 1:
            return literals[0]
        gate = self.new()
        self.solver.append_formula([[gate, *(-x for x in literals)], *([-gate, x] for x in literals)])
        return gate

    def holds(self, row: Row) -> int:
        """Return a literal that is true exactly where the row holds.

        It is the root of a decision diagram, which has a gate for each partial sum that leaves the row open.
        """
        terms = sorted(row.terms().items())
        if any(abs(coefficient) >= tuning.WEIGHT_OF_A_HIGH_DIGIT for coefficient in row.coefficients):
            # From the highest digit down, numbers in binary leave only a few sums open at a time.
            terms.sort(key=lambda term: -abs(term[1]))
        # What the terms still to come can add, at least and at most.
        least, most = sum(min(c, 0) for _, c in terms), sum(max(c, 0) for _, c in terms)
        layers = [{0: self._settled(row, least, most)}]
        for _, coefficient in terms:
            least, most = least - min(coefficient, 0), most - max(coefficient, 0)
            sums = {s + step for s, settled in layers[-1].items() if not settled for step in (0, coefficient)}
            self._gates -= len(sums)
            if self._gates < 0:
                raise BudgetError("the rows have too many partial sums")
            layers.append({total: self._settled(row, total + least, total + most) for total in sums})
        for place in reversed(range(len(terms))):
            (variable, coefficient), layer, after = terms[place], layers[place], layers[place + 1]
            for total in [total for total, settled in layer.items() if not settled]:
                gate = layer[total] = self.new()
                for guard, branch in (
                    (variable + 1, after[total]),
                    (-variable - 1, after[total + coefficient]),
                ):
                    self.solver.append_formula([[guard, -gate, branch], [guard, gate, -branch]])
        return layers[0][0]

    def _settled(self, row: Row, least: int, most: int) -> int:
        """Return true or false, as a literal, if all sums in this range agree about the row; else 0."""
        if row.allows(least) and row.allows(most):
            return self.true
        missed = (row.lower is not None and most < row.lower) or (row.upper is not None and least > row.upper)
        return -self.true if missed or least == most else 0


@contextmanager
def oracle(
    clauses: Iterable[Clause],
    variables: int,
    budget: Budget,
    rows: Iterable[Row] = (),
    claim: str = "some points have no model",
) -> Iterator[Oracle]:
    """Open a solver that holds the clauses and the rows. `claim` labels the proof of what it refutes."""
    with sat_solver(claim, budget.times(tuning.PROVING_CONFLICTS)) as solver:
        solver.append_formula(clauses)
        own = Oracle(solver, variables, budget)
        solver.append_formula([[own.holds(row)] for row in rows])
        yield own


def _point(model: list[int], inputs: int) -> Solution:
    return tuple(int(literal > 0) for literal in model[:inputs])


def breaking(
    clauses: Sequence[Clause],
    variables: int,
    inputs: int,
    rows: Sequence[Row],
    budget: Budget,
    given: Iterable[Row] = (),
) -> Solution | None:
    """Return the inputs of a model that keeps the `given` rows and breaks one of `rows`, or None."""
    if not rows:
        return None
    with oracle(clauses, variables, budget, given, "every model keeps the rows") as solver:
        for row in rows:
            if model := solver.model([-(holds := solver.holds(row))]):
                return _point(model, inputs)
            solver.solver.add_clause([holds])
    return None
