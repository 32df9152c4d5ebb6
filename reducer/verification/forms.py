"""A target must have the form that its name promises. These checks are written from the definitions."""

from __future__ import annotations

from dataclasses import replace

from reducer.polyhedra.certificates import network
from reducer.problems import GraphProblem, ImplicationModels, Models, Problem, TreeVertices
from reducer.verification.promises import checked
from reducer.verification.results import Check


def check_form(problem: Problem) -> Check | None:
    if isinstance(problem, Models):
        return _clauses(problem)
    if isinstance(problem, GraphProblem) and problem.sides is not None:
        ends = problem.sides[problem.graph.edges]
        inside = int((ends[:, 0] == ends[:, 1]).sum())
        return Check.of(
            "form", not inside, f"{inside} edges lie within a side" if inside else "bipartite, on its sides"
        )
    if isinstance(problem, TreeVertices):
        return _matrix(problem)
    return None


def _clauses(problem: Models) -> Check:
    implications = isinstance(problem, ImplicationModels)
    for clause in problem.formula.clauses():
        variables = set(map(abs, clause))
        if len(variables) < len(clause) or max(variables, default=0) > problem.formula.variables:
            return Check.of(
                "form", False, f"the clause {clause} repeats a variable, or has an undeclared one"
            )
        if implications and len({literal > 0 for literal in clause}) < len(clause):
            return Check.of("form", False, f"the clause {clause} is not 1p1n")
    return Check.of("form", True, "every clause is 1p1n" if implications else "every clause is well formed")


def _matrix(problem: TreeVertices) -> Check:
    rows = [row for row in problem.polytope.rows if row.coefficients != (-1,)]
    how = "the tree and arcs multiply out to the rows"
    return replace(
        checked("form", how, lambda: network.check(problem.dimension, rows, problem)), decisive=False
    )
