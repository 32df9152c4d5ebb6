"""A script: count with Graphillion, as `with_graphillion.py QUESTION FILE`.

The file has an edge on each line, between vertices from 1, in the order in which Graphillion is to take them.
Paths and reliability are between the first vertex and the last.
"""

import resource
import sys

from graphillion import GraphSet

# In a poor order it takes all the memory that there is.
_MOST_BYTES = 4 << 30

if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    question, path = sys.argv[1:]
    with open(path) as file:
        edges = [tuple(map(int, line.split())) for line in file]
    GraphSet.set_universe(edges, traversal="as-is")
    last = max(map(max, edges))
    if question == "paths":
        print(GraphSet.paths(1, last).len())
    elif question == "cycles":
        print(GraphSet.cycles().len())
    elif question == "connected subgraphs":
        print(GraphSet.connected_components(range(1, last + 1)).len())
    else:
        print(GraphSet.reliability(dict.fromkeys(edges, 0.9), [1, last]))
