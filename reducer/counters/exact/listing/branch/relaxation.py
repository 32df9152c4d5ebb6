"""The linear relaxation of some rows. Its floats only suggest: a surrogate, and where to branch."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.listing.branch.rows import Box, Rows, Surrogate
from reducer.polyhedra.linear.highs import Outcome, Solver


class Advice(NamedTuple):
    surrogate: Surrogate
    point: NDArray[np.float64] | None = None
    """The optimal point, if there is one."""
    objective: float = 0


class Relaxation:
    """A linear program over the rows, whose objective is one bound of one row.

    It pushes that row as far from the bound as the other rows allow. The duals then combine the rows into the
    surrogate that says the most about that bound, which is what reduced costs say in branch and bound.
    """

    def __init__(self, rows: Rows) -> None:
        self._rows, self._box = rows, rows.whole_box
        # HiGHS refuses large coefficients, so each row is divided by its largest.
        self._scales = np.maximum.reduceat(np.abs(rows.coefficients), rows.starts).astype(np.float64)
        variables = np.split(rows.variables, rows.starts[1:])
        coefficients = np.split(rows.coefficients / self._scales[rows.row_of_term], rows.starts[1:])
        self._terms = [
            dict(zip(own.tolist(), values.tolist(), strict=True))
            for own, values in zip(variables, coefficients, strict=True)
        ]
        least_sums, most_sums = rows.extremes(self._box)
        lower = np.where(rows.lower > least_sums, rows.lower / self._scales, -math.inf)
        upper = np.where(rows.upper < most_sums, rows.upper / self._scales, math.inf)
        self._ranges = list(zip(lower.tolist(), upper.tolist(), strict=True))
        self._solver = Solver([(0, span) for span in rows.spans.tolist()], self._ranges, self._terms)
        self._row, self._sign = 0, 0

    def choose_objective(self) -> list[Surrogate]:
        """Try the longest rows' bounds, and keep the one that says the most. Returns all the surrogates."""
        longest = np.argsort(-self._rows.lengths, kind="stable").tolist()
        bounds = [
            (row, sign)
            for row in longest
            for sign, limit in zip((-1, 1), self._ranges[row], strict=True)
            if math.isfinite(limit)
        ]
        # A row that only counts is seldom an objective.
        bounds.sort(key=lambda bound: self._scales[bound[0]] == 1)
        surrogates = {}
        for bound in bounds[: tuning.BRANCH_OBJECTIVES]:
            self._aim_at(*bound)
            surrogates[bound] = self.advice(self._box).surrogate
            if surrogates[bound].tightness(self._box) > tuning.BRANCH_DECISIVE_TIGHTNESS:
                break
        self._aim_at(*max(surrogates, key=lambda bound: surrogates[bound].tightness(self._box)))
        return list(surrogates.values())

    def advice(self, box: Box) -> Advice:
        """Solve within the box. If HiGHS fails, the surrogate says nothing."""
        solver, last = self._solver, self._box
        changed = np.flatnonzero((box.least != last.least) | (box.most != last.most))
        solver.set_column_ranges(changed, box.least[changed], box.most[changed])
        self._box = box
        outcome = solver.maximise_in_turns(tuning.BRANCH_PIVOTS_PER_TURN, tuning.BRANCH_MOST_TURNS)
        if outcome is Outcome.OPTIMAL:
            multipliers = np.array(solver.row_duals())
            multipliers[self._row] += self._sign
            return Advice(self._combination(multipliers), np.array(solver.point()), -solver.value)
        if outcome is not Outcome.FAILED and (ray := solver.dual_ray()) is not None:
            return Advice(self._combination(-ray))
        return Advice(self._combination(np.zeros(len(self._ranges))))

    def _aim_at(self, row: int, sign: int) -> None:
        """Take a row's upper bound as the objective if the sign is 1, and its lower bound if it is -1."""
        solver = self._solver
        solver.set_row_range(self._row, self._ranges[self._row])
        solver.set_row_range(row, (-math.inf, math.inf))
        solver.set_costs({variable: -sign * c for variable, c in self._terms[row].items()})
        self._row, self._sign = row, sign

    def _combination(self, multipliers: NDArray[np.float64]) -> Surrogate:
        return self._rows.combination(multipliers / self._scales)
