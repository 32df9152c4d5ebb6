"""The constraints of a linear or integer program, as .lp and .mps files build them up.

Both formats have readers of their own here. HiGHS reads them as floats, drops coefficients below 1e-9 and
takes all bounds from 1e20 for infinite, and each of these can change a count.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from reducer.formats.document import Document
from reducer.formats.text import Text
from reducer.notes import note
from reducer.numerals import Rational
from reducer.problems import Polytope, Row

_HUGE = 10**20
_FAR = 10**10
_GLPK_SLACK = re.compile(r"~r_\d+")


class Limit(NamedTuple):
    """A bound or a right side as it was written. Solvers write a number such as 1e+30 for "none"."""

    value: Rational
    spelling: str = ""

    @classmethod
    def parse(cls, text: Text, line: int, word: str) -> Limit:
        if word.lower().lstrip("+-") in ("inf", "infinity"):
            return cls(-1 if word[0] == "-" else 1, "infinite")
        value = text.number(line, word)
        return cls(value, "huge" if "e" in word.lower() and not -_HUGE < value < _HUGE else "")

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

    def is_zero_one(self) -> bool:
        lower, upper = self.bounds()
        if lower is None or upper is None:
            return False
        return (lower > -1 and upper < 2) if self.integer or self.binary else lower == upper in (0, 1)


@dataclass
class Program:
    text: Text
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[tuple[dict[str, Rational], Rational | None, Rational | None]] = field(default_factory=list)

    def column(self, name: str) -> Column:
        return self.columns.get(name) or self.columns.setdefault(name, Column())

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
        self, line: int, terms: dict[str, Rational], relation: str, limit: Limit, constant: Rational = 0
    ) -> None:
        scale = sum(max(c, -c) for c in terms.values()) if limit.spelling else 1
        sides = self.sides(line, relation, limit, scale)
        lower, upper = (
            None if (b := sides.get(name)) is None else b - constant for name in ("lower", "upper")
        )
        self.rows.append((terms, lower, upper))

    def document(self) -> Document:
        """Continuous variables ask for vertices, binary ones for points; with others the user must say."""
        self._fold_slacks()
        index, columns = {name: place for place, name in enumerate(self.columns)}, self.columns.values()
        rows = [
            Row.of({index[name]: c for name, c in terms.items()}, *bounds) for terms, *bounds in self.rows
        ]
        polytope = Polytope(list(index), rows + [Row((v,), (1,), *c.bounds()) for v, c in enumerate(columns)])
        if not any(column.integer or column.binary for column in columns):
            return Document(polytope, "vertices")
        if all(column.is_zero_one() for column in columns):
            return Document(polytope, "points")
        note(
            "%s has integer variables, but not only binary ones: `points` counts just its 0/1 points, "
            "and `vertices` those of its relaxation",
            self.text.name,
        )
        return Document(polytope)

    def _fold_slacks(self) -> None:
        """GLPK writes a row with two bounds as an equation with a slack variable of its own."""
        slacks: dict[str, list[int]] = {name: [] for name in self.columns if _GLPK_SLACK.fullmatch(name)}
        for place, row in enumerate(self.rows):
            for name in row[0].keys() & slacks.keys():
                slacks[name].append(place)
        for slack, places in slacks.items():
            terms, lower, upper = self.rows[places[0]] if len(places) == 1 else ({}, None, None)
            least, most = self.columns[slack].bounds()
            if (
                terms.get(slack) == -1
                and lower == upper
                and not (lower is None or least is None or most is None)
            ):
                del terms[slack], self.columns[slack]
                self.rows[places[0]] = (terms, lower + least, lower + most)
