"""The vertices of a network polytope with integer bounds, 0/1 or not, as integers and connectivity.

Every vertex is an integer point, and a point is a vertex exactly if no direction keeps its tight bounds
tight. Under a network matrix, variables and rows are the arcs of a circulation, and a direction is a cycle:
the arcs strictly between their bounds must form a forest. Under a transposed one they are differences of
potentials, and a direction is a cut: the tight arcs must connect the graph. Two rows tie a bit to each bound,
so that it is 1 exactly where the bound is met.
"""

from __future__ import annotations

from typing import NamedTuple

from reducer.errors import RouteError
from reducer.polyhedra.linear.domains import integer_domains
from reducer.polyhedra.matroids.network_matrix import network_of
from reducer.polyhedra.normal_form import FALSE_ROW, normal_form
from reducer.polyhedra.promise import require_bounded
from reducer.polyhedra.proving import findings
from reducer.polyhedra.simplification.schedule import simplification
from reducer.problems import Connectivity, Row, System, Vertices
from reducer.problems.integers import Domain
from reducer.problems.network import Arc
from reducer.reductions.core import Options, Reduced, opening, reduction
from reducer.reductions.lifts import first


class Arcs(NamedTuple):
    """What the rows were taken for, so that `verify` need not search."""

    transposed: bool
    forms: list[Row]
    """The rows of the network, and then the bounds of each of its variables."""
    arcs: list[Arc]
    bits: list[int]
    """For each form, the first of its new variables, which says whether it is tight or loose."""


@opening
@reduction(Vertices, System, cost=60)
def network_vertices(problem: Vertices, options: Options) -> Reduced:
    """The integer points whose loose arcs form a forest, or if transposed, whose tight arcs connect."""
    polytope = problem.polytope
    if simplification(polytope).is_proved:
        raise RouteError("it is 0/1, perhaps in other coordinates, and needs no connectivity")
    proved = {v for own, finding in findings(polytope) if finding.proof for v in own}
    whole = normal_form(polytope)
    forms = [row for row in whole.rows + whole.bound_rows() if row.variables[0] not in proved]
    transposed, arcs, nodes = _as_arcs(forms)
    require_bounded(whole)
    domains, evidence = integer_domains(polytope), Arcs(transposed, forms, arcs, [])
    if domains is None:
        return Reduced(
            System(problem.names, [(0, 0)] * problem.dimension, [FALSE_ROW]),
            first(problem.dimension),
            evidence=evidence,
        )
    system = _Builder(list(problem.names), domains, list(whole.rows))
    ends = []
    for form, (tail, head) in zip(forms, arcs, strict=True):
        chosen = system.edge_bit(form, when_tight=transposed)
        evidence.bits.append(chosen)
        if tail != head:
            ends.append((chosen, tail, head))
        elif not transposed:
            # A loose loop would be a cycle.
            system.rows.append(Row((chosen,), (1,), 0, 0))
    connectivity = Connectivity(nodes, tuple(ends), connected=transposed, acyclic=not transposed)
    target = System(system.names, system.domains, system.rows, [connectivity])
    return Reduced(target, first(problem.dimension), evidence=evidence)


def _as_arcs(forms: list[Row]) -> tuple[bool, list[Arc], int]:
    """Return whether the matrix is transposed, the arc of each row and variable, and the number of nodes.

    `forms` has the rows first, and then a bound row for each variable. Raises RouteError if it is no network.
    """
    if any(abs(c) != 1 for row in forms for c in row.coefficients):
        raise RouteError("a row has coefficients of unequal size")
    if any(bound is not None and bound.denominator != 1 for row in forms for bound in row.bounds):
        raise RouteError("a bound is fractional")
    place = {row.variables[0]: new for new, row in enumerate(row for row in forms if len(row.variables) == 1)}
    rows = [row.with_variables(place[v] for v in row.variables) for row in forms[: len(forms) - len(place)]]
    transposed = all(len(row.variables) == 2 for row in rows)
    try:
        network = network_of(len(place), rows, transposed)
    except RouteError:
        transposed = not transposed
        network = network_of(len(place), rows, transposed)
    arcs = [*network.arcs, *network.tree] if transposed else [*network.tree, *network.arcs]
    return transposed, arcs, network.order


class _Builder:
    """A system that grows by the bits that say which bounds are met."""

    def __init__(self, names: list[str], domains: list[Domain], rows: list[Row]) -> None:
        self.names, self.domains, self.rows = names, domains, rows

    def edge_bit(self, form: Row, when_tight: bool) -> int:
        """Add and return a bit that is 1 exactly where the form meets a bound, or where it meets none."""
        terms = form.terms()
        extremes = [sorted(c * end for end in self.domains[v]) for v, c in terms.items()]
        least, most = sum(low for low, _ in extremes), sum(high for _, high in extremes)
        least = least if form.lower is None else max(least, int(form.lower))
        most = most if form.upper is None else min(most, int(form.upper))
        # The bounds that the form can meet at all.
        sides = [
            (sign, end)
            for sign, end, bound in ((1, least, form.lower), (-1, most, form.upper))
            if end == bound
        ]
        chosen, slack = self._bit(), []
        if not sides or least == most:
            value = int(bool(sides) == when_tight)
            self.rows.append(Row((chosen,), (1,), value, value))
            return chosen
        for sign, end in sides:
            # The bit is 1 exactly where the form stands away from this bound.
            bit = chosen if len(sides) == 1 and not when_tight else self._bit()
            slack.append(bit)
            signed = {v: sign * c for v, c in terms.items()}
            self.rows.append(Row.of(signed | {bit: -1}, sign * end, None))
            self.rows.append(Row.of(signed | {bit: least - most}, None, sign * end))
        if slack != [chosen]:
            # At most one bound is met, so the slack bits add up to their number, less 1 if the form is tight.
            total = len(slack) if when_tight else len(slack) - 1
            self.rows.append(
                Row.of(dict.fromkeys(slack, 1) | {chosen: 1 if when_tight else -1}, total, total)
            )
        return chosen

    def _bit(self) -> int:
        self.names.append(f"bit {len(self.names) + 1}")
        self.domains.append((0, 1))
        return len(self.names) - 1
