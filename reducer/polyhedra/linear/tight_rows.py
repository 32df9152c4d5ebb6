"""The inequalities that hold with equality on the whole of a cone, by one linear program.

Give each inequality a slack between 0 and 1 that it must reach, and maximise their sum. A cone holds the sums
and multiples of its points, so one point gives the slack 1 to every inequality that is not always tight.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from reducer.polyhedra.integer_matrices import Matrix
from reducer.polyhedra.linear.linear_programs import LinearProgram
from reducer.polyhedra.normal_form import form_of
from reducer.problems import Row


def always_tight(equations: Matrix, inequalities: Matrix) -> NDArray[np.bool_] | None:
    """Return for each inequality whether it is 0 on the whole cone, or None if that is not confirmed."""
    count, dimension = inequalities.shape
    if not count:
        return np.zeros(0, dtype=bool)
    slacks = range(dimension, dimension + count)
    rows = [Row.of(_terms(equation), 0, 0) for equation in equations]
    for slack, inequality in zip(slacks, inequalities, strict=True):
        rows += [Row.of(_terms(inequality) | {slack: -1}, 0, None), Row((slack,), (1,), 0, 1)]
    program, objective = LinearProgram(form_of(dimension + count, rows)), dict.fromkeys(slacks, 1)
    point, bound = program.optimal_vertex(objective), program.maximum(objective)
    if point is None or bound is None:
        return None
    is_tight = np.array([not point[slack] for slack in slacks])
    # The exact point shows the others to be slack, and the proved bound leaves no room for one more.
    return is_tight if bound.value < count - int(is_tight.sum()) + 1 else None


def _terms(form: Matrix) -> dict[int, int]:
    used = np.flatnonzero(form)
    return dict(zip(used.tolist(), form[used].tolist(), strict=True))
