"""How much work presolve may do. All are judgements, and none can change a count."""

MOST_VARIABLES = 5000
MOST_TERMS = 60_000
"""Beyond either, presolving takes longer than all the rest of a compilation, and is left out."""
ROUNDS = 4
"""Rounds of fixing and merging variables. Each uses what the one before found."""
PROBING_STEPS = 60_000
"""Updates of a row's slack in the probing of one round: a few hundredths of a second."""
MOST_SEARCH_STEPS = 2_000_000
"""Vertices times edges of a graph that is not bipartite, up to which each edge is tried in a perfect
matching."""
LONGEST_CONFLICT = 3
"""Terms of a row of "at most one" that may be merged into cliques. `abs(x - y) != d` gives three."""
LEAST_MERGING_GAIN = 3
"""Times fewer terms that the cliques must have. With cliques of four or fewer, the pairs are as quick."""
