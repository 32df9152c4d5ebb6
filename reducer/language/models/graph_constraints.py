"""`connected`, `acyclic` and `simple_path`: constraints on the subgraph that 0/1 terms choose."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reducer.constraints.acyclic import Acyclic
from reducer.constraints.connected import Connected, ConnectedNodes
from reducer.constraints.simple_path import SimplePath
from reducer.errors import InputError
from reducer.language import library, names
from reducer.language.arithmetic import Quantity
from reducer.language.models.evaluator import Assumption, ModelEvaluator
from reducer.language.models.terms import quantities
from reducer.language.parser import Node
from reducer.language.slices import at_free_places
from reducer.language.values import Family, Key, Linear, Value, as_name, kind_of
from reducer.problems import Graph
from reducer.problems.expressions import Expression


def connected(evaluator: ModelEvaluator, graph_node: Node, chosen: Node, *terminals: Node) -> Expression:
    """Return `connected(G, x)` for x over the edges or over the vertices, or `connected(G, x, T)`."""
    graph = _graph(evaluator, graph_node)
    if terminals:
        joined = _terminals(evaluator, graph, terminals[0])
        return Connected(graph, _edge_choices(evaluator, graph, chosen), joined)
    with evaluator.at(chosen):
        terms = _terms(evaluator, chosen)
        at_edges, at_nodes = _at_edges(graph, terms), _at_nodes(graph, terms)
        if at_edges is not None and at_nodes is not None and graph.order:
            raise InputError(
                "the graph has as many edges as vertices, so this list could be for either; "
                "give a family over edges(G) or nodes(G)"
            )
        if at_edges is not None:
            return Connected(graph, _zero_one(evaluator, at_edges, chosen))
        if at_nodes is None:
            raise InputError("expected one variable for each edge or vertex, as in `var x[edges(G)] binary`")
        return ConnectedNodes(graph, _zero_one(evaluator, at_nodes, chosen))


def acyclic(evaluator: ModelEvaluator, graph_node: Node, chosen: Node) -> Expression:
    graph = _graph(evaluator, graph_node)
    return Acyclic(graph, _edge_choices(evaluator, graph, chosen))


def simple_path(evaluator: ModelEvaluator, graph_node: Node, chosen: Node, *ends: Node) -> Expression:
    graph, numbers = _graph(evaluator, graph_node), []
    for end in ends:
        with evaluator.at(end):
            numbers.append(graph.vertex(names.vertex(evaluator.data, end)))
    return SimplePath(graph, _edge_choices(evaluator, graph, chosen), *numbers)


def _graph(evaluator: ModelEvaluator, node: Node) -> Graph:
    graph: Graph = evaluator.accept(evaluator.data.converted(node, lambda own: library.as_kind("Graph", own)))
    evaluator.spend(graph.order + len(graph.edges))
    return graph


def _terminals(evaluator: ModelEvaluator, graph: Graph, node: Any) -> list[int]:
    """Return the numbers of a list of vertices. In `[s, t]` a word stands for itself, as in `{s, t}`."""
    if node.data != "items":
        return evaluator.data.converted(node, lambda listed: _vertices(graph, listed))
    with evaluator.at(node):
        return _vertices(graph, names.indices(evaluator.data, node.children)())


def _vertices(graph: Graph, listed: Value) -> list[int]:
    if not isinstance(listed, list | range | tuple):
        raise InputError(f'expected a list of vertices such as ["s", "t"], but this is {kind_of(listed)}')
    return [graph.vertex(as_name(vertex)) for vertex in listed]


def _terms(evaluator: ModelEvaluator, node: Any) -> dict[Key, Quantity] | list[Quantity]:
    """Return a family's variables by their indices, a slice's by those that it leaves free, or a list."""
    if node.data in ("name", "indexed") and isinstance(
        family := evaluator.scope.get(node.children[0]), Family
    ):
        indices = node.children[1:]
        if not indices:
            return {key: Linear({variable: 1}) for key, variable in family.variables.items()}
        if any(index.data == "span" for index in indices):
            raise InputError("write `..` for the index that runs over the graph, as in x[k, ..]")
        pattern = tuple(index for (index,) in names.slice_choices(evaluator.data, indices))
        if None in pattern:
            return at_free_places(family.name, family, pattern)
    return quantities(evaluator, evaluator.value(node))


def _at_edges(graph: Graph, terms: dict[Key, Quantity] | list[Quantity]) -> list[Quantity] | None:
    """Return the term of each edge, or None unless the terms are one for each edge and no more."""
    if isinstance(terms, list):
        return terms if len(terms) == len(graph.pairs) else None
    vertices = library.nodes(graph)
    keys = [(vertices[u], vertices[v]) for u, v in graph.pairs]
    if terms.keys() != {*keys, *(key[::-1] for key in keys)}:
        return None
    if any(terms[key] != terms[key[::-1]] for key in keys):
        # These are arcs: each direction has a variable of its own.
        return None
    return [terms[key] for key in keys]


def _at_nodes(graph: Graph, terms: dict[Key, Quantity] | list[Quantity]) -> list[Quantity] | None:
    """Return the term of each vertex, or None unless the terms are one for each vertex and no more."""
    if isinstance(terms, list):
        return terms if len(terms) == graph.order else None
    keys = [(vertex,) for vertex in library.nodes(graph)]
    return [terms[key] for key in keys] if terms.keys() == set(keys) else None


def _edge_choices(evaluator: ModelEvaluator, graph: Graph, node: Node) -> list[Expression]:
    with evaluator.at(node):
        terms = _at_edges(graph, _terms(evaluator, node))
        if terms is None:
            raise InputError("expected one variable for each edge, as in `var x[edges(G)] binary`")
        return _zero_one(evaluator, terms, node)


def _zero_one(evaluator: ModelEvaluator, terms: Sequence[Quantity], node: Node) -> list[Expression]:
    """Return the terms as expressions, each of which must turn out to be 0 or 1."""
    assumption = Assumption(0, 1, node, "each of these must be 0 or 1; declare them `binary`")
    expressions = [evaluator.whole(term) for term in terms]
    for expression in expressions:
        evaluator.assume(expression, assumption)
    return expressions
