"""minizinc_cp_sat.py NAME N SECONDS: list the solutions of a model of minizinc/ with OR-Tools' CP-SAT.

OR-Tools' Python package reads no FlatZinc, so each model is written again in its own interface. This prints
the number of solutions that it found, whether those are all, and the seconds of the search.
"""

import sys
from itertools import pairwise, product

from ortools.sat.python import cp_model


def integers(model, count, least, most):
    return [model.new_int_var(least, most, "") for _ in range(count)]


def square(model, side, least, most):
    """Return the rows and the columns of a square of new variables."""
    rows = [integers(model, side, least, most) for _ in range(side)]
    return rows, list(zip(*rows, strict=True))


def has_value(model, variable, value):
    flag = model.new_bool_var("")
    model.add(variable == value).only_enforce_if(flag)
    model.add(variable != value).only_enforce_if(~flag)
    return flag


def derangements(model, n):
    image = integers(model, n, 0, n - 1)
    model.add_all_different(image)
    for place, own in enumerate(image):
        model.add(own != place)


def pairings(model, n):
    partner = integers(model, n, 0, n - 1)
    model.add_inverse(partner, partner)
    for player, own in enumerate(partner):
        for near in (player - 1, player, player + 1):
            model.add(own != near)


def shifts(model, n):
    shift = integers(model, n, 1, 3)
    work = [step for state in (1, 2, 3) for step in ((state, 1, state + 1), (state, 2, 4))]
    model.add_automaton(shift, 1, [1, 2, 3, 4], work + [(state, 3, 1) for state in (1, 2, 3, 4)])
    model.add(sum(has_value(model, own, 3) for own in shift) <= n // 3)


def colourings(model, n):
    rows, columns = square(model, n, 1, 3)
    for line in rows + columns:
        for one, other in pairwise(line):
            model.add(one != other)


def kings(model, n):
    king, _ = square(model, n, 0, 1)
    for i, j in product(range(n - 1), repeat=2):
        model.add(sum(king[i][j : j + 2] + king[i + 1][j : j + 2]) <= 1)


def packing(model, n):
    weights = [10 + i * i % 37 for i in range(1, n + 1)]
    model.add(sum(weight * model.new_bool_var("") for weight in weights) <= sum(weights) // 2)


def tables(model, n):
    rows, columns = square(model, 4, 0, n)
    for line in rows + columns:
        model.add(sum(line) == n)


def melodies(model, n):
    note = integers(model, n, 1, 8)
    for one, other in pairwise(note):
        model.add_linear_expression_in_domain(one - other, cp_model.Domain.from_values([-3, -2, -1, 1, 2, 3]))
    model.add(note[0] == note[-1])


def tours(model, n):
    hops = [(i, j) for i, j in product(range(n), repeat=2) if 0 < abs(i - j) <= 3]
    model.add_circuit([(*hop, model.new_bool_var("")) for hop in hops])


def codes(model, n):
    digit = integers(model, n, 0, 9)
    allowed = [tuple(map(int, f"{k:03}")) for k in range(1000) if k % 3 == 0 or k % 7 == 0]
    for start in range(n - 2):
        model.add_allowed_assignments(digit[start : start + 3], allowed)


def letters(model, n):
    digit = dict(zip("DONALGERBT", integers(model, 10, 0, n - 1), strict=True))
    model.add_all_different(digit.values())
    words = ("DONALD", "GERALD", "ROBERT")
    first, second, total = (sum(n**k * digit[own] for k, own in enumerate(word[::-1])) for word in words)
    model.add(first + second == total)


def magic_sequence(model, n):
    times = integers(model, n, 0, n - 1)
    for value, own in enumerate(times):
        model.add(own == sum(has_value(model, other, value) for other in times))
    model.add(sum(times) == n)


def sudoku(model, n):
    rows, columns = square(model, n * n, 0, n * n - 1)
    places = list(product(range(n), repeat=2))
    boxes = [[rows[n * a + i][n * b + j] for i, j in places] for a, b in places]
    for line in rows + columns + boxes:
        model.add_all_different(line)
    for i, j in product(range(n * n), repeat=2):
        if (i * i + 3 * j * j + i * j + 2 * j) % 11 < 6:
            model.add(rows[i][j] == (n * i + i // n + j) % (n * n))


class Tally(cp_model.CpSolverSolutionCallback):
    found = 0

    def on_solution_callback(self):
        self.found += 1


def main(name, n, seconds):
    model, solver, tally = cp_model.CpModel(), cp_model.CpSolver(), Tally()
    globals()[name](model, int(n))
    solver.parameters.enumerate_all_solutions = True
    # It lists with one worker only.
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = float(seconds)
    status = solver.solve(model, tally)
    print(tally.found, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), solver.wall_time)


if __name__ == "__main__":
    main(*sys.argv[1:])
