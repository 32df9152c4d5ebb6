"""Changes of a lattice's basis. Each is unimodular, so the lattice stays the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from reducer.limits import check_time
from reducer.polyhedra.lattices.spans import dot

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


def kernel(vectors: Sequence[Vector], dimension: int) -> list[Vector]:
    """Return a basis of the lattice of all integer vectors that are orthogonal to these."""
    # Each unit vector comes after its products with the given ones, which are then made 0 one by one.
    basis = [
        [*(vector[index] for vector in vectors), *(int(place == index) for place in range(dimension))]
        for index in range(dimension)
    ]
    for place in range(len(vectors)):
        isolate(basis, place)
    return [vector[len(vectors) :] for vector in basis]


def reduced(given: Sequence[Vector], spend: Callable[[int], None]) -> list[Vector]:
    """Return a basis of short vectors for the lattice of some independent ones; the first is nearly shortest.

    This is the algorithm of Lenstra, Lenstra and Lovasz, in integers. `spend` is told the size of each step.
    """
    basis = list(given)
    # Of the first k vectors, the Gram determinant; and for each vector, its Gram-Schmidt coefficients on
    # those before it, each times the determinant that makes it whole.
    volumes, shares = [1], list[Vector]()
    k = 0
    while k < len(basis):
        check_time()
        spend((k + 1) * (len(basis[k]) + k))
        del volumes[k + 1 :], shares[k:]
        shares.append([])
        for j in range(k + 1):
            share = dot(basis[k], basis[j])
            for i in range(j):
                share = (volumes[i + 1] * share - shares[k][i] * shares[j][i]) // volumes[i]
            shares[k].append(share)
        volumes.append(shares[k][k])
        for j in reversed(range(k)):
            if times := _nearest(shares[k][j], volumes[j + 1]):
                basis[k] = less(basis[k], times, basis[j])
                shares[k][: j + 1] = less(shares[k][: j + 1], times, shares[j])
        # Lovasz's condition, with the factor 3/4.
        if k and 4 * (volumes[k + 1] * volumes[k - 1] + shares[k][k - 1] ** 2) < 3 * volumes[k] ** 2:
            basis[k - 1], basis[k] = basis[k], basis[k - 1]
            k -= 1
        else:
            k += 1
    return basis


def less(vector: Vector, times: int, other: Vector) -> Vector:
    """Return vector - times * other."""
    return [a - times * b for a, b in zip(vector, other, strict=True)]


def _nearest(numerator: int, denominator: int) -> int:
    return (2 * numerator + denominator) // (2 * denominator)
