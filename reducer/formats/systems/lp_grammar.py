"""The grammar of the sections of a CPLEX LP file, over the letters that `tokens` describes."""

from __future__ import annotations

import re

from reducer.errors import InputError
from reducer.formats.systems.objectives import QUADRATIC, SEVERAL
from reducer.formats.systems.tokens import Tokens

_SIGNS = r"[pmPM]*+"
_LIMIT = rf"{_SIGNS}[niNI]"
_TERM = r"(?:[nN](?:[tT]?[vV])?+|[vV])"
# Each part is optional, so that a wrong row matches up to its fault.
_ROW = re.compile(
    rf"""(?P<label> [lL] )?+
    (?P<left> {_LIMIT} [rR] )?+
    (?P<sum> {_SIGNS} {_TERM} (?:
        # After `1 <= x`, a new line such as `-2 <= y` starts the next row.
        (?(left) (?![PM]{_SIGNS}[niNI][rR]) ) [pmPM]++ {_TERM}
    )*+ )?+
    (?P<right> [rR] {_LIMIT} )?+""".encode(),
    re.VERBOSE,
)
_ROW_END = re.compile(rb"[lA-Z]|\Z")
# Within a sum, the line breaks at which one row could end and the next start.
_POSSIBLE_END = re.compile(rb"[vnVN][PM]|[nN]V")
_BOUNDS = re.compile(
    rf"(?:v(?:f|r{_LIMIT})|{_LIMIT}rv(?:r{_LIMIT})?+)*+".encode(),
    re.IGNORECASE,
)
_OBJECTIVE = re.compile(rf"l?+(?:{_SIGNS}{_TERM}(?:[pm]++{_TERM})*+)?+".encode())
_LINEAR = "only linear rows are read"


def row_starts(rows: Tokens) -> list[int]:
    """Check that the tokens are a list of rows, and return the place where each starts."""
    letters, starts, place = rows.letters(), [], 0
    while place < len(letters):
        row = _ROW.match(letters, place)
        assert row is not None
        is_whole = row["sum"] if row["left"] else row["right"]
        if not (is_whole and _ROW_END.match(letters, row.end())):
            raise _row_error(rows, letters, row)
        if row["left"] and not row["label"]:
            _check_one_row(rows, letters, row)
        starts.append(place)
        place = row.end()
    return starts


def _check_one_row(rows: Tokens, letters: bytes, row: re.Match[bytes]) -> None:
    """Refuse `1 <= x` above `- y <= 0`, which is one row with two bounds or else two rows."""
    if row["right"] and (found := _POSSIBLE_END.search(letters, *row.span("sum"))):
        message = "this line could go on with the row above it or start a new one; give each row a label"
        raise rows.words.error(found.end() - 1, message)


def _row_error(rows: Tokens, letters: bytes, row: re.Match[bytes]) -> InputError:
    """Return the error for a row that matches only in part. It says what should have come next."""
    place = row.end()
    following = letters[place : place + 1].lower()
    if following == b"r" and not row["right"] and (row["sum"] or not row["left"]):
        place, wanted = _after_signs(letters, place + 1), "a number on the right side"
    elif row["right"] and (row["sum"] or not row["left"]):
        wanted = "the end of the row, whose right side is one number"
    elif not row["sum"] or following in (b"p", b"m"):
        place, wanted = _after_signs(letters, row.start("right") if row["right"] else place), "a term"
    else:
        wanted = "+, - or a relation"
    return rows.unexpected(place, wanted, _LINEAR)


def check_objective(objective: Tokens) -> None:
    """Check that the tokens are one linear sum, perhaps with a label."""
    letters = objective.kinds.tobytes()
    valid = _OBJECTIVE.match(letters)
    assert valid is not None
    if valid.end() < len(letters):
        place = _after_signs(letters, valid.end())
        if letters.startswith(b"l", place):
            raise objective.words.error(place, SEVERAL)
        raise objective.unexpected(place, "a term with its sign", QUADRATIC)


def check_bounds(bounds: Tokens) -> None:
    """Check that the tokens are a list of bounds such as `x <= 1`, `0 <= x <= 1` and `x free`."""
    letters = bounds.letters().lower()
    valid = _BOUNDS.match(letters)
    assert valid is not None
    if valid.end() < len(letters):
        begun = re.compile(rf"vr?{_SIGNS}|r{_SIGNS}|{_SIGNS}(?:[ni]r?)?".encode()).match(letters, valid.end())
        assert begun is not None
        raise bounds.unexpected(begun.end(), "a bound such as `0 <= x <= 1` or `x free`")


def _after_signs(letters: bytes, place: int) -> int:
    return len(letters) - len(letters[place:].lstrip(b"pmPM"))
