"""What a source says of its own variables, as far as rows can say it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from reducer.errors import RouteError
from reducer.polyhedra.linear.domains import integer_domains
from reducer.problems import (
    CycleCoverProblem,
    IntegerPoints,
    Model,
    Problem,
    Row,
    System,
    TreeVertices,
    Vertices,
)
from reducer.problems.hull import HullVertices
from reducer.problems.integers import Domain
from reducer.problems.lattice import LatticePoints
from reducer.problems.linear import PolytopeProblem
from reducer.reductions import Chain, Step
from reducer.reductions.integers import bound_variables
from reducer.reductions.models import model_to_bits, model_to_system
from reducer.reductions.polytope_to_points import polytope_to_points
from reducer.verification.definitions import definition, degree_rows
from reducer.verification.foreign.codes import Aligned
from reducer.verification.foreign.models import rows_over_inputs


class Reference(NamedTuple):
    chain: Chain
    """The steps from the source on which the rest relies, and which must therefore be checked."""
    domains: Sequence[Domain]
    rows: Sequence[Row] | None
    """The solutions are the integer points of these rows within the domains. None if they are not."""
    translated: Step | None = None
    """The step to the bits of a model that is not linear. Its rows may serve in their place."""

    def rows_over(self, formula: Aligned) -> list[Row] | None:
        """Return the rows over the inputs of a formula that has a code for each variable, or None."""
        if self.rows is None:
            return self.translated and rows_over_inputs(self.translated, formula)
        if all(not code.offset and code.weights == {variable: 1} for variable, code in formula.codes.items()):
            return list(self.rows)
        return [formula.over_inputs(row) for row in self.rows]


def reference(problem: Problem) -> Reference:
    """Return what a formula for this problem is compared with.

    Raises RouteError for the vertices of a polytope that is not known to be 0/1.
    """
    if isinstance(problem, IntegerPoints):
        step = bound_variables(problem)
        assert isinstance(step.target, System)
        return Reference(Chain(problem, (step,)), step.target.domains, problem.polytope.rows)
    if isinstance(problem, Model):
        return _of_model(problem)
    if isinstance(problem, LatticePoints):
        domains = integer_domains(problem.relaxed().polytope) or [(0, 0)] * problem.dimension
        return Reference(Chain(problem), domains, None)
    if isinstance(problem, HullVertices) and any(x % 1 for point in problem.instance.points for x in point):
        raise RouteError("some of its points are fractional, and a formula's variables spell integers")
    chain = Chain(problem)
    if isinstance(problem, Vertices) and not isinstance(problem, TreeVertices):
        chain = chain.extended(polytope_to_points(problem))
    if own := definition(chain.target):
        return Reference(chain, own.domains, None if own.connectivity else own.rows)
    values = (list(problem._domain(variable)) for variable in range(problem.dimension))
    return Reference(chain, [(min(own), max(own)) for own in values], None)


def _of_model(model: Model) -> Reference:
    hulls = [domain.hull for domain in model.domains]
    try:
        step = model_to_system(model)
    except RouteError:
        step = model_to_bits(model)
        return Reference(Chain(model, (step,)), hulls, None, step)
    assert isinstance(step.target, System)
    return Reference(Chain(model, (step,)), hulls, step.target.rows)


def place_of(problem: Problem, number: int) -> str | None:
    """Return FILE:LINE of one of the stated rows, if it was read from a file."""
    places = problem.polytope.places if isinstance(problem, PolytopeProblem) else None
    # The row that fixes an optimum has the line 0.
    return f"{places.file}:{places.lines[number]}" if places and places.lines[number] else None


def stated_rows(problem: Problem) -> Sequence[Row]:
    """Return rows that every solution keeps: those that the user wrote, if there are any."""
    if isinstance(problem, PolytopeProblem):
        return problem.polytope.rows
    if isinstance(problem, CycleCoverProblem):
        return degree_rows(problem)
    own = definition(problem)
    return own.rows if own else ()
