"""Lattice points with large values, whose formulas of digits and carries are narrow at every size."""

from __future__ import annotations

import math

from reducer.suites.families.family import Instance, family

_COINS = (1, 5, 10, 25, 50)


@family
def coin_change(bits: int = 6) -> Instance:
    """The ways to change 2^bits - 1 cents into coins of 1, 5, 10, 25 and 50.

    Of each coin, those that make whole half dollars are set apart from the rest. If all the rests leave k
    half dollars to pay, these can be shared among the five coins in C(k + 4, 4) ways.
    """

    def count() -> int:
        rests = [0]
        for coin in _COINS:
            rests = [rest + more for rest in rests for more in range(0, 50, coin)]
        shares = (divmod(2**bits - 1 - rest, 50) for rest in rests)
        return sum(math.comb(k + 4, 4) for k, left in shares if k >= 0 and not left)

    source = f"""param coins = {list(_COINS)}
polytope Change {{
  var x[1..5] >= 0
  sum(i in 1..5) coins[i] * x[i] == 2^{bits} - 1
}}
count integer_points(Change)"""
    return Instance(source, count, "a sum of binomial coefficients", via="digits")


@family
def semimagic_squares(bits: int = 4) -> Instance:
    """The 3 x 3 tables whose rows and columns all add up to r = 2^bits - 1.

    MacMahon counted them: C(r + 2, 4) + C(r + 3, 4) + C(r + 4, 4).
    """
    source = f"""param r = 2^{bits} - 1
polytope Squares {{
  var x[1..3, 1..3] >= 0
  forall i in 1..3: sum(j in 1..3) x[i, j] == r
  forall j in 1..3: sum(i in 1..3) x[i, j] == r
}}
count integer_points(Squares)"""
    return Instance(
        source,
        lambda: sum(math.comb(2**bits - 1 + more, 4) for more in (2, 3, 4)),
        "MacMahon's formula",
        via="digits",
    )
