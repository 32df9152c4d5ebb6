"""The points of a sweep such as `-D n=2..8`, for a command that answers at each of them."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from reducer.cli.inputs import Input, parameters
from reducer.errors import ReducerError

Point = dict[str, str]
"""A value for each swept parameter, in the order in which they were given."""

_PARAM = re.compile(r"\bparam\s+(\w+)")


def sweep_of(source: Input, path: str | None) -> tuple[Input, list[Point]]:
    """Return the input, ready to be read many times, and the points. Without a sweep, one point is empty."""
    given = parameters(source.definitions)
    # Most commands have no sweep, and need not import the suites.
    if not any(re.search(r"[^\w\s-]", value) for value in given.values()):
        return source, [{}]
    from reducer.formats.text import read_text
    from reducer.suites.sweeps import combinations, is_swept, swept_names

    if not any(map(is_swept, given.values())):
        return source, [{}]
    if path == "-" or (path and os.path.exists(path)):
        # A pipe can be read only once.
        source = source._replace(text=read_text(path))
    # An undeclared parameter would take `1..3` as text, which is then silently unequal to every number.
    code = source.text.content if source.text else source.expression or ""
    undeclared = given.keys() - _PARAM.findall(re.sub(r'"[^"\n]*"|#.*', "", code))
    swept = swept_names(given, lambda values: at(source, _as_text(values)).read(path), likely=undeclared)
    return source, [_as_text(point) for point in combinations({name: given[name] for name in swept})]


def _as_text(values: Mapping[str, object]) -> Point:
    return {name: str(value) for name, value in values.items()}


def at(source: Input, point: Point) -> Input:
    return source._replace(definitions=[*source.definitions, *map("=".join, point.items())])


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
    """Within the block, drop each note that an earlier point has had in the same words.

    A note about the optimum is part of its point's answer, and always stays.
    """
    seen: set[str] = set()

    def is_new(record: logging.LogRecord) -> bool:
        known = len(seen)
        seen.add(record.getMessage())
        return len(seen) > known or "optimum" in record.msg

    logging.getLogger("reducer").addFilter(is_new)
    try:
        yield
    finally:
        logging.getLogger("reducer").removeFilter(is_new)
