"""A network matrix's polytope as integer circulations. Parsimonious.

Send x_e units along the tree from the tail of each arc to its head, and back along the reversed arc. Each
tree arc then carries the value of its row. Conversely, the flows on the reversed arcs fix those on the tree.
"""

from __future__ import annotations

from reducer.problems import FlowNetwork, Flows, NetworkVertices
from reducer.reductions.core import Options, Reduced, reduction
from reducer.reductions.lifts import first


@reduction(NetworkVertices, Flows)
def network_to_flows(problem: NetworkVertices, options: Options) -> Reduced:
    """The reversed arcs, of capacity 1, and the tree arcs, with their rows' ranges.

    Paper: Proposition 9.
    """
    network = problem.network
    ranges = [(0, 1)] * len(network.arcs)
    for row, (lower, upper) in zip(network.rows(), problem.ranges, strict=True):
        most = sum(sign > 0 for sign in row.values())
        least = most - len(row)
        ranges.append(
            (least if lower is None else max(lower, least), most if upper is None else min(upper, most))
        )
    arcs = [*((head, tail) for tail, head in network.arcs), *network.tree]
    return Reduced(Flows(FlowNetwork(network.node_names, arcs, ranges)), first(len(network.arcs)))
