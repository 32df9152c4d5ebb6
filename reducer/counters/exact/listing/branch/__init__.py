"""List the solutions of dense rows by branching, in exact integers.

`tree.py` splits the variables' ranges into boxes, and prunes those by the rows' bounds (`rows.py`) and by
combinations of rows that a linear program suggests (`relaxation.py`). Once a box is small enough,
`expansion.py` goes through it with thousands of partial solutions at a time.
"""
