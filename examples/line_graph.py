"""A reduction of your own, for --plugin: matchings are the independent sets of the line graph."""

from itertools import combinations

import networkx

import reducer


@reducer.register
@reducer.reduction(reducer.Matchings, reducer.IndependentSets)
def line_graph(problem, options):
    """A vertex for each edge, joined where edges meet."""
    graph = networkx.empty_graph(problem.dimension)
    for edges in problem.graph.incident:
        graph.add_edges_from(combinations(edges, 2))
    return reducer.Reduced(reducer.IndependentSets(graph), lift=lambda solution: solution)
