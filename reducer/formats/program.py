"""The constraints of a linear or integer program, as .lp and .mps files build them up.

Both formats have readers of their own here. HiGHS reads them as floats, drops coefficients below 1e-9 and
takes bounds from 1e20 for infinite, and each of these can change a count.
"""

from __future__ import annotations

import logging
from dataclasses import dataclass, field

from reducer.formats.document import Document
from reducer.numerals import Rational
from reducer.problems import Polytope, Row

# In a variable's bounds, writers use a number of this size for "no bound".
INFINITE = 10**30


@dataclass
class Column:
    index: int
    lower: Rational | None = 0
    upper: Rational | None = None
    integer: bool = False
    binary: bool = False

    def bounds(self) -> tuple[Rational | None, Rational | None]:
        lower = None if self.lower is None or self.lower <= -INFINITE else self.lower
        upper = None if self.upper is None or self.upper >= INFINITE else self.upper
        if self.binary:
            return max(0, lower or 0), 1 if upper is None else min(1, upper)
        return lower, upper

    def is_zero_one(self) -> bool:
        lower, upper = self.bounds()
        return (
            (self.integer or self.binary)
            and lower is not None
            and upper is not None
            and lower > -1
            and upper < 2
        )


@dataclass
class Program:
    name: str
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)

    def column(self, name: str) -> Column:
        if name not in self.columns:
            self.columns[name] = Column(len(self.columns))
        return self.columns[name]

    def document(self) -> Document:
        """Continuous variables ask for vertices, binary ones for points; with others the user must say."""
        columns = self.columns.values()
        bounds = [Row((column.index,), (1,), *column.bounds()) for column in columns]
        polytope = Polytope(list(self.columns), self.rows + bounds)
        if not any(column.integer or column.binary for column in columns):
            return Document(polytope, "vertices")
        if all(column.is_zero_one() for column in columns):
            return Document(polytope, "points")
        logging.getLogger("reducer").warning(
            "%s has integer variables, but not only binary ones: `points` counts just its 0/1 points, "
            "and `vertices` those of its relaxation",
            self.name,
        )
        return Document(polytope)
