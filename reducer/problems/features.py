"""What a problem has beyond the plainest of its kind, such as weights.

Each counting method, reduction and file format declares the features that it supports, and is refused any
other. A feature is named after the field that holds it, and is found by reflection. So a new field is refused
everywhere until someone has handled it and declared so: it cannot be ignored.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import cache
from inspect import signature

from reducer.errors import RouteError
from reducer.numerals import Rational
from reducer.problems.base import Problem
from reducer.problems.connectivity import Connectivity
from reducer.problems.covers import CycleCoverProblem
from reducer.problems.formula import Models
from reducer.problems.graph import GraphProblem
from reducer.problems.integers import System
from reducer.problems.linear import PolytopeProblem
from reducer.problems.network import TreeVertices
from reducer.problems.weighted import measure_of, plain

# Fields of `Measure`, `System`, `Part` and `Connectivity`.
WEIGHTS = "weights"
PROJECTION = "shown"
FACTOR = "factor"
CONNECTIVITY = "connectivity"
TERMINALS = "terminals"
MARKS = "marks"
# These have no field of their own.
NEGATIVE_WEIGHTS = "negative weights"
INTEGERS = "variables that are not 0/1"
CYCLE_COVERS = "covers by cycles"

MEASURE = frozenset({WEIGHTS, NEGATIVE_WEIGHTS, PROJECTION, FACTOR})
"""All that a `Measure` can add to a problem."""

ANY_CONNECTIVITY = frozenset({CONNECTIVITY, TERMINALS, MARKS})
"""All that conditions of connectivity can add to a system."""

_WORDS = {PROJECTION: "a projection", FACTOR: "a constant factor"}


def features_of(problem: Problem) -> set[str]:
    """Return the names of the features of a problem and of its measure."""
    inner, measure = plain(problem), measure_of(problem)
    found = fields_in_use(measure) | _instance_features(inner)
    if has_negative(measure.weights.values()):
        found.add(NEGATIVE_WEIGHTS)
    if isinstance(inner, CycleCoverProblem):
        found.add(CYCLE_COVERS)
    return found


def fields_in_use(instance: object, besides: Collection[str] = (), kind: type | None = None) -> set[str]:
    """Return the constructor's arguments, of `kind` or its own class, that the instance has set.

    None, the default and an empty dict, list or tuple are no values. An empty set is one: it shows nothing.
    """
    return {
        name
        for name, default in _defaults(kind or type(instance)).items()
        if name not in besides and getattr(instance, name) not in (None, default, {}, [], ())
    }


def connectivity_features(conditions: Iterable[Connectivity]) -> set[str]:
    """Return the fields that the conditions use, beyond those of a connected or acyclic spanning graph."""
    plainest = ("nodes", "ends", "connected", "acyclic", "most_degree")
    return {name for condition in conditions for name in fields_in_use(condition, plainest)}


def has_negative(weights: Iterable[tuple[Rational, Rational]]) -> bool:
    return any(weight < 0 for pair in weights for weight in pair)


def require_features(features: Collection[str], supported: Collection[str], who: str = "it") -> None:
    """Raise RouteError if one of the features is not supported."""
    if missing := [feature for feature in features if feature not in supported]:
        raise RouteError(f"{who} does not support {features_text(missing)}")


def features_text(features: Collection[str]) -> str:
    return " or ".join(sorted(_WORDS.get(feature, feature) for feature in features))


def _instance_features(problem: Problem) -> set[str]:
    """Return the fields in use, less those that define the plain kind or cannot change a count."""
    if isinstance(problem, System):
        own = fields_in_use(problem, ("names", "domains", "rows"), System)
        return own | connectivity_features(problem.connectivity)
    if isinstance(problem, Models):
        return fields_in_use(problem.formula, ("variables", "blocks"))
    if isinstance(problem, GraphProblem):
        return fields_in_use(problem.graph, ("order", "edges", "labels", "loop", "parallel"))
    # A network's polytope is derived from it, and is costly to build.
    if isinstance(problem, PolytopeProblem) and not isinstance(problem, TreeVertices):
        return fields_in_use(problem.polytope, ("names", "rows", "assumed_zero_one", "theorem", "places"))
    return set()


@cache
def _defaults(kind: type) -> dict[str, object]:
    return {name: parameter.default for name, parameter in signature(kind).parameters.items()}
