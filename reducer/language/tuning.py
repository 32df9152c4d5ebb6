"""The thresholds and weights by which the language keeps to its limits.

None changes what a source means. Each value is a judgement, and no measurement of it is on record.
"""

STEPS_PER_CHECK = 1024
"""The steps of a loop between two looks at the limits. A look costs as much as a few steps."""

CHARACTERS_PER_TERM = 8
"""The characters of a source that are charged as one term, before it is parsed."""

BITS_PER_STEP = 256
"""A long number is charged one step for this many bits, which take about the memory of one term."""

TERMS_PER_LIST = 5
"""An empty list takes about the memory of this many members."""

MATRIX_BITS_PER_TERM = 512
"""The bits of a graph's adjacency matrix that are charged as one term."""

HOPELESS_CHOICE = 64
"""To choose more members than this, and leave as many, gives over 2^64 subsets. They are not even counted."""

DESCENTS = 16
"""The random descents through a loop nest whose mean predicts its size."""

BATCHES = 3
"""The means of which the least is taken, so that a rare heavy branch does not refuse a source that fits."""

SURELY_SMALL = 1000
"""A statement without named binders that one descent puts below this many steps needs no more descents."""

PLACES_PER_ITEM = 4
"""A table that a variable indexes is listed with its gaps if it has fewer places than this for each item. A
sparser one compares the index with each item's. This shapes a model's expressions, and so its fingerprint,
which compiled files store: it cannot change."""

CALLS_PER_LEVEL = 15
"""The nested Python calls that are allowed for each level of a source. An index takes the most, about ten."""
