"""A polytope with a known description is the problem that it describes. All are parsimonious."""

from __future__ import annotations

from reducer.errors import RouteError
from reducer.polyhedra.certificates import forests, matchings, stable_matchings
from reducer.polyhedra.certificates.kind import sum_row
from reducer.polyhedra.proving import Proof, proof_by
from reducer.problems import (
    Forests,
    Graph,
    Marriage,
    Matchings,
    PerfectMatchings,
    Solution,
    SpanningTrees,
    StableMatchings,
    Vertices,
)
from reducer.problems.marriage import SINGLE
from reducer.reductions.core import Options, Reduced, opening, reduction
from reducer.reductions.lifts import same
from reducer.reductions.rotation_poset import deferred_acceptance


@opening
@reduction(Vertices, StableMatchings, cost=30)
def recognise_stable_matchings(problem: Vertices, options: Options) -> Reduced:
    """The rows are those of a stable matching polytope; the preference lists are read off them.

    Paper: Section 5.
    """
    proof = proof_by(stable_matchings.KIND, problem.polytope)
    left, right, by_worse = proof.claim.evidence
    a_of, b_of = ({pair: person for person, own in enumerate(side) for pair in own} for side in (left, right))
    marriage = Marriage.of(
        [[b_of[p] for p in own] for own in left], [[a_of[p] for p in own] for own in right]
    )
    variable = {(a_of[pair], b_of[pair]): pair for pair in a_of}
    chosen = {variable[a, b] for b, a in deferred_acceptance(marriage.left, marriage.right_ranks).items()}
    # Every stable matching leaves the same people single.
    matched = {frozenset(own) for own in left + right if chosen.intersection(own)}
    if not _covered(proof) <= matched or (by_worse and 2 * len(chosen) < len(left + right)):
        raise RouteError("the polytope is only a face of the stable matching polytope")

    def lift(solution: Solution) -> Solution:
        ones = {variable[a, b] for a, b in enumerate(solution) if b != SINGLE}
        return tuple(int(pair in ones) for pair in range(problem.dimension))

    return Reduced(StableMatchings(marriage), lift, facts={"promise": proof.text}, evidence=variable)


@opening
@reduction(Vertices, Matchings, cost=30)
def recognise_matchings(problem: Vertices, options: Options) -> Reduced:
    """The rows are Edmonds' for the matchings of a graph."""
    return _edmonds(problem, perfect=False)


@opening
@reduction(Vertices, PerfectMatchings, cost=30)
def recognise_perfect_matchings(problem: Vertices, options: Options) -> Reduced:
    """The rows are Edmonds' for the perfect matchings of a graph."""
    return _edmonds(problem, perfect=True)


def _edmonds(problem: Vertices, perfect: bool) -> Reduced:
    """Reduce a polytope with Edmonds' rows to the matchings of its graph, or to the perfect ones."""
    proof = proof_by(matchings.KIND, problem.polytope)
    graph = Graph.of(1 + max(map(max, proof.claim.evidence)), proof.claim.evidence)
    if _covered(proof) != set(map(frozenset, graph.incident if perfect else ())):
        wanted = "perfect matchings" if perfect else "matchings"
        raise RouteError(f"the polytope is another face than that of the {wanted}")
    return Reduced((PerfectMatchings if perfect else Matchings)(graph), same, facts={"promise": proof.text})


@opening
@reduction(Vertices, Forests, cost=30)
def recognise_forests(problem: Vertices, options: Options) -> Reduced:
    """The rows are Edmonds' for the forests of a graph."""
    proof, graph = _graph_of_forests(problem)
    if proof.face.faces:
        raise RouteError("the polytope is only a face of that of the forests")
    return Reduced(Forests(graph), same, facts={"promise": proof.text})


@opening
@reduction(Vertices, SpanningTrees, cost=30)
def recognise_spanning_trees(problem: Vertices, options: Options) -> Reduced:
    """The rows are Edmonds' for the spanning trees of a graph."""
    proof, graph = _graph_of_forests(problem)
    if proof.face.faces != [sum_row(range(problem.dimension), graph.order - 1, None)]:
        raise RouteError("the polytope is another face than that of the spanning trees")
    return Reduced(SpanningTrees(graph), same, facts={"promise": proof.text})


def _graph_of_forests(problem: Vertices) -> tuple[Proof, Graph]:
    """Return the proof that the rows describe a graph's forests, and that graph, or raise RouteError.

    The proof's evidence is the two ends of each variable's edge.
    """
    proof = proof_by(forests.KIND, problem.polytope)
    graph = Graph.of(1 + max(map(max, proof.claim.evidence)), proof.claim.evidence)
    if graph.parallel:
        raise RouteError("the graph of these forests has parallel edges")
    return proof, graph


def _covered(proof: Proof) -> set[frozenset[int]]:
    """Return the sets of variables of which the proof's face wants at least one to be 1.

    A face of any other form adds the empty set, so that the result matches nothing that a caller expects.
    """
    return {
        frozenset(row.variables if row.lower == 1 and set(row.coefficients) == {1} else ())
        for row in proof.face.faces
    }
