"""The meaning that .lp and .mps files share: infinite bounds, integer variables and the slacks of ranges.

Both formats have readers of their own here. HiGHS reads them as floats, drops coefficients below 1e-9 and
takes all bounds from 1e20 for infinite, and each of these can change a count.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import repeat
from math import inf
from typing import NamedTuple

import numpy as np

from reducer.formats.document import Document
from reducer.formats.systems import tuning
from reducer.formats.systems.sums import Sums, Terms, bounds
from reducer.formats.systems.words import Mask, Words
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational, simplest
from reducer.problems import Indices, Polytope, Row
from reducer.problems.linear import bound_rows
from reducer.problems.objectives import ProgramObjective, UnreadObjective

# From this size on, CPLEX and HiGHS take a bound for none. Here it must also be written with an exponent.
_HUGE = 10**20


class Limit(NamedTuple):
    """A bound or a right side. Solvers write `inf`, or a huge number such as 1e+30, where there is none."""

    value: Rational
    """Of `inf`, only the sign counts."""
    is_huge: bool = False
    is_inf: bool = False

    @classmethod
    def read(cls, text: Text, line: int, word: str) -> Limit:
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            return INFINITY.negated() if word[0] == "-" else INFINITY
        value = text.number(line, word)
        return cls(value, is_huge="e" in word.lower() and not -_HUGE < value < _HUGE)

    def negated(self) -> Limit:
        return Limit(-self.value, self.is_huge, self.is_inf)

    def is_infinite(self, magnitude: Rational = 1) -> bool:
        """Return whether it bounds nothing, in a row whose coefficients have this magnitude together."""
        return self.is_inf or (self.is_huge and max(self.value, -self.value) > tuning.NEAR_FACTOR * magnitude)


INFINITY = Limit(1, is_huge=True, is_inf=True)


class Comparisons(NamedTuple):
    """The sum `sums[i]` is at most (`<`), at least (`>`) or equal to (`=`) the limit `limits[chosen[i]]`."""

    sums: Indices
    relations: np.ndarray
    limits: Sequence[Limit]
    chosen: Indices
    lines: Indices

    def bounds(self, text: Text, magnitude: Callable[[int], Rational]) -> tuple[np.ndarray, np.ndarray]:
        """Return the lower and the upper bounds, with None for none.

        `magnitude` gives the size of a sum's coefficients, which tells whether a huge limit is infinite.
        """
        sides = np.array([limit.value for limit in self.limits], dtype=object)[self.chosen]
        is_huge = np.array([limit.is_huge for limit in self.limits], dtype=bool)[self.chosen]
        places = np.flatnonzero(is_huge)
        fields = (places, self.chosen[places], self.sums[places], self.relations[places])
        for place, index, own, relation in zip(*(field.tolist() for field in fields), strict=True):
            limit = self.limits[index]
            if limit.is_inf or limit.is_infinite(magnitude(own)):
                if relation != ("<" if limit.value > 0 else ">"):
                    raise text.error(int(self.lines[place]), "no value meets this infinite bound")
                sides[place] = None
        return bounds(self.relations, sides)


class Columns:
    """The variables of a program. Unless told otherwise, each is continuous and from 0 up."""

    def __init__(self, names: Words) -> None:
        """Start the columns for `names`, which has each variable once, where it first appears."""
        check_terms(len(names), f"variables in {names.text.name}")
        self.names = names
        self.lines = names.lines.copy()
        """The line that last bounds each variable, or else the first that names it."""
        self.lower = np.full(len(names), 0, dtype=object)
        self.upper = np.full(len(names), inf, dtype=object)
        self.is_integer = np.zeros(len(names), dtype=bool)
        self.is_binary = np.zeros(len(names), dtype=bool)

    def bound(self, names: Words, relations: np.ndarray, limits: Sequence[Limit], chosen: Indices) -> None:
        """Bound `names[i]` by `relations[i]`, as in `Comparisons`, and `limits[chosen[i]]`.

        A later bound on the same side replaces an earlier one.
        """
        ends = [
            (inf if limit.value > 0 else -inf) if limit.is_infinite() else limit.value for limit in limits
        ]
        variables, values = self.names.index_of(names), np.array(ends, dtype=object)[chosen]
        for side, is_set, beyond in (
            (self.lower, relations != "<", inf),
            (self.upper, relations != ">", -inf),
        ):
            names.refuse(is_set & (values == beyond), "no value of {} meets this infinite bound")
            side[variables[is_set]] = values[is_set]
        self.lines[variables] = names.lines

    def ranges(self) -> tuple[np.ndarray, np.ndarray]:
        """Return each variable's lower and upper bound, which for a binary one lie within 0 and 1."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[self.is_binary & (lower < 0)] = 0
        upper[self.is_binary & (upper > 1)] = 1
        return lower, upper


