"""The form in which the counting methods read a problem: variables from 0, rows, and whole weights."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from reducer.counters.paths import PathShape, path_shape
from reducer.errors import InputError, RouteError
from reducer.limits import check_terms
from reducer.numerals import Rational, product, simplest
from reducer.presolve.conflicts import merged_conflicts
from reducer.presolve.implied import cutting
from reducer.presolve.matchings import Matching, as_matching
from reducer.presolve.rows import presolved
from reducer.problems import Connectivity, LinearProblem, Measure, Points, Polytope, Problem, Row, System
from reducer.problems.base import numbered
from reducer.problems.features import (
    ANY_CONNECTIVITY,
    INTEGERS,
    MEASURE,
    NEGATIVE_WEIGHTS,
    connectivity_features,
    features_of,
    fields_in_use,
    has_negative,
    require_features,
)
from reducer.problems.weighted import measure_of, measured, plain, power, weight_at
from reducer.widths.components import components

_CARRIED = MEASURE | ANY_CONNECTIVITY | {INTEGERS}
"""The features that this module carries over whenever it builds a part or a problem from another."""
_COPYING = {((1, -1), 0, 0), ((-1, 1), 0, 0), ((1, 1), 1, 1)}
"""The coefficients and bounds by which a 0/1 variable equals another, or its negation."""


@dataclass(frozen=True, eq=False)
class Part:
    """A system of rows over variables that each take the values from 0 up to their size, less one."""

    sizes: Sequence[int]
    """How many values each variable has."""
    rows: Sequence[Row]
    connectivity: tuple[Connectivity, ...] = ()
    weights: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    """Under (a, b), the value k weighs a^(size - 1 - k) * b^k."""
    shown: frozenset[int] | None = None
    """Under a projection, solutions that agree on these variables count once."""

    @classmethod
    def of(cls, problem: Problem) -> tuple[Part, Rational]:
        """Convert a problem to a Part. Returns it with a factor: count(problem) = factor * count(part)."""
        inner, measure = plain(problem), measure_of(problem)
        check_terms(sum(inner.size().values()), "variables and rows to count")
        assert isinstance(inner, LinearProblem | System)
        require_features(features_of(problem), _CARRIED, "counting by rows")
        domains = inner.domains if isinstance(inner, System) else [(0, 1)] * inner.dimension
        rows, least_values = inner.rows, [least for least, _ in domains]
        if any(least_values):
            rows = [row.shifted(-row.value(least_values)) for row in rows]
        weights, factors = {}, [Fraction(measure.factor)]
        for variable, (at_0, at_1) in measure.weights.items():
            least, most = domains[variable]
            if least < 0 and not at_1:
                raise InputError(f"{inner.names[variable]} has the weight 0, so it cannot be negative")
            if least == most:
                # In a part, a variable's only value weighs 1, whatever its pair of weights is.
                factors.append(Fraction(weight_at((at_0, at_1), least)))
                continue
            # Each value's weight has most - least factors, and each of those grows by `unit` to be whole.
            # The shift to start at 0 takes `least` factors of at_1 out of every value's weight.
            unit = math.lcm(at_0.denominator, at_1.denominator)
            weights[variable] = (int(at_0 * unit), int(at_1 * unit))
            factors.append(Fraction(power(at_1, least), power(unit, most - least)))
        scale = Fraction(product([f.numerator for f in factors]), product([f.denominator for f in factors]))
        sizes = [max(0, most - least + 1) for least, most in domains]
        return cls(sizes, rows, getattr(inner, "connectivity", ()), weights, measure.shown), simplest(scale)

    @cached_property
    def features(self) -> set[str]:
        """What it has beyond rows over 0/1 variables. Every field that is in use is among them."""
        found = fields_in_use(self, besides=("sizes", "rows")) | connectivity_features(self.connectivity)
        if not self.is_binary:
            found.add(INTEGERS)
        if has_negative(self.weights.values()):
            found.add(NEGATIVE_WEIGHTS)
        return found

    @cached_property
    def is_binary(self) -> bool:
        return all(size == 2 for size in self.sizes)

    @cached_property
    def matching(self) -> Matching | None:
        """The graph whose perfect matchings are its solutions, if there is one."""
        if self.connectivity or self.shown is not None or not self.is_binary:
            return None
        found = as_matching(self.rows)
        return found if found and sum(map(len, found.edges)) == len(self.sizes) else None

    @cached_property
    def path_shapes(self) -> list[PathShape | None]:
        """For each condition of connectivity, the path or cycle that it and the rows ask for, if any."""
        return [path_shape(condition, self.rows) for condition in self.connectivity]

    @cached_property
    def rows_beside_paths(self) -> Sequence[Row]:
        """The rows that those paths and cycles do not imply."""
        implied = {row for shape in self.path_shapes if shape for row in shape.implied_rows}
        return [row for row in self.rows if row not in implied] if implied else self.rows

    def value_weights(self, variable: int) -> list[int]:
        """Return the weight of each of the variable's values."""
        a, b = self.weights.get(variable, (1, 1))
        top = self.sizes[variable] - 1
        return [a ** (top - value) * b**value for value in range(top + 1)]

    def chosen_weights(self, chosen: int) -> tuple[list[int], Fraction]:
        """Move all weight onto the value 1, for 0/1 variables of which each solution has `chosen` at 1.

        Returns a whole weight for each variable, and a factor. A solution weighs the factor times the
        weights of its variables that are 1.
        """
        pairs = [self.weights.get(variable, (1, 1)) for variable in range(len(self.sizes))]
        if any(a <= 0 or b < 0 for a, b in pairs):
            raise RouteError("it needs positive weights")
        # A solution weighs the product of all a, times b / a for each variable that is 1. The unit makes
        # those ratios whole, and since every solution has `chosen` of them, the factor can take it out again.
        unit = math.lcm(*(a // math.gcd(a, b) for a, b in pairs))
        return [b * unit // a for a, b in pairs], Fraction(product([a for a, _ in pairs]), unit**chosen)

    def presolved(self) -> Part:
        """Return a part with the same solutions, and perhaps fewer and shorter rows."""
        # Merging variables would hide the degrees of a path.
        if not self.is_binary or any(self.path_shapes):
            return self
        rows = presolved(len(self.sizes), self.rows)
        if rows is None:
            rows = [row for row in map(cutting, self.rows) if row]
        return replace(self, rows=merged_conflicts(rows))

    def without_copies(self) -> Part:
        """Return a part with the same count, in which variables that only copy another are 0 instead.

        Presolve leaves such a copy for each variable that it merges, and each would be a step of a counter.
        """
        if not self.is_binary:
            return self
        uses = Counter(variable for row in self.rows for variable in row.variables)
        needed = {*self.weights, *(v for condition in self.connectivity for v in condition.variables)}
        rows = []
        for row in self.rows:
            is_copy = (row.coefficients, *row.bounds) in _COPYING
            copy = row.variables[-1] if is_copy else -1
            # Under a projection, a shown copy of a hidden variable tells solutions apart.
            is_seen = self.shown is not None and copy in self.shown and row.variables[0] not in self.shown
            is_spare = is_copy and uses[copy] == 1 and copy not in needed and not is_seen
            rows.append(Row((copy,), (1,), 0, 0) if is_spare else row)
        return replace(self, rows=rows)

    def split(self) -> Iterator[tuple[Sequence[int], Part]]:
        """Yield each component with its variables. Their counts multiply.

        Rows without variables are left out.
        """
        require_features(self.features, _CARRIED, "splitting into components")
        rows, constant = list(self.rows), []
        # Each condition of connectivity is listed under its first variable.
        conditions: dict[int, list[Connectivity]] = {}
        for condition in self.connectivity:
            if tied := condition.variables:
                # It ties all of its variables together. A row that allows any sum says so.
                rows.append(Row(tied, (1,) * len(tied), None, None))
                conditions.setdefault(tied[0], []).append(condition)
            else:
                constant.append(condition)
        found = components(len(self.sizes), rows)
        if len(found) == 1 and all(row.variables for row in self.rows) and not constant:
            yield range(len(self.sizes)), self
            return
        if constant:
            # They belong to no variable, but still hold or fail.
            yield [], Part([], [], tuple(constant))
        for variables, own_rows in found:
            own_conditions = [own for variable in variables for own in conditions.get(variable, ())]
            yield variables, self._component(variables, own_rows, own_conditions)

    def _component(
        self, variables: Sequence[int], rows: Sequence[Row], conditions: Sequence[Connectivity]
    ) -> Part:
        """Return the part on those variables, whose rows are already numbered by their places among them."""
        place = {old: new for new, old in enumerate(variables)}
        shown = None
        if self.shown is not None and not self.shown.issuperset(variables):
            shown = frozenset(place[old] for old in variables if old in self.shown)
        return Part(
            [self.sizes[old] for old in variables],
            [row for row in rows if row.bounds != (None, None)],
            tuple(condition.renamed(place) for condition in conditions),
            {new: self.weights[old] for old, new in place.items() if old in self.weights},
            shown,
        )

    def key(self) -> object:
        """Return a hashable value that is equal for two components of a split only if they are the same."""
        weights = tuple(self.weights.items())
        return tuple(self.sizes), tuple(self.rows), self.connectivity, weights, self.shown

    def as_problem(self) -> tuple[Problem, Rational]:
        """Convert it to a problem. Returns that with a factor: count(part) = factor * count(problem)."""
        require_features(self.features, _CARRIED, "encoding a component")
        names = numbered(len(self.sizes), "x")
        if self.is_binary and not self.connectivity:
            return measured(Points(Polytope(names, self.rows)), Measure(self.weights, self.shown)), 1
        # An integer variable's value k must weigh w^k, so the weight of its value 0 moves into the factor.
        weights: dict[int, tuple[Rational, Rational]] = {}
        factor = 1
        for variable, (a, b) in self.weights.items():
            if a == 0:
                # Only a 0/1 variable has such a weight, and it is its own bit, so it can keep both.
                weights[variable] = (a, b)
            else:
                weights[variable] = (1, simplest(Fraction(b, a)))
                factor *= a ** (self.sizes[variable] - 1)
        system = System(names, [(0, size - 1) for size in self.sizes], self.rows, self.connectivity)
        return measured(system, Measure(weights, self.shown)), factor
