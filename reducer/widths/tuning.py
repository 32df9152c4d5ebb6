"""The tuned numbers of the searches for narrow orders. No order can change a count.

A judgement was not measured.
"""

FEW_VARIABLES = 8
"""Variables. Up to this many keep their order, since even the worst has only 256 states. A judgement."""
NARROW_BITS = 6
"""Bits. A given order up to this wide is kept, since counting along it is quicker than searching. A
judgement."""
FEW_OPEN_ROWS = 3
"""Rows. An encoding keeps the given order if no more than this reach across any place. A chain of integers
has three, its two neighbouring rows and its own range, and there the search took longer than the rest of
compiling."""
MOST_ADJACENCIES = 800_000
"""Entries of the graph of variables, or of rows, that is laid out. A larger one takes seconds. A
judgement."""
KEPT_ORDERS = 4
"""Orders that a counting method may try besides the given one, since widths are only estimates. A
judgement."""
FLOWCUTTER_STEPS = 12
"""Steps of one search for a tree decomposition. It is short, so that a caller can stop between two. A
judgement."""

# The width of an open node under connectivity, in quarter bits. Each was read off the frontier's largest
# number of states, on square grids of side 8 to 12 and on random cubic graphs of 50 to 76 vertices.

NODE_WIDTH = 6
"""A node of a partition."""
INDUCED_NODE_WIDTH = 5
"""The same where chosen nodes induce the edges."""
LONE_NODE_WIDTH = 2
"""What that takes more if it has no open neighbour."""
PATH_NODE_WIDTH = 5
"""A node of a path or a cycle."""
PATH_INNER_NODE_WIDTH = 2
"""What that takes more while at least two of its edges are taken, and at least two are not."""

SECONDS_PER_ENTRY = 3e-9
"""Seconds to read or write one entry of a tensor. How it was found is not recorded."""
SECONDS_PER_PRODUCT = 5e-11
"""Seconds for one multiplication in a contraction. How it was found is not recorded."""
HOPELESS_BITS = 70
"""Bits. Larger tensors count as this large, which keeps their sizes within a float."""
FIRST_TEMPERATURE = 0.8
"""At first, annealing takes a turn that doubles a cost with probability 2^(-1 / this). A judgement."""
PASSES_BETWEEN_RECORDS = 8
"""Passes of annealing after which the tree is costed, and kept if it is the best. A judgement."""
FEW_DIGITS = 6
"""Binary digits. If no variable has more, digits and carries are not considered: the order coding serves
up to here, and a position costs as much as many values. A judgement."""
DIGITS_MARGIN_BITS = 2
"""Bits. Carries must be this much narrower than partial sums to pay for their further variables. A
judgement."""
MOST_CARRY_BITS = 128
"""Bits. Wider carries are beyond every counter, so no order is sought to compare them with. A judgement."""
