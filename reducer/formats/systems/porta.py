"""PORTA's .ieq. Its LOWER_BOUNDS and UPPER_BOUNDS only steer PORTA's own search, and are not rows."""

from __future__ import annotations

import re

from reducer.formats.document import Document, Hints
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered

_DIMENSION = re.compile(r"^[ \t]*DIM\s*=\s*([0-9]{1,99})[ \t]*$", re.MULTILINE | re.IGNORECASE)
_TERM = re.compile(
    r"\s*([-+]?)\s*([0-9.]+(?:/[0-9]+)?)?\s*(?:\*\s*(?=x))?(?:x([0-9]{1,18}))?\s*", re.IGNORECASE
)
_RELATION = re.compile(r"(<=|>=|=<|=>|==|=)")
_OTHER_SECTIONS = ("VALID", "LOWER_BOUNDS", "UPPER_BOUNDS", "ELIMINATION_ORDER", "COMMENT")


def read(text: Text, hints: Hints) -> Document:
    text = Text(text.name, re.sub(r"#.*", "", text.content))
    declared = _DIMENSION.search(text.content)
    if not declared:
        raise text.error(None, "there is no line `DIM = n`, so this is not a PORTA file")
    dimension = int(declared[1])
    check_terms(dimension, f"variables in {text.name}")
    rows: list[Row] = []
    section, has_rows = "", False
    for number, line in text.lines():
        keyword = line.split()[0].upper()
        if keyword == "END" and has_rows:
            return Document(Polytope(numbered(dimension, "x"), rows), "vertices")
        if keyword in ("CONV_SECTION", "CONE_SECTION"):
            raise text.error(number, "this file lists points; reducer reads inequalities, as in a .ieq file")
        if keyword in ("INEQUALITIES_SECTION", *_OTHER_SECTIONS):
            if keyword != "COMMENT" and _RELATION.search(line):
                raise text.error(number, f"put this row on a line of its own, below {keyword}")
            section = keyword
            has_rows = has_rows or keyword == "INEQUALITIES_SECTION"
        elif section == "INEQUALITIES_SECTION":
            rows.append(_row(text, number, line, dimension))
        elif section != "COMMENT" and re.search(r"x\d", line) and _RELATION.search(line):
            raise text.error(number, "this row stands outside the INEQUALITIES_SECTION")
    raise text.error(None, "there is no INEQUALITIES_SECTION closed by END; is the file truncated?")


def _row(text: Text, number: int, line: str, dimension: int) -> Row:
    parts = _RELATION.split(re.sub(r"^\(\s*\d+\s*\)", "", line))
    if len(parts) != 3:
        raise text.error(number, f"expected a row such as `x1 - 2x3 <= 1`, but found {quoted(line)}")
    terms: dict[int, Rational] = {}
    for side, sign in ((parts[0], 1), (parts[2], -1)):
        position = 0
        while position == 0 or position < len(side):
            term = _TERM.match(side, position)
            if not term or not (term[2] or term[3]) or (position and not term[1]):
                raise text.error(
                    number, f"expected a term such as `-4/15x2`, but found {quoted(side[position:])}"
                )
            variable = int(term[3]) - 1 if term[3] else -1
            if term[3] and not 0 <= variable < dimension:
                raise text.error(number, f"x{term[3]} is outside x1 .. x{dimension}, which DIM declares")
            terms[variable] = terms.get(variable, 0) + sign * text.number(number, term[1] + (term[2] or "1"))
            position = term.end()
    bound = -terms.pop(-1, 0)
    return Row.of(terms, None if "<" in parts[1] else bound, None if ">" in parts[1] else bound)
