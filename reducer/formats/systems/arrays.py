"""Polytopes to and from arrays."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from reducer.errors import InputError
from reducer.formats.systems.written_rows import inequalities
from reducer.limits import check_size, check_terms
from reducer.numerals import Rational, parse_number
from reducer.problems import Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.linear import unit_cube

# From here on, a float is not every whole number, so it may not be the one that its author wrote.
_EXACT_FLOATS = 2**53


def polytope(
    A: Any, b: Any, *, names: Sequence[str] | None = None, in_cube: bool = False, assume_01: bool = False
) -> Polytope:
    """The points with A x <= b, and with `in_cube` also 0 <= x <= 1. A float is read as it prints."""
    matrix, bounds = (a if isinstance(a, np.ndarray) else np.array(a, dtype=object) for a in (A, b))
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
        Row.of({int(v): _exact(row[v]) for v in np.flatnonzero(row)}, None, _exact(bound))
        for row, bound in zip(np.asarray(matrix), bounds, strict=True)
    ]
    labels = numbered(matrix.shape[1], "x") if names is None else list(map(str, names))
    return Polytope(labels, rows + unit_cube(matrix.shape[1] * in_cube), assumed_zero_one=assume_01)


def _exact(value: Any) -> Rational:
    if isinstance(value, numbers.Integral | np.bool_):
        return int(value)
    if isinstance(value, Fraction):
        return value
    try:
        number = parse_number(str(value))
    except ValueError:
        raise InputError(f"{value!r} is not a finite number") from None
    if isinstance(value, float | np.floating) and not -_EXACT_FLOATS <= number <= _EXACT_FLOATS:
        raise InputError(
            f"the float {value} is too large to be exact; give Python integers, with dtype=object"
        )
    return number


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
