"""Check the steps from a hull to its facets or a choice of its points, and from congruences to rows."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.counters.external import lrs
from reducer.counters.method import DEFAULT_MEMORY
from reducer.errors import BudgetError, CheckError, InputError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.normal_form import normal_form, scaled
from reducer.problems import IntegerPoints, Points, Polytope, Row, Solution, Vertices
from reducer.problems.hull import HullPoints, HullProblem, HullVertices
from reducer.problems.lattice import LatticePoints
from reducer.problems.linear import unit_cube
from reducer.reductions import Step
from reducer.verification import tuning
from reducer.verification.oracles import within
from reducer.verification.results import Budget
from reducer.verification.systems import require_prefix


def same_congruences(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the target has the source's rows, and a.x - m q = r for each congruence."""
    source, target = step.source, step.target
    assert isinstance(source, LatticePoints) and isinstance(target, IntegerPoints)
    require_prefix(step)
    congruences, wanted = source.instance.congruences, list(source.instance.polytope.rows)
    require(
        target.dimension == source.dimension + len(congruences), "a congruence has no quotient of its own"
    )
    if source.question == "points":
        wanted += unit_cube(source.dimension)
    for quotient, (variables, coefficients, residue, modulus) in enumerate(congruences, source.dimension):
        wanted.append(Row((*variables, quotient), (*coefficients, -modulus), residue, residue))
    is_same = set(map(scaled, wanted)) == set(map(scaled, target.polytope.rows))
    require(is_same, "the rows are not the source's, with an equation for each congruence")


def same_hull(step: Step, budget: Budget) -> None:
    """Raise CheckError unless each of the source's points meets the rows, and each vertex of those is one."""
    source, target = step.source, step.target
    assert isinstance(source, HullProblem) and isinstance(target, Vertices | LatticePoints)
    require_prefix(step)
    require(
        (source.question, source.dimension) == (target.question, target.dimension), "the questions differ"
    )
    if isinstance(target, LatticePoints):
        require(list(target.instance.congruences) == list(source.instance.congruences), "the lattices differ")
    polytope = target.instance.polytope if isinstance(target, LatticePoints) else target.polytope
    for point in source.instance.points:
        check_time()
        require(all(row.holds(point) for row in polytope.rows), "a row cuts off one of the points")
    require(
        set(_vertices(polytope, budget)) <= set(source.instance.points), "the rows hold more than the hull"
    )


def _vertices(polytope: Polytope, budget: Budget) -> Sequence[Solution]:
    """List the vertices by lrs, which shares no code with the search for facets, or else as best we can."""
    try:
        if lrs.program() and polytope.names:
            with within(budget):
                return list(map(lrs.vertex, lrs.vertex_lines(polytope, DEFAULT_MEMORY)))
        return enumerate_vertices(normal_form(polytope), budget.times(tuning.VERTEX_STEPS))
    except InputError:
        raise CheckError("the rows are unbounded") from None


def same_choice(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the target chooses one variable, and these lift to the source's solutions."""
    source, target = step.source, step.target
    assert isinstance(source, HullProblem) and isinstance(target, Points) and step.lift
    count, points = target.dimension, source.instance.points
    wanted = {Row(tuple(range(count)), (1,) * count, 1, 1), *unit_cube(count)}
    require(step.law.parsimonious and set(target.rows) == wanted, "the rows do not choose one variable")
    if isinstance(source, HullPoints):
        require(all(set(point) <= {0, 1} for point in points), "the hull may have other integer points")
    with within(budget):
        lifted = [step.lift((0,) * own + (1,) + (0,) * (count - own - 1)) for own in range(count)]
        # A corner of the cube is a vertex of whatever part of the cube it lies in.
        are_corners = isinstance(source, HullVertices) and all(set(point) <= {0, 1} for point in points)
        solutions = set(points if are_corners else filter(source.is_solution, points))
        require(len(solutions) == count and solutions == set(lifted), "the choices are not the solutions")
        return
    raise BudgetError("there are too many points to test each")
