"""Quasi-polynomials, and how few values determine that of a polytope.

Split a polytope into simplices on its own vertices. The generating function of a simplex's counts has the
denominator 1 - z^q for each vertex whose coordinates have the common denominator q. So a primitive k-th root
of unity is a pole at most as often as k divides a vertex's q, and at most once more than the dimension. The
polynomial with these roots gives a linear recurrence, and as many values as its degree fix all the others.
That is far fewer than to interpolate each residue by itself.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from reducer.limits import check_terms, check_time
from reducer.numerals import Rational, simplest


@dataclass(frozen=True)
class QuasiPolynomial:
    """A polynomial in t whose coefficients depend on t modulo a period. Call it to get its value."""

    coefficients: tuple[tuple[Rational, ...], ...]
    """`coefficients[k][t % period]` is the coefficient of t^k."""

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def period(self) -> int:
        """The least period."""
        return len(self.coefficients[0])

    def __call__(self, t: int) -> Rational:
        # The powers of a numpy integer would overflow.
        t = operator.index(t)
        return simplest(sum(own[t % self.period] * t**k for k, own in enumerate(self.coefficients)))


class Recurrence:
    """The recurrence of the counts of a polytope with this dimension and these denominators of its vertices.

    Raises LimitError if the quasi-polynomial may have too many coefficients.
    """

    def __init__(self, dimension: int, denominators: Iterable[int]) -> None:
        vertices = Counter(denominators)
        self._degree, self._period = dimension, math.lcm(*vertices)
        check_terms((dimension + 1) * self._period, "coefficients, one for each degree and residue,")
        self._factors: dict[int, int] = {}
        """The characteristic polynomial is the product of (1 - z^e)^n over these e and n."""
        # A primitive k-th root is a root of 1 - z^e just if k divides e, so the largest k are settled first.
        for k in sorted({k for q in vertices for k in _divisors(q)}, reverse=True):
            poles = min(dimension + 1, _at_multiples(vertices, k))
            self._factors[k] = poles - _at_multiples(self._factors, k)

    @property
    def order(self) -> int:
        """How many consecutive values fix the rest."""
        return sum(e * n for e, n in self._factors.items())

    def solution(self, start: int, values: Sequence[int]) -> QuasiPolynomial:
        """Return the quasi-polynomial that has these values, as many as `order`, from t = start on."""
        series = list(values)
        self._multiply(series, 1)
        # That is the generating function's numerator, whose degree is below the order.
        series += [0] * ((self._degree + 1) * self._period - len(series))
        self._multiply(series, -1)
        polynomials = []
        for residue in range(self._period):
            check_time()
            first = (residue - start) % self._period
            polynomials.append(_interpolated(start + first, self._period, series[first :: self._period]))
        least = next(k for k in _divisors(self._period) if polynomials[k:] == polynomials[:-k])
        return QuasiPolynomial(tuple(zip(*polynomials[:least], strict=True)))

    def _multiply(self, series: list[int], power: int) -> None:
        """Multiply the start of a power series by the characteristic polynomial to the power 1 or -1."""
        for e, n in self._factors.items():
            for _ in range(abs(n)):
                check_time()
                if n * power > 0:
                    series[e:] = [own - earlier for own, earlier in zip(series[e:], series, strict=False)]
                else:
                    for place in range(e, len(series)):
                        series[place] += series[place - e]


def _divisors(number: int) -> list[int]:
    small = [k for k in range(1, math.isqrt(number) + 1) if number % k == 0]
    return sorted({*small, *(number // k for k in small)})


def _at_multiples(amounts: Mapping[int, int], k: int) -> int:
    return sum(amount for number, amount in amounts.items() if number % k == 0)


def _interpolated(start: int, step: int, values: Sequence[int]) -> list[Rational]:
    """Return the coefficients, from degree 0, of the polynomial with these values at start, start + step, ...

    This is Newton's formula by Horner's rule, kept in integers by the scale d! step^d.
    """
    differences = []
    while values:
        differences.append(values[0])
        values = [after - before for before, after in pairwise(values)]
    coefficients, scale = [differences.pop()], 1
    for k in reversed(range(len(differences))):
        scale *= (k + 1) * step
        shifted = [differences[k] * scale, *coefficients]
        coefficients = [a - (start + k * step) * b for a, b in zip(shifted, [*coefficients, 0], strict=True)]
    return [simplest(Fraction(coefficient, scale)) for coefficient in coefficients]
