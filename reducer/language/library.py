"""The language's functions. Their annotations say what each argument must be."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Callable, Container, Sequence
from functools import cache, lru_cache

from reducer.errors import InputError
from reducer.language import lists
from reducer.language.descriptions import Description, problem_of
from reducer.language.lists import Collection
from reducer.language.objects import graphs, orders, random_graphs
from reducer.language.values import (
    Edges,
    Measured,
    TreePolytope,
    Value,
    as_integer,
    as_name,
    as_number,
    from_name,
    kind_named,
    kind_of,
    unmeasured,
)
from reducer.limits import check_bits, check_terms, check_time
from reducer.numerals import Rational
from reducer.problems import (
    BEdgeCovers,
    BMatchings,
    ConnectedSubgraphs,
    Cycles,
    Downsets,
    FlowNetwork,
    Flows,
    Forests,
    Formula,
    Graph,
    HamiltonianCycles,
    HamiltonianPaths,
    IndependentSets,
    IntegerPoints,
    Marriage,
    Matchings,
    Model,
    Models,
    OddCycleCovers,
    P2MCovers,
    Paths,
    PerfectMatchings,
    Points,
    Polytope,
    Poset,
    Problem,
    SpanningTrees,
    StableMatchings,
    Vertices,
)
from reducer.problems.weighted import measured
from reducer.reductions.hexagon_gadget import hexagon_graph

Vertex = str

_INSTANCES = {kind.__name__: kind for kind in (Graph, Poset, Marriage, Polytope, Model, Formula, FlowNetwork)}
# For a kind that is asked for and another that is given, what was probably meant.
_CONFUSIONS: dict[tuple[str, type], str] = {
    ("Polytope", Graph): "; its vertices are nodes(G)",
    ("Polytope", Model): "; count solutions(M)",
    ("Formula", Model): "; count solutions(M)",
    ("Model", Polytope): "; count integer_points(P), or declare it as a `model`",
}

QUESTIONS: dict[str, tuple[Callable[..., Problem], dict[str, str]]] = {
    "vertices": (Vertices, {"P": "Polytope"}),
    "points": (Points, {"P": "Polytope"}),
    "integer_points": (IntegerPoints, {"P": "Polytope"}),
    "solutions": (lambda model: model, {"M": "Model"}),
    "spanning_trees": (SpanningTrees, {"G": "Graph"}),
    "forests": (Forests, {"G": "Graph"}),
    "connected_subgraphs": (ConnectedSubgraphs, {"G": "Graph"}),
    "paths": (Paths, {"G": "Graph", "s": "Vertex", "t": "Vertex"}),
    "cycles": (Cycles, {"G": "Graph"}),
    "hamiltonian_cycles": (HamiltonianCycles, {"G": "Graph"}),
    "independent_sets": (IndependentSets, {"G": "Graph"}),
    "matchings": (Matchings, {"G": "Graph"}),
    "perfect_matchings": (PerfectMatchings, {"G": "Graph"}),
    "b_matchings": (BMatchings, {"G": "Graph", "b": "int"}),
    "b_edge_covers": (BEdgeCovers, {"G": "Graph", "b": "int"}),
    "p2m_covers": (P2MCovers, {"G": "Graph"}),
    "odd_cycle_covers": (OddCycleCovers, {"G": "Graph"}),
    "hamiltonian_paths": (HamiltonianPaths, {"G": "Graph", "s": "Vertex", "t": "Vertex"}),
    "downsets": (Downsets, {"Q": "Poset"}),
    "stable_matchings": (StableMatchings, {"M": "Marriage"}),
    "circulations": (Flows, {"F": "FlowNetwork"}),
    "models": (Models, {"F": "Formula"}),
}
"""What can be counted: for each function, the class of its problem and the kind of each parameter."""

CONSTRAINTS: dict[str, tuple[str, Container[int]]] = {
    "all_different": ("all_different(x)", range(1, sys.maxsize)),
    "table": ("table([x, y], T)", (2,)),
    "connected": ("connected(G, x) or connected(G, x, T)", (2, 3)),
    "acyclic": ("acyclic(G, x)", (2,)),
    "simple_path": ("simple_path(G, x, s, t)", (4,)),
}
"""The constraints of a model that are calls: how each is written, and its possible numbers of arguments."""


@lru_cache(maxsize=4)
def nodes(graph: Graph) -> Sequence[Value]:
    return range(1, graph.order + 1) if graph.labels is None else [from_name(name) for name in graph.labels]


@lru_cache(maxsize=4)
def edges(graph: Graph) -> Edges:
    graph.require_simple("edges(G)")
    check_terms(len(graph.edges), "edges in an index set")
    names = nodes(graph)
    return Edges([(names[u], names[v]) for u, v in graph.pairs])


def neighbors(graph: Graph, v: Vertex) -> list[Value]:
    graph.require_simple("neighbors(G, v)")
    check_terms(graph.order + len(graph.edges), "vertices and edges in an index set")
    names = nodes(graph)
    return [names[other] for other in graph.neighbors[graph.vertex(v)]]


def hexagons(graph: Graph, power: int) -> Graph:
    graph.require_simple("hexagons(G, l)")
    return hexagon_graph(graph, power)


def simple(graph: Graph) -> Graph:
    return graph.simplified()


def factorial(n: int) -> int:
    # A cheap estimate of its bits, from below.
    check_bits(n * max(0, n.bit_length() - 2))
    check_time()
    return math.factorial(n)


def binomial(n: int, k: int) -> int:
    check_bits(min(k, max(0, n - k)) * n.bit_length() // 4)
    check_time()
    return math.comb(n, k)


def _numbers(given: Sequence[Value]) -> list[Rational]:
    if numbers := [as_number(number) for number in lists.flattened(list(given))]:
        return numbers
    raise InputError("this list is empty")


def _least(first: Collection, *others: Collection) -> Rational:
    return min(_numbers((first, *others)))


def _greatest(first: Collection, *others: Collection) -> Rational:
    return max(_numbers((first, *others)))


def _absolute(number: Rational) -> Rational:
    return -number if number < 0 else number


_LISTED: list[Callable[..., Value]] = [
    graphs.path, graphs.cycle, graphs.complete, graphs.complete_bipartite, graphs.grid, graphs.torus,
    graphs.hypercube, graphs.petersen, graphs.aztec_diamond,
    random_graphs.gnp, random_graphs.random_regular, random_graphs.random_bipartite,
    orders.boolean_lattice, orders.chain_product, orders.irving_leather, orders.random_marriage,
    nodes, edges, neighbors, hexagons, simple, factorial, binomial,
    lists.elements, lists.covers, lists.cliques, lists.subsets,
]  # fmt: skip
FUNCTIONS: dict[str, Callable[..., Value]] = {function.__name__: function for function in _LISTED} | {
    "len": lists.length,
    "min": _least,
    "max": _greatest,
    "abs": _absolute,
}


@cache
def parameters(name: str) -> dict[str, str]:
    """Return the kind of each parameter of a function. One whose name starts with `*` may repeat."""
    if name in QUESTIONS:
        return QUESTIONS[name][1]
    found = inspect.signature(FUNCTIONS[name]).parameters.values()
    return {f"*{p.name}" if p.kind is p.VAR_POSITIONAL else p.name: p.annotation for p in found}


def argument_kinds(name: str, count: int) -> list[str]:
    """Return the kind of each of `count` arguments. Raises InputError if that is the wrong number."""
    declared = parameters(name)
    kinds = list(declared.values())
    repeats = any(parameter.startswith("*") for parameter in declared)
    if count != len(kinds) and not (repeats and count >= len(kinds) - 1):
        raise InputError(f"{name} is called as {name}({', '.join(declared)}), but this has {count} arguments")
    return (kinds + kinds[-1:] * count)[:count]


def questions_about(value: Value) -> list[str]:
    """Return the names of the functions that make a problem of this value."""
    value = unmeasured(value)
    kind = "Polytope" if isinstance(value, TreePolytope | Description) else type(value).__name__
    if isinstance(value, Model):
        kind = "Model"
    return [name for name, (_, kinds) in QUESTIONS.items() if next(iter(kinds.values())) == kind]


def as_kind(kind: str, value: Value) -> Value:
    """Return an argument as a function takes it. Raises InputError if it is not of this kind."""
    if kind == "int" and as_integer(value) < 0:
        raise InputError("expected a whole number, 0 or more")
    if kind == "Collection":
        return value
    if isinstance(value, Measured):
        return Measured(as_kind(kind, value.instance), value.measure)
    if kind in _INSTANCES:
        is_other_form = kind == "Polytope" and isinstance(value, TreePolytope | Description)
        if not (isinstance(value, _INSTANCES[kind]) or is_other_form):
            hint = _CONFUSIONS.get((kind, type(value)), "")
            raise InputError(f"expected {kind_named(_INSTANCES[kind])}, but this is {kind_of(value)}{hint}")
        return value
    return as_name(value) if kind == "Vertex" else as_number(value)


def call(name: str, arguments: list[Value]) -> Value:
    """Apply a function to checked arguments. The weights of an instance pass on to its problem."""
    if name not in QUESTIONS:
        return FUNCTIONS[name](*arguments)
    if isinstance(arguments[0], Measured):
        return measured(call(name, [arguments[0].instance, *arguments[1:]]), arguments[0].measure)
    if isinstance(arguments[0], Description):
        return problem_of(name, arguments[0])
    if isinstance(arguments[0], TreePolytope):
        problem = arguments[0].problem
        return problem if name == "vertices" else QUESTIONS[name][0](problem.polytope)
    return QUESTIONS[name][0](*arguments)
