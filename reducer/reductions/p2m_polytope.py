"""P2M covers are the vertices of the perfect 2-matching polytope (Balinski). Parsimonious both ways.

The polytope has 0 <= x_e <= 2 and a sum of 2 at each vertex. Its integer points include even cycles, which
are not vertices, so it cannot be counted by its points.
"""

from __future__ import annotations

from fractions import Fraction

from reducer.limits import check_terms
from reducer.numerals import simplest
from reducer.polyhedra.normal_form import normal_form
from reducer.polyhedra.p2m_system import find_p2m_system
from reducer.problems import P2MCovers, Polytope, Row, Solution, Vertices
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import same


@reduction(P2MCovers, Vertices)
def p2m_to_polytope(problem: P2MCovers, options: Options) -> Reduced:
    """The perfect 2-matching polytope, with vertices in {0, 1, 2}.

    Paper: Proposition 2.
    """
    graph = problem.graph
    check_terms(graph.order + 3 * len(graph.edges), "terms")
    rows = [Row(edges, (1,) * len(edges), 2, 2) for edges in graph.incident]
    rows += [Row((edge,), (1,), 0, 2) for edge in range(len(graph.edges))]
    return Reduced(Vertices(Polytope(problem.names, rows)), same)


@reduction(Vertices, P2MCovers)
def recognise_p2m(problem: Vertices, options: Options) -> Reduced:
    """The rows are a graph's degree equations, with every degree 2 or every degree 1.

    Paper: Proposition 2.
    """
    system = find_p2m_system(normal_form(problem.polytope))

    def lift(solution: Solution) -> Solution:
        return tuple(simplest(Fraction(value * system.degree, 2)) for value in solution[: problem.dimension])

    return Reduced(P2MCovers(system.graph), lift, facts={"promise": system.text})
