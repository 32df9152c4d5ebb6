"""The words, vectors and matrices of a Normaliz input file."""

from __future__ import annotations

import re

from reducer.errors import InputError
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational

Vector = list[Rational]

# A comma parts entries only in brackets. Elsewhere it stays in its word, so that `1,200` is refused.
_WORD = re.compile(r"\s*+([<>]=?|[\[\];:=~]|[^\s\[\];:<>=~]++|\Z)")
_WORD_IN_BRACKETS = re.compile(r"\s*+([\[\];,]|[^\s\[\];,]++|\Z)")
_UP_TO_SEMICOLON = re.compile(r"\s*+([^;]*+)")
_THROUGH_PARENTHESIS = re.compile(r"\s*+([^)\n]*+\)?)")
_COMMENT = re.compile(r"/\*.*?(?:\*/|(?P<unclosed>\Z))", re.DOTALL)


class Scanner:
    """A position in a file, from which words and numbers are read in turn."""

    def __init__(self, text: Text) -> None:
        self.text = Text(text.name, _COMMENT.sub(_blank, text.content))
        # A word and the space after it take two characters or more.
        check_terms(len(self.text.content) // 2, f"words in {text.name}")
        self.line = 1
        """The line of the last word that was taken."""
        self._position = self._counted_to = self._entries = 0

    def peek(self, pattern: re.Pattern[str] = _WORD) -> str:
        """Return the next word without taking it. At the end of the file it is empty."""
        return self._match(pattern)[1]

    def word(self, pattern: re.Pattern[str] = _WORD) -> str:
        """Read the next word, and move `line` on to it."""
        found = self._match(pattern)
        if not found[1]:
            raise self.error("the file or this statement ends too early; is it truncated?")
        self.line += self.text.content.count("\n", self._counted_to, found.start(1))
        self._counted_to, self._position = found.start(1), found.end()
        return found[1]

    def take(self, word: str, pattern: re.Pattern[str] = _WORD) -> bool:
        """Take the next word if it is this one, and return whether it was."""
        return self.peek(pattern) == word and bool(self.word(pattern))

    def need(self, word: str) -> None:
        if (found := self.word()) != word:
            raise self.error(f"expected `{word}`, but found {quoted(found)}")

    def up_to_semicolon(self) -> str:
        return self.word(_UP_TO_SEMICOLON)

    def through_parenthesis(self) -> str:
        """Read the rest of the line, but no further than a closing parenthesis."""
        return self.word(_THROUGH_PARENTHESIS)

    def number(self, pattern: re.Pattern[str] = _WORD) -> Rational:
        word = self.word(pattern)
        return self.text.number(self.line, word)

    def whole(self) -> int:
        number = self.number()
        if not isinstance(number, int) or number < 0:
            raise self.error("expected a whole number")
        return number

    def dense(self, width: int) -> Vector:
        return [self.number() for _ in range(width)]

    def sparse(self, width: int) -> Vector:
        """Read entries such as `3:1` and `4..6:-1`, up to a semicolon."""
        vector = self.zeros(width)
        while not self.take(";"):
            first, _, last = self.word().partition("..")
            places = range(self.index(first, width), self.index(last or first, width) + 1)
            self.need(":")
            vector[places.start : places.stop] = [self.number()] * len(places)
        return vector

    def unit_vector(self, place: int, width: int) -> Vector:
        vector = self.zeros(width)
        vector[place] = 1
        return vector

    def zeros(self, width: int) -> Vector:
        """Return a vector of zeros.

        A few words can ask for many of these, so their entries count towards the limit.
        """
        self._entries += width + 1
        check_terms(self._entries, f"entries in {self.text.name}")
        return [0] * width

    def bracketed_vector(self) -> Vector:
        """Read `[1, 2 3]`. Commas and semicolons may part the entries."""
        self.need("[")
        vector = []
        while not self._closes():
            vector.append(self.number(_WORD_IN_BRACKETS))
        return vector

    def bracketed_matrix(self) -> list[Vector]:
        """Read a matrix such as `[[1 0] [0 1]]`, and return its rows."""
        self.need("[")
        rows = []
        while not self._closes():
            rows.append(self.bracketed_vector())
        return rows

    def index(self, word: str, count: int) -> int:
        """Convert an index from 1 to one from 0."""
        index = self.text.number(self.line, word)
        if not isinstance(index, int) or not 1 <= index <= count:
            raise self.error(f"the index {quoted(word)} is outside 1 .. {count}")
        return index - 1

    def error(self, message: str) -> InputError:
        return self.text.error(self.line, message)

    def _closes(self) -> bool:
        """Within brackets, pass a separator, and take the closing bracket if it is next."""
        if not self.take(",", _WORD_IN_BRACKETS):
            self.take(";", _WORD_IN_BRACKETS)
        return self.take("]", _WORD_IN_BRACKETS)

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self.text.content, self._position)
        assert found is not None
        return found


def _blank(comment: re.Match[str]) -> str:
    """Return what replaces a comment, with its line ends kept.

    A comment that is never closed stays, and is refused as a word.
    """
    return comment[0] if comment["unclosed"] is not None else " " + "\n" * comment[0].count("\n")
