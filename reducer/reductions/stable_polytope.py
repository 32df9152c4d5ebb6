"""Stable matchings are the vertices of a 0/1 polytope (Vande Vate; Rothblum). Parsimonious.

There is a variable x >= 0 for each acceptable pair, and everyone has at most one partner. For each pair,
either the two are matched or one of them has someone better. The matrix is not totally unimodular.
"""

from __future__ import annotations

from reducer.limits import check_terms
from reducer.problems import Polytope, Row, Solution, StableMatchings, Vertices
from reducer.problems.linear import unit_cube
from reducer.problems.marriage import SINGLE
from reducer.reductions.core import Options, Reduced, reduction


@reduction(StableMatchings, Vertices, cost=15)
def stable_polytope(problem: StableMatchings, options: Options) -> Reduced:
    """A variable for each acceptable pair, and a row against each blocking pair.

    Paper: Section 5.
    """
    marriage = problem.marriage
    check_terms(sum(len(c) * (len(c) + 3) // 2 for c in (*marriage.left, *marriage.right)), "terms")
    pairs = [(a, b) for a, choices in enumerate(marriage.left) for b in choices]
    variable = {pair: index for index, pair in enumerate(pairs)}
    of_left = [[variable[a, b] for b in choices] for a, choices in enumerate(marriage.left)]
    of_right = [[variable[a, b] for a in choices] for b, choices in enumerate(marriage.right)]
    rows = [Row.of(dict.fromkeys(own, 1), None, 1) for own in (*of_left, *of_right)]
    for a, b in pairs:
        as_good = of_left[a][: marriage.left_ranks[a][b] + 1] + of_right[b][: marriage.right_ranks[b][a]]
        rows.append(Row.of(dict.fromkeys(as_good, 1), 1, None))
    polytope = Polytope(
        [marriage.pair_name(a, b) for a, b in pairs],
        rows + unit_cube(len(pairs)),
        theorem="the stable matching polytope is integral (Vande Vate; Rothblum)",
    )

    def lift(solution: Solution) -> Solution:
        partner = dict(pair for pair, value in zip(pairs, solution, strict=True) if value)
        return tuple(partner.get(a, SINGLE) for a in range(len(marriage.left)))

    return Reduced(Vertices(polytope), lift)
