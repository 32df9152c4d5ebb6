"""The domino tilings of any set of cells, as an exact determinant.

A horizontal edge has the sign +1. A vertical edge has the sign -1 if an odd number of cells stand to the left
of its upper cell. On a full board that alternates by column, which is Kasteleyn's condition. Each hole flips
the signs along a ray, and so flips exactly the cycles around it, whose count of inner cells it has changed.
"""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from reducer.limits import check_time


def domino_tilings(present: np.ndarray) -> int:
    if present.shape[1] > present.shape[0]:
        present = present.T
    cells = [(row, column) for row, column in np.argwhere(present).tolist()]
    white = {cell: index for index, cell in enumerate(cell for cell in cells if sum(cell) % 2)}
    if 2 * len(white) != len(cells):
        return 0
    to_the_left = (np.cumsum(present, axis=1) - present).tolist()
    matrix = []
    for row, column in (cell for cell in cells if cell not in white):
        signs = {(row, column + step): 1 for step in (-1, 1)}
        signs[row + 1, column] = (-1) ** to_the_left[row][column]
        signs[row - 1, column] = (-1) ** to_the_left[row - 1][column]
        matrix.append({white[cell]: Fraction(sign) for cell, sign in signs.items() if cell in white})
    return abs(int(_determinant(matrix)))


def _determinant(matrix: list[dict[int, Fraction]]) -> Fraction:
    """Up to its sign. Elimination stays within the band."""
    pivots: dict[int, dict[int, Fraction]] = {}
    determinant = Fraction(1)
    for row in matrix:
        check_time()
        while row and (first := min(row)) in pivots:
            factor = row.pop(first)
            for column, value in pivots[first].items():
                row[column] = row.get(column, 0) - factor * value
                if not row[column]:
                    del row[column]
        if not row:
            return Fraction(0)
        lead = row.pop(first)
        determinant *= lead
        pivots[first] = {column: value / lead for column, value in row.items()}
    return determinant
