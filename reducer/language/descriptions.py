"""The questions about a polytope that is described by more than rows: by points, or with a lattice."""

from __future__ import annotations

from reducer.notes import note
from reducer.problems import Problem, Vertices
from reducer.problems.hull import Hull, HullPoints, HullVertices, ZeroOneHullPoints
from reducer.problems.lattice import LatticePoints, LatticePolytope, ZeroOneLatticePoints

Description = Hull | LatticePolytope


def problem_of(question: str, instance: Description) -> Problem:
    """Return the problem that `vertices`, `points` or `integer_points` asks about the instance."""
    if question == "vertices":
        if instance.congruences:
            note("the lattice has no effect on the vertices, which count whether they lie in it or not")
        if isinstance(instance, Hull):
            return HullVertices(instance)
        vertices = Vertices(instance.polytope)
        vertices.unused_congruences = instance.congruences
        return vertices
    if question == "points":
        return ZeroOneHullPoints(instance) if isinstance(instance, Hull) else ZeroOneLatticePoints(instance)
    assert question == "integer_points"
    return HullPoints(instance) if isinstance(instance, Hull) else LatticePoints(instance)
