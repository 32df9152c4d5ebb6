"""The files of cdd and lrs.

In an H-representation, a row `b a1 .. an` means b + a.x >= 0. In a V-representation, a row `1 x1 .. xn` is a
point, and a row `0 x1 .. xn` a ray.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.header import Header, comments
from reducer.formats.systems.ine_options import Options, read_keywords
from reducer.formats.systems.written_rows import inequalities
from reducer.formats.text import Text
from reducer.limits import check_size, check_terms
from reducer.numerals import Rational, number_text
from reducer.problems import IntegerPoints, Points, Polytope, Row, Vertices
from reducer.problems.base import numbered

_BEGIN = re.compile(r"^[ \t]*begin(?=[ \t]*$|[ \t]+[0-9*#])", re.MULTILINE | re.IGNORECASE)
# Comments may stand before the sizes. Stars are no comment where lrs writes them for the number of rows.
_SIZES = re.compile(
    r"""(?: \s | (?!\*+\s+\d+\s+(?:integer|rational|real)) [*\#][^\n]*+ )*+
    (?P<height> [0-9]{1,99} | \*+ ) \s+ (?P<width> [0-9]{1,99} ) \s+ (?:integer|rational|real)\b""",
    re.IGNORECASE | re.VERBOSE,
)
_END = re.compile(r"^[^*#\n]*?\b(end)\b", re.MULTILINE | re.IGNORECASE)
_COMMENT = re.compile(r"(?:^|\s)[*#]")
_CONSTANT = -1
"""The key of a row's constant among its terms. It stands one column before variable 0."""


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read a polytope, to count its vertices. The rows under `linearity` are equations, or lines."""
    text.check_line_count()
    begin = _BEGIN.search(text.content)
    if not begin:
        raise text.error(None, "there is no line `begin`, so this is not a cdd or lrs file")
    sizes = _SIZES.match(text.content, begin.end())
    if not sizes or not int(sizes["width"]):
        raise text.error_at(
            begin.end(), "after `begin`, expected `ROWS COLUMNS integer` (or rational, or real)"
        )
    width = int(sizes["width"])
    height = int(sizes["height"]) if sizes["height"].isdigit() else None
    check_terms(width, f"variables in {text.name}")
    check_size(width * (height or 0), f"entries in {text.name}")
    end = _END.search(text.content[sizes.end() :])
    if not end:
        raise text.error_at(len(text.content.rstrip()), "there is no `end`; is the file truncated?")
    stop = sizes.end() + end.start(1)
    if again := _BEGIN.search(text.content, stop):
        raise text.error_at(again.start(), "a second `begin`; put each polytope in its own file")
    options = read_keywords(text, begin.start(), stop + len("end"))

    matrix, lines = _matrix(text, sizes.end(), stop, width)
    if height not in (None, len(matrix)):
        raise text.error_at(
            sizes.start("height"),
            f"the header declares {height} rows, but {len(matrix)} follow; correct one of the two",
        )
    for number, line in options.equations.items():
        if not 1 <= number <= len(matrix):
            raise text.error(line, f"linearity names row {number}, but the rows are 1 to {len(matrix)}")
    if options.is_v_representation:
        return _hull(text, matrix, lines, width - 1, options)
    rows = []
    for number, terms in enumerate(matrix, 1):
        bound = -terms.pop(_CONSTANT, 0)
        rows.append(Row.of(terms, bound, bound if number in options.equations else None))
    if options.nonnegative_line:
        rows += [Row((variable,), (1,), 0, None) for variable in range(width - 1)]
        lines += [options.nonnegative_line] * (width - 1)
    polytope = Polytope(numbered(width - 1, "x"), rows)
    return Document(polytope, "vertices", row_lines=np.array(lines, dtype=np.int32))


def _hull(
    text: Text, matrix: list[dict[int, Rational]], lines: list[int], dimension: int, options: Options
) -> Document:
    """Return the polyhedron that the rows of a V-representation generate."""
    from reducer.formats.systems.generators import Generators

    check_terms(len(matrix) * dimension, f"coordinates in {text.name}")
    generators = Generators()
    for number, (terms, line) in enumerate(zip(matrix, lines, strict=True), 1):
        entries = [terms.get(variable, 0) for variable in range(dimension)]
        if number not in options.equations:
            generators.add(text, line, entries, terms.get(_CONSTANT, 0))
        elif terms.get(_CONSTANT):
            raise text.error(line, "`linearity` makes a line of a ray, but this row is a point")
        else:
            generators.lines.append(entries)
    return Document(generators.instance(dimension), "vertices")


def _matrix(text: Text, start: int, stop: int, width: int) -> tuple[list[dict[int, Rational]], list[int]]:
    """Read the numbers between two offsets, where a row may wrap over lines.

    Returns each row's entries that are not 0, by variable, and the line on which each row starts.
    """
    matrix: list[dict[int, Rational]] = []
    lines: list[int] = []
    parsed: dict[str, Rational] = {}
    count = terms = 0
    first_line = text.content.count("\n", 0, start) + 1
    for line, content in enumerate(text.content[start:stop].split("\n"), first_line):
        if "*" in content or "#" in content:
            content = _COMMENT.split(content, maxsplit=1)[0]
        words = content.split()
        entries = [(place, word) for place, word in enumerate(words, count) if word != "0"]
        count, terms = count + len(words), terms + len(entries)
        check_terms(max(terms, count // width), f"terms in {text.name}")
        while len(matrix) * width < count:
            matrix.append({})
            lines.append(line)
        for place, word in entries:
            if word not in parsed:
                parsed[word] = text.number(line, word)
            # The first column, the constant, becomes variable -1.
            matrix[place // width][place % width - 1] = parsed[word]
    if count % width:
        raise text.error_at(stop, f"the {count} numbers do not fill rows of {width}; a row is short or long")
    return matrix, lines


def write(problem: Vertices | Points | IntegerPoints, header: Header) -> Iterator[bytes]:
    """Yield the problem's rows as a dense matrix of integers."""
    sides, width = inequalities(problem.polytope), problem.dimension + 1
    check_size(len(sides) * width, "entries of a dense .ine matrix (.lp is sparse)")
    equalities = [str(number) for number, side in enumerate(sides, 1) if side.equal]
    linearity = f"linearity {len(equalities)} {' '.join(equalities)}\n" if equalities else ""
    yield f"polytope\n{comments(header, '*')}".encode()
    yield f"H-representation\n{linearity}begin\n{len(sides)} {width} integer\n".encode()
    for side in sides:
        words = [number_text(-side.bound)] + ["0"] * (width - 1)
        for variable, coefficient in side.terms:
            words[variable + 1] = number_text(coefficient)
        yield (" ".join(words) + "\n").encode()
    yield b"end\n"
