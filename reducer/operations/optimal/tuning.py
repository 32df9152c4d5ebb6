"""The budgets of the search for an optimum. All are judgements, and none can change a result."""

SUGGESTION_SECONDS = 3.0
"""The time after which HiGHS hands over the best solution that it has."""

SUGGESTION_SHARE = 0.25
"""Under a time-out, the most of the remaining time that it may take. The proof needs the rest."""

SUGGESTION_NODES = 1_000_000
"""The nodes that it may search, which bound its memory."""

LARGEST_COEFFICIENT = 10**9
"""A row or objective with a greater coefficient is scaled down to this. HiGHS refuses those from 10^15."""

SEARCH_DELAY_SECONDS = 0.2
"""How long a count runs alone before a SAT solver looks for just one solution beside it."""

SEARCH_DELAY_IN_PROOF_SECONDS = 5.0
"""The same where the suggestion is probably optimal, so that the count will be 0."""

MOST_DESCENTS = 10
"""How often the distance below the bound is doubled, in looking for any point of an unbounded polyhedron.

The distance starts from 1, and then again from the objective's largest coefficient. There may be no point,
and each try is harder than the last, so the user is soon asked for a bound instead.
"""
