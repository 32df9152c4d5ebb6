"""The constraints of a linear or integer program, as .lp and .mps files build them up.

Both formats have readers of their own here. HiGHS reads them as floats, drops coefficients below 1e-9 and
takes all bounds from 1e20 for infinite, and each of these can change a count.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reducer.formats.document import Document
from reducer.formats.text import Text
from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems import Polytope, Row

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


@dataclass
class Column:
    lower: Rational | None = 0
    upper: Rational | None = None
    integer: bool = False
    binary: bool = False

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
    terms: dict[str, Rational]
    lower: Rational | None
    upper: Rational | None


class Program:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.columns: dict[str, Column] = {}
        self._rows: list[_Constraint] = []
        self._numbers: dict[str, Rational] = {"": 1, "+": 1, "-": -1}
        self._terms = 0

    def column(self, name: str) -> Column:
        return self.columns.get(name) or self.columns.setdefault(name, Column())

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
        terms: dict[str, Rational],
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
        self._fold_slacks()
        index, columns = {name: place for place, name in enumerate(self.columns)}, self.columns.values()
        rows = [
            Row.of({index[name]: c for name, c in terms.items()}, *bounds) for _, terms, *bounds in self._rows
        ]
        polytope = Polytope(list(index), rows + [Row((v,), (1,), *c.bounds()) for v, c in enumerate(columns)])
        if not any(column.integer or column.binary for column in columns):
            return Document(polytope, "vertices")
        if all(column.is_zero_one() for column in columns):
            return Document(polytope, "points")
        mixed = (
            name for name, c in self.columns.items() if not (c.integer or c.binary or c.is_whole_constant())
        )
        return Document(polytope, "integer_points", continuous=next(mixed, None))

    def _fold_slacks(self) -> None:
        """GLPK, CPLEX and Gurobi write a row with two bounds as an equation, with a slack of its own."""
        slacks: dict[str, list[int]] = {name: [] for name in self.columns if name.startswith(("~r_", "Rg"))}
        for place, row in enumerate(self._rows) if slacks else ():
            for name in row.terms.keys() & slacks.keys():
                slacks[name].append(place)
        for slack, places in slacks.items():
            column = self.columns[slack]
            if len(places) != 1 or column.integer or column.binary:
                continue
            label, terms, lower, upper = self._rows[places[0]]
            is_named_so = re.fullmatch(rf"~r_\d+|Rg(?:{re.escape(label) or '.+'})(?:#\d+)?", slack)
            if is_named_so and terms[slack] in (1, -1) and lower is not None and lower == upper:
                sign = terms.pop(slack)
                ends = [None if end is None else lower - sign * end for end in column.bounds()]
                self._rows[places[0]] = _Constraint(label, terms, *(ends[::-1] if sign > 0 else ends))
                del self.columns[slack]
