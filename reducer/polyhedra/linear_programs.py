"""Linear programs by HiGHS. Its floats are only hints: what is called proved is confirmed exactly."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate

import numpy as np

from reducer.numerals import Rational, simplest
from reducer.polyhedra.normal_form import Bound, NormalForm
from reducer.problems import Row, Solution
from reducer.problems.vertices import intersection

_LARGEST_DENOMINATOR = 10**6
_LARGEST_FLOAT = 10**300
_SECONDS_PER_PROGRAM = 20.0
_TOLERANCE = 1e-6


class LinearProgram:
    """Maximise one objective after another over a polytope."""

    def __init__(self, form: NormalForm) -> None:
        import highspy

        self._form = form
        self._basic = highspy.HighsBasisStatus.kBasic
        self._at_upper = highspy.HighsBasisStatus.kUpper
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("threads", 1)
        highs.addVars(len(form.lower), _floats(form.lower, -math.inf), _floats(form.upper, math.inf))
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        starts = [0, *accumulate(len(row.variables) for row in form.rows)]
        highs.addRows(
            len(form.rows),
            _floats((row.lower for row in form.rows), -math.inf),
            _floats((row.upper for row in form.rows), math.inf),
            starts[-1],
            np.array(starts[:-1], dtype=np.int32),
            np.array([v for row in form.rows for v in row.variables], dtype=np.int32),
            _floats((c for row in form.rows for c in row.coefficients), 0),
        )

    def proved_maximum(self, objective: Mapping[int, int]) -> Rational | None:
        """A true upper bound on the objective."""
        if self._solve(objective) != "kOptimal":
            return None
        return self._dual_bound(objective, self._highs.getSolution().row_dual)

    def proved_empty(self) -> bool:
        if self._solve({}) != "kInfeasible":
            return False
        _, found, ray = self._highs.getDualRay()
        if not found or not np.any(ray):
            return False
        bounds = (self._dual_bound({}, ray * sign / np.abs(ray).max()) for sign in (1, -1))
        return any(bound is not None and bound < 0 for bound in bounds)

    def proved_unbounded(self, objective: Mapping[int, int]) -> bool:
        """Whether a feasible point and a ray are found along which the objective grows."""
        if self._solve(objective) not in ("kUnbounded", "kUnboundedOrInfeasible"):
            return False
        form = self._form
        cone = NormalForm(
            [-1 if bound is None else 0 for bound in form.lower],
            [1 if bound is None else 0 for bound in form.upper],
            [row._replace(lower=_zeroed(row.lower), upper=_zeroed(row.upper)) for row in form.rows],
            plainly_empty=False,
        )
        directions = LinearProgram(cone)
        ray = directions._basic_point() if directions._solve(objective) == "kOptimal" else None
        return bool(ray and any(ray) and self._solve({}) == "kOptimal" and self._basic_point() is not None)

    def proved_other_vertex(self, objective: Mapping[int, int]) -> Solution | None:
        """The optimal vertex, if it is not 0/1."""
        if self._solve(objective) != "kOptimal":
            return None
        values = np.array(self._highs.getSolution().col_value)
        if np.all(np.minimum(np.abs(values), np.abs(values - 1)) < _TOLERANCE):
            return None
        vertex = self._basic_point()
        return None if vertex is None or set(vertex) <= {0, 1} else vertex

    def _solve(self, objective: Mapping[int, int]) -> str:
        count = len(self._form.lower)
        costs = np.zeros(count)
        costs[list(objective)] = list(objective.values())
        self._highs.changeColsCost(count, np.arange(count, dtype=np.int32), costs)
        self._highs.setOptionValue("time_limit", self._highs.getRunTime() + _SECONDS_PER_PROGRAM)
        self._highs.run()
        return str(self._highs.getModelStatus().name)

    def _basic_point(self) -> Solution | None:
        """The basis solved exactly, if that point is feasible. It is a vertex if the polytope has any."""
        basis, rows = self._highs.getBasis(), self._form.bound_rows() + self._form.rows
        planes: list[tuple[Row, Rational]] = []
        for row, status in zip(rows, [*basis.col_status, *basis.row_status], strict=False):
            if status != self._basic:
                planes.append((row, (row.upper if status == self._at_upper else row.lower) or 0))
        point = intersection(planes, len(self._form.lower))
        return point if point is not None and all(row.holds(point) for row in rows) else None

    def _dual_bound(self, objective: Mapping[int, int], duals: Iterable[float]) -> Rational | None:
        """Weak duality: any multipliers of the rows give a true bound, or none."""
        form = self._form
        rest: dict[int, Rational] = dict(objective)
        terms: list[tuple[Rational, Bound]] = []
        for row, dual in zip(form.rows, duals, strict=False):
            if dual and (factor := simplest(Fraction(dual).limit_denominator(_LARGEST_DENOMINATOR))):
                terms.append((factor, row.upper if factor > 0 else row.lower))
                for variable, coefficient in zip(row.variables, row.coefficients, strict=True):
                    rest[variable] = rest.get(variable, 0) - factor * coefficient
        terms += [(c, form.upper[v] if c > 0 else form.lower[v]) for v, c in rest.items() if c]
        products = [factor * bound for factor, bound in terms if bound is not None]
        return sum(products) if len(products) == len(terms) else None


def _zeroed(bound: Bound) -> Bound:
    return None if bound is None else 0


def _floats(values: Iterable[Bound], missing: float) -> np.ndarray:
    return np.array(
        [missing if v is None else float(max(-_LARGEST_FLOAT, min(v, _LARGEST_FLOAT))) for v in values],
        dtype=np.float64,
    )
