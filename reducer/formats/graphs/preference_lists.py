"""Stable-marriage lists: the sizes of the two sides, then `id preferences...` for everyone on each."""

from __future__ import annotations

import re

from reducer.formats.document import Document, Hints
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Marriage

_SIZES = re.compile(r"([0-9]{1,18})(?:[\s,;]+([0-9]{1,18}))?[\s,;]*")

Side = dict[str, tuple[int, list[str]]]


def looks_like(text: Text) -> bool:
    lines = _lines(text)
    sizes = _SIZES.fullmatch(lines[0][1]) if lines else None
    if not sizes or len(lines) - 1 != int(sizes[1]) + int(sizes[2] or sizes[1]):
        return False
    return any(len(line.split()) > 2 for _, line in lines[1:]) and len(lines[0][1].split()) <= 2


def read(text: Text, hints: Hints) -> Document:
    lines = _lines(text)
    sizes = _SIZES.fullmatch(lines[0][1]) if lines else None
    if not sizes:
        raise text.error(lines[0][0] if lines else None, "expected the sizes of the two sides, such as `4 4`")
    on_left, on_right = int(sizes[1]), int(sizes[2] or sizes[1])
    check_terms(max(on_left + on_right, text.content.count(" ")), f"people or preferences in {text.name}")
    if len(lines) - 1 != on_left + on_right:
        raise text.error(
            lines[0][0],
            f"the header declares {on_left + on_right} people, but {len(lines) - 1} lists follow",
        )
    everyone = sorted(map(str, range(1, on_left + 1)))
    if on_left == on_right > 1 and all(sorted(line.split()) == everyone for _, line in lines[1:]):
        raise text.error(
            lines[1][0], "these lists seem to lack their ids; start each with its own, as in `1: 2 1 3`"
        )
    left, right = _side(text, lines[1 : on_left + 1]), _side(text, lines[on_left + 1 :])
    shared = left.keys() & right.keys()
    names = [[prefix * bool(shared) + name for name in side] for prefix, side in (("a", left), ("b", right))]
    marriage = Marriage.of(_indices(text, left, right), _indices(text, right, left), *names)
    return Document(marriage, "stable_matchings")


def _lines(text: Text) -> list[tuple[int, str]]:
    return [(number, line) for number, line in text.lines() if line[0] not in "#%" and line.strip(",;")]


def _side(text: Text, lines: list[tuple[int, str]]) -> Side:
    side: Side = {}
    for number, line in lines:
        if tie := re.search(r"[()]", re.sub(r"\(\s*([^\s(),]+)\s*\)", r" \1 ", line)):
            raise text.error(
                number, f"`{tie[0]}` marks a tie, and ties are refused; order each list strictly"
            )
        person, *choices = re.findall(r"[^\s:,;()]+", line) or [""]
        if person in side or not person:
            raise text.error(number, f"{quoted(person)} has a list already" if person else "expected an id")
        if len(set(choices)) < len(choices):
            raise text.error(number, "this list names someone twice")
        side[person] = (number, choices)
    return side


def _indices(text: Text, own: Side, other: Side) -> list[list[int]]:
    index = {person: place for place, person in enumerate(other)}
    for number, choices in own.values():
        if unknown := [choice for choice in choices if choice not in index]:
            raise text.error(number, f"nobody on the other side has the id {quoted(unknown[0])}")
    return [[index[choice] for choice in choices] for _, choices in own.values()]
