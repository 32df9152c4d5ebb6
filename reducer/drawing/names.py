"""Names in the source's terms, for the elements that a reduction only numbers.

The problems themselves keep their numbers, since compiled files hold those.
"""

from __future__ import annotations

from collections.abc import Sequence

from reducer.problems import (
    Downsets,
    Flows,
    GraphProblem,
    ImplicationModels,
    Problem,
    StableMatchings,
    TreeVertices,
    Vertices,
)
from reducer.problems.weighted import plain
from reducer.reductions import Step
from reducer.reductions.lifts import same

# A longer label would be taller than a level of its poset.
_MOST_LINES = 4


def element_names(problem: Problem, steps: Sequence[Step]) -> Sequence[str]:
    """Return a name for each variable of the poset or the formula that these steps made."""
    if not steps:
        return problem.names
    source, evidence = plain(steps[-1].source), steps[-1].evidence
    if isinstance(source, StableMatchings) and evidence:
        return [_abridged([_pair_name(source, steps[:-1], pair) for pair in sorted(own)]) for own in evidence]
    if isinstance(source, TreeVertices) and isinstance(problem, ImplicationModels) and evidence:
        ranges = zip(source.network.node_names, *evidence[1:], strict=True)
        return [f"z[{node}]\u2265{i}" for node, low, high in ranges for i in range(low + 1, high + 1)]
    if isinstance(source, Downsets) and isinstance(problem, ImplicationModels):
        return element_names(source, steps[:-1])
    if isinstance(source, ImplicationModels) and isinstance(problem, Downsets) and evidence:
        # Each element is a class of equivalent variables, numbered from 1.
        names = element_names(source, steps[:-1])
        return [_abridged([names[variable - 1] for variable in sorted(own)]) for own in evidence]
    return problem.names


def _pair_name(problem: StableMatchings, steps: Sequence[Step], pair: tuple[int, int]) -> str:
    """Return the name of a pair, which is that of its variable if the steps found it in a polytope."""
    if steps and isinstance(polytope := plain(steps[-1].source), Vertices) and steps[-1].evidence:
        return str(polytope.names[steps[-1].evidence[pair]])
    return problem.marriage.pair_name(*pair)


def edge_names(problem: GraphProblem, steps: Sequence[Step]) -> Sequence[str]:
    """Return the variables of the polytope in which the steps found this graph, one for each edge, if any."""
    for step in reversed(steps):
        if step.lift is not same:
            break
        if isinstance(polytope := plain(step.source), Vertices):
            return polytope.names if polytope.dimension == len(problem.graph.edges) else []
    return []


def _abridged(lines: list[str]) -> str:
    if len(lines) > _MOST_LINES:
        lines = [*lines[: _MOST_LINES - 1], f"and {len(lines) - _MOST_LINES + 1} more"]
    return "\n".join(lines)


def own_variable_names(problem: Problem) -> Sequence[str]:
    """Return the names of a network's variables, if they say more than the ends of their arcs do."""
    if not isinstance(problem, TreeVertices):
        return []
    network = problem.network
    by_ends = network.arc_names(network.tree if problem.transposed else network.arcs)
    return [] if list(problem.names) == by_ends else problem.names


def arc_and_slot_names(source: Flows, steps: Sequence[Step]) -> list[str]:
    """Return the names of the vertices of the permanent that the last step made of these flows.

    The arcs and nodes that a loop adds have none.
    """
    free_arcs, slots = steps[-1].evidence
    # The flows of a network start with an arc for each of its variables.
    variables = own_variable_names(plain(steps[-2].source)) if len(steps) > 1 else []
    names = [*variables, *source.names[len(variables) :]]
    arcs = [names[arc] for arc in free_arcs]
    nodes = [*source.network.node_names, *[""] * (len(slots) - len(source.network.node_names))]
    at_nodes = [node for node, amount in zip(nodes, slots, strict=True) for _ in range(amount)]
    return [*arcs, *[""] * (len(at_nodes) - len(arcs)), *at_nodes]
