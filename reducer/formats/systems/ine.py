"""cdd's and lrs's H-representation. A row `b a1 .. an` means b + a.x >= 0."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import get_close_matches

from reducer.formats.document import Document, Hints
from reducer.formats.header import Header, comments
from reducer.formats.systems.written_rows import inequalities
from reducer.formats.text import Text
from reducer.limits import check_size, check_terms
from reducer.notes import note
from reducer.numerals import Rational, number_text
from reducer.problems import IntegerPoints, Points, Polytope, Row, Vertices
from reducer.problems.base import numbered

_BEGIN = re.compile(r"^[ \t]*begin(?=[ \t]*$|[ \t]+[0-9*#])", re.MULTILINE | re.IGNORECASE)
_SIZES = re.compile(
    r"(?:\s|(?!\*+\s+\d+\s+(?:integer|rational|real))[*#][^\n]*+)*+([0-9]{1,99}|\*+)\s+([0-9]{1,99})\s+"
    r"(?:integer|rational|real)\b",
    re.IGNORECASE,
)
_END = re.compile(r"^[^*#\n]*?\b(end)\b", re.MULTILINE | re.IGNORECASE)
_OPTION = re.compile(
    r"^[ \t]*(?:(V-representation|hull(?=[ \t]*$))|(?:H-representation[ \t]+)?"
    r"(?:(nonnegative)[ \t]*(?:$|[*#])|"
    r"(?:linearity|equality|partial_enum)(?=\s+[-+]?\d|[ \t]*$)([-+\d\s]*)))",
    re.MULTILINE | re.IGNORECASE,
)
_WORD_AND_NUMBERS = re.compile(r"^[ \t]*+([A-Za-z-]{6,16}+)[-:=,;\d \t]*+$", re.MULTILINE)


def read(text: Text, hints: Hints) -> Document:
    text.check_line_count()
    begin = _BEGIN.search(text.content)
    if not begin:
        raise text.error(None, "there is no line `begin`, so this is not a cdd or lrs file")
    sizes = _SIZES.match(text.content, begin.end())
    if not sizes or not int(sizes[2]):
        raise text.error_at(
            begin.end(), "after `begin`, expected `ROWS COLUMNS integer` (or rational, or real)"
        )
    width = int(sizes[2])
    check_terms(width, f"variables in {text.name}")
    check_size(width * int(sizes[1]) if sizes[1].isdigit() else 0, f"entries in {text.name}")
    end = _END.search(text.content[sizes.end() :])
    if not end:
        raise text.error_at(len(text.content.rstrip()), "there is no `end`; is the file truncated?")
    stop = sizes.end() + end.start(1)
    if again := _BEGIN.search(text.content, stop):
        raise text.error_at(again.start(), "a second `begin`; put each polytope in its own file")
    options = [*_OPTION.finditer(text.content, 0, begin.start()), *_OPTION.finditer(text.content, stop)]
    if hull := next((option for option in options if option[1]), None):
        raise text.error_at(
            hull.start(), "this is a V-representation; reducer reads inequalities, an H-representation"
        )
    _check_spelling(
        text, {option.start() for option in options}, (0, begin.start()), (stop, len(text.content))
    )

    matrix, numbers = _matrix(text, sizes.end(), stop, width)
    if numbers % width:
        raise text.error_at(
            stop, f"the {numbers} numbers do not fill rows of {width}; a row is short or long"
        )
    if sizes[1].isdigit() and int(sizes[1]) != len(matrix):
        raise text.error_at(
            sizes.start(1),
            f"the header declares {sizes[1]} rows, but {len(matrix)} follow; correct one of the two",
        )
    equalities = {
        row for option in options if option[3] is not None for row in _linearity(text, option, len(matrix))
    }
    rows = []
    for number, terms in enumerate(matrix, 1):
        bound = -terms.pop(-1, 0)
        rows.append(Row.of(terms, bound, bound if number in equalities else None))
    if any(option[2] and option.start() > stop for option in options):
        note("%s has `nonnegative` after `end`, where it has no effect, as in lrs", text.name)
    if any(option[2] and option.start() < stop for option in options):
        rows += [Row((variable,), (1,), 0, None) for variable in range(width - 1)]
    return Document(Polytope(numbered(width - 1, "x"), rows), "vertices")


def _check_spelling(text: Text, understood: set[int], *spans: tuple[int, int]) -> None:
    """Other words are prose or options to pass over, but a misspelt `linearity` would change the count."""
    for line in (line for span in spans for line in _WORD_AND_NUMBERS.finditer(text.content, *span)):
        near = get_close_matches(line[1].lower(), ["linearity", "nonnegative"], n=1, cutoff=0.85)
        if near and line.start() not in understood:
            raise text.error_at(line.start(), f"cannot read this line; did you mean `{near[0]}`?")


def _matrix(text: Text, start: int, stop: int, width: int) -> tuple[list[dict[int, Rational]], int]:
    """The rows' entries that are not 0, with the constant as column -1, and how many numbers there were."""
    matrix: dict[int, dict[int, Rational]] = {}
    parsed: dict[str, Rational] = {}
    count = terms = 0
    for line, content in enumerate(
        text.content[start:stop].split("\n"), text.content.count("\n", 0, start) + 1
    ):
        words = (
            re.split(r"(?:^|\s)[*#]", content, maxsplit=1)[0].split()
            if "*" in content or "#" in content
            else content.split()
        )
        for place, word in [pair for pair in enumerate(words, count) if pair[1] != "0"]:
            if word not in parsed:
                parsed[word] = text.number(line, word)
            matrix.setdefault(place // width, {})[place % width - 1] = parsed[word]
            terms += 1
        count += len(words)
        check_terms(max(terms, count // width), f"terms in {text.name}")
    return [matrix.get(row, {}) for row in range(count // width)], count


def _linearity(text: Text, option: re.Match[str], row_count: int) -> list[int]:
    words = option[3].split()
    count, *rows = [int(word) if word.isdecimal() and len(word) < 19 else -1 for word in words] or [-1]
    if count != len(rows) or not all(1 <= row <= row_count for row in rows):
        raise text.error_at(
            option.start(),
            f"linearity needs a count and then that many rows from 1 to {row_count}",
        )
    return rows


def write(problem: Vertices | Points | IntegerPoints, header: Header) -> Iterator[bytes]:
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
