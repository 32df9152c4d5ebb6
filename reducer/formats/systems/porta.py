"""PORTA's .ieq, which lists rows, and its .poi, which lists points and rays.

LOWER_BOUNDS and UPPER_BOUNDS only steer PORTA's own search, and are not rows.
"""

from __future__ import annotations

import re

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.systems.typed_rows import RowGrammar
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Polytope
from reducer.problems.base import numbered

_DIMENSION = re.compile(r"^[ \t]*DIM\s*=\s*([0-9]{1,99})[ \t]*$", re.MULTILINE | re.IGNORECASE)
_GRAMMAR = RowGrammar(r"[xX](?P<index>[0-9]{1,18}+)", "x1 - 4/15x3 <= 1")
_ROW_NUMBER = re.compile(r"^\(\s*\d+\s*\)")
_ROWS = "INEQUALITIES_SECTION"
_POINTS, _RAYS = "CONV_SECTION", "CONE_SECTION"
_GENERATORS = re.compile(rf"^[ \t]*(?:{_POINTS}|{_RAYS})\b", re.MULTILINE | re.IGNORECASE)
_LISTS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER")


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read a polytope of the declared dimension, whose vertices are to be counted."""
    text = Text(text.name, re.sub(r"#.*", "", text.content))
    declared = {int(size) for size in _DIMENSION.findall(text.content)}
    if len(declared) != 1:
        raise text.error(None, "a PORTA file has one line `DIM = n`, and this has none or several")
    (dimension,) = declared
    check_terms(dimension, f"variables in {text.name}")
    if _GENERATORS.search(text.content):
        return _hull(text, dimension)
    written = _written_rows(text)
    rows = [_GRAMMAR.row(text, number, _ROW_NUMBER.sub("", line), dimension) for number, line in written]
    lines = np.array([number for number, _ in written], dtype=np.int32)
    return Document(Polytope(numbered(dimension, "x"), rows), "vertices", row_lines=lines)


def _hull(text: Text, dimension: int) -> Document:
    """Read the points and the rays, one a line, and return the polyhedron that they generate."""
    from reducer.formats.systems.generators import Generators

    generators, section = Generators(), ""
    for number, line in text.lines():
        keyword, *rest = line.upper().split()
        if keyword == _ROWS:
            raise text.error(number, "this file lists both points and inequalities; keep one kind")
        if section == "END":
            if keyword in (_POINTS, _RAYS) or _is_point(line, dimension):
                raise text.error(number, "this stands after END; move END below the last point")
        elif keyword in (_POINTS, _RAYS, "COMMENT", *_LISTS) or (
            keyword == "END" and section in (_POINTS, _RAYS)
        ):
            if rest and keyword in (_POINTS, _RAYS):
                raise text.error(number, f"put this point on a line of its own, below {keyword}")
            section = keyword
        elif section in (_POINTS, _RAYS):
            words = re.sub(r"\s*/\s*", "/", _ROW_NUMBER.sub("", line)).split()
            if len(words) != dimension:
                raise text.error(number, f"expected {dimension} coordinates, but found {len(words)}")
            generators.add(
                text, number, [text.number(number, word) for word in words], int(section == _POINTS)
            )
        elif section not in _LISTS and _is_point(line, dimension):
            raise text.error(number, f"this point stands outside the {_POINTS}")
    if section != "END":
        raise text.error(None, f"there is no {_POINTS} closed by END; is the file truncated?")
    return Document(generators.instance(dimension), "vertices")


def _is_point(line: str, dimension: int) -> bool:
    numbers = _ROW_NUMBER.sub("", line)
    return bool(re.fullmatch(r"[-+\d\s./]+", numbers)) and len(numbers.split()) == dimension


def _written_rows(text: Text) -> list[tuple[int, str]]:
    """Return the lines of the rows with their numbers, and refuse any other line that looks like a row."""
    rows = []
    section, has_rows, is_closed = "", False, False
    for number, line in text.lines():
        keyword = line.split()[0].upper()
        is_heading = keyword in (_ROWS, "COMMENT", *_LISTS) or (keyword == "END" and has_rows)
        if is_heading and not is_closed:
            if keyword != "COMMENT" and re.search("[<=>]", line):
                raise text.error(number, f"put this row on a line of its own, below {keyword}")
            section, has_rows, is_closed = keyword, has_rows or keyword == _ROWS, keyword == "END"
        elif section == _ROWS:
            rows.append((number, line))
        elif section == "COMMENT" and not has_rows:
            # Prose above the rows may quote one.
            continue
        elif re.search(r"[xX]\d", line) and re.search("[<=>]", line):
            raise text.error(number, f"this row stands outside the {_ROWS}")
        elif section in _LISTS and not (re.fullmatch(r"[-+\d\s./]+", line) or _DIMENSION.match(line)):
            raise text.error(number, f"expected the numbers of {section}, but found {quoted(line)}")
    if not is_closed:
        raise text.error(None, f"there is no {_ROWS} closed by END; is the file truncated?")
    return rows
