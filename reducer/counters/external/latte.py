"""Run LattE, which implements Barvinok's algorithm. It is under the GPL, so it is a program of its own."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator, Sequence
from importlib.util import find_spec
from pathlib import Path

from reducer.errors import CounterError
from reducer.execution.process import run
from reducer.execution.scratch import scratch_file
from reducer.numerals import number_text, parse_count
from reducer.problems import Row

_OPTIONS = (
    # With 4ti2, which is linked in, LattE starts no further program, and so needs none on the PATH.
    "--compute-vertex-cones=4ti2",
    "--triangulation=4ti2",
    "--dualization=4ti2",
    "--redundancy-check=none",
    # On a file in its own format, LattE first tests for emptiness by another program.
    "--cdd",
)


def program() -> str | None:
    """Return the path of LattE's `count` in the wheel passagemath-latte-4ti2, or None.

    The PATH is not searched, since a program of so common a name may be any other.
    """
    wheel = find_spec("sage_wheels")
    folders = (wheel and wheel.submodule_search_locations) or ()
    return next(filter(None, (shutil.which("count", path=Path(folder, "bin")) for folder in folders)), None)


def count_points(dimension: int, sides: Sequence[Row]) -> int:
    """Return the number of integer points of a polytope. Raises CounterError if LattE gives none.

    The polytope must be as `full_dimensional` returns it. On others LattE may fail, or print a wrong count.
    """
    if not (path := program()):
        raise CounterError("LattE is not installed")
    with scratch_file("polytope.ine", _lines(dimension, sides), "LattE") as file:
        # It leaves several files in the folder where it runs.
        output = run([path, *_OPTIONS, file.name], "LattE", folder=file.parent)
    # The lines before the last are 4ti2's progress.
    last = output.rstrip().rpartition("\n")[2]
    if not re.fullmatch(r"[0-9]+", last):
        raise CounterError(f"LattE last printed {last[-80:]!r}, which is no count")
    return parse_count(last)


def _lines(dimension: int, sides: Sequence[Row]) -> Iterator[bytes]:
    """Yield the inequalities in cdd's format, with whole numbers only."""
    yield f"H-representation\nbegin\n{len(sides)} {dimension + 1} integer\n".encode()
    for side in sides:
        assert side.lower is not None
        terms = side.terms()
        numbers = [-side.lower, *(terms.get(variable, 0) for variable in range(dimension))]
        yield " ".join(map(number_text, numbers)).encode() + b"\n"
    yield b"end\n"
