"""MPS, free or fixed, with no spaces inside names. The objective only declares names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from reducer.formats.document import Document, Hints
from reducer.formats.systems.program import Limit, Program
from reducer.formats.text import Text, quoted
from reducer.numerals import Rational

_READ = ("ROWS", "LAZYCONS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_OBJECTIVE = ("NAME", "OBJSENSE", "OBJSENCE", "OBJNAME", "QUADOBJ", "QMATRIX")
_NOT_READ = (
    "SOS",
    "SETS",
    "QCMATRIX",
    "QSECTION",
    "CSECTION",
    "INDICATORS",
    "GENCONS",
    "USERCUTS",
    "SCENARIOS",
)
_RELATIONS = {"L": "<=", "G": ">=", "E": "="}
_VALUED_BOUNDS = {"UP": "<=", "UI": "<=", "LO": ">=", "LI": ">=", "FX": "="}
_FREED_SIDES = {"FR": ("lower", "upper"), "MI": ("lower",), "PL": ("upper",), "BV": ()}
_KINDS = {"UI": "integer", "LI": "integer", "BV": "binary"}

Line = tuple[int, str]


@dataclass
class _Constraint:
    kind: str
    line: int
    terms: dict[int, Rational] = field(default_factory=dict)
    given: dict[str, Limit] = field(default_factory=dict)

    def limits(self) -> list[tuple[str, Limit]]:
        bound, span = self.given.get("RHS", Limit(0)), self.given.get("RANGES")
        if span is None:
            return [(_RELATIONS[self.kind], bound)]
        upwards = self.kind == "G" or (self.kind == "E" and span.value >= 0)
        width = max(span.value, -span.value) * (1 if upwards else -1)
        other = Limit(width if span.is_infinite() else bound.value + width, span.spelling)
        return list(zip((">=", "<=") if upwards else ("<=", ">="), (bound, other), strict=True))


class _Bound(NamedTuple):
    """What a line under BOUNDS does to its variable."""

    sides: dict[str, Rational | None]
    kind: str | None
    is_negative_upper: bool


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.line = text, 0
        self.program = Program(text)
        self.constraints: dict[str, _Constraint] = {}
        self.sets: dict[str, str] = {}
        self.integer = False
        self.negative_upper: dict[int, int] = {}
        self.last_column, self.variable = "", 0
        self.values: dict[str, Rational] = {}
        self.known_bounds: dict[tuple[str, ...], _Bound] = {}

    def require(self, condition: object, message: str) -> None:
        if not condition:
            raise self.text.error(self.line, message)

    def number(self, word: str) -> Limit:
        return self.program.limit(
            self.line, re.sub(r"(?<=[0-9.])[dD]", "e", word) if "d" in word.lower() else word
        )

    def row(self, words: list[str]) -> None:
        # One of several objectives has a priority, a weight and two tolerances.
        fits = len(words) == 2 or (len(words) == 6 and words[0].upper() == "N")
        self.require(
            fits and words[0].upper() in ("N", "L", "G", "E"),
            "expected N, L, G or E, and a name without spaces",
        )
        self.require(words[1] not in self.constraints, f"the row {quoted(words[1])} is declared twice")
        self.constraints[words[1]] = _Constraint(words[0].upper(), self.line)

    def entries(self, words: list[str]) -> list[tuple[_Constraint, Limit]]:
        self.require(
            len(words) in (2, 4), "expected one or two pairs of a row and a number; names hold no spaces"
        )
        for name in words[::2]:
            self.require(name in self.constraints, f"the row {quoted(name)} is not declared under ROWS")
        return [
            (self.constraints[name], self.number(word))
            for name, word in zip(words[::2], words[1::2], strict=True)
        ]

    def next_unfamiliar(self, section: str | None, lines: Iterator[Line]) -> Line | None:
        """Nearly all lines differ from an earlier one only in their names. Those are taken on the way."""
        if section == "COLUMNS":
            return self._after_familiar_entries(lines)
        return self._after_familiar_bounds(lines) if section == "BOUNDS" else next(lines, None)

    def _after_familiar_entries(self, lines: Iterator[Line]) -> Line | None:
        rows, values = self.constraints, self.values
        for self.line, line in lines:
            words = line.split()
            if len(words) not in (3, 5) or line[0] == "*" or "$" in line:
                return self.line, line
            first, last = rows.get(words[1]), rows.get(words[-2])
            if not (first and last and words[2] in values and words[-1] in values):
                return self.line, line
            if words[0] != self.last_column:
                self.start_column(words[0])
            variable = self.variable
            if variable in first.terms or variable in last.terms or (first is last and len(words) == 5):
                return self.line, line
            first.terms[variable], last.terms[variable] = values[words[2]], values[words[-1]]
        return None

    def _after_familiar_bounds(self, lines: Iterator[Line]) -> Line | None:
        index, known = self.program.index, self.known_bounds
        for self.line, line in lines:
            words = line.split()
            variable = index.get(words.pop(2)) if len(words) > 2 else None
            if variable is None or not (bound := known.get(tuple(words))):
                return self.line, line
            self.apply(variable, bound)
        return None

    def start_column(self, name: str) -> None:
        integers, known = self.program.kinds["integer"], len(self.program.index)
        self.last_column, self.variable = name, self.program.variable(name)
        if self.variable < known and (self.variable in integers) != self.integer:
            raise self.text.error(
                self.line,
                f"{quoted(name)} stands both inside and outside the integer markers; move its lines together",
            )
        if self.integer:
            integers.add(self.variable)

    def column(self, words: list[str]) -> None:
        if len(words) == 3 and words[1].upper() == "'MARKER'":
            self.integer, self.last_column = words[2].upper() == "'INTORG'", ""
            return
        if len(words) % 2 == 0 and self.last_column:
            # In the fixed format, a blank name continues the line above.
            words = [self.last_column, *words]
        self.start_column(words[0])
        for (row, value), spelling in zip(self.entries(words[1:]), words[2::2], strict=True):
            self.require(self.variable not in row.terms, f"{quoted(words[0])} has two entries in one row")
            self.require(value.spelling != "infinite", "a coefficient cannot be infinite")
            row.terms[self.variable] = self.values[spelling] = value.value

    def one_set(self, section: str, name: str) -> None:
        same = name in (self.sets.setdefault(section, name), "")
        self.require(same, f"a second {section} set; keep only the one meant")

    def right_side(self, section: str, words: list[str]) -> None:
        self.one_set(section, words.pop(0) if len(words) % 2 else "")
        for constraint, value in self.entries(words):
            self.require(section not in constraint.given, f"a row has two {section} values")
            constraint.given[section] = value

    def bound(self, words: list[str]) -> None:
        kind, rest, index = words[0].upper(), words[1:], self.program.index
        valued = kind in _VALUED_BOUNDS
        self.require(valued or kind in _FREED_SIDES, f"the bound type {quoted(kind)} is not read")
        self.require(1 + valued <= len(rest) <= 3, "expected a bound's type, set, variable and value")
        has_value = valued or len(rest) == 3 or (len(rest) == 2 and rest[1] not in index)
        limit = self.number(rest.pop()) if has_value else Limit(0)
        self.one_set("BOUNDS", rest[0] if len(rest) == 2 else "")
        self.require(rest[-1] in index, f"the variable {quoted(rest[-1])} is not under COLUMNS")
        sides = (
            self.program.sides(self.line, _VALUED_BOUNDS[kind], limit)
            if valued
            else dict.fromkeys(_FREED_SIDES[kind])
        )
        bound = _Bound(sides, _KINDS.get(kind), kind in ("UP", "UI") and limit.value < 0)
        if len(rest) == 2:
            self.known_bounds[(*words[:2], *words[3:])] = bound
        self.apply(index[rest[-1]], bound)

    def apply(self, variable: int, bound: _Bound) -> None:
        self.program.bound(variable, bound.sides)
        if bound.kind:
            self.program.kinds[bound.kind].add(variable)
        if bound.is_negative_upper:
            self.negative_upper[variable] = self.line

    def document(self) -> Document:
        kinds, lower, upper = self.program.kinds, self.program.bounds["lower"], self.program.bounds["upper"]
        for variable, line in self.negative_upper.items():
            self.line = line
            self.require(variable in lower, "solvers disagree on a negative upper bound alone; add LO or MI")
        # As CPLEX, Gurobi and GLPK read an integer without any bound.
        kinds["binary"] |= kinds["integer"].difference(lower, upper)
        for label, row in self.constraints.items():
            self.program.add_row(row.line, label, row.terms, row.limits() if row.kind != "N" else [])
        return self.program.document()

    def words(self, line: str) -> list[str]:
        """Without comments: a line from a `*` in its first column, or its rest from a `$` that is no name."""
        words = [] if line.startswith("*") else line.split()
        if words[:1] == ["*"] and self.constraints.keys().isdisjoint(words[1:2]):
            return []
        for place, word in enumerate(words) if "$" in line else ():
            if (
                place > 1
                and word[0] == "$"
                and word not in self.constraints
                and word not in self.program.index
            ):
                return words[:place]
        return words


def read(text: Text, hints: Hints) -> Document:
    text.check_line_count()
    reader, section = _Reader(text), None
    lines = enumerate(text.content.split("\n"), 1)
    while found := reader.next_unfamiliar(section, lines):
        number, line = found
        if not (words := reader.words(line)):
            continue
        reader.line = number
        if section == "COLUMNS" and len(words) > 2:
            reader.column(words)
            continue
        first = words[0].upper()
        # The number after LAZYCONS is a level: how eagerly a solver adds those rows.
        alone = len(words) == 1 or (first == "LAZYCONS" and len(words) == 2)
        if (alone and first in (*_READ, *_OBJECTIVE)) or (first in _OBJECTIVE and section not in _READ):
            section = first
            if section == "ENDATA":
                return reader.document()
        elif first in _NOT_READ and len(words) <= 2:
            raise text.error(
                reader.line, f"the section {first} is not read: only rows, bounds and integers are"
            )
        elif section in ("ROWS", "LAZYCONS"):
            reader.row(words)
        elif section == "COLUMNS":
            reader.column(words)
        elif section in ("RHS", "RANGES"):
            reader.right_side(section, words)
        elif section == "BOUNDS":
            reader.bound(words)
        else:
            reader.require(
                section not in (None, "NAME"), f"expected NAME or ROWS, but found {quoted(line.strip())}"
            )
    raise text.error(reader.line or None, "there is no ENDATA; is the file truncated?")
