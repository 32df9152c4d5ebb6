"""The check that settles each step without counting, and so at any size."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reducer.polyhedra.certificates.kind import require
from reducer.problems import GraphProblem, Models, TreeVertices, Vertices
from reducer.reductions import Step
from reducer.verification import descriptions, digits, hulls, integers, network_vertices, presolving, systems
from reducer.verification.checking import checked
from reducer.verification.definitions import DEFINABLE, ZERO_ONE_ROWS
from reducer.verification.features import Feature, require_supported
from reducer.verification.formulas import check_formula
from reducer.verification.gadgets import covers, marriages, networks, orders, potentials
from reducer.verification.models import linear, proof
from reducer.verification.promises import check_certificate
from reducer.verification.results import Budget, Check, Outcome


def _same_graph(step: Step, budget: Budget) -> None:
    """Raise CheckError unless both sides have the same vertices and edges."""
    source, target = step.source, step.target
    assert isinstance(source, GraphProblem) and isinstance(target, GraphProblem)
    systems.require_prefix(step)
    is_same = source.graph.order == target.graph.order and np.array_equal(
        source.graph.edges, target.graph.edges
    )
    require(is_same, "the graphs differ")


class StepCheck(NamedTuple):
    """A proof of some reductions' steps."""

    name: str
    how: str
    """What a pass shows."""
    require: Callable[[Step, Budget], None]
    """Raises CheckError if the step is wrong, and BudgetError if that is not found out."""
    source: Feature
    """All that it reads of the source. It is not run on a source with any other feature."""
    target: Feature


def _gadget(require: Callable[[Step, Budget], None], source: Feature, target: Feature) -> StepCheck:
    return StepCheck(
        "gadget", "the construction, its law and its lift are those of the lemma", require, source, target
    )


def _description(require: Callable[[Step, Budget], None], target: Feature) -> StepCheck:
    how = "the rows are the known description of the target, by their certificate"
    return StepCheck("description", how, require, _TREE, target)


_POLYTOPE = Feature.ROWS | Feature.VERTICES
_TREE = _POLYTOPE | Feature.NETWORK
_SYSTEM = Feature.ROWS | Feature.DOMAINS
_MODEL = Feature.CONSTRAINTS | Feature.DOMAINS
_EDGE_SETS = Feature.GRAPH | Feature.DEGREES
_COVERS = _EDGE_SETS | Feature.ODD_CYCLES
_AS_ROWS = DEFINABLE | Feature.VERTICES

_ROWS = StepCheck(
    "rows", "both sides have the same rows, by their definitions", systems.same_rows, _AS_ROWS, _AS_ROWS
)
_AFFINE = StepCheck(
    "bijection",
    "the lift maps the one polytope onto the other, one to one",
    systems.same_polytope,
    _TREE,
    _TREE,
)
_BITS = StepCheck(
    "numerals",
    "each value has one pattern of bits, and each row is the same sum",
    integers.same_sums_of_bits,
    DEFINABLE,
    DEFINABLE,
)
_GRAPH = StepCheck("graph", "it is the same graph", _same_graph, _EDGE_SETS, _EDGE_SETS)
_CLAUSES = StepCheck(
    "clauses",
    "they are the same, under the lift's permutation",
    systems.same_formula,
    Feature.CLAUSES,
    Feature.CLAUSES,
)
_HULL = Feature.HULL | Feature.LATTICE
_FACETS = StepCheck(
    "facets",
    "each point meets the rows, and each vertex of the rows is a point",
    hulls.same_hull,
    _HULL,
    _POLYTOPE | Feature.LATTICE,
)
_CHOICE = StepCheck(
    "choice",
    "one variable is chosen, and each lifts to a solution of its own",
    hulls.same_choice,
    _HULL,
    Feature.ROWS,
)

