"""PySAT's sequential at-most-one encoding is right for SAT solving, and changes the number of matchings.

Its auxiliary variables are only forced upwards, so a solution can have several models. Run this file to see
the verifier catch it, or put `test_matchings = ...` in a test file of your own.
"""

from pysat.card import CardEnc, EncType

import reducer
from reducer import testing


@testing.encoder(reducer.Matchings)
def sequential(problem):
    clauses, top = [], problem.dimension
    for edges in problem.graph.incident:
        cnf = CardEnc.atmost([edge + 1 for edge in edges], 1, top_id=top, encoding=EncType.seqcounter)
        clauses, top = clauses + cnf.clauses, max(top, cnf.nv)
    return clauses


test_matchings = testing.reduction_test(sequential)

if __name__ == "__main__":
    try:
        test_matchings()
    except AssertionError as failure:
        print(failure, end="")
