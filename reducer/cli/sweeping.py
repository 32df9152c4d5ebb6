"""The points of a sweep such as `-D n=2..8`, for a command that answers at each of them."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import combinations as subsets

from reducer.cli.inputs import Input, parameters
from reducer.errors import InputError, ReducerError
from reducer.notes import gathered_notes

Point = dict[str, str]
"""A value for each swept parameter, in the order in which they were given."""


def sweep_of(source: Input, path: str | None) -> tuple[Input, list[Point]]:
    """Return the input, ready to be read many times, and the points. Without a sweep, one point is empty.

    To a parameter that is a list, a set or text, `1..3` is one value. Only the input knows which those are.
    So as few parameters are swept as will let it be read.
    """
    given = parameters(source.definitions)
    # Most commands have no sweep, and need not import the suites.
    if not any(re.search(r"[^\w\s-]", value) for value in given.values()):
        return source, [{}]
    from reducer.formats.text import read_text
    from reducer.suites.sweeps import is_swept

    names = [name for name, value in given.items() if is_swept(value)]
    if not names:
        return source, [{}]
    if path == "-" or (path and os.path.exists(path)):
        # A pipe can be read only once.
        source = source._replace(text=read_text(path))
    for size in range(len(names)):
        for swept in subsets(names, size):
            points = _points(given, swept)
            if _can_be_read(at(source, points[0]), path):
                return source, points
    return source, _points(given, names)


def _points(given: Mapping[str, str], swept: Sequence[str]) -> list[Point]:
    from reducer.suites.sweeps import combinations

    chosen = combinations({name: given[name] for name in swept})
    return [{name: str(value) for name, value in point.items()} for point in chosen]


def at(source: Input, point: Point) -> Input:
    return source._replace(definitions=[*source.definitions, *map("=".join, point.items())])


def _can_be_read(source: Input, path: str | None) -> bool:
    try:
        with gathered_notes(shown=False):
            source.read(path)
    except InputError:
        return False
    return True


@contextmanager
def naming(point: Point) -> Iterator[None]:
    """Put the point in front of any error of the block."""
    try:
        yield
    except ReducerError as error:
        if not point:
            raise
        raise error.within(f"at {', '.join(map('='.join, point.items()))}") from None


@contextmanager
def without_repeated_notes() -> Iterator[None]:
    """Within the block, drop each note that an earlier point has had in the same words."""
    seen: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        known = len(seen)
        seen.add(record.getMessage())
        return len(seen) > known

    logging.getLogger("reducer").addFilter(is_new)
    try:
        yield
    finally:
        logging.getLogger("reducer").removeFilter(is_new)
