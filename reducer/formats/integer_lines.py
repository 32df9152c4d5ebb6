"""Millions of lines of integers, read and written as arrays."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from reducer.errors import ReducerError
from reducer.formats.text import Text, quoted
from reducer.problems import Indices

INTEGER = r"\+?[0-9]{1,18}+"
GAP = r"[ \t]++"
DECIMAL = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?"

_CHUNK = 1 << 16
_WORD = 8


class Body:
    """The lines of a text from `start` on. Each is blank, `skipped`, or matches `data`."""

    def __init__(self, text: Text, start: int, data: str, skipped: str, expected: str) -> None:
        self._text, self._start = text, start
        self._data = re.compile(rf"^[ \t]*+(?:{data})[ \t]*+$", re.MULTILINE)
        self._skipped = re.compile(rf"\n[ \t]*+(?:{skipped})[^\n]*")
        good = re.compile(rf"(?:[ \t]*+(?:{data}|(?:{skipped})[^\n]*+|)[ \t]*+(?:\n|\Z))*+")
        valid = good.match(text.content, start)
        assert valid is not None
        if valid.end() < len(text.content):
            line = text.content[valid.end() : valid.end() + 100].partition("\n")[0]
            raise text.error_at(valid.end(), f"expected {expected}, but found {quoted(line)}")

    def data_text(self) -> str:
        return self._skipped.sub("", "\n" + self._text.content[self._start :])

    def error(self, index: int, message: str) -> ReducerError:
        """An error at the data line of that index."""
        line = next(islice(self._data.finditer(self._text.content, self._start), index, None))
        return self._text.error_at(line.start(), message)

    def require_range(self, pairs: Indices, highest: tuple[int, int]) -> None:
        outside = (pairs < 1) | (pairs > np.array(highest))
        if outside.any():
            line, column = np.argwhere(outside)[0].tolist()
            raise self.error(
                line, f"{pairs[line, column]} is outside 1 .. {highest[column]}, the header's range"
            )


def problem_line(text: Text, pattern: re.Pattern[str], form: str) -> re.Match[str]:
    """The `p` line of a DIMACS file, before which only comments may stand."""
    found = pattern.search(text.content)
    if not found:
        raise text.error(None, f"there is no line `{form}`; add it before the {form.split()[-1].lower()}")
    Body(Text(text.name, text.content[: found.start()]), 0, "(?!)", "c", "a comment or the `p` line")
    return found


def integers(checked: str) -> Indices:
    """The numbers of a text that is known to hold only short integers and white space."""
    if not checked or checked.isspace():
        return np.zeros(0, dtype=np.int64)
    return np.fromstring(checked, dtype=np.int64, sep=" ")


def clause_lines(blocks: Iterable[Indices], variables: int) -> Iterator[bytes]:
    width = max(_WORD, len(str(variables)) + 2)
    table = np.zeros((2 * variables + 1, width), dtype=np.uint8)
    _spell(table[: variables + 1], b"", b" ")
    table[0, -2:] = list(b"0\n")
    # A negative literal counts from the end of the table.
    table[:variables:-1] = table[1 : variables + 1]
    table[variables + 1 :, 0] = ord("-")
    for block in blocks:
        yield from _looked_up(
            table, (block[start : start + _CHUNK] for start in range(0, len(block), _CHUNK))
        )


def pair_lines(pairs: Indices, count: int, prefix: bytes = b"") -> Iterator[bytes]:
    """A line for each pair of indices below `count`, numbered from 1."""
    table = np.zeros((2 * count + 2, max(_WORD, len(prefix) + len(str(count)) + 1)), dtype=np.uint8)
    _spell(table[: count + 1], prefix, b" ")
    _spell(table[count + 1 :], b"", b"\n")
    offsets = np.tile([1, count + 2], _CHUNK // 2)
    ends = (pairs[start : start + _CHUNK // 2].ravel() for start in range(0, len(pairs), _CHUNK // 2))
    return _looked_up(table, (chunk + offsets[: len(chunk)] for chunk in ends))


def _looked_up(table: np.ndarray, chunks: Iterable[Indices]) -> Iterator[bytes]:
    """The table's rows are padded with zero bytes; deleting those in bulk is what makes writing fast."""
    words = table.view(np.uint64 if table.shape[1] == _WORD else f"V{table.shape[1]}").ravel()
    return (words.take(chunk, mode="wrap").tobytes().translate(None, b"\0") for chunk in chunks)


def _spell(table: np.ndarray, prefix: bytes, suffix: bytes) -> None:
    """Row n gets the digits of n, from 1 on."""
    highest = len(table) - 1
    table[:, : len(prefix)] = list(prefix)
    table[:, -1] = suffix[0]
    for place in range(len(str(highest))):
        run = 10**place
        digits = (np.arange(highest // run + 1) % 10 + ord("0")).astype(np.uint8)
        table[run:, -2 - place] = digits.repeat(run)[run : highest + 1]
