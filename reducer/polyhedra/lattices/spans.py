"""Subspaces and lattices that vectors generate, as equations and congruences. FLINT does the elimination.

Each result comes from a normal form, so it depends on the vectors alone. Fingerprints rest on that.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, TypeVar

from reducer.limits import check_terms
from reducer.numerals import Rational
from reducer.problems.lattice import Congruence

Vectors = Sequence[Sequence[int]]
_Entry = TypeVar("_Entry", int, Rational)


def whole(vector: Sequence[Rational]) -> list[int]:
    """Return the shortest vector of integers that points the same way. A vector of zeros stays."""
    multiple = math.lcm(*(entry.denominator for entry in vector))
    entries = [entry.numerator * (multiple // entry.denominator) for entry in vector]
    divisor = math.gcd(*entries) or 1
    return [entry // divisor for entry in entries]


def dot(form: Sequence[_Entry], point: Sequence[_Entry]) -> _Entry:
    return sum(c * x for c, x in zip(form, point, strict=True))


def flint_matrix(vectors: Vectors, width: int) -> Any:
    from flint import fmpz_mat

    return fmpz_mat(len(vectors), width, [entry for vector in vectors for entry in vector])


def rows_of(matrix: Any) -> list[list[int]]:
    return [list(map(int, row)) for row in matrix.tolist()]


def rank(vectors: Vectors, width: int) -> int:
    return int(flint_matrix(vectors, width).rank())


def equations_of_span(vectors: Vectors, width: int) -> list[list[int]]:
    """Return a basis of the linear forms that are 0 on all the vectors, in reduced echelon form."""
    check_terms(width * width, "entries of the equations of a hull")
    kernel, nullity = flint_matrix(vectors, width).nullspace()
    echelon, denominator, _ = flint_matrix(rows_of(kernel.transpose())[:nullity], width).rref()
    return [whole(row if denominator > 0 else [-entry for entry in row]) for row in rows_of(echelon)]


def hermite_form(vectors: Vectors, width: int) -> tuple[list[list[int]], list[list[int]]]:
    """Return H and U with U * V = H, where V has the vectors as its columns and U is unimodular.

    H is in Hermite normal form, less its rows of zeros. The first rows of U give those of H. The others are
    a basis of the integer forms that are 0 on all the vectors.
    """
    check_terms(width * (width + len(vectors)), "entries of a lattice's normal form")
    beside_identity = [
        [*(vector[place] for vector in vectors), *(int(place == other) for other in range(width))]
        for place in range(width)
    ]
    rows = rows_of(flint_matrix(beside_identity, len(vectors) + width).hnf())
    triangle = [row[: len(vectors)] for row in rows]
    return [row for row in triangle if any(row)], [row[len(vectors) :] for row in rows]


def congruences_of_lattice(generators: Vectors, origin: Sequence[int]) -> list[Congruence]:
    """Return congruences that tell the points origin + lattice from the other integer points of that space.

    With a basis as the columns of V, a point V * y has U * V * y = H * y. So H^-1 * U gives its coordinates
    y, and each must be whole.
    """
    width = len(origin)
    basis = [row for row in rows_of(flint_matrix(generators, width).hnf()) if any(row)]
    if not basis:
        return []
    triangle, transform = hermite_form(basis, width)
    coordinates = flint_matrix(triangle, len(basis)).solve(flint_matrix(transform[: len(basis)], width))
    congruences = []
    for row in coordinates.tolist():
        modulus = math.lcm(*(int(entry.denominator) for entry in row))
        terms = {variable: int(entry * modulus) for variable, entry in enumerate(row)}
        residue = sum(terms[variable] * value for variable, value in enumerate(origin))
        congruences.append(Congruence.of(terms, residue, modulus))
    return [congruence for congruence in dict.fromkeys(congruences) if not congruence.is_trivial]
