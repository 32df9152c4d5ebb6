"""Bring a polytope to full dimension, in a lattice of its own, without changing its number of points."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.polyhedra.lattices.bases import isolate, less
from reducer.polyhedra.linear.simplex import Simplex, inequalities, opposed, rounded
from reducer.problems import Row


def full_dimensional(dimension: int, rows: Sequence[Row]) -> tuple[int, list[Row]] | None:
    """Return the dimension and the inequalities of a polytope with as many integer points as the rows have.

    It has an interior, and none of its inequalities can go without the risk of a further integer point. Of
    two that could, the earlier goes. Returns None if it shows on the way that there is no integer point.
    """
    sides = inequalities(map(rounded, rows))
    while True:
        equations = opposed(sides)
        if not equations:
            simplex = Simplex(sides)
            if simplex.contradiction:
                return None
            # The slack is whole at an integer point, so one that stays below 1 is 0 there.
            equations = [side for index, side in enumerate(sides) if not simplex.has_slack(index, 1)]
        if not equations:
            # Each inequality is strict somewhere, so all are at the mean of those points.
            needed = [side for index, side in enumerate(sides) if simplex.drop_if_needless(index) is None]
            return dimension, needed
        solved = within_equations(dimension, sides, equations)
        if solved is None:
            return None
        dimension, sides = solved


def within_equations(
    dimension: int, sides: Sequence[Row], equations: Sequence[Row]
) -> tuple[int, list[Row]] | None:
    """Restate inequalities in coordinates of the lattice of points at which some others are tight.

    All bounds are whole. Returns the lattice's dimension and the inequalities that still have a variable, or
    None if the lattice is empty or misses one of the rest.
    """
    rows = [*equations, *sides]
    # A point is the origin plus multiples of the basis. Each vector is kept as what it adds to the slacks.
    origin = [-int(row.lower or 0) for row in rows]
    basis = [[0] * len(rows) for _ in range(dimension)]
    for place, row in enumerate(rows):
        for variable, coefficient in row.terms().items():
            basis[variable][place] = coefficient
    for place in range(len(equations)):
        if vector := isolate(basis, place):
            origin = less(origin, origin[place] // vector[place], vector)
        if origin[place]:
            return None
    restated = [
        rounded(Row.of({index: vector[place] for index, vector in enumerate(basis)}, -origin[place], None))
        for place in range(len(equations), len(rows))
    ]
    if not all(row.variables or row.allows(0) for row in restated):
        return None
    return len(basis), [row for row in restated if row.variables]
