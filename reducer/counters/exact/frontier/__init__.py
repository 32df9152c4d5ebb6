"""The frontier counter: a dynamic programme that takes the variables one at a time.

After some variables, all that matters about their values is what the constraints now open still need. That
is a state, and the frontier is the set of states that can be reached. So keep one count for each state,
extend every state by each value of the next variable, and add up the counts of equal states. The counter
reads the problem's own rows and uses no encoding, which makes it an oracle for the formulas too.

`loop` holds the one loop. It takes a state space, which says what a value does to a state, and a ledger,
which keeps the counts:

- the spaces are `rows`, for a linear system (with `layout`), and `covers`. `tracking` adds connectivity to
  the rows, as `partitions` of the open nodes, or as their `mates` if the edges must be a path or a cycle;
- the ledgers are `exact`, in whole `counts`, and the beam among the estimators, which keeps only a sample.

`counter` puts a linear system and the exact ledger together, in one of the `orders`.
"""
