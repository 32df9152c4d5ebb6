"""HiGHS itself: a program in floats, with the status of every call checked."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from itertools import accumulate
from typing import Any

import numpy as np

from reducer.limits import check_time, seconds_left
from reducer.polyhedra import tuning

Range = tuple[float, float]


class Outcome(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    UNBOUNDED = auto()
    """Or infeasible: HiGHS does not always tell the two apart."""
    FAILED = auto()
    """Nothing is known: HiGHS refused the numbers, ran out of time, or got into numerical trouble."""


_OUTCOMES = {
    "kOptimal": Outcome.OPTIMAL,
    "kInfeasible": Outcome.INFEASIBLE,
    "kUnbounded": Outcome.UNBOUNDED,
    "kUnboundedOrInfeasible": Outcome.UNBOUNDED,
}


class Solver:
    """Maximises over fixed rows. Each program starts from the basis of the one before."""

    def __init__(
        self, columns: Sequence[Range], rows: Sequence[Range], terms: Sequence[Mapping[int, float]]
    ) -> None:
        import highspy

        self._highspy = highspy
        self._highs = highs = highspy.Highs()
        self._costs: Mapping[int, float] = {}
        self._is_broken = False
        self._owns_threads = True
        self._check(highs.setOptionValue("output_flag", False))
        self._check(highs.setOptionValue("presolve", "off"))
        self._check(highs.setOptionValue("threads", 1))
        self._check(highs.changeObjectiveSense(highspy.ObjSense.kMaximize))
        self._check(highs.addVars(len(columns), *_ends(columns)))
        *starts, total = accumulate(map(len, terms), initial=0)
        variables = np.array([variable for own in terms for variable in own], dtype=np.int32)
        values = np.array([value for own in terms for value in own.values()], dtype=np.float64)
        self._check(
            highs.addRows(len(rows), *_ends(rows), total, np.array(starts, dtype=np.int32), variables, values)
        )

    def _check(self, status: Any) -> None:
        """Remember a call that has failed.

        After a refused change HiGHS holds another program than ours, so nothing more is asked of it.
        """
        if status == self._highspy.HighsStatus.kError:
            self._is_broken = True

    def set_row_range(self, row: int, limits: Range) -> None:
        self._check(self._highs.changeRowBounds(row, *limits))

    def set_column_range(self, column: int, limits: Range) -> None:
        self._check(self._highs.changeColBounds(column, *limits))

    def set_column_ranges(self, columns: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> None:
        ends = lower.astype(np.float64), upper.astype(np.float64)
        self._check(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *ends))

    def require_integers(self, most_nodes: int) -> None:
        """Let all variables take only whole values. A search of more nodes than these then fails."""
        highs, count = self._highs, self._highs.getNumCol()
        kinds = np.full(count, self._highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        self._check(highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), kinds))
        self._check(highs.setOptionValue("mip_max_nodes", most_nodes))
        # By default it stops within 0.01% of the optimum, and each better value would then cost a count.
        self._check(highs.setOptionValue("mip_rel_gap", 0.0))
        self._check(highs.setOptionValue("presolve", "on"))

    def maximise(self, costs: Mapping[int, float]) -> Outcome:
        """Solve for these costs; the variables that are left out cost nothing."""
        self.set_costs(costs)
        return self._maximised()

    def set_costs(self, costs: Mapping[int, float]) -> None:
        changed = dict.fromkeys(self._costs, 0.0) | dict(costs)
        self._costs = costs
        columns, values = np.array(list(changed), dtype=np.int32), np.array(list(changed.values()))
        self._check(self._highs.changeColsCost(len(changed), columns, values))

    def maximise_in_turns(self, pivots: int, most_turns: int) -> Outcome:
        """Solve for the costs that were set last, and look at the clock after each turn of so many pivots."""
        self._check(self._highs.setOptionValue("simplex_iteration_limit", pivots))
        for _ in range(most_turns):
            outcome = self._maximised()
            if self._highs.getModelStatus().name != "kIterationLimit":
                return outcome
        return Outcome.FAILED

    def _maximised(self) -> Outcome:
        check_time()
        highs = self._highs
        left = seconds_left()
        seconds = min(tuning.SECONDS_PER_PROGRAM, math.inf if left is None else left)
        self._check(highs.setOptionValue("time_limit", highs.getRunTime() + seconds))
        if self._is_broken or not self._run():
            return Outcome.FAILED
        outcome = _OUTCOMES.get(highs.getModelStatus().name, Outcome.FAILED)
        if outcome is Outcome.FAILED:
            check_time()
        return outcome

    def _run(self) -> bool:
        """Run HiGHS, and return whether it did so without an error.

        All its instances share one pool of threads, whose size the first run fixes. A run that asks for
        another size fails. So a pool that we start is given up at once, and a caller's is used as it is.
        """
        highs, error = self._highs, self._highspy.HighsStatus.kError
        status = highs.run()
        if not self._owns_threads:
            return bool(status != error)
        if status == error and highs.getModelStatus().name == "kNotset":
            self._owns_threads = False
            self._check(highs.setOptionValue("threads", 0))
            return self._run()
        highs.resetGlobalScheduler(True)
        return bool(status != error)

    @property
    def value(self) -> float:
        return float(self._highs.getObjectiveValue())

    def point(self) -> list[float]:
        return list(self._highs.getSolution().col_value)

    def row_duals(self) -> list[float]:
        return list(self._highs.getSolution().row_dual)

    def duals(self) -> tuple[list[float], list[float]]:
        """Return the multipliers of the rows, and the reduced costs of the variables."""
        solution = self._highs.getSolution()
        return solution.row_dual, solution.col_dual

    def dual_ray(self) -> np.ndarray | None:
        """Return multipliers of the rows that show an infeasible program to be so, if there are any."""
        status, is_found, ray = self._highs.getDualRay()
        return ray if status != self._highspy.HighsStatus.kError and is_found and np.any(ray) else None

    def tight(self) -> dict[int, bool]:
        """Return the variables and rows outside the basis, each with whether it is at its upper bound.

        The rows are numbered after the variables.
        """
        basis, kinds = self._highs.getBasis(), self._highspy.HighsBasisStatus
        statuses = enumerate([*basis.col_status, *basis.row_status])
        return {place: status == kinds.kUpper for place, status in statuses if status != kinds.kBasic}


def _ends(ranges: Sequence[Range]) -> list[np.ndarray]:
    return [np.array([limits[end] for limits in ranges], dtype=np.float64) for end in (0, 1)]
