"""Polytopes to and from arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from reducer.errors import InputError
from reducer.formats.systems.written_rows import inequalities
from reducer.limits import check_size, check_terms
from reducer.numerals import exact_number
from reducer.problems import Polytope, Row
from reducer.problems.base import distinct_names, numbered
from reducer.problems.linear import unit_cube


def polytope(
    A: Any, b: Any, *, names: Sequence[str] | None = None, in_cube: bool = False, assume_01: bool = False
) -> Polytope:
    """The points with A x <= b, and with `in_cube` also 0 <= x <= 1. A float is read as it prints."""
    matrix, bounds = _array(A), _array(b)
    if (
        matrix.ndim != 2
        or bounds.shape != matrix.shape[:1]
        or (names is not None and len(names) != matrix.shape[1])
    ):
        raise InputError(
            f"A must be m x n, with m entries in b and n names, but A is {matrix.shape} and b {bounds.shape}"
        )
    check_terms(int(np.count_nonzero(matrix)), "terms")
    rows = [
        Row.of({int(v): exact_number(row[v]) for v in np.flatnonzero(row)}, None, exact_number(bound))
        for row, bound in zip(np.asarray(matrix), bounds, strict=True)
    ]
    labels = numbered(matrix.shape[1], "x") if names is None else distinct_names(names)
    return Polytope(labels, rows + unit_cube(matrix.shape[1] * in_cube), assumed_zero_one=assume_01)


def _array(values: Any) -> np.ndarray:
    """Each entry keeps its own type, since a float32 that became a double would print differently."""
    if hasattr(values, "columns"):
        columns = [list(np.asarray(values[name])) for name in values.columns]
        return np.array(columns, dtype=object).reshape(values.shape[::-1]).T
    if hasattr(values, "__array__") or not isinstance(values, list | tuple):
        return np.asarray(values)
    return np.array(
        [list(np.asarray(row)) if getattr(row, "ndim", 0) else row for row in values], dtype=object
    )


def to_arrays(polytope: Polytope) -> tuple[Any, Any]:
    """Of int64 where that holds every entry, and of Python integers otherwise."""
    sides = [(side, sign) for side in inequalities(polytope) for sign in ((-1, 1) if side.equal else (-1,))]
    check_size(len(sides) * len(polytope.names), "entries of a dense matrix")
    fits = all(abs(n) < 2**63 for side, _ in sides for n in (side.bound, *(c for _, c in side.terms)))
    matrix = np.zeros((len(sides), len(polytope.names)), dtype=np.int64 if fits else object)
    for row, (side, sign) in zip(matrix, sides, strict=True):
        for variable, coefficient in side.terms:
            row[variable] = sign * coefficient
    return matrix, np.array([sign * side.bound for side, sign in sides], dtype=matrix.dtype)
