"""Changes of a lattice's basis. Each is unimodular, so the lattice stays the same."""

from __future__ import annotations

from reducer.limits import check_time

Vector = list[int]


def isolate(basis: list[Vector], place: int) -> Vector | None:
    """Change the basis so that at most one vector is not 0 at that place. Remove that one, and return it.

    This is Euclid's algorithm on the entries there, so the one that is left is their greatest common divisor.
    """
    while active := [index for index, vector in enumerate(basis) if vector[place]]:
        check_time()
        least = min(active, key=lambda index: abs(basis[index][place]))
        if len(active) == 1:
            return basis.pop(least)
        for index in active:
            if index != least:
                times = _nearest(basis[index][place], basis[least][place])
                basis[index] = less(basis[index], times, basis[least])
    return None


def less(vector: Vector, times: int, other: Vector) -> Vector:
    """Return vector - times * other."""
    return [a - times * b for a, b in zip(vector, other, strict=True)]


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)
