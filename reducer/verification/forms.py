"""A target must have the form that its name promises. These checks are written from the definitions."""

from __future__ import annotations

import networkx

from reducer.polyhedra.network_matrix import UnimodularCandidate
from reducer.polyhedra.normal_form import normal_form, row_text
from reducer.polyhedra.promise import certify
from reducer.problems import GraphProblem, ImplicationModels, Models, Polytope, Problem, Row, TreeVertices
from reducer.verification.results import Check

Vector = frozenset[tuple[int, int]]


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
        return _matrix("form", problem.polytope, problem)
    return None


def check_certificate(problem: Problem, polytope: Polytope) -> Check | None:
    """Where the promise rests on a tree and arcs, multiply them out and compare with the rows."""
    if isinstance(problem, TreeVertices):
        return _matrix("certificate", polytope, problem)
    kind = certify(polytope).kind
    if kind not in ("network", "transposed"):
        return None
    candidate = UnimodularCandidate(polytope)
    return _matrix(
        "certificate", polytope, candidate.as_network() if kind == "network" else candidate.as_transposed()
    )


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


def _matrix(name: str, polytope: Polytope, claimed: TreeVertices) -> Check:
    network = claimed.network
    tree = networkx.empty_graph(network.order)
    tree.add_edges_from(
        (tail, head, {"row": row, "tail": tail}) for row, (tail, head) in enumerate(network.tree)
    )
    if not networkx.is_tree(tree):
        return Check.of(name, False, "the tree arcs do not form a tree")
    vectors: dict[int, set[tuple[int, int]]] = {}
    for column, ends in enumerate(network.arcs):
        for u, v in networkx.utils.pairwise(networkx.bidirectional_shortest_path(tree, *ends)):
            row, sign = tree[u][v]["row"], 1 if tree[u][v]["tail"] == u else -1
            vector, entry = (column, row) if claimed.transposed else (row, column)
            vectors.setdefault(vector, set()).add((entry, sign))
    known = {
        frozenset((entry, way * sign) for entry, sign in vector)
        for vector in vectors.values()
        for way in (1, -1)
    }
    kind = "transposed " * claimed.transposed + "network matrix"
    form = normal_form(polytope)
    for row in form.rows + form.bound_rows():
        if not _explained(row, known):
            return Check.of(
                name, False, f"{row_text(row, polytope.names)} is not a row of the {kind} with integer bounds"
            )
    return Check.of(
        name, True, f"the tree and arcs multiply out to the rows: a {kind}", decisive=name == "certificate"
    )


def _explained(row: Row, known: set[Vector]) -> bool:
    """A row of the matrix with integer bounds, a bound on one variable, or true on the whole cube."""
    least = sum(min(c, 0) for c in row.coefficients)
    cutting = [row.lower] if row.lower is not None and row.lower > least else []
    cutting += [row.upper] if row.upper is not None and row.upper < sum(row.coefficients) - least else []
    vector = frozenset(zip(row.variables, row.coefficients, strict=True))
    return not cutting or ((len(vector) == 1 or vector in known) and all(b.denominator == 1 for b in cutting))