class Program(NamedTuple):
    """A linear program as a file states it: its columns, sums, comparisons and objective."""

    columns: Columns
    terms: Terms
    labels: Sequence[str]
    """The label of each sum, which may be empty."""
    comparisons: Comparisons
    """Each gives one row. They are in the order of their sums, and a sum may have two, or none."""
    constants: dict[int, Rational]
    """The constant terms of the sums that have any."""
    objective: ProgramObjective | UnreadObjective | None

    def document(self) -> Document:
        """Return the program as a polytope with its question.

        Continuous variables ask for vertices, binary ones for points, and others for integer points.
        """
        columns = self.columns
        check_terms(len(self.terms.sums), f"terms in {columns.names.text.name}")
        names = columns.names.spelt()
        slacks = self._slacks(names)
        is_kept = np.ones(len(names), dtype=bool)
        is_kept[slacks.variables] = False
        if not is_kept.all():
            names = columns.names[is_kept].spelt()
        lower, upper = (ends[is_kept] for ends in columns.ranges())
        rows = self._rows(is_kept, slacks)
        rows += bound_rows(zip(_or_none(lower, -inf), _or_none(upper, inf), strict=True))
        lines = np.concatenate([self.comparisons.lines, columns.lines[is_kept]])
        document = Document(Polytope(names, rows), row_lines=lines, objective=self._objective(is_kept))

        is_whole = (columns.is_integer | columns.is_binary)[is_kept]
        if not is_whole.any():
            return document._replace(question="vertices")
        # A variable that is fixed at a whole number is as good as an integer.
        for variable in np.flatnonzero(~is_whole & (lower == upper)).tolist():
            is_whole[variable] = isinstance(lower[variable], int)
        if not is_whole.all():
            return document._replace(question="integer_points", continuous=np.flatnonzero(~is_whole).tolist())
        is_zero_one = (lower > -1).all() and (upper < 2).all()
        return document._replace(question="points" if is_zero_one else "integer_points")

    def _objective(self, is_kept: Mask) -> ProgramObjective | UnreadObjective | None:
        """Return the objective over the variables that are kept."""
        objective, names = self.objective, self.columns.names
        if is_kept.all() or not isinstance(objective, ProgramObjective):
            return objective
        if slacks := [variable for variable in objective.terms if not is_kept[variable]]:
            message = f"{quoted(names.spelling(slacks[0]))} has a cost, but is read as a slack; rename it"
            return UnreadObjective(names.error(slacks[0], message).cause)
        places = (np.cumsum(is_kept) - 1).tolist()
        return objective._replace(terms={places[variable]: c for variable, c in objective.terms.items()})

    def _rows(self, is_kept: Mask, slacks: Terms) -> list[Row]:
        """Make the row of each comparison, over the variables that are kept."""
        terms = self.terms
        if not is_kept.all():
            terms = terms.selected(is_kept[terms.variables])
            terms = terms._replace(variables=(np.cumsum(is_kept) - 1)[terms.variables])
        sums = Sums(terms, len(self.labels))
        indices = self.comparisons.sums
        lower, upper = self.comparisons.bounds(self.columns.names.text, sums.magnitude)
        for place in np.flatnonzero(np.isin(indices, list(self.constants))).tolist():
            for ends in (lower, upper):
                if ends[place] is not None:
                    ends[place] = simplest(ends[place] - self.constants[indices[place]])
        places = indices.searchsorted(slacks.sums)
        for place, slack, sign in zip(places, slacks.variables, slacks.coefficients(), strict=True):
            # In the equation sum + sign * slack = side, each end of the slack's range gives one of the sum's.
            side, own = lower[place], (self.columns.lower[slack], self.columns.upper[slack])
            first, second = (None if abs(end) == inf else simplest(side - sign * end) for end in own)
            lower[place], upper[place] = (second, first) if sign > 0 else (first, second)
        return sums.rows(indices, lower, upper)

    def _slacks(self, names: list[str]) -> Terms:
        """Find the terms of slacks, which are no variables of the program.

        GLPK, CPLEX and Gurobi write a row with two bounds as an equation with a slack of its own, which they
        name `~r_1`, or `Rg` and the row's label.
        """
        is_candidate = np.fromiter(map(str.startswith, names, repeat(("~r_", "Rg"))), bool, len(names))
        is_candidate &= ~(self.columns.is_integer | self.columns.is_binary)
        terms = self.terms.selected(is_candidate[self.terms.variables])
        if not len(terms.sums):
            return terms
        relations = [""] * len(self.labels)
        for index, relation in zip(self.comparisons.sums, self.comparisons.relations, strict=True):
            relations[index] += relation
        terms = terms.selected(np.array([bool(relations[index]) for index in terms.sums], dtype=bool))
        stands_once = np.bincount(terms.variables)[terms.variables] == 1
        terms = terms.selected(stands_once & (abs(terms.numerators) == terms.denominators))
        slack_of: dict[int, int] = {}
        for place in np.argsort(terms.variables).tolist():
            index, name = terms.sums[place], names[terms.variables[place]]
            if relations[index] == "=" and _is_slack_name(name, self.labels[index]):
                slack_of.setdefault(index, place)
        return terms.selected(np.array(list(slack_of.values()), dtype=np.int64))


def _is_slack_name(name: str, label: str) -> bool:
    if name.startswith("~"):
        return bool(re.fullmatch(r"~r_\d+", name))
    # CPLEX adds `#` and a number where a name is taken.
    return label in (name[2:], re.sub(r"#\d+$", "", name[2:])) if label else name != "Rg"


def _or_none(ends: np.ndarray, infinite: float) -> list[Rational | None]:
    bounds: list[Rational | None] = np.where(ends == infinite, np.array(None), ends).tolist()
    return bounds
