"""Prove with a SAT solver that a formula has one model for each solution, where there are too many to count.

The source's variables must be the formula's first. Three statements together are parsimony: no two models
agree on them (Padoa), every model satisfies the rows (sound), and every 0/1 point of the rows extends to a
model (complete). The rows are put to the solver by an encoding of this file's own.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from pysat.solvers import Solver

from reducer.errors import BudgetError
from reducer.limits import check_time
from reducer.problems import Formula, LinearProblem, Row
from reducer.verification.results import Budget, Check, Outcome

_CONFLICTS = 200_000
_MOST_CLAUSES = 400_000
_MOST_GATES = 200_000
_SPURIOUS_POINTS = 2000
_LONGEST_SHOWN = 20


class _Oracle:
    def __init__(self, solver: Any, variables: int, budget: Budget) -> None:
        self.solver, self.top = solver, variables
        self._gates = budget.times(_MOST_GATES)
        self.true = self.new()
        solver.add_clause([self.true])
        solver.conf_budget(budget.times(_CONFLICTS))

    def new(self) -> int:
        self.top += 1
        return self.top

    def model(self, assumptions: Sequence[int]) -> list[int] | None:
        check_time()
        found = self.solver.solve_limited(assumptions=list(assumptions))
        if found is None:
            raise BudgetError("the SAT solver gave up")
        return self.solver.get_model() if found else None

    def conjunction(self, literals: Sequence[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        gate = self.new()
        self.solver.append_formula([[gate, *(-x for x in literals)], *([-gate, x] for x in literals)])
        return gate

    def holds(self, row: Row) -> int:
        """A literal for the row: a gate for each partial sum that leaves it open."""
        terms = sorted(zip(row.variables, row.coefficients, strict=True))
        least, most = sum(min(c, 0) for _, c in terms), sum(max(c, 0) for _, c in terms)
        layers: list[dict[int, int]] = []
        sums = {0}
        for _, coefficient in [*terms, (0, 0)]:
            layers.append({total: self._settled(row, total + least, total + most) for total in sums})
            sums = {s + step for s, settled in layers[-1].items() if not settled for step in (0, coefficient)}
            least, most = least - min(coefficient, 0), most - max(coefficient, 0)
            self._gates -= len(sums)
            if self._gates < 0:
                raise BudgetError("the rows have too many partial sums")
        for (variable, coefficient), layer, after in reversed(
            list(zip(terms, layers, layers[1:], strict=False))
        ):
            for total in [total for total, settled in layer.items() if not settled]:
                gate = layer[total] = self.new()
                for guard, outcome in (
                    (variable + 1, after[total]),
                    (-variable - 1, after[total + coefficient]),
                ):
                    self.solver.append_formula([[guard, -gate, outcome], [guard, gate, -outcome]])
        return layers[0][0]

    def _settled(self, row: Row, least: int, most: int) -> int:
        if row.allows(least) and row.allows(most):
            return self.true
        missed = (row.lower is not None and most < row.lower) or (row.upper is not None and least > row.upper)
        return -self.true if missed or least == most else 0


@contextmanager
def _oracle(clauses: list[list[int]], variables: int, budget: Budget) -> Iterator[_Oracle]:
    with Solver(name="glucose4") as solver:
        solver.append_formula(clauses)
        yield _Oracle(solver, variables, budget)


def _clauses(formula: Formula, budget: Budget) -> list[list[int]]:
    if formula.clause_count > budget.times(_MOST_CLAUSES):
        raise BudgetError(f"{formula.clause_count:,} clauses are past the budget")
    return list(formula.clauses())


def check_definability(formula: Formula, inputs: int, budget: Budget) -> Check:
    """Padoa's test: in two copies of the formula that share the inputs, can another variable differ?"""
    extra = formula.variables - inputs
    if not extra:
        return Check.of("defined", True, "there is no auxiliary variable")
    try:
        clauses = _clauses(formula, budget)
        twin = [
            [x if abs(x) <= inputs else x + (extra if x > 0 else -extra) for x in clause]
            for clause in clauses
        ]
        with _oracle(clauses + twin, formula.variables + extra, budget) as oracle:
            for variable in range(inputs + 1, formula.variables + 1):
                if model := oracle.model([variable, -variable - extra]):
                    shown = _true_inputs(model, inputs)
                    return Check.of(
                        "defined", False, f"variable {variable} can take either value where {shown}"
                    )
                oracle.solver.append_formula([[variable, -variable - extra], [-variable, variable + extra]])
    except BudgetError as error:
        return Check("defined", Outcome.UNCHECKED, str(error))
    return Check.of(
        "defined", True, f"Padoa's test with PySAT: the first {inputs:,} variables fix the other {extra:,}"
    )


def check_equivalence(formula: Formula, source: LinearProblem, budget: Budget) -> Check:
    try:
        clauses = _clauses(formula, budget)
        fault = _unsound(clauses, formula.variables, source, budget)
        fault = fault or _incomplete(clauses, formula.variables, source, budget)
    except BudgetError as error:
        return Check("equivalent", Outcome.UNCHECKED, str(error))
    return Check.of(
        "equivalent", not fault, fault or "proved with PySAT: the formula holds exactly where the rows do"
    )


def _unsound(clauses: list[list[int]], variables: int, source: LinearProblem, budget: Budget) -> str | None:
    with _oracle(clauses, variables, budget) as oracle:
        for number, row in enumerate(source.rows, 1):
            if model := oracle.model([-oracle.holds(row)]):
                return f"a model breaks row {number}: {_true_inputs(model, source.dimension)}"
    return None


def _incomplete(
    clauses: list[list[int]], variables: int, source: LinearProblem, budget: Budget
) -> str | None:
    """Guess each auxiliary variable as "true only where earlier ones force it", and try to break a clause.

    Any guess is a function of the inputs, so if no clause breaks, every point extends. Where one does
    though the point extends in another way, that point is set aside.
    """
    inputs = source.dimension
    forcing: dict[int, list[list[int]]] = {variable: [] for variable in range(inputs + 1, variables + 1)}
    obligations: list[list[int]] = []
    for clause in clauses:
        last = max(clause, key=abs, default=0)
        (forcing[last] if last > inputs else obligations).append(clause)
    with _oracle([], variables, budget) as guess, _oracle(clauses, variables, budget) as formula:
        guess.solver.append_formula([[guess.holds(row)] for row in source.rows])
        for variable, reasons in forcing.items():
            fired = [guess.conjunction([-x for x in reason if x != variable]) for reason in reasons]
            guess.solver.append_formula([*reasons, [-variable, *fired]])
        spurious = budget.times(_SPURIOUS_POINTS)
        for clause in obligations:
            while model := guess.model([-literal for literal in clause]):
                if not formula.model(model[:inputs]):
                    return f"a solution has no model: {_true_inputs(model, inputs)}"
                guess.solver.add_clause([-literal for literal in model[:inputs]])
                if (spurious := spurious - 1) < 0:
                    raise BudgetError("every model satisfies the rows, but the converse is past the budget")
            guess.solver.add_clause(clause)
    return None


def _true_inputs(model: list[int], inputs: int) -> str:
    true = [str(literal) for literal in model[:inputs] if literal > 0]
    shown = " ".join(true[:_LONGEST_SHOWN]) + " ..." * (len(true) > _LONGEST_SHOWN)
    return f"the true source variables are {shown}" if true else "every source variable is false"
