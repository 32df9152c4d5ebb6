"""LattE's form for vertices: `m d+1`, and then rows `q p1 .. pd` for the points p / q.

Its numbers look like those of LattE's inequalities, so only the file's name or the user can tell it.
"""

from __future__ import annotations

from reducer.formats.document import Document, ReadOptions
from reducer.formats.systems.generators import Generators
from reducer.formats.systems.latte import COUNTS_VERTICES
from reducer.formats.text import Text
from reducer.limits import check_terms


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read the hull of the points, whose vertices are to be counted."""
    words = [(number, word) for number, line in text.lines() for word in line.split()]
    check_terms(len(words), f"entries in {text.name}")
    numbers = [text.number(*word) for word in words]
    height, width = (*numbers, -1, -1)[:2]
    if not (isinstance(height, int) and isinstance(width, int) and height >= 0 and width > 0):
        raise text.error(1, "expected the numbers of rows and columns")
    check_terms(width, f"variables in {text.name}")
    if len(numbers) - 2 != height * width:
        raise text.error(
            1, f"the header declares {height} rows of {width}, but {len(numbers) - 2} numbers follow"
        )
    generators = Generators()
    for start in range(2, len(numbers), width):
        generators.add(text, words[start][0], numbers[start + 1 : start + width], numbers[start])
    return Document(generators.instance(width - 1), "vertices", remark=COUNTS_VERTICES)
