"""A part as a polytope of full dimension, for the methods that go by its geometry."""

from __future__ import annotations

from reducer.counters.part import Part
from reducer.problems import Row

Restated = tuple[int, list[Row]] | None
"""A polytope's dimension and its inequalities, or None if it was found to have no integer point."""


def as_polytope(part: Part) -> Restated:
    """Return the part as a polytope of full dimension.

    The ranges come first, so that they go wherever the rows imply them. A range that was rounded inwards
    would otherwise cut off a fractional vertex, and leave many in its place.
    """
    from reducer.polyhedra.lattices.full_dimension import full_dimensional

    upper = [Row((variable,), (1,), None, size - 1) for variable, size in enumerate(part.sizes)]
    lower = [Row((variable,), (1,), 0, None) for variable in range(len(part.sizes))]
    return full_dimensional(len(part.sizes), [*upper, *lower, *part.rows])
