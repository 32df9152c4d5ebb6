"""MPS, free or fixed, with no spaces inside names. The objective only declares names."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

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
        self.bounded: set[str] = set()
        self.last_column = ""
        self.values: dict[str, Rational] = {}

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

    def column(self, words: list[str]) -> None:
        # Nearly every line is a known row and a known number, for a variable that it does not have yet.
        if (
            len(words) == 3
            and (own := self.constraints.get(words[1]))
            and words[2] in self.values
            and words[0] not in own.terms
        ):
            if words[0] != self.last_column:
                self.last_column, self.program.column(words[0]).integer = words[0], self.integer
            own.terms[words[0]] = self.values[words[2]]
            return
        if len(words) == 3 and words[1].upper() == "'MARKER'":
            self.integer = words[2].upper() == "'INTORG'"
            return
        if len(words) % 2 == 0 and self.last_column:
            # In the fixed format, a blank name continues the line above.
            words = [self.last_column, *words]
        self.last_column = words[0]
        column = self.program.column(words[0])
        column.integer = self.integer
        for constraint, value in self.entries(words[1:]):
            self.require(words[0] not in constraint.terms, f"{quoted(words[0])} has two entries in one row")
            self.require(value.spelling != "infinite", "a coefficient cannot be infinite")
            constraint.terms[words[0]] = value.value
            self.values.update({words[2]: value.value} if len(words) == 3 else {})

    def one_set(self, section: str, name: str) -> None:
        same = name in (self.sets.setdefault(section, name), "")
        self.require(same, f"a second {section} set; keep only the one meant")

    def right_side(self, section: str, words: list[str]) -> None:
        self.one_set(section, words.pop(0) if len(words) % 2 else "")
        for constraint, value in self.entries(words):
            self.require(section not in constraint.given, f"a row has two {section} values")
            constraint.given[section] = value

    def bound(self, words: list[str]) -> None:
        kind, rest = words[0].upper(), words[1:]
        if (
            kind == "BV"
            and len(rest) == 2
            and rest[0] == self.sets.get("BOUNDS")
            and rest[1] in self.program.columns
        ):
            self.program.columns[rest[1]].binary = True
            self.bounded.add(rest[1])
            return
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
        self.bounded.add(rest[-1])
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
        for name, column in self.program.columns.items():
            # As CPLEX, Gurobi and GLPK read an integer without any bound.
            column.binary |= column.integer and name not in self.bounded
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
                and word not in self.program.columns
            ):
                return words[:place]
        return words


def read(text: Text, hints: Hints) -> Document:
    text.check_line_count()
    reader, section = _Reader(text), None
    for number, line in enumerate(text.content.split("\n"), 1):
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
