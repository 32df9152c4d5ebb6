"""Rows over numbered variables as people type them for PORTA and Normaliz: `2x1 - 1/3 x2 + 1 <= x3`."""

from __future__ import annotations

import re

from reducer.formats.text import Text, quoted
from reducer.numerals import Rational
from reducer.problems import Row

RELATION = re.compile(r"([<>]=|=[<>=]?)")

# A number takes in every point and comma, so that `1,200` is refused whole.
_NUMBER = r"[0-9.][0-9.,]*+(?:[eE][-+]?[0-9]++)?+(?:/[0-9]++)?+"
_CONSTANT = -1


class RowGrammar:
    """A row is two sums with a relation between them. Every term after a sum's first starts with a sign."""

    def __init__(self, variable: str, example: str) -> None:
        """Set up the grammar for one format.

        `variable` is the pattern of a variable, with the group `index`. Messages show the example.
        """
        self._example = example
        self._term = re.compile(
            rf"(?P<signs>[-+\s]*+)(?P<number>{_NUMBER})?+\s*+(?:(?(number)(?:\*\s*+)?+){variable})?+\s*+"
        )

    def row(self, text: Text, line: int, written: str, dimension: int) -> Row:
        """Read one row, and move its variables to the left side and its constants to the right."""
        left, relation, right = self.sides(text, line, written)
        terms, bound = self.collected(text, line, left, right, dimension)
        return compared(terms, relation, bound)

    def sides(self, text: Text, line: int, written: str, relations: re.Pattern[str] = RELATION) -> list[str]:
        """Split a row into its left side, its relation and its right side."""
        sides = relations.split(written)
        if len(sides) != 3:
            raise text.error(
                line, f"expected a row such as `{self._example}`, but found {quoted(written.strip())}"
            )
        return sides

    def collected(
        self, text: Text, line: int, left: str, right: str, dimension: int
    ) -> tuple[dict[int, Rational], Rational]:
        """Return the terms of both sides as they stand on the left, and their constant on the right."""
        terms: dict[int, Rational] = {}
        for side, sign in ((left, 1), (right, -1)):
            for variable, coefficient in self._terms(text, line, side, dimension):
                terms[variable] = terms.get(variable, 0) + sign * coefficient
        bound = -terms.pop(_CONSTANT, 0)
        return terms, bound

    def _terms(self, text: Text, line: int, side: str, dimension: int) -> list[tuple[int, Rational]]:
        """Return one side's terms as (variable, coefficient). A constant has the variable `_CONSTANT`."""
        terms: list[tuple[int, Rational]] = []
        position = 0
        while not terms or position < len(side):
            term = self._term.match(side, position)
            assert term is not None
            if not (term["number"] or term["index"]) or (terms and not term["signs"].strip()):
                found = quoted(side[position:].strip())
                raise text.error(line, f"expected a term as in `{self._example}`, but found {found}")
            variable = int(term["index"]) - 1 if term["index"] else _CONSTANT
            if term["index"] and not 0 <= variable < dimension:
                raise text.error(line, f"variable {variable + 1} is outside the declared 1 .. {dimension}")
            coefficient = text.number(line, term["number"] or "1")
            terms.append((variable, -coefficient if term["signs"].count("-") % 2 else coefficient))
            position = term.end()
        return terms


def compared(terms: dict[int, Rational], relation: str, bound: Rational) -> Row:
    """Make the row in which the terms stand in a relation such as `<=` to the bound."""
    return Row.of(terms, None if "<" in relation else bound, None if ">" in relation else bound)
