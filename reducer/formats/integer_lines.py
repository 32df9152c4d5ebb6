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

_CHUNK = 1 << 17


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


def integers(checked: str) -> Indices:
    """The numbers of a text that is known to hold only short integers and white space."""
    if not checked or checked.isspace():
        return np.zeros(0, dtype=np.int64)
    return np.fromstring(checked, dtype=np.int64, sep=" ")


def clause_lines(blocks: Iterable[Indices], variables: int) -> Iterator[bytes]:
    width = max(8, len(str(variables)) + 2)
    positive = _numerals(variables, width, b"", b" ")
    positive[0] = np.frombuffer(b"0\n".ljust(width, b"\0"), dtype=np.uint8)
    negative = positive[:0:-1].copy()
    negative[:, 0] = ord("-")
    table = np.vstack([positive, negative]).view(f"V{width}").ravel()
    for block in blocks:
        for start in range(0, len(block), _CHUNK):
            yield table.take(block[start : start + _CHUNK]).tobytes().translate(None, b"\0")


def pair_lines(pairs: Indices, count: int, prefix: bytes = b"") -> Iterator[bytes]:
    """A line for each pair of indices below `count`, numbered from 1."""
    width = max(8, len(prefix) + len(str(count)) + 1)
    halves = [_numerals(count, width, prefix, b" ")[1:], _numerals(count, width, b"", b"\n")[1:]]
    table = np.vstack(halves).view(f"V{width}").ravel()
    for start in range(0, len(pairs), _CHUNK):
        yield (
            table.take(pairs[start : start + _CHUNK] + np.array([0, count])).tobytes().translate(None, b"\0")
        )


def _numerals(highest: int, width: int, prefix: bytes, suffix: bytes) -> np.ndarray:
    """Row n spells n, padded with zero bytes; deleting those in bulk is what makes writing fast."""
    table = np.zeros((highest + 1, width), dtype=np.uint8)
    table[:, : len(prefix)] = list(prefix)
    table[:, -1] = suffix[0]
    for place in range(len(str(highest))):
        run = 10**place
        digits = (np.arange(highest // run + 1) % 10 + ord("0")).astype(np.uint8)
        table[run:, -2 - place] = digits.repeat(run)[run : highest + 1]
    return table
