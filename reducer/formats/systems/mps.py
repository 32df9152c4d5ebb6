"""MPS, free or fixed, with no spaces inside names. The objective only declares names."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from reducer.formats.document import Document, Hints
from reducer.formats.systems.program import Limit, Program
from reducer.formats.text import Text, quoted
from reducer.numerals import Rational

_READ = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_OBJECTIVE = ("NAME", "OBJSENSE", "OBJSENCE", "OBJNAME", "QUADOBJ", "QMATRIX")
_NOT_LINEAR = (
    "SOS",
    "SETS",
    "QCMATRIX",
    "QSECTION",
    "CSECTION",
    "INDICATORS",
    "GENCONS",
    "LAZYCONS",
    "USERCUTS",
)


_RELATIONS = {"L": "<=", "G": ">=", "E": "="}


@dataclass
class _Constraint:
    kind: str
    line: int
    terms: dict[str, Rational] = field(default_factory=dict)
    given: dict[str, Limit] = field(default_factory=dict)

    def limits(self) -> list[tuple[str, Limit]]:
        bound, span = self.given.get("RHS", Limit(0)), self.given.get("RANGES")
        if span is None:
            return [(_RELATIONS[self.kind], bound)]
        upwards = self.kind == "G" or (self.kind == "E" and span.value >= 0)
        width = max(span.value, -span.value) * (1 if upwards else -1)
        other = Limit(width if span.is_infinite() else bound.value + width, span.spelling)
        return list(zip((">=", "<=") if upwards else ("<=", ">="), (bound, other), strict=True))


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.line = text, 0
        self.program = Program(text)
        self.constraints: dict[str, _Constraint] = {}
        self.sets: dict[str, str] = {}
        self.integer = False
        self.negative_upper: dict[str, int] = {}
        self.lower_given: set[str] = set()

    def require(self, condition: object, message: str) -> None:
        if not condition:
            raise self.text.error(self.line, message)

    def number(self, word: str) -> Limit:
        return Limit.parse(self.text, self.line, re.sub(r"(?<=[0-9.])[dD]", "e", word))

    def row(self, words: list[str]) -> None:
        self.require(
            len(words) == 2 and words[0].upper() in ("N", "L", "G", "E"), "expected N, L, G or E, and a name"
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

    def column(self, words: list[str]) -> None:
        if len(words) == 3 and words[1].upper() == "'MARKER'":
            self.integer = words[2].upper() == "'INTORG'"
            return
        column = self.program.column(words[0])
        column.integer = self.integer
        for constraint, value in self.entries(words[1:]):
            self.require(words[0] not in constraint.terms, f"{quoted(words[0])} has two entries in one row")
            self.require(value.spelling != "infinite", "a coefficient cannot be infinite")
            constraint.terms[words[0]] = value.value

    def one_set(self, section: str, name: str) -> None:
        self.require(
            self.sets.setdefault(section, name) == name, f"a second {section} set; keep only the one meant"
        )

    def right_side(self, section: str, words: list[str]) -> None:
        self.one_set(section, words.pop(0) if len(words) % 2 else "")
        for constraint, value in self.entries(words):
            self.require(section not in constraint.given, f"a row has two {section} values")
            constraint.given[section] = value

    def bound(self, words: list[str]) -> None:
        kind, rest = words[0].upper(), words[1:]
        valued = kind in ("UP", "LO", "FX", "UI", "LI")
        self.require(valued or kind in ("FR", "MI", "PL", "BV"), f"the bound type {quoted(kind)} is not read")
        self.require(1 + valued <= len(rest) <= 3, "expected a bound's type, set, variable and value")
        has_value = valued or len(rest) == 3 or (len(rest) == 2 and rest[1] not in self.program.columns)
        limit = self.number(rest.pop()) if has_value else Limit(0)
        self.one_set("BOUNDS", rest[0] if len(rest) == 2 else "")
        self.require(
            rest[-1] in self.program.columns, f"the variable {quoted(rest[-1])} is not under COLUMNS"
        )
        column = self.program.column(rest[-1])
        if valued:
            relation = "=" if kind == "FX" else "<=" if kind[0] == "U" else ">="
            vars(column).update(self.program.sides(self.line, relation, limit))
        column.lower = None if kind in ("FR", "MI") else column.lower
        column.upper = None if kind in ("FR", "PL") else column.upper
        if kind in ("LO", "LI", "FX", "FR", "MI"):
            self.lower_given.add(rest[-1])
        if kind in ("UP", "UI") and limit.value < 0:
            self.negative_upper[rest[-1]] = self.line
        column.integer |= kind in ("UI", "LI")
        column.binary |= kind == "BV"

    def document(self) -> Document:
        for name, line in self.negative_upper.items():
            self.line = line
            self.require(
                name in self.lower_given, "solvers disagree on a negative upper bound alone; add LO or MI"
            )
        for row in self.constraints.values():
            for relation, limit in row.limits() if row.kind != "N" else ():
                self.program.add_row(row.line, row.terms, relation, limit)
        return self.program.document()


def read(text: Text, hints: Hints) -> Document:
    reader, section = _Reader(text), None
    for reader.line, line in text.lines():
        words = re.split(r"\s\$(?:\s|$)", line, maxsplit=1)[0].split() if "$" in line else line.split()
        first = words[0].upper()
        if line[0] == "*":
            continue
        if (len(words) == 1 and first in (*_READ, *_OBJECTIVE)) or (
            first in _OBJECTIVE and section not in _READ
        ):
            section = first
            if section == "ENDATA":
                return reader.document()
        elif first in _NOT_LINEAR and len(words) <= 2:
            raise text.error(reader.line, f"{first} holds constraints that are not linear rows; remove it")
        elif section == "ROWS":
            reader.row(words)
        elif section == "COLUMNS":
            reader.column(words)
        elif section in ("RHS", "RANGES"):
            reader.right_side(section, words)
        elif section == "BOUNDS":
            reader.bound(words)
        else:
            reader.require(section not in (None, "NAME"), f"expected NAME or ROWS, but found {quoted(line)}")
    raise text.error(reader.line or None, "there is no ENDATA; is the file truncated?")
