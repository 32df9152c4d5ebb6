"""LattE: `m d+1`, rows `b a1 .. ad` for b + a.x >= 0, and then `linearity` and `nonnegative`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from reducer.formats.document import Document, ReadOptions
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered

COUNTS_VERTICES = "this counts vertices, where the file's own tool counts {problem=integer_points}"

_OPTION = re.compile(r"\b(linearity|nonnegative)\b", re.IGNORECASE)


def looks_like(text: Text) -> bool:
    """Return whether the file has two sizes and then just so many numbers, some of them negative."""
    sizes = re.match(r"\s*(\d{1,9})[ \t]+(\d{1,9})[ \t]*\n", text.content)
    numbers = _OPTION.split(text.content, 1)[0].split() if sizes else []
    return bool(sizes and len(numbers) - 2 == int(sizes[1]) * int(sizes[2]) and "-" in text.content)


class _Word(NamedTuple):
    line: int
    spelling: str


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read a polytope, whose vertices are to be counted. A list of points or a cdd file is refused."""
    if "vrep" in text.name.lower().split("."):
        raise text.error(None, "by its name, this lists points", "give {format=vrep}, or rename it")
    if re.search(r"^[ \t]*begin\b", text.content, re.MULTILINE):
        raise text.error(None, "this has cdd's `begin`", "give {format=ine}")
    words = [_Word(number, word) for number, line in text.lines() for word in line.split()]
    if len(words) < 2:
        raise text.error(1, "expected the numbers of rows and columns")
    height, width = _whole(text, words[0]), _whole(text, words[1])
    check_terms(max(height * width, width), f"entries in {text.name}")
    entries = list(takewhile(lambda word: not _OPTION.fullmatch(word.spelling), words[2:]))
    numbers = [text.number(*entry) for entry in entries]
    if len(numbers) != height * width or not width:
        raise text.error(
            1, f"the header declares {height} rows of {width}, but {len(numbers)} numbers follow"
        )
    lists = _lists(text, iter(words[2 + len(entries) :]), {"linearity": height, "nonnegative": width - 1})

    rows, lines = [], [entry.line for entry in entries[::width]]
    for index in range(height):
        constant, *coefficients = numbers[index * width : (index + 1) * width]
        upper = -constant if index + 1 in lists["linearity"] else None
        rows.append(Row.of(dict(enumerate(coefficients)), -constant, upper))
    for variable, line in sorted(lists["nonnegative"].items()):
        rows.append(Row((variable - 1,), (1,), 0, None))
        lines.append(line)
    polytope = Polytope(numbered(width - 1, "x"), rows)
    return Document(polytope, "vertices", remark=COUNTS_VERTICES, row_lines=np.array(lines, dtype=np.int32))


def _whole(text: Text, word: _Word) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", word.spelling):
        raise text.error(word.line, f"expected a whole number, but found {quoted(word.spelling)}")
    return int(word.spelling)


def _lists(text: Text, words: Iterator[_Word], highest: dict[str, int]) -> dict[str, dict[int, int]]:
    """Read lists such as `linearity 2 1 4`, whose indices go from 1 to the highest for that name.

    Returns for each name its indices, each with its line.
    """
    lists: dict[str, dict[int, int]] = {name: {} for name in highest}
    for line, spelling in words:
        name = spelling.lower()
        if name not in lists:
            raise text.error(line, f"expected `linearity` or `nonnegative`, but found {quoted(name)}")
        length = _whole(text, next(words, _Word(line, "")))
        listed = [_whole(text, word) for word in islice(words, length)]
        if len(listed) != length or not all(1 <= index <= highest[name] for index in listed):
            raise text.error(line, f"{name} needs a count, and then that many from 1 to {highest[name]}")
        lists[name].update(dict.fromkeys(listed, line))
    return lists
