"""bare_approxmc.py FILE SEED: pyapproxmc as a command, without the work-around of the built-in `approxmc`."""

import sys

import pyapproxmc

with open(sys.argv[1]) as file:
    header, *rows = [line.split() for line in file if not line.startswith("c")]
clauses = [[int(word) for word in row[:-1]] for row in rows]
counter = pyapproxmc.Counter(seed=int(sys.argv[2]))
counter.add_clauses(clauses)
cells, hashes = counter.count()
# The binding knows of no variable past the last in a clause.
unseen = int(header[2]) - max((abs(literal) for clause in clauses for literal in clause), default=0)
sys.set_int_max_str_digits(0)
print("c s approx arb int", cells << hashes + unseen)
