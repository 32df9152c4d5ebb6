"""A model's rows have one point for each solution."""

import random

import pytest
from pysat.solvers import Solver
from random_models import random_model

from reducer.problems import Models
from reducer.reductions import route
from reducer.translation import tuning

SMALL = {
    "as tuned": {},
    "in binary": {"VALUES_IN_ARITHMETIC": 0, "VALUES_IN_EQUALITIES": 0, "VALUES_PER_DIFFERENT_TERM": 0},
    "mixed": {"VALUES_IN_ARITHMETIC": 3, "VALUES_IN_EQUALITIES": 4, "VALUES_PER_DIFFERENT_TERM": 1},
    "no tables": {"MOST_TABLE_STEPS": 0, "MOST_BRANCH_CASES": 6, "SHARED_SUM_TERMS_PER_BIT": 0},
}


def lifted_models(model):
    """Return the solution for each model of the compiled formula, as a SAT solver lists them."""
    chain = route(model, [Models])
    formula = chain.target.formula
    with Solver(name="cadical153") as solver:
        for clause in [*formula.clauses(), *([v, -v] for v in range(1, formula.variables + 1))]:
            solver.add_clause(clause) if clause else solver.append_formula([[1], [-1]])
        found = []
        while solver.solve():
            literals = (solver.get_model() or [])[: formula.variables]
            literals += [-v for v in range(len(literals) + 1, formula.variables + 1)]
            found.append(chain.lift(tuple(int(literal > 0) for literal in literals)))
            if not literals:
                break
            solver.add_clause([-literal for literal in literals])
    return found


@pytest.mark.parametrize("setting", SMALL)
def test_random_models_have_one_model_for_each_solution(setting, monkeypatch):
    for name, number in SMALL[setting].items():
        monkeypatch.setattr(tuning, name, number)
    for seed in range(60):
        model, solutions = random_model(random.Random(f"{setting} {seed}"))
        assert set(model.solutions()) == solutions, seed
        assert sorted(lifted_models(model)) == sorted(solutions), seed
