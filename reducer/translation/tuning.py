"""The tuned numbers of a model's translation. None of them can change a count.

The first three decide the bits of a model's variables, which compiled files rest on, so they cannot change
without a new name for the reduction. All are judgements, unless they say otherwise.
"""

# When a term gets one bit for each of its values.

VALUES_IN_ARITHMETIC = 32
"""Values of an operand of a product, a quotient and the like. A table for two has up to 1,024 entries, about
as many terms as their adders would take."""
VALUES_IN_EQUALITIES = 256
"""Values of a term that is compared for equality, or is an index. That takes a few short rows for each."""
VALUES_PER_DIFFERENT_TERM = 8
"""Values, for each term of `all_different`, if that allows more. Up to about here, the bits of the values are
fewer than the terms in the rows for all pairs."""

# How a term is translated.

MOST_TABLE_STEPS = 100_000
"""Values of a node, to evaluate an expression of two variables at all of their values. That takes about
50 ms, once for each shape of expression."""
MOST_BRANCH_CASES = 20_000
"""Cases of all branches together, up to which a selection has a row for each, and not for each binary
digit."""
SHARED_SUM_TERMS_PER_BIT = 8
"""Terms for each bit of its range, from which a sum that is used twice is spelled in binary first. Without a
limit, a chain of partial sums would take quadratically many terms."""
