"""Exact arithmetic on matrices of integers of any size.

A matrix holds machine integers while a bound shows that the next result fits them, and Python's otherwise.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[Any]

# Every entry of a matrix of machine integers, and every partial sum on the way to one, is less than this.
_MACHINE_LIMIT = 2**62


def matrix_of(rows: Sequence[Sequence[int]], width: int) -> Matrix:
    """Return the rows, of which there may be none, as a matrix."""
    return narrowed(np.array(rows, dtype=object).reshape(len(rows), width))


def narrowed(matrix: Matrix) -> Matrix:
    """Return the matrix in machine integers if its entries fit them."""
    if matrix.dtype == object and largest(matrix) < _MACHINE_LIMIT:
        return matrix.astype(np.int64)
    return matrix


def wide_enough(matrix: Matrix, bound: int) -> Matrix:
    """Return the matrix in a type that holds every integer up to the bound, as well as its own."""
    return matrix if bound < _MACHINE_LIMIT else matrix.astype(object, copy=False)


def largest(matrix: Matrix) -> int:
    """Return the largest absolute value of an entry."""
    return max(int(matrix.max()), -int(matrix.min())) if matrix.size else 0


def product(left: Matrix, right: Matrix) -> Matrix:
    """Return the product of a matrix with a matrix or a vector."""
    bound = largest(left) * largest(right) * len(right)
    return narrowed(wide_enough(left, bound) @ wide_enough(right, bound))


def combinations(a: Matrix, first: Matrix, b: Matrix, second: Matrix) -> Matrix:
    """Return the rows a[i] * first[i] + b[i] * second[i], each divided by the divisor of its entries."""
    bound = largest(a) * largest(first) + largest(b) * largest(second)
    return primitive(wide_enough(a, bound)[:, None] * first + wide_enough(b, bound)[:, None] * second)


def primitive(rows: Matrix) -> Matrix:
    """Return each row divided by the greatest common divisor of its entries. A row of zeros stays."""
    if rows.dtype == object:
        divisors = np.array([math.gcd(*row) for row in rows.tolist()], dtype=object)
    else:
        divisors = np.gcd.reduce(rows, axis=1)
    divisible = np.flatnonzero(divisors > 1)
    if len(divisible):
        rows = rows.copy()
        rows[divisible] //= divisors[divisible, None]
    return narrowed(rows)
