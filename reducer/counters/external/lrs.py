"""Vertex enumeration by reverse search. lrs is under the GPL, so it runs as a program of its own."""

from __future__ import annotations

import re
import shutil
from collections import OrderedDict
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from reducer.errors import BudgetError, CounterError, InputError
from reducer.execution.process import run, streamed
from reducer.execution.scratch import scratch_file
from reducer.formats.systems import ine
from reducer.limits import Overtaken, until
from reducer.numerals import Rational, parse_number
from reducer.polyhedra.double_description import UNBOUNDED
from reducer.problems import Polytope, Solution, Vertices

# A judgement of what the text takes once it is held as lines, and then as tuples of numbers.
_BYTES_PER_LISTED_BYTE = 12
# With wider integers, lrs starts again from the last basis that it saved, and repeats only recent vertices.
# So many are remembered. The number is a judgement, and lrs's own total shows if it was too small.
_RECENT_VERTICES = 10_000
# Enough for its last summary.
_ENDING_BYTES = 4000
_VERTEX = re.compile(rb"^ *1 ([-\d/ ]*)$", re.MULTILINE)


def program() -> str | None:
    """Return the path of lrs: that of the wheel passagemath-lrslib, or else the system's, or None."""
    wheel = find_spec("sage_wheels")
    folders = [str(Path(folder, "bin")) for folder in (wheel and wheel.submodule_search_locations) or ()]
    return next(filter(None, (shutil.which("lrs", path=path) for path in (*folders, None))), None)


def count_vertices(polytope: Polytope) -> int:
    return _total(_output(polytope, "countonly\n", None))


def vertex_lines(polytope: Polytope, memory: int) -> list[bytes]:
    """Return the coordinates of each vertex as a line of text, sorted. Raises BudgetError past `memory`."""
    chunks: list[bytes] = []
    sizes = [0]

    def keep(chunk: bytes) -> None:
        sizes[0] += len(chunk) * _BYTES_PER_LISTED_BYTE
        chunks.append(chunk if sizes[0] <= memory else b"")

    try:
        with until(lambda: sizes[0] > memory):
            total = _total(_output(polytope, "", keep))
    except Overtaken:
        if sizes[0] <= memory:
            raise
    if sizes[0] > memory:
        raise BudgetError("the list of vertices is past its memory limit", hint="{memory} raises it")
    # When lrs starts again with wider integers it repeats some vertices, and spaces them differently.
    printed = _VERTEX.findall(b"".join(chunks))
    lines = sorted({b" ".join(line.split()) for line in printed})
    if len(lines) != total:
        raise CounterError(f"lrs listed {len(lines):,} vertices, but counted {total:,}")
    return lines


def vertex_stream(polytope: Polytope) -> Generator[list[Solution], None, None]:
    """Yield each vertex once, some at a time, as lrs finds them. Raises CounterError if its total differs."""
    recent: OrderedDict[bytes, None] = OrderedDict()
    amount, ending = 0, b""
    with _command(polytope, "") as command, closing(streamed(command, "lrs")) as batches:
        for batch in batches:
            text = b"\n".join(batch)
            ending = (ending + b"\n" + text)[-_ENDING_BYTES:]
            if re.search(rb"^ *0 [-\d/ ]*$", text, re.MULTILINE):
                raise InputError(UNBOUNDED)
            lines = dict.fromkeys(b" ".join(line.split()) for line in _VERTEX.findall(text))
            new = [line for line in lines if line not in recent]
            recent.update(lines)
            while len(recent) > _RECENT_VERTICES:
                recent.popitem(last=False)
            amount += len(new)
            if new:
                yield list(map(vertex, new))
    if (total := _total(ending.decode(errors="replace"))) != amount:
        raise CounterError(f"lrs listed {amount:,} vertices, but counted {total:,}")


def vertex(line: bytes) -> Solution:
    return tuple(map(_coordinate, line.split()))


@lru_cache(maxsize=1 << 12)
def _coordinate(word: bytes) -> Rational:
    """Read a number. In most polytopes, the same few occur again and again."""
    return parse_number(word.decode())


def _output(polytope: Polytope, options: str, watch: Callable[[bytes], object] | None) -> str:
    """Run lrs on the polytope with these option lines, and return its output. `watch` sees each chunk."""
    with _command(polytope, options) as command:
        return run(command, "lrs", watch=watch)


@contextmanager
def _command(polytope: Polytope, options: str) -> Iterator[list[str]]:
    """Write the polytope with these option lines to a temporary file, and give the command that reads it."""
    if not (path := program()):
        raise CounterError("lrs is not installed; install passagemath-lrslib")
    rows = ine.write(Vertices(polytope), {})
    # lrs takes the words of a comment for options.
    next(rows)
    with scratch_file("polytope.ine", [b"polytope\n", *rows, options.encode()], "lrs") as file:
        yield [path, str(file)]


def _total(output: str) -> int:
    """Return the number of vertices in lrs's last summary. Raises InputError if it found a ray or a line."""
    totals = re.findall(r"^\*Totals: vertices=(\d+) rays=(\d+)(.*)", output, re.MULTILINE)
    if not totals and "No feasible solution" in output:
        return 0
    if not totals:
        raise CounterError("lrs printed no total")
    vertices, rays, rest = totals[-1]
    if int(rays) or "linearities" in rest:
        raise InputError(UNBOUNDED)
    return int(vertices)
