"""Notes: what the user should know, though the work goes on. They go to the logger `reducer`."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from reducer.errors import Wording, as_keyword, with_settings

wording: ContextVar[Wording] = ContextVar("wording", default=as_keyword)
_held: ContextVar[dict[str, list[tuple[object, ...]]] | None] = ContextVar("notes", default=None)


def note(template: str, *values: object) -> None:
    """`template` is a constant with a `%s` for each value. It names settings as an error's mend does."""
    held = _held.get()
    if held is None:
        logging.getLogger("reducer").warning(with_settings(template, wording.get()), *values)
    else:
        held.setdefault(template, []).append(values)


@contextmanager
def gathered_notes(shown: bool = True) -> Iterator[None]:
    """Hold the block's notes until it ends, and then give each kind once, with how often it arose."""
    held: dict[str, list[tuple[object, ...]]] = {}
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
        for template, (first, *others) in held.items() if shown else ():
            note(template + f" (the first of {len(others) + 1} such notes)" * bool(others), *first)
