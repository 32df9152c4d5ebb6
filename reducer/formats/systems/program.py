"""The constraints of a linear or integer program, as .lp and .mps files build them up.

Both formats have readers of their own here. HiGHS reads them as floats, drops coefficients below 1e-9 and
takes all bounds from 1e20 for infinite, and each of these can change a count.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import repeat, starmap
from typing import NamedTuple

from reducer.formats.document import Document
from reducer.formats.text import Text
from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems import Polytope, Row
from reducer.problems.linear import bound_rows

_HUGE = 10**20
_FAR = 10**10


class Limit(NamedTuple):
    """A bound or a right side as it was written. Solvers write a number such as 1e+30 for "none"."""

    value: Rational
    spelling: str = ""

    def is_infinite(self, scale: Rational = 1) -> bool:
        """In a row, a huge number is meant as it stands if the coefficients, `scale` in all, are near it."""
        return self.spelling == "infinite" or (
            self.spelling == "huge" and not -_FAR * scale <= self.value <= _FAR * scale
        )


class _Column(NamedTuple):
    lower: Rational | None
    upper: Rational | None
    integer: bool
    binary: bool

    def bounds(self) -> tuple[Rational | None, Rational | None]:
        if self.binary:
            return max(0, self.lower or 0), 1 if self.upper is None else min(1, self.upper)
        return self.lower, self.upper

    def is_whole_constant(self) -> bool:
        return self.lower == self.upper and isinstance(self.lower, int)

    def is_zero_one(self) -> bool:
        lower, upper = self.bounds()
        if lower is None or upper is None:
            return False
        return (lower > -1 and upper < 2) if self.integer or self.binary else lower == upper in (0, 1)


class _Constraint(NamedTuple):
    label: str
    terms: dict[int, Rational]
    lower: Rational | None
    upper: Rational | None


class Program:
    """Variables are numbered as they first appear.

    Unless told otherwise, each is continuous and from 0 up.
    """

    def __init__(self, text: Text) -> None:
        self.text = text
        self.index: dict[str, int] = {}
        self.bounds: dict[str, dict[int, Rational | None]] = {"lower": {}, "upper": {}}
        self.kinds: dict[str, set[int]] = {"integer": set(), "binary": set()}
        self._rows: list[_Constraint] = []
        self._numbers: dict[str, Rational] = {"": 1, "+": 1, "-": -1}
        self._terms = 0

    def variable(self, name: str) -> int:
        return self.index.setdefault(name, len(self.index))

    def bound(self, variable: int, sides: Mapping[str, Rational | None]) -> None:
        for side, value in sides.items():
            self.bounds[side][variable] = value

    def number(self, line: int, word: str) -> Rational:
        if word not in self._numbers:
            self._numbers[word] = self.text.number(line, word)
        return self._numbers[word]

    def numbers(self, line: int, words: list[str]) -> list[Rational]:
        """A sign alone, or nothing, is 1 with that sign."""
        try:
            return list(map(self._numbers.__getitem__, words))
        except KeyError:
            return [self.number(line, word) for word in words]

    def limit(self, line: int, word: str) -> Limit:
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            return Limit(-1 if word[0] == "-" else 1, "infinite")
        value = self.number(line, word)
        return Limit(value, "huge" if "e" in word.lower() and not -_HUGE < value < _HUGE else "")

    def sides(
        self, line: int, relation: str, limit: Limit, scale: Rational = 1
    ) -> dict[str, Rational | None]:
        """What a relation such as `<=` sets: `lower`, `upper` or both."""
        names = [name for name, sign in (("lower", "<"), ("upper", ">")) if sign not in relation]
        if not limit.is_infinite(scale):
            return dict.fromkeys(names, limit.value)
        if names != ["upper" if limit.value > 0 else "lower"]:
            raise self.text.error(line, "no value meets this infinite bound")
        return dict.fromkeys(names)

    def add_row(
        self,
        line: int,
        label: str,
        terms: dict[int, Rational],
        limits: Sequence[tuple[str, Limit]],
        constant: Rational = 0,
    ) -> None:
        self._terms += len(terms)
        check_terms(self._terms, f"terms in {self.text.name}")
        for relation, limit in limits:
            scale = sum(max(c, -c) for c in terms.values()) if limit.spelling else 1
            sides = self.sides(line, relation, limit, scale)
            lower, upper = (
                None if (b := sides.get(name)) is None else b - constant for name in ("lower", "upper")
            )
            self._rows.append(_Constraint(label, terms, lower, upper))

    def document(self) -> Document:
        """Continuous variables ask for vertices, binary ones for points, and others for integer points."""
        names, columns = list(self.index), self._columns()
        if slacks := self._fold_slacks(names, columns):
            place = {old: new for new, old in enumerate(v for v in range(len(names)) if v not in slacks)}
            names, columns = [names[v] for v in place], [columns[v] for v in place]
            self._rows = [
                row._replace(terms={place[v]: c for v, c in row.terms.items()}) for row in self._rows
            ]
        bounds = {column: column.bounds() for column in set(columns)}
        rows = [Row.of(*row[1:]) for row in self._rows] + bound_rows(map(bounds.__getitem__, columns))
        polytope = Polytope(names, rows)
        if not any(column.integer or column.binary for column in bounds):
            return Document(polytope, "vertices")
        if all(column.is_zero_one() for column in bounds):
            return Document(polytope, "points")
        continuous = {c for c in bounds if not (c.integer or c.binary or c.is_whole_constant())}
        mixed = (name for name, column in zip(names, columns, strict=True) if column in continuous)
        return Document(polytope, "integer_points", continuous=next(mixed, None))

    def _columns(self) -> list[_Column]:
        """Nearly all are alike, and those are one object."""
        variables = range(len(self.index))
        described = zip(
            map(self.bounds["lower"].get, variables, repeat(0)),
            map(self.bounds["upper"].get, variables),
            map(self.kinds["integer"].__contains__, variables),
            map(self.kinds["binary"].__contains__, variables),
            strict=True,
        )
        return list(starmap(cache(_Column), described))

    def _fold_slacks(self, names: list[str], columns: list[_Column]) -> set[int]:
        """GLPK, CPLEX and Gurobi write a row with two bounds as an equation, with a slack of its own."""
        slacks: dict[int, list[int]] = {
            v: [] for v, name in enumerate(names) if name.startswith(("~r_", "Rg"))
        }
        for place, row in enumerate(self._rows) if slacks else ():
            for variable in row.terms.keys() & slacks.keys():
                slacks[variable].append(place)
        folded = set()
        for slack, places in slacks.items():
            column = columns[slack]
            if len(places) != 1 or column.integer or column.binary:
                continue
            label, terms, lower, upper = self._rows[places[0]]
            is_named_so = re.fullmatch(rf"~r_\d+|Rg(?:{re.escape(label) or '.+'})(?:#\d+)?", names[slack])
            if is_named_so and terms[slack] in (1, -1) and lower is not None and lower == upper:
                sign = terms.pop(slack)
                ends = [None if end is None else lower - sign * end for end in column.bounds()]
                self._rows[places[0]] = _Constraint(label, terms, *(ends[::-1] if sign > 0 else ends))
                folded.add(slack)
        return folded
