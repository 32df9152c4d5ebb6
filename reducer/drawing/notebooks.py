"""The picture that a notebook shows without being asked."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.util import find_spec

from reducer.drawing.problems import small_picture
from reducer.problems import Problem
from reducer.reductions import Chain, Step


def notebook_picture(source: Problem, steps: Sequence[Step] = ()) -> bytes | None:
    """Return a PNG of the last small graph, tree or poset on a route. None without one, or matplotlib."""
    return small_picture(Chain(source, tuple(steps))) if find_spec("matplotlib") else None
