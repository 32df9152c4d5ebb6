"""What a problem is made of, so that a check can refuse whatever it does not declare.

The features are read off the problem itself: its fields, the fields of its parts, and the classes that define
its solutions. A field or a class that this file does not list is a feature that no check supports. So whoever
adds one cannot have it ignored, and must teach it to the checks.

The reductions declare their features with `problems.features`. This list is kept apart from that one, so that
a field which a reduction wrongly passes over is not passed over here too.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from enum import Flag, auto
from functools import cache, cached_property

from reducer import problems
from reducer.errors import BudgetError
from reducer.problems import Problem
from reducer.problems.hull import HullPoints, HullVertices, ZeroOneHullPoints
from reducer.problems.lattice import LatticePoints
from reducer.problems.matchings import EdgeProblem


class Feature(Flag):
    NONE = 0
    ROWS = auto()
    DOMAINS = auto()
    VERTICES = auto()
    NETWORK = auto()
    GRAPH = auto()
    DEGREES = auto()
    CONNECTIVITY = auto()
    ODD_CYCLES = auto()
    ORDER = auto()
    PREFERENCES = auto()
    CLAUSES = auto()
    CONSTRAINTS = auto()
    MEASURE = auto()
    HULL = auto()
    LATTICE = auto()


class UnsupportedError(BudgetError):
    """A check does not apply, since it would pass over a part of the problem."""


def _fields(feature: Feature, *names: str) -> dict[object, Feature]:
    return dict.fromkeys(names, feature)


# A field of a part is named after the part's class, and a definition after the class that gives it.
_FEATURES: dict[object, Feature] = {
    # These name things, or record what is known, and change no solution.
    **_fields(Feature.NONE, "node", "question", "expected", "names", "sides", "factors"),
    **_fields(Feature.NONE, "parallel_edges_matter", "Graph.labels", "Graph.loop", "Graph.parallel"),
    **_fields(Feature.NONE, "Polytope.names", "Polytope.assumed_zero_one", "Polytope.theorem"),
    **_fields(Feature.NONE, "Polytope.places", "forms", "objective", "optimality"),
    **_fields(Feature.NONE, "describes_all_values", "outputs"),
    **_fields(Feature.NONE, "Network.labels", "FlowNetwork.node_names", "Poset.labels"),
    **_fields(Feature.NONE, "Marriage.left_names", "Marriage.right_names", "Connectivity.most_degree"),
    **_fields(Feature.ROWS, "rows", "polytope", "Polytope.rows"),
    **_fields(Feature.DOMAINS, "domains"),
    **_fields(Feature.NETWORK, "network", "ranges", "transposed", "Network.tree", "Network.arcs"),
    **_fields(Feature.NETWORK, "FlowNetwork.arcs", "FlowNetwork.ranges"),
    **_fields(Feature.GRAPH, "graph", "Graph.order", "Graph.edges"),
    **_fields(Feature.DEGREES, "least", "most", "b", "ends"),
    **_fields(Feature.CONNECTIVITY, "connectivity", "connected", "acyclic", "Connectivity.nodes"),
    **_fields(Feature.CONNECTIVITY, "Connectivity.ends", "Connectivity.connected", "Connectivity.acyclic"),
    **_fields(Feature.CONNECTIVITY, "Connectivity.terminals", "Connectivity.marks"),
    **_fields(Feature.ORDER, "poset", "Poset.order", "Poset.relations"),
    **_fields(Feature.PREFERENCES, "marriage", "Marriage.left", "Marriage.right"),
    **_fields(Feature.CLAUSES, "formula", "Formula.variables", "Formula.blocks"),
    **_fields(Feature.CONSTRAINTS, "constraints"),
    **_fields(Feature.MEASURE, "problem", "measure", "Measure.weights", "Measure.shown", "Measure.factor"),
    **_fields(Feature.NONE, "instance", "Hull.names", "unused_congruences"),
    **_fields(Feature.HULL, "Hull.points"),
    **_fields(Feature.ROWS, "LatticePolytope.polytope"),
    **_fields(Feature.LATTICE, "Hull.congruences", "LatticePolytope.congruences"),
    Problem: Feature.NONE,
    **dict.fromkeys([HullVertices, HullPoints, ZeroOneHullPoints], Feature.HULL),
    LatticePoints: Feature.LATTICE,
    problems.Points: Feature.ROWS,
    problems.IntegerPoints: Feature.ROWS,
    problems.System: Feature.DOMAINS,
    problems.Vertices: Feature.VERTICES,
    problems.Flows: Feature.NETWORK,
    problems.IndependentSets: Feature.GRAPH,
    EdgeProblem: Feature.DEGREES,
    problems.ConnectivityProblem: Feature.CONNECTIVITY,
    problems.PathOrCycle: Feature.CONNECTIVITY,
    problems.CycleCoverProblem: Feature.ODD_CYCLES,
    problems.P2MCovers: Feature.ODD_CYCLES,
    problems.Downsets: Feature.ORDER,
    problems.StableMatchings: Feature.PREFERENCES,
    problems.Models: Feature.CLAUSES,
    problems.Model: Feature.CONSTRAINTS,
    problems.Weighted: Feature.MEASURE,
}


def require_supported(problem: Problem, supported: Feature) -> None:
    """Raise UnsupportedError if the problem has anything besides these features."""
    for part in _parts(problem):
        if part not in _FEATURES or _FEATURES[part] not in supported:
            what = f"the solutions of {part.__name__}" if isinstance(part, type) else f"its field `{part}`"
            raise UnsupportedError(
                f"the check does not apply to this {problem.node}: it would pass over {what}"
            )


def is_known(problem: Problem) -> bool:
    """Say whether this file lists all that the problem has."""
    return all(part in _FEATURES for part in _parts(problem))


def _parts(problem: Problem) -> Iterator[str | type]:
    """Yield the classes that define the problem's solutions, and the names of its fields that are set."""
    kind = type(problem)
    yield from (base for base in kind.__mro__ if "is_solution" in vars(base) or "_domain" in vars(base))
    for name in dict.fromkeys([*_class_fields(kind), *vars(problem)]):
        if isinstance(getattr(kind, name, None), cached_property):
            continue
        value = getattr(problem, name)
        if value is None or (name == "connectivity" and not value):
            continue
        yield name.lstrip("_")
        # A system has any number of conditions of connectivity, and each is a part.
        parts = value if name == "connectivity" else [value]
        for part in filter(is_dataclass, parts):
            for field in fields(part):
                if getattr(part, field.name) is not None:
                    yield f"{type(part).__name__}.{field.name}"


@cache
def _class_fields(kind: type) -> list[str]:
    """Return the names of the plain values that a class and its bases set."""
    return [
        name
        for base in kind.__mro__
        for name, value in vars(base).items()
        if not name.startswith(("__", "_abc_")) and not hasattr(value, "__get__")
    ]
