"""The CPLEX LP format, as CPLEX, Gurobi, GLPK, HiGHS and PuLP write it. Objectives only declare names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import filterfalse
from typing import Any

from reducer.errors import InputError
from reducer.formats.document import Document, Hints
from reducer.formats.header import Header, comments
from reducer.formats.systems.lp_tokens import LABEL, NUMBER, Scanner, Section, is_plain_name
from reducer.formats.systems.program import Limit, Program
from reducer.formats.systems.written_rows import Inequality, inequalities
from reducer.formats.text import Text, quoted
from reducer.notes import note
from reducer.numerals import Rational, number_text
from reducer.problems import IntegerPoints, Points, Vertices

_HEADINGS = ("bounds", "binary", "binaries", "general", "generals", "integers", "variables")
_ATTRIBUTES = re.compile(r"(?:\s*(?:Priority|Weight|AbsTol|RelTol)\s*=\s*\S+)*", re.IGNORECASE)
_BOUND_FIRST = re.compile(rf"[-+\s]*(?:{NUMBER}|inf|infinity)\s*[<=>]", re.IGNORECASE)
_SIGNED_TERM = re.compile(rf"([-+]?)\s*+({NUMBER}(?=\s))?\s*+(\S++)\s*+")
_TERM = rf"(?:{NUMBER}\s++)?+[^\s<=>+\-\d.][^\s<=>]*+\s++"
_SPACED_ROW = re.compile(
    rf"\s*+({LABEL})?\s*+((?:[-+]\s*+)?+{_TERM}(?:[-+]\s*+{_TERM})*+)([<>]?=)[ \t]*+([-+]?{NUMBER})[ \t]*+\n"
)
_SIGN_OR_NUMBER = re.compile(rf"[-+]|[-+]?{NUMBER}")
_SPACED_RANGE = re.compile(rf"\s*+(-?{NUMBER}) <= (\S++) <= (-?{NUMBER})[ \t]*+(?=\n)")
_TERMS_PER_LINE = 8


def read(text: Text, hints: Hints) -> Document:
    text.check_line_count()
    return _Reader(Scanner(text)).document()


class _Reader:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.program = Program(scanner.text)
        self._line, self._counted_to = 1, 0

    def document(self) -> Document:
        scanner, ended = self.scanner, False
        for section in scanner.sections:
            if section.heading in self.program.index:
                raise scanner.error_at(
                    section.start,
                    f"{section.heading} is a heading and a variable's name; rename the variable",
                )
            scanner.seek(section.start, section.stop)
            ended = ended or section.kind == "end"
            if not ended and self._spaced_words(section):
                continue
            while scanner.next.kind != "end":
                if ended or (section.kind == "objective" and scanner.next.kind == "relation"):
                    stray = (
                        f"{quoted(scanner.next.text)} stands outside the sections from `Subject To` to `End`"
                    )
                    raise scanner.error_at(scanner.next.start, stray)
                self._statement(section)
        self._check_no_name_is_a_list()
        return self.program.document()

    def _statement(self, section: Section) -> None:
        if section.kind == "rows":
            if not self._spaced_rows(section):
                self._row()
        elif section.kind == "bounds":
            self._bounds()
        elif section.kind == "objective":
            self._objective_word()
        elif section.kind == "other":
            raise self.scanner.error_at(
                section.start,
                f"the section {section.heading} is not read: only rows, bounds and integers are",
            )
        else:
            self._declare(section.kind)

    def _line_at(self, offset: int) -> int:
        """For offsets that do not decrease."""
        self._line += self.scanner.text.content.count("\n", self._counted_to, offset)
        self._counted_to = max(offset, self._counted_to)
        return self._line

    def _objective_word(self) -> None:
        scanner = self.scanner
        token = scanner.need(scanner.next.kind, "")
        if token.kind == "name":
            self.program.variable(token.text)
        elif token.kind == "label" and (
            found := _ATTRIBUTES.match(scanner.text.content, token.start + len(token.text))
        ):
            scanner.seek(found.end())

    def _spaced_words(self, section: Section) -> bool:
        """An objective or a list of integers as solvers write them, all at once."""
        if section.kind not in ("objective", "binary", "integer"):
            return False
        words = self.scanner.text.content[section.start : section.stop].split()
        index = self.program.index
        if section.kind != "objective":
            try:
                self.program.kinds[section.kind].update(list(map(index.__getitem__, words)))
            except KeyError:
                # A variable that is in no row gets a closer look.
                return False
            return True
        words = words[bool(words and re.fullmatch(LABEL, words[0])) :]
        names = list(filterfalse(_SIGN_OR_NUMBER.fullmatch, dict.fromkeys(words)))
        if are_names := self.scanner.are_names(names):
            # The objective comes first, so all are new.
            index.update(zip(names, range(len(names)), strict=True))
        return are_names

    def _spaced_rows(self, section: Section) -> bool:
        """Rows as solvers write them, each read at once: several times as fast as token by token."""
        scanner, program = self.scanner, self.program
        position = first = scanner.next.start
        while row := _SPACED_ROW.match(scanner.text.content, position, section.stop + 1):
            signs, numbers, names = zip(*_SIGNED_TERM.findall(row[2]), strict=True)
            variables = list(map(program.index.get, names))
            new = (
                [name for name, v in zip(names, variables, strict=True) if v is None]
                if None in variables
                else []
            )
            if not scanner.are_names(new) or len(set(names)) < len(names):
                break
            line = self._line_at(row.start(2))
            values = program.numbers(line, list(map(str.__add__, signs, numbers)))
            terms: dict[Any, Rational] = dict(
                zip(map(program.variable, names) if new else variables, values, strict=True)
            )
            program.add_row(line, _label(row[1]), terms, [(row[3], program.limit(line, row[4]))])
            position = row.end()
        scanner.seek(position)
        return position > first

    def _row(self) -> None:
        scanner = self.scanner
        label = scanner.take("label")
        limits = self._left_limits() if self._bound_comes_first() else []
        terms: dict[int, Rational] = {}
        constant: Rational = 0
        more = scanner.next.kind != "relation"
        while more:
            sign, number = self._sign(), scanner.take("number")
            coefficient = sign * (
                self.program.number(self._line_at(number.start), number.text) if number else 1
            )
            if number and scanner.next.text == "*":
                scanner.take("other")
            if name := scanner.take("name"):
                variable = self.program.variable(name.text)
                terms[variable] = terms.get(variable, 0) + coefficient
            elif number:
                constant += coefficient
            else:
                raise scanner.unexpected("a term")
            # After `1 <= x`, a sign on a new line could go on with the row or start the next.
            more = scanner.next.kind == "sign" and not (
                limits and scanner.at_new_line and self._bound_comes_first()
            )
        if not limits or scanner.next.kind == "relation":
            limits.append((scanner.need("relation", "+, - or a relation").text, self._limit()))
        if scanner.next.kind not in ("label", "end") and not scanner.at_new_line:
            raise scanner.unexpected("the end of the row, whose right side is one number")
        self.program.add_row(
            self._line_at(scanner.last.start), _label(label and label.text), terms, limits, constant
        )

    def _sign(self) -> int:
        sign = 1
        while token := self.scanner.take("sign"):
            sign *= -1 if token.text == "-" else 1
        return sign

    def _limit(self) -> Limit:
        sign, token = self._sign(), self.scanner.take("infinity") or self.scanner.need("number", "a number")
        return self.program.limit(self._line_at(token.start), "-" * (sign < 0) + token.text)

    def _bound_comes_first(self) -> bool:
        return bool(_BOUND_FIRST.match(self.scanner.text.content, self.scanner.next.start))

    def _left_limits(self) -> list[tuple[str, Limit]]:
        """A bound before the variables, as if it stood after them."""
        limit = self._limit()
        return [
            (self.scanner.need("relation", "a relation").text.translate(str.maketrans("<>", "><")), limit)
        ]

    def _bounds(self) -> None:
        scanner, program, position = self.scanner, self.program, self.scanner.next.start
        while (found := _SPACED_RANGE.match(scanner.text.content, position)) and found[2] in program.index:
            if "e" in (found[1] + found[3]).lower():
                break
            variable, position = program.index[found[2]], found.end()
            lower, upper = program.numbers(self._line, [found[1], found[3]])
            program.bound(variable, {"lower": lower, "upper": upper})
        if position > scanner.next.start:
            scanner.seek(position)
            return
        limits = self._left_limits() if scanner.next.kind != "name" else []
        variable = program.variable(scanner.need("name", "a variable").text)
        if not limits and scanner.next.text.lower() == "free":
            scanner.take("name")
            program.bound(variable, {"lower": None, "upper": None})
        elif not limits or scanner.next.kind == "relation":
            limits.append((scanner.need("relation", "a relation or `free`").text, self._limit()))
        for relation, limit in limits:
            program.bound(variable, program.sides(self._line_at(scanner.last.start), relation, limit))

    def _declare(self, kind: str) -> None:
        _, name, start = self.scanner.need("name", "a variable")
        if name not in self.program.index:
            if doubt := self._doubt_about(name, start):
                raise self.scanner.error_at(start, f"{quoted(name)} is in no row; {doubt}")
            note("%s:%d: the variable %r is in no row", self.scanner.text.name, self._line_at(start), name)
        self.program.kinds[kind].add(self.program.variable(name))

    def _doubt_about(self, name: str, start: int) -> str | None:
        if not is_plain_name(name) or name[-1] in ",;":
            return "list bare names, with only spaces between them"
        if name.isalpha() and (near := get_close_matches(name.lower(), _HEADINGS, n=1, cutoff=0.8)):
            return f"is it the heading {near[0]}, misspelt?"
        alone = self.scanner.text.content[start - 1] == "\n" and self.scanner.at_new_line
        if alone and re.fullmatch(r"[A-Z][A-Za-z]{2,}", name):
            return "if it is a variable and no heading, indent it"
        return None

    def _check_no_name_is_a_list(self) -> None:
        index = self.program.index
        for name in [name for name in index if "," in name or ";" in name]:
            parts = re.findall(r"(?:\[[^]]*\]|\([^)]*\)|[^,;])+", name)
            if parts != [name] and all(part in index for part in parts):
                raise InputError(
                    f"{quoted(name)} would be one more variable, since a name may hold commas; "
                    "give each variable its own bound, and list names with spaces"
                ).within(self.scanner.text.name)


def _label(spelling: str | None) -> str:
    return (spelling or "").rstrip(": \t")


def write(problem: Vertices | Points | IntegerPoints, header: Header) -> Iterator[bytes]:
    binary, count = isinstance(problem, Points), problem.dimension
    yield comments(header, "\\").encode()
    yield f"Minimize\n obj:{_sum([(v, 0) for v in range(count or 1)])}\nSubject To\n".encode()
    sides = inequalities(problem.polytope)
    sides = [s for s in sides if not binary or s.equal or sum(min(c, 0) for _, c in s.terms) < s.bound]
    # GLPK needs a row, and a term in each.
    for number, side in enumerate(sides or [Inequality([], 0, equal=False)], 1):
        relation = "=" if side.equal else ">="
        yield f" c{number}:{_sum(side.terms or [(0, 0)])} {relation} {number_text(side.bound)}\n".encode()
    if not count:
        yield b"Bounds\n x1 = 0\nEnd\n"
        return
    yield b"Binaries\n" if binary else b"Bounds\n"
    yield "".join(f" x{variable + 1}{'' if binary else ' free'}\n" for variable in range(count)).encode()
    if isinstance(problem, IntegerPoints):
        yield "".join(["Generals\n", *(f" x{variable + 1}\n" for variable in range(count))]).encode()
    yield b"End\n"


def _sum(terms: list[tuple[int, int]]) -> str:
    return "".join(
        "\n " * (place > 0 and place % _TERMS_PER_LINE == 0)
        + f" {'-' if c < 0 else '+'} {number_text(abs(c))} x{v + 1}"
        for place, (v, c) in enumerate(terms)
    )
