"""P2M covers and odd cycle covers as formulas. Parsimonious, and of polynomial size.

A variable says that an edge lies on a cycle; for P2M covers, a second says that it is doubled. Degree rows
make the chosen edges disjoint cycles and doubled edges that cover all vertices. `encodings.odd_cycles` then
forbids even cycles, without listing any.
"""

from __future__ import annotations

from reducer.encodings.odd_cycles import forbid_even_cycles
from reducer.encodings.rows import encode_rows
from reducer.limits import check_terms
from reducer.problems import CycleCoverProblem, Formula, Models, P2MCovers, Row
from reducer.problems.linear import grouped
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import Affine, first

_SMALL_DEGREE = 4
"""Up to this degree, a vertex's row in a P2M cover is written without gates. A judgement."""


@reduction(CycleCoverProblem, Models)
def covers_to_sat(problem: CycleCoverProblem, options: Options) -> Reduced:
    """Degree rows, and path parities along a vertex elimination."""
    graph, m = problem.graph, len(problem.graph.edges)
    check_terms(graph.order + 4 * m, "terms")
    doubling = isinstance(problem, P2MCovers)
    rows = [_degree_row(edges, m, doubling) for edges in graph.incident]
    # Counters are faster on a gadget's many small vertices if those get no auxiliary variable.
    direct = _SMALL_DEGREE * 2 if doubling and options.row_encoding == "auto" else 0
    inputs, groups = 2 * m if doubling else m, grouped(rows)
    short_groups = [group for group in groups if len(group.coefficients) <= direct]
    long_groups = [group for group in groups if len(group.coefficients) > direct]
    small = encode_rows(inputs, short_groups, "pairwise").formula
    degrees = encode_rows(inputs, long_groups, options.row_encoding).formula
    parities = forbid_even_cycles(graph, degrees.variables)

    lift = Affine(m, lambda edge: (0, {edge: 1, m + edge: 2}))
    formula = Formula.joined([small, degrees, parities])
    return Reduced(Models(formula), lift if doubling else first(m))


def _degree_row(edges: tuple[int, ...], edge_count: int, doubling: bool) -> Row:
    """Return the row that gives the vertex with these edges a degree of 2. A doubled edge counts twice."""
    if not doubling:
        return Row(edges, (1,) * len(edges), 2, 2)
    variables = [variable for edge in edges for variable in (edge, edge_count + edge)]
    return Row(tuple(variables), (1, 2) * len(edges), 2, 2)
