"""Polytopes to and from arrays."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import Any

import numpy as np

from reducer.errors import InputError
from reducer.formats.systems.written_rows import inequalities
from reducer.limits import check_size, check_terms
from reducer.numerals import Rational, exact_number
from reducer.problems import Polytope, Row
from reducer.problems.base import distinct_names, numbered
from reducer.problems.linear import unit_cube


def polytope(
    A: Any = None,
    b: Any = None,
    *,
    names: Sequence[str] | None = None,
    in_cube: bool = False,
    assume_01: bool = False,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = None,
) -> Polytope:
    """The points with A x <= b and A_eq x = b_eq, and with `in_cube` also 0 <= x <= 1.

    `bounds` is one pair (lower, upper) for all variables, or a pair for each; None or infinity is no bound.
    A matrix may be one of scipy's sparse ones. A float is read as it prints.
    """
    rows, widths = list[Row](), set() if names is None else {len(names)}
    for matrix, sides, label in ((A, b, ""), (A_eq, b_eq, "_eq")):
        if matrix is None and sides is None:
            continue
        matrix, sides = matrix if hasattr(matrix, "tocoo") else _array(matrix), _array(sides)
        if matrix.ndim != 2 or sides.shape != matrix.shape[:1]:
            raise InputError(
                f"A{label} must be m x n, with m entries in b{label}, but they are {matrix.shape} and "
                f"{sides.shape}"
            )
        widths.add(matrix.shape[1])
        for terms, side in zip(_terms(matrix), map(exact_number, sides), strict=True):
            rows.append(Row.of(terms, side if label else None, side))
    pairs = _array([] if bounds is None else bounds)
    widths.update([len(pairs)] if pairs.ndim == 2 else [])
    if len(widths) != 1 or (bounds is not None and (pairs.shape[-1:] != (2,) or pairs.ndim > 2)):
        raise InputError(
            "the matrices, the names and the pairs of bounds must agree on the number of variables"
        )
    (width,) = widths
    for variable, (lower, upper) in enumerate(np.broadcast_to(pairs, (width, 2))) if pairs.size else ():
        ends = (
            None if end is None or end == far else exact_number(end)
            for end, far in ((lower, -inf), (upper, inf))
        )
        rows.append(Row((variable,), (1,), *ends))
    labels = numbered(width, "x") if names is None else distinct_names(names)
    return Polytope(labels, rows + unit_cube(width * in_cube), assumed_zero_one=assume_01)


def _terms(matrix: Any) -> list[dict[int, Rational]]:
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        at: Any = (sparse.row, sparse.col)
        values = sparse.data
    else:
        at = np.nonzero(matrix != 0)
        values = matrix[at]
    check_terms(len(values), "terms")
    rows: list[dict[int, Rational]] = [{} for _ in range(matrix.shape[0])]
    for row, column, value in zip(at[0].tolist(), at[1].tolist(), values, strict=True):
        rows[row][column] = rows[row].get(column, 0) + exact_number(value)
    return rows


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
