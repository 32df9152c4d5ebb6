"""LattE: `m d+1`, rows `b a1 .. ad` for b + a.x >= 0, and then `linearity` and `nonnegative`."""

from __future__ import annotations

import re

from reducer.formats.document import Document, Hints
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered

COUNTS_VERTICES = "this counts vertices, where the file's own tool counts {problem=integer_points}"

_OPTION = re.compile(r"\b(linearity|nonnegative)\b", re.IGNORECASE)


def looks_like(text: Text) -> bool:
    sizes = re.match(r"\s*(\d{1,9})[ \t]+(\d{1,9})[ \t]*\n", text.content)
    numbers = _OPTION.split(text.content, 1)[0].split() if sizes else []
    return bool(sizes and len(numbers) - 2 == int(sizes[1]) * int(sizes[2]) and "-" in text.content)


def read(text: Text, hints: Hints) -> Document:
    if "vrep" in text.name.lower().split("."):
        raise text.error(None, "this lists points; reducer reads inequalities, an H-representation")
    if re.search(r"^\s*begin\b", text.content, re.MULTILINE):
        raise text.error(None, "this has cdd's `begin`", "give {format=ine}")
    words = [(number, word) for number, line in text.lines() for word in line.split()]
    height, width = (_whole(text, *pair) for pair in [*words, (1, ""), (1, "")][:2])
    check_terms(max(height * width, width), f"entries in {text.name}")
    stop = next((place for place, (_, word) in enumerate(words) if _OPTION.fullmatch(word)), len(words))
    if stop - 2 != height * width or not width:
        raise text.error(1, f"the header declares {height} rows of {width}, but {stop - 2} numbers follow")
    numbers = [text.number(*pair) for pair in words[2:stop]]
    lists = _lists(text, words[stop:], {"linearity": height, "nonnegative": width - 1})
    rows = []
    for index in range(height):
        constant, *coefficients = numbers[index * width : (index + 1) * width]
        upper = -constant if index + 1 in lists["linearity"] else None
        rows.append(Row.of(dict(enumerate(coefficients)), -constant, upper))
    rows += [Row((variable - 1,), (1,), 0, None) for variable in sorted(lists["nonnegative"])]
    return Document(Polytope(numbered(width - 1, "x"), rows), "vertices", remark=COUNTS_VERTICES)


def _whole(text: Text, line: int, word: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", word):
        raise text.error(line, f"expected a whole number, but found {quoted(word)}")
    return int(word)


def _lists(text: Text, words: list[tuple[int, str]], highest: dict[str, int]) -> dict[str, set[int]]:
    lists: dict[str, set[int]] = {name: set() for name in highest}
    while words:
        line, name = words[0][0], words[0][1].lower()
        if name not in lists:
            raise text.error(line, f"expected `linearity` or `nonnegative`, but found {quoted(name)}")
        length = _whole(text, *[*words, (line, "")][1])
        listed, words = [_whole(text, *pair) for pair in words[2 : 2 + length]], words[2 + length :]
        if len(listed) != length or not all(1 <= index <= highest[name] for index in listed):
            raise text.error(line, f"{name} needs a count, and then that many from 1 to {highest[name]}")
        lists[name].update(listed)
    return lists
