"""Normaliz's inputs that are linear rows. In its `inhom_` matrices, the constant comes last."""

from __future__ import annotations

import re

from reducer.errors import InputError
from reducer.formats.document import Document, Hints
from reducer.formats.systems.latte import COUNTS_VERTICES
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered

_WORD = re.compile(r"[<>]=?|[\w.]+(?:/\d+)?|[-+](?=[\d.])[\w./]+|[^\s,]")
_MATRICES = ("inhom_inequalities", "inhom_equations", "inequalities", "equations")
_CONSTANT = -1

Terms = dict[int, Rational]


def read(text: Text, hints: Hints) -> Document:
    content = re.sub(r"/\*.*?\*/", lambda found: " " + "\n" * found[0].count("\n"), text.content, flags=re.S)
    check_terms(len(content) // 2, f"words in {text.name}")
    return _Reader(Text(text.name, content)).document()


class _Reader:
    def __init__(self, text: Text) -> None:
        self._text, self._line = text, 1
        self._words: list[tuple[int, str]] = [
            (n, word) for n, line in text.lines() for word in _WORD.findall(line)
        ][::-1]
        self._dimension: int | None = None
        self._rows: list[Row] = []
        self._has_inequality = False

    def document(self) -> Document:
        self._need("amb_space")
        self._dimension = None if self._take("auto") else self._whole()
        seen = set()
        while self._words:
            seen.add(word := self._next())
            self._statement(word)
        if self._dimension is None or not seen & {"inhom_inequalities", "inhom_equations", "constraints"}:
            raise self._error("this is a cone; a polytope needs inhom_inequalities or constraints")
        if not self._has_inequality and "no_pos_orth_def" not in seen:
            self._statement("nonnegative")
        polytope = Polytope(numbered(self._dimension, "x"), self._rows)
        if seen & {"LatticePoints", "NumberLatticePoints"}:
            return Document(polytope, "integer_points")
        if "VerticesOfPolyhedron" in seen:
            return Document(polytope, "vertices")
        return Document(polytope, "vertices", remark=COUNTS_VERTICES)

    def _statement(self, word: str) -> None:
        if word in _MATRICES:
            self._has_inequality |= "inequalities" in word
            for values in self._matrix(word.startswith("inhom")):
                constant = values.pop() if word.startswith("inhom") else 0
                self._add(dict(enumerate(values)), ">=" if "inequalities" in word else "=", -constant)
        elif word == "constraints":
            count = self._whole()
            row = self._symbolic if self._take("symbolic") else self._tabular
            for _ in range(count):
                row()
        elif word in ("nonnegative", "signs"):
            self._has_inequality = True
            signs = [1 if word == "nonnegative" else self._number() for _ in range(self._known_dimension())]
            self._rows += [Row.of({v: sign}, 0, None) for v, sign in enumerate(signs) if sign]
        elif word != "no_pos_orth_def" and not re.fullmatch(r"[A-Z][A-Za-z0-9]*", word):
            raise self._error(
                f"{quoted(word)} is not read; only inequalities, equations, constraints and signs are"
            )

    def _matrix(self, has_constant: bool) -> list[list[Rational]]:
        transposed = self._take("transpose")
        if self._take("["):
            rows = self._bracketed()
        else:
            count, width = self._whole(), self._known_dimension() + has_constant
            check_terms(count * width, "entries")
            height, width = (width, count) if transposed else (count, width)
            row = self._sparse if self._take("sparse") else lambda n: [self._number() for _ in range(n)]
            rows = [row(width) for _ in range(height)]
        if transposed and len(set(map(len, rows))) == 1:
            rows = [list(column) for column in zip(*rows, strict=True)]
        if self._dimension is None and rows:
            self._dimension = len(rows[0]) - has_constant
        if any(len(row) != self._known_dimension() + has_constant for row in rows):
            raise self._error(f"each row needs {self._known_dimension() + has_constant} entries")
        return rows

    def _bracketed(self) -> list[list[Rational]]:
        rows: list[list[Rational]] = []
        while not self._take("]"):
            self._need("[")
            rows.append([])
            while not self._take("]"):
                rows[-1].append(self._number())
            self._take(";")
        return rows

    def _sparse(self, width: int) -> list[Rational]:
        row: list[Rational] = [0] * width
        while not self._take(";"):
            place = self._index(width)
            self._need(":")
            row[place] = self._number()
        return row

    def _tabular(self) -> None:
        terms = {variable: self._number() for variable in range(self._known_dimension())}
        self._add(terms, self._next(), self._number())

    def _symbolic(self) -> None:
        terms: Terms = {}
        relation, side = None, 1
        while not self._take(";"):
            if self._peek() in ("<=", ">=", "=", "<", ">", "~") and relation is None:
                relation, side = self._next(), -1
                continue
            sign = -1 if self._take("-") else 1
            self._take("+")
            number, has_variable = re.fullmatch(r"(.*?)(x?)", self._next()).groups()  # type: ignore[union-attr]
            variable = _CONSTANT
            if has_variable or (self._take("*") | self._take("x")):
                self._need("[")
                variable = self._index(self._known_dimension())
                self._need("]")
            value = self._text.number(self._line, number or "1")
            terms[variable] = terms.get(variable, 0) + side * sign * value
        bound = -terms.pop(_CONSTANT, 0)
        self._add(terms, relation or "nothing", bound)

    def _add(self, terms: Terms, relation: str, bound: Rational) -> None:
        if relation not in ("<=", ">=", "="):
            raise self._error(f"expected <=, >= or =, but found {quoted(relation)}")
        self._has_inequality |= relation != "="
        self._rows.append(
            Row.of(terms, None if "<" in relation else bound, None if ">" in relation else bound)
        )

    def _known_dimension(self) -> int:
        if self._dimension is None:
            raise self._error("the dimension is not known here; give it after amb_space")
        check_terms(self._dimension, f"variables in {self._text.name}")
        return self._dimension

    def _peek(self) -> str:
        return self._words[-1][1] if self._words else ""

    def _next(self) -> str:
        if not self._words:
            raise self._error("the file ends too early; is it truncated?")
        self._line, word = self._words.pop()
        return word

    def _take(self, word: str) -> bool:
        return self._peek() == word and bool(self._next())

    def _need(self, word: str) -> None:
        if (found := self._next()) != word:
            raise self._error(f"expected `{word}`, but found {quoted(found)}")

    def _number(self) -> Rational:
        word = self._next()
        return self._text.number(self._line, word)

    def _whole(self) -> int:
        number = self._number()
        if not isinstance(number, int) or number < 0:
            raise self._error("expected a whole number")
        return number

    def _index(self, count: int) -> int:
        if not 1 <= (index := self._whole()) <= count:
            raise self._error(f"an index is outside 1 .. {count}")
        return index - 1

    def _error(self, message: str) -> InputError:
        return self._text.error(self._line, message)