CHECKS: dict[str, StepCheck] = {
    **dict.fromkeys(
        ["degrees_to_network", "bis_to_transposed", "downsets_to_polytope", "polytope_to_points"], _ROWS
    ),
    **dict.fromkeys(["rows_to_points", "bits_to_points", "edges_to_links", "paths_to_bits"], _ROWS),
    **dict.fromkeys(
        ["drop_defined_variables", "drop_implied_rows", "rescale_variables", "simplify_at_once"], _AFFINE
    ),
    **dict.fromkeys(
        ["rows_as_variables", "split_product", "recognise_network", "recognise_transposed"], _AFFINE
    ),
    **dict.fromkeys(["integers_to_bits", "flows_to_points"], _BITS),
    **dict.fromkeys(["recognise_bis", "recognise_permanent"], _GRAPH),
    **dict.fromkeys(["recognise_1p1n", "shuffle"], _CLAUSES),
    **dict.fromkeys(["hull_to_polytope", "hull_to_lattice_points"], _FACETS),
    **dict.fromkeys(["choose_vertex", "choose_corner"], _CHOICE),
    "congruences_to_equations": StepCheck(
        "rows",
        "the rows are the same, and each congruence has its equation",
        hulls.same_congruences,
        Feature.ROWS | Feature.LATTICE,
        Feature.ROWS,
    ),
    "presolve": StepCheck(
        "rows",
        "each forced value, merged variable and dropped row is derived again",
        presolving.same_points,
        ZERO_ONE_ROWS,
        Feature.ROWS,
    ),
    "bound_variables": StepCheck(
        "rows", "the rows are the same, and imply the ranges", integers.true_domains, Feature.ROWS, _SYSTEM
    ),
    "model_to_system": StepCheck(
        "rows", "the domains are the same, and each comparison is a row", linear.same_rows, _MODEL, _SYSTEM
    ),
    "model_to_bits": StepCheck(
        "translation",
        "proved constraint by constraint; every new bit is defined, and every row is accounted for",
        proof.same_solutions,
        _MODEL,
        _SYSTEM | Feature.CONNECTIVITY,
    ),
    "digits_and_carries": StepCheck(
        "carries",
        "each row is the sum of its positions, and the digits leave each carry one value",
        digits.same_additions,
        DEFINABLE,
        DEFINABLE,
    ),
    "network_vertices": StepCheck(
        "arcs",
        "the matrix is a tree's, and each arc's bit says whether its bound is met",
        network_vertices.same_vertices,
        _TREE,
        _SYSTEM | Feature.CONNECTIVITY,
    ),
    "recognise_matchings": _description(descriptions.same_matchings, _EDGE_SETS),
    "recognise_perfect_matchings": _description(descriptions.same_matchings, _EDGE_SETS),
    "recognise_forests": _description(descriptions.same_forests, _EDGE_SETS | Feature.CONNECTIVITY),
    "recognise_spanning_trees": _description(descriptions.same_forests, _EDGE_SETS | Feature.CONNECTIVITY),
    "recognise_stable_matchings": _description(descriptions.same_stable_matchings, Feature.PREFERENCES),
    "hexagon_gadget": _gadget(covers.hexagons, _COVERS, _COVERS),
    "downsets_to_bis": _gadget(orders.blow_up, Feature.ORDER, Feature.GRAPH),
    "network_to_flows": _gadget(networks.circulations, _TREE, Feature.NETWORK),
    "flows_to_permanent": _gadget(networks.slots, Feature.NETWORK, _EDGE_SETS),
    "transposed_to_1p1n": _gadget(potentials.potentials, _TREE, Feature.CLAUSES),
    "implications_to_downsets": _gadget(orders.strong_components, Feature.CLAUSES, Feature.ORDER),
    "paths_to_cycle_covers": _gadget(covers.closed_path, _EDGE_SETS | Feature.CONNECTIVITY, _COVERS),
    "p2m_to_polytope": _gadget(covers.degree_equations, _COVERS, _POLYTOPE),
    "stable_polytope": _gadget(marriages.stable_rows, Feature.PREFERENCES, _POLYTOPE),
    "rotation_poset": StepCheck(
        "gadget",
        "the poset is that of the irreducible stable matchings",
        marriages.rotations,
        Feature.PREFERENCES,
        Feature.ORDER,
    ),
}


def check_structure(step: Step, budget: Budget) -> list[Check]:
    """Return the proof of a step, or its faults. The list is empty if no proof applies."""
    source, name = step.source, step.reduction.name
    if name not in CHECKS:
        return check_formula(step, budget) if isinstance(step.target, Models) else []
    outcome = _run(CHECKS[name], step, budget)
    if name != "polytope_to_points" or isinstance(source, TreeVertices):
        return [outcome]
    # The same rows are the same solutions only if each vertex is 0/1, so it takes both checks.
    assert isinstance(source, Vertices)
    checks = [replace(outcome, decisive=False)]
    if outcome.outcome is not Outcome.UNCHECKED and (certificate := check_certificate(source.polytope)):
        checks.append(certificate)
    return checks


def _run(check: StepCheck, step: Step, budget: Budget) -> Check:
    """Run a check on a step, once both of its problems are of kinds that the check supports."""

    def work() -> None:
        require_supported(step.source, check.source)
        require_supported(step.target, check.target)
        check.require(step, budget)

    return checked(check.name, check.how, work)
