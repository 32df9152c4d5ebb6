"""A script: cpsat_program.py FILE lists the solutions of some rows with OR-Tools' CP-SAT.

The file holds the arguments of `print_solutions`, as `marshal` writes them. Each solution is printed as a
line of numbers, and the last line is `done`. It imports nothing of reducer: OR-Tools brings a HiGHS of its
own, which some versions cannot load beside highspy's.
"""

from __future__ import annotations

import marshal
import sys

from ortools.sat.python import cp_model

Row = tuple[list[int], list[int], int, int]
"""Variables, coefficients, and both bounds."""


class _Printer(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        # The count rests on each solution coming once, which is cheap to make sure of.
        self._printed: set[str] = set()

    def on_solution_callback(self) -> None:
        line = " ".join(map(str, self.response_proto.solution))
        if line not in self._printed:
            self._printed.add(line)
            print(line, flush=True)


def print_solutions(spans: list[int], rows: list[Row]) -> None:
    """Print each solution of the rows, whose variables run from 0 to their spans."""
    model = cp_model.CpModel()
    variables = [model.new_int_var(0, span, "") for span in spans]
    for own, coefficients, lower, upper in rows:
        total = cp_model.LinearExpr.weighted_sum([variables[place] for place in own], coefficients)
        model.add_linear_constraint(total, lower, upper)
    solver = cp_model.CpSolver()
    solver.parameters.enumerate_all_solutions = True
    solver.parameters.num_workers = 1
    # Its presolve has called feasible models infeasible (OR-Tools' issues 3620 and 5274), as late as in 9.15.
    solver.parameters.cp_model_presolve = False
    solver.parameters.symmetry_level = 0
    status = solver.solve(model, _Printer())
    # Of a model without an objective, OPTIMAL says that all solutions were found.
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE):
        sys.exit(f"CP-SAT ended with the status {solver.status_name(status)}")
    print("done")


if __name__ == "__main__":
    with open(sys.argv[1], "rb") as file:
        print_solutions(**marshal.loads(file.read()))
