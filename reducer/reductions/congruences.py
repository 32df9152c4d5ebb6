"""Lattice points as integer points. Parsimonious.

The congruence a.x = r (mod m) holds exactly if a.x - m q = r for some integer q, and x determines that q. So
the lattice points are the integer points of a polytope with one more variable for each congruence, whose
first variables are the source's.
"""

from __future__ import annotations

from reducer.problems import IntegerPoints, Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.lattice import LatticePoints
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import first


@reduction(LatticePoints, IntegerPoints, cost=1)
def congruences_to_equations(problem: LatticePoints, options: Options) -> Reduced:
    """Each congruence becomes an equation, with its quotient as a new variable."""
    congruences = problem.instance.congruences
    equations = [
        Row.of(own.terms() | {quotient: -own.modulus}, own.residue, own.residue)
        for quotient, own in enumerate(congruences, problem.dimension)
    ]
    names = [*problem.names, *numbered(len(congruences), "quotient")]
    return Reduced(
        IntegerPoints(Polytope(names, [*problem.all_rows(), *equations])), first(problem.dimension)
    )
