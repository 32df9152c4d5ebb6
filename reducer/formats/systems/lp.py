"""The CPLEX LP format, as CPLEX, Gurobi, HiGHS, SCIP and PuLP write it. The objective only declares names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from reducer.errors import InputError
from reducer.formats.document import Document, Hints
from reducer.formats.header import Header, comments
from reducer.formats.systems.program import Limit, Program
from reducer.formats.systems.written_rows import inequalities
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.notes import note
from reducer.numerals import Rational, number_text
from reducer.problems import Points, Vertices

_OBJECTIVE = re.compile(r"^[ \t]*(?:m(?:in|ax)(?:imi[sz]e|imum)?)(?=\s|\Z)", re.MULTILINE | re.IGNORECASE)
_SECTION = re.compile(
    r"\s*(?:(?P<rows>subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints)"
    r"(?:\s*:(?=\s*$))?(?=\s|$)(?!\s*:)|"
    r"(?:(?P<bounds>bounds?)|(?P<binary>binary|binaries|bin)|(?P<integer>generals?|gen|integers?)|(?P<end>end)|"
    r"(?P<other>semi-continuous|semis?|sos|user\s+cuts|general\s+constraints|pwlobj))"
    r"(?:\s+var(?:iable)?s\s*$)?(?=\s|$)(?!\s*[-+:<=>]\s*(?![0-9i])|\s*[:<=>]|\s+constraints))",
    re.IGNORECASE,
)
_HEADINGS = ("bounds", "binary", "binaries", "general", "generals", "integers", "variables")
# CPLEX allows , / ( ) anywhere in a name. Outside brackets they are far more often a mistake, as in x/2.
_NAME_PART = r"[^\s:<=>+\-*^\[\]()/,;]"
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|"
    r"(?P<relation>[<>]=?|=[<>=]?)|(?P<sign>[-+])|"
    rf"(?P<name>(?![\d.]){_NAME_PART}(?:\[[^\s\[\]]*+\]|\((?:[^\s()]|\([^\s()]*+\))*+\)|{_NAME_PART})*+)"
    r"(?P<label>\s*:)?|(?P<other>\S)"
)
_TERMS_PER_LINE = 8


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


class _Tokens:
    def __init__(self, text: Text, tokens: list[_Token]) -> None:
        self.text = text
        self._rest = [_Token("end", "", tokens[-1].line if tokens else 0), *reversed(tokens)]
        self.last = self._rest[0]

    @property
    def next(self) -> _Token:
        return self._rest[-1]

    def take(self, kind: str) -> _Token | None:
        if self.next.kind != kind:
            return None
        self.last = self._rest.pop()
        return self.last

    def need(self, kind: str, what: str) -> _Token:
        if token := self.take(kind):
            return token
        raise self.error(what)

    def error(self, expected: str) -> InputError:
        found = quoted(self.next.text) if self.next.text else "the end of the section"
        return self.text.error(
            self.next.line, f"expected {expected}, but found {found}; only linear rows are read"
        )

    def sign(self) -> int:
        sign = 1
        while token := self.take("sign"):
            sign *= -1 if token.text == "-" else 1
        return sign

    def limit(self) -> Limit:
        sign, token = self.sign(), self.take("infinity") or self.need("number", "a number")
        return Limit.parse(self.text, token.line, "-" * (sign < 0) + token.text)

    def left_limits(self) -> list[tuple[str, Limit]]:
        """A bound before the variables, as if it stood after them."""
        limit = self.limit()
        return [(self.need("relation", "a relation").text.translate(str.maketrans("<>", "><")), limit)]

    def starts_with_bound(self) -> bool:
        kinds = [token.kind for token in self._rest[:-5:-1] if token.kind != "sign"]
        return kinds[:2] in (["number", "relation"], ["infinity", "relation"])


def read(text: Text, hints: Hints) -> Document:
    text.check_line_count()
    program = Program(text)
    for section, listed in _sections(text):
        tokens = _Tokens(text, listed)
        while tokens.next.kind != "end":
            if section == "rows":
                _row(tokens, program)
            elif section == "bounds":
                _bounds(tokens, program)
            elif section == "objective":
                token = tokens.take(tokens.next.kind)
                if token and token.kind == "name":
                    program.column(token.text)
            elif section == "other":
                raise text.error(
                    tokens.next.line, "this section is not read: only rows, bounds and integers are"
                )
            else:
                _declare(tokens, program, section)
    return program.document()


def _sections(text: Text) -> list[tuple[str, list[_Token]]]:
    content = re.sub(r"\\\*[^\\]*+\\(?<=\*\\)|\\[^\n]*", lambda m: "\n" * m[0].count("\n"), text.content)
    objective = _OBJECTIVE.search(content)
    opening = content[: objective.start()] if objective else ""
    if opening.strip() or not (objective or _SECTION.match(content)):
        raise text.error(
            1, "expected Minimize or Maximize first; this reads the CPLEX LP format, not lp_solve's"
        )
    sections: list[tuple[str, list[_Token]]] = [("objective", [])]
    count = 0
    for number, line in enumerate(
        content[objective.end() if objective else 0 :].split("\n"), opening.count("\n") + 1
    ):
        if heading := _SECTION.match(line):
            sections.append((str(heading.lastgroup), []))
        for token in _TOKEN.finditer(line, heading.end() if heading else 0):
            kind = "infinity" if token[0].lower() in ("inf", "infinity") else str(token.lastgroup)
            if sections[-1][0] == "end" or (sections[-1][0] == "objective" and kind == "relation"):
                raise text.error(
                    number, f"{quoted(token[0])} stands outside the sections from `Subject To` to `End`"
                )
            sections[-1][1].append(_Token(kind, token[0], number))
            count += 1
        check_terms(count // 3, f"terms in {text.name}")
    if sections[-1][0] != "end":
        raise text.error(content.rstrip().count("\n") + 1, "there is no `End`; is the file truncated?")
    return sections


def _row(tokens: _Tokens, program: Program) -> None:
    tokens.take("label")
    limits = tokens.left_limits() if tokens.starts_with_bound() else []
    terms: dict[str, Rational] = {}
    constant: Rational = 0
    more = tokens.next.kind != "relation"
    while more:
        sign, number = tokens.sign(), tokens.take("number")
        coefficient = sign * (tokens.text.number(number.line, number.text) if number else 1)
        if number and tokens.next.text == "*":
            tokens.take("other")
        if name := tokens.take("name"):
            program.column(name.text)
            terms[name.text] = terms.get(name.text, 0) + coefficient
        elif number:
            constant += coefficient
        else:
            raise tokens.error("a term")
        more = tokens.next.kind == "sign" and not (limits and _ends_row(tokens))
    if not limits or tokens.next.kind == "relation":
        limits.append((tokens.need("relation", "+, - or a relation").text, tokens.limit()))
    if tokens.next.kind not in ("label", "end") and tokens.next.line == tokens.last.line:
        raise tokens.error("the end of the row, whose right side is one number")
    for relation, limit in limits:
        program.add_row(tokens.last.line, terms, relation, limit, constant)


def _ends_row(tokens: _Tokens) -> bool:
    """After `1 <= x`, a sign on a new line could go on with the row or start the next."""
    return tokens.next.line != tokens.last.line and tokens.starts_with_bound()


def _bounds(tokens: _Tokens, program: Program) -> None:
    limits = tokens.left_limits() if tokens.next.kind != "name" else []
    column = program.column(tokens.need("name", "a variable").text)
    if not limits and tokens.next.text.lower() == "free":
        tokens.take("name")
        column.lower = column.upper = None
    elif not limits or tokens.next.kind == "relation":
        limits.append((tokens.need("relation", "a relation or `free`").text, tokens.limit()))
    for relation, limit in limits:
        vars(column).update(program.sides(tokens.last.line, relation, limit))


def _declare(tokens: _Tokens, program: Program, kind: str) -> None:
    _, name, line = tokens.need("name", "a variable")
    if name not in program.columns:
        if near := get_close_matches(name.lower(), _HEADINGS, n=1, cutoff=0.8):
            raise tokens.text.error(line, f"{name} is in no row; is it the heading {near[0]}, misspelt?")
        note("%s:%d: the variable %r is in no row", tokens.text.name, line, name)
    setattr(program.column(name), kind, True)


def write(problem: Vertices | Points, header: Header) -> Iterator[bytes]:
    binary, count = isinstance(problem, Points), problem.dimension
    yield comments(header, "\\").encode()
    yield f"Minimize\n obj:{_sum([(v, 0) for v in range(count)])}\nSubject To\n".encode()
    for number, side in enumerate(inequalities(problem.polytope), 1):
        terms = side.terms or [(0, 0)] * bool(count)
        if not binary or side.equal or sum(min(c, 0) for _, c in terms) < side.bound:
            relation = "=" if side.equal else ">="
            yield f" c{number}:{_sum(terms)} {relation} {number_text(side.bound)}\n".encode()
    yield b"Binaries\n" if binary else b"Bounds\n"
    yield "".join(f" x{variable + 1}{'' if binary else ' free'}\n" for variable in range(count)).encode()
    yield b"End\n"


def _sum(terms: list[tuple[int, int]]) -> str:
    return "".join(
        "\n " * (place > 0 and place % _TERMS_PER_LINE == 0)
        + f" {'-' if c < 0 else '+'} {number_text(abs(c))} x{v + 1}"
        for place, (v, c) in enumerate(terms)
    )
