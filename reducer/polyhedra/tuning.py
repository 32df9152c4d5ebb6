"""The budgets and thresholds of polyhedra/.

None can make a count wrong: whatever is found within them is confirmed exactly, and a search that runs out
gives up. Unless an entry says otherwise, its value is a judgement, and no measurement of it is on record.

Those marked STORED decide how a compiled file numbers its variables, so they must never change. The
budgets of the certificates may do so too, since simplification leaves alone whatever is proved.
"""

from __future__ import annotations

from fractions import Fraction

# Linear programs

LP_WORK = 400_000_000
"""The terms of a system, times the linear programs that one search may solve over it. STORED."""

SECONDS_PER_PROGRAM = 20.0
"""The time after which HiGHS gives up one program."""

LP_TOLERANCE = Fraction(1, 10**6)
"""The relative error that a float of HiGHS may have. It is ten times HiGHS's own tolerance of feasibility."""

LP_NOISE = 1e-9
"""A float this near to an integer is taken for it."""

LARGEST_DENOMINATOR = 10**6
"""Any other float is rounded to a fraction with a denominator up to this. It needs twice as many digits."""

PROGRAMS_BEFORE_ELIMINATION = 20
"""After this many programs for one system, its equations are solved once, which may spare the rest."""

WIDE_RANGE = 64
"""A variable whose bounds lie further apart is worth a linear program for each of them. STORED."""

BOUNDS_WORTH_A_SEARCH = 16
"""The bounds that one more point must settle to pay for its program and for its exact check."""

UPDATES_PER_BOUND = 8
"""How often one bound may be tightened through the rows. On an empty polytope that need never end. STORED."""

# Total unimodularity

UNIMODULAR_ENTRIES = 4_000_000
"""The entries of the largest matrix that is decomposed. It is held densely, and eliminated in cubic time."""

DECOMPOSITION_ATTEMPTS = 4
"""How often the random search for a decomposition or a determinant of 2 starts afresh."""

PIVOTS_PER_ELEMENT = 4
"""The random pivots, for each row and column, that look for a determinant of 2 between two other searches."""

BASIS_LIFTS = 60
"""The tries to extend a part's basis of determinant 2 through one sum."""

SEPARATION_ROUNDS = 40
"""The random choices of probing columns in one search for a separation."""

LINES_PER_ROUND = 300
"""The pairs of elements whose line is tried for a 3-separation, under each choice of columns."""

# Perfect graphs

PACKING_VARIABLES = 20_000
"""The vertices of the largest graph that is tested. Its bit matrix then takes up to 50 MB."""

COMPLEMENTED_VERTICES = 3000
"""Up to this many vertices, the quick tests are made in the complement too, which is usually dense."""

ODD_HOLE_STEPS = 20_000_000
"""The vertices that one search for an odd hole may visit."""

ODD_HOLE_STEPS_PER_PATH = 5
"""The fixed cost of each path that it tries, counted as so many vertices."""

ODD_HOLE_CONFLICTS = 300_000
"""The conflicts that the SAT solver may spend on confirming that there is no odd hole."""

# Edmonds' rows for matchings and forests

LINE_GRAPH_PAIRS = 200_000
"""The sum of the squared lengths of the degree rows, up to which their graph is reconstructed."""

ODD_SETS_TO_ADD = 5000
"""How many more odd sets than there are rows may lack a row. Each of them may cost a linear program."""

FOREST_SETS_PER_ROW = 3
"""With more 2-connected sets than this for each row, the rows are not taken for those of forests."""

DENSE_SET_STEPS = 200_000
"""The branchings that any search for the 2-connected sets of vertices may take."""

DENSE_SET_STEPS_PER_ROW = 400
"""The further branchings for each row. A true description has a row for most of the sets that are found."""

# Vertices that refute or confirm the 0/1 promise

ENUMERATION_STEPS = 50_000_000
"""The budget of double description, in steps of about one arithmetic operation: a few seconds' worth."""

WORDS_SCANNED_PER_STEP = 60
"""The words of the table of tight rows that numpy scans in the time of one step."""

WORDS_COMPARED_PER_STEP = 6
"""The same for one round of the test of adjacency, which also moves the words that are left."""

MACHINE_ENTRIES_PER_STEP = 20
"""The machine integers that numpy multiplies in the time of one step."""

STEPS_PER_TERM = 20
"""The cost of bringing one term of a row into a matrix."""

STEPS_PER_ROUND = 400
"""The fixed cost of a dozen calls of numpy, as in one round of the test of adjacency."""

STEPS_PER_BATCH = 2500
"""The fixed cost of preparing those rounds."""

STEPS_BEFORE_AFFINE_HULL = 1_000_000
"""After this many steps, double description starts again without the inequalities that are always tight."""

STEPS_PER_PROGRAM_TERM = 50
"""What the linear program that finds those costs for each term, with its exact confirmation."""

WORDS_COMPARED_DIRECTLY = 50_000
"""Up to this many words, comparing every pair of rays with every ray beats the rounds' fixed costs."""

PAIRS_SCANNED_AT_ONCE = 1 << 16
"""The pairs of rays whose common rows are counted in one call. Their words then stay in the cache."""

PAIRS_COMPARED_AT_ONCE = 1 << 16
"""The pairs of rays that go through the rounds of the test of adjacency together."""

BYTES_PER_RAY_ENTRY = 40
"""The memory of one coordinate of a ray: a small Python integer, and the pointer to it."""

RANDOM_OBJECTIVES = 30
"""The linear programs that look for a fractional vertex at random, and the most that failed proofs add."""

OBJECTIVE_RANGES = ((1000, 1001), (-1001, -1000), (-1000, 1000), (500, 1000), (-1000, -500))
"""Their coefficients, in turn. Nearly equal ones reach the fractional vertices of packings and coverings."""

ASSUMED_TERMS = 5000
"""Past this many terms, the user's promise is not tested by certificates or linear programs."""

ASSUMED_EFFORT_DIVISOR = 10
"""Under the user's promise, which is there to save work, double description gets this much less budget."""

# Exact linear programs, and the search for an integer point of an unbounded polyhedron. All are judgements.

EXACT_STEPS = 5_000_000
"""Terms that may be rewritten before such a task gives up, which takes some seconds."""
BITS_PER_STEP = 256
"""Each so many bits of its numbers make a term count once more."""
KERNEL_STEPS_PER_ENTRY = 4
"""Steps that are charged for each entry of a matrix whose integer kernel is found."""
FEW_BRANCHES = 2
"""Whole values. A form with no more is branched on without a search for a thinner one."""
THIN_FORM_ROUNDS = 2
"""Basis reductions for each open form, after which the thinnest form so far is taken."""
SPREAD_BITS = 24
"""Bits by which a form's spread outweighs its coefficients in a basis reduction."""

# Convex hulls

HULL_TRIAL_STEPS = 2_000_000
"""The budget for finding a hull's vertices from its facets, before each point gets a linear program."""

HULL_TRIAL_STEPS_PER_POINT = 20_000
"""What each point adds to that budget. It is about what the smallest linear program takes."""

MANY_POINTS_PER_DIMENSION = 100
"""With more points than this, most are likely to be inside their hull."""
