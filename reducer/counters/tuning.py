"""The costs and thresholds of counting: of the schedule and of each exact method. None can change a count.

Each has its meaning, its unit, and how it was found. "A judgement" means that no measurement of that number
is recorded. `python -m benchmarks planning` checks them all together, against the best single method on each
instance. Code reads them as `tuning.NAME` when it runs, so that a test can change them.
The numbers within the estimators are a subject of their own, in estimators/tuning.py.
"""

# The schedule.

QUICK_SECONDS = 0.4
"""A sure method below this gets no rivals: that is about what a counter takes to start. A judgement."""
LONG_SECONDS = 30
"""From here on, a sure method no longer starts first, and its rivals are not stopped. A judgement."""
HEAD_START_SECONDS = 0.15
"""Each entry of a race starts this long after the one before, so that a quick one pays for no other.
A judgement."""
RIVAL_SHARE = 1 / 3
"""A rival of a sure method stops after QUICK_SECONDS and this share of the sure time. By then it can no
longer be much quicker, and its core is better freed. A judgement."""
MOST_RIVAL_COUNTERS = 2
"""The #SAT counters that run beside a sure method that is not long. A judgement."""
BACKGROUND_COUNTER_DELAY_SECONDS = 0.3
"""After this, a #SAT counter starts on the whole problem. Small counts are done by then. A judgement."""

# What it costs to ask a method for its prediction, in seconds. Each is a judgement.

FRONTIER_PREDICTING_SECONDS = 0.01
"""It orders the variables."""
DIGITS_PREDICTING_SECONDS = 0.05
"""It imports the reduction, and may solve linear programs."""
COUNTER_PREDICTING_SECONDS = 0.1
"""A #SAT counter predicts nothing, but could not even start in less."""
TENSOR_PREDICTING_SECONDS = 0.15
"""It builds the tensors, and searches for a tree decomposition."""
PFAFFIAN_PREDICTING_SECONDS = 0.25
"""It imports networkx, and embeds the graph."""
SEARCH_PREDICTING_SECONDS = 1
"""It imports PySAT and encodes the rows once it runs, which only a longer count repays."""

# The frontier's prediction.

FRONTIER_SECONDS_PER_STATE = 4e-8
"""For a state and the two values of a 0/1 variable. A judgement."""
FRONTIER_SECONDS_PER_VARIABLE = 8e-5
"""The calls into numpy that a step makes for two values, however few its states. A judgement."""
FRONTIER_SLOWDOWN = 3
"""The factor for weights, whose counts take many limbs, or for connectivity. A judgement."""
FRONTIER_MOST_STATES = 1 << 200
"""A prediction assumes no more states, so that it fits a float."""
FRONTIER_SURE_BITS = 22
"""Past this width, as log2 of the states, the estimate errs so far on the high side that it says little.
A judgement."""
FRONTIER_SURE_VARIABLES = 8
"""So few 0/1 variables have few states, whatever the estimate says: at most 2^8."""
TRIAL_RUN_THRESHOLD_SECONDS = 0.2
"""Past this prediction the frontier gets a trial run, since rows often leave far fewer states than estimated.
A judgement."""
TRIAL_RUN_BYTES = 1 << 21
"""The memory of that trial run, which bounds its time too. A judgement."""
LONG_TRIAL_RUN_THRESHOLD_SECONDS = 1
"""Past this prediction other methods would plan for long, and a longer trial run costs little beside that.
Chosen on the instances of the planning benchmark."""
LONG_TRIAL_RUN_BYTES = 1 << 24
"""The memory of the longer trial run. Chosen on the same instances."""

DIGITS_SECONDS_PER_BIT = 2e-4
"""For a digit or a bit of a carry, however few the states: its step, and its part of the automata. Measured
on change in five coins."""

# The frontier's states.

WORD_BITS = 63
"""The bits that a state uses of each word: all that leave a signed 64-bit integer positive."""
STATES_PER_LIMB_TO_SPLIT = 128
"""From this many states for each limb that they would need, counts are split into limbs. The calls into numpy
for one limb cost about as much as 64 of Python's integers. A judgement."""
STATES_PER_LIMB_TO_JOIN = 32
"""Below this many, limbs are joined into Python's integers. The gap spares conversions. A judgement."""
FEW_COVER_STATES = 64
"""A step of the frontier for covers is remembered if it has at most so many states. A judgement."""
REMEMBERED_COVER_STEPS = 256
"""The most such steps that are remembered at a time, which keeps them within 1 MB."""

# The frontier's memory, in bytes.

BYTES_PER_ROW_STATE = 100
"""To allow for each state of a row's automaton, so that the tables leave room for the rest. A judgement."""
BYTES_PER_ARRIVAL = 40
"""For an arrival's indices while a step is merged: five arrays of 8 bytes."""
BYTES_PER_WORD = 32
"""For each word of an arrival's state: 8 bytes in its branch, once joined, once sorted and once merged."""
BYTES_PER_KEPT_ARRIVAL = 17
"""For an arrival that is kept to draw samples by: two indices of 8 bytes, and its value."""

# The frontier's variable order.

WIDE_BITS = 26
"""Past this estimated width, as log2 of the states, each order gets a trial run. A judgement."""
ORDER_TRIAL_BYTES = 1 << 25
"""The memory of each such trial run. A judgement."""

# Determinants. All are judgements.

DETERMINANT_SECONDS_PER_ENTRY = 5e-9
"""To update one entry of the window, for one pivot and one prime."""
DETERMINANT_SECONDS_PER_PIVOT = 4e-6
"""The rest of a pivot's work, for one prime: mostly its inverse."""
WINDOW_BYTES_PER_ENTRY = 32
"""For an entry of the window and one prime: 8 bytes, and three temporary copies."""
MOST_WINDOW_ENTRIES = 1 << 23
"""For all primes that are worked at once. One pivot then takes well under a second, so a time-out holds."""
SPARE_PRIMES = 2
"""The primes taken beyond those needed, since a few may drop out."""
VERTICES_PER_CLOCK_CHECK = 64
"""One vertex in so many looks at the clock while networkx embeds a graph."""

# Tensor contraction.

TENSOR_MOST_INDICES = 60_000
"""The values of variables and terms of long rows past which no network is built. A judgement."""
TENSOR_LONG_ROW_TERMS = 5
"""A row over more 0/1 variables has over 32 entries, and so becomes a chain of tensors."""
TENSOR_BITS_PER_PASS = 40
"""The bits of the count's bound that are predicted to cost one more pass. A prime gives about 20, and a count
is taken to have half the bits of its bound. A judgement."""
TENSOR_SECONDS_PER_TENSOR = 2.5e-5
"""The calls into numpy that a tensor costs in each pass, however small it is. A judgement."""
TENSOR_ORDER_SECONDS_PER_TENSOR = 1e-4
"""To find one more elimination order. A judgement."""
TENSOR_ANNEALING_SECONDS_PER_TENSOR = 3e-6
"""For one round of annealing over the contraction tree. A judgement."""
TENSOR_MOST_ORDERS = 12
"""The elimination orders that are compared. A judgement."""
TENSOR_MOST_ANNEALING_ROUNDS = 3000
"""The rounds of annealing. A judgement."""
TENSOR_PLANNING_SHARE = 0.06
"""The share of the predicted time that is spent on orders, and again on annealing. A judgement."""
TENSOR_MOST_PLANNED_SECONDS = 20
"""A longer prediction earns no more planning than this one. A judgement."""
TENSOR_PLANNING_GAIN = 100
"""The largest factor that planning has been seen to gain. A tree that is further behind is hopeless."""
TENSOR_BEYOND_ANY_ORDER_SECONDS = 1e12
"""If the first order predicts more, no second one is sought: FlowCutter, which finds it, cannot be
interrupted and was seen to take minutes on such graphs."""
DENSE_ENTRIES = 32
"""A row whose variables have at most so many assignments is one tensor. A longer one is a chain of them.
A judgement."""
MOST_CHAIN_ENTRIES = 1 << 22
"""The entries of all different chains together, past which no network is built. A judgement."""
TENSOR_BYTES_PER_ENTRY = 20
"""For an entry of a step's three tensors: 8 bytes, and the copies that arranging and reducing it take.
A judgement."""
BYTES_WORTH_A_THREAD = 1 << 22
"""The passes share the cores if one needs more memory than this. Smaller ones spend their time in Python.
A judgement."""

# Project and lift. All are judgements.

PROJECTING_PREDICTING_SECONDS = 0.2
"""To restate a small polytope and find its projections."""
PROJECTING_MOST_DIMENSION = 20
"""With more variables than this beyond its equations, it is not tried unless it is named."""
PROJECTING_MOST_VARIABLES = 64
"""With more in all, even to restate the polytope takes long, so it is not tried unless it is named."""
PROJECTING_SHARE = 0.25
"""The part of the best sure prediction so far that the projections may take."""
PROJECTING_MOST_SECONDS = 2
"""The most that they may take, unless the method is named."""
PROJECTING_STEPS_PER_SECOND = 12_000_000
"""The steps of double description in a second."""
LIFTING_BLOCK_ENTRIES = 1 << 17
"""The points times the inequalities that are evaluated in one call. Their values then stay in the cache."""
LIFTING_SAMPLE = 200
"""The points of each projection that are lifted for a prediction."""
LIFTING_SECONDS_PER_SIDE = 3e-8
"""To evaluate one inequality at one point, and to divide."""
LIFTING_SECONDS_PER_POINT = 2e-7
"""To build one point."""
LIFTING_LONG_INTEGER_FACTOR = 20
"""How much longer both take past machine integers."""

# Barvinok's algorithm.

BARVINOK_START_SECONDS = 0.03
"""To start LattE. Measured on its smallest tests."""
BARVINOK_SECONDS_PER_CONE = 1e-4
"""For each cone that the upper bound theorem allows. Fitted to LattE's tests of contingency tables."""
BARVINOK_SMALL_DIMENSION = 10
"""Past this dimension, the time of a cone grows with the dimension's cube. A judgement."""
BARVINOK_DEPTH_SHARE = 0.4
"""A cone whose index has b bits gives (1 + b)^(this * dimension) unimodular ones. Fitted to LattE's tests of
knapsacks and of Hickerson's simplices."""
BARVINOK_SURE_SECONDS = 10
"""Up to this, a prediction is relied on. It rests on an upper bound, so long ones say little. A judgement."""
BARVINOK_HOPELESS_SECONDS = 1e6
"""Past this prediction it is not tried, unless it is named. A judgement."""
BARVINOK_MOST_VARIABLES = 200
"""With more, even to restate the polytope takes long, so it is not tried unless it is named. A judgement."""
BARVINOK_LEAST_BOX_BITS = 16
"""If all variables together have no more bits, the frontier is done before LattE has started. A judgement."""

# Glynn's formula.

PERMANENT_SECONDS_PER_ENTRY = 8e-10
"""For one factor of one term. A judgement."""
PERMANENT_SECONDS_PER_HUGE_TERM = 2e-7
"""For a term that needs Python's integers. A judgement."""
PERMANENT_SECONDS_PER_ROW = 1e-4
"""To set up the sums. A judgement."""
PERMANENT_BITS_PER_HALVING = 7
"""The share of huge terms halves with each so many bits that a usual term stays below them. A judgement."""

# Listing the solutions.

LISTING_MOST_TERMS = 2_000_000
"""The terms of rows past which no listing is tried unasked. A judgement."""
ARITHMETIC_SHARE = 1 / 5
"""A part is arithmetic if over this share of its terms is in rows that do more than count. A judgement."""
SECOND_LISTING_DELAY_SECONDS = 0.5
"""After this, the listing that suits a part less joins the race too. A judgement."""

# Sampling from a list of all solutions.

SAMPLING_NARROW_BITS = 22
"""Up to this estimated width, as log2 of the states, samples come from the frontier. A judgement."""
SAMPLING_TRIAL_BYTES = 1 << 27
"""Past it, the frontier first gets so much memory, which it fills in a second or two. A judgement."""
SAMPLING_MOST_LISTED = 200_000
"""If that fails, up to so many solutions are listed. A judgement."""
BYTES_PER_LISTED_VALUE = 16
"""For a value in that list: a pointer, which two listings may hold at a time."""

# Streams of all solutions, for `list`. Each of these is a judgement.

BATCH_ENTRIES = 1 << 20
"""The values in a batch of solutions."""
LEAD_SOLUTIONS = 20_000
"""The first way to deliver so many solutions goes on alone. A SAT solver needs a few seconds for them."""
LEAD_ENTRIES = 1 << 23
"""So does the first to deliver so many values, since until then all are remembered."""
BYTES_PER_REMEMBERED_VALUE = 64
"""For a shown value in a set of tuples."""
WALK_TRIAL_TERMS = 20_000
"""Up to so many variables and terms, the frontier has a trial run before any other way starts."""
WALK_TRIAL_BITS = 24
"""That needs an estimated width of at most this, as log2 of the states."""
WALK_TRIAL_BYTES = 1 << 24
"""The memory of that trial run."""
WALK_DELAY_SECONDS = 1
"""Otherwise the frontier joins the other ways after this."""
WALK_BYTES = 1 << 28
"""The most memory that it then gets."""
LANES_MOST_VARIABLES = 4000
"""Past so many variables, too few lanes fit in memory to repay a step."""
LANES_MOST_CLAUSES = 100_000
"""Past so many clauses, a step takes too long."""
MOST_LANES = 1 << 15
"""The lanes of one step. Their masks then have 4 KB, and those of a small formula stay in the cache."""
LANE_BYTES_PER_STEP = 16
"""With each step, the masks may grow by so many bytes, of eight lanes each."""
LANES_ALL_BYTES = 1 << 28
"""The most that the waiting lanes can take, if every variable is branched on."""

# Listing by a SAT solver.

SEARCH_MOST_SOLUTIONS = 1_000_000
"""Unless it is named, it gives up past so many. It lists 2,000 to 10,000 a second on queens and Latin
squares."""
SEARCH_FIRST_ESTIMATE = 32
"""After so many solutions it first estimates their number, which costs about as much again."""
SEARCH_SPARE_HALVINGS = 4
"""It gives up if an estimate passes the most solutions by these bits. With 10,000 solutions, the chance of
that is under 1 in 1,600 each time. A judgement."""
SEARCH_MODELS_PER_CUBE = 512
"""The models that are blocked at a time. On queens and Latin squares, 64 was a tenth to a third slower."""
SEARCH_MOST_SWITCHES = 1000
"""Each cube leaves a variable in the solver, and so in each later model. After so many, it starts afresh.
A judgement."""

# Listing by CP-SAT.

CPSAT_DELAY_SECONDS = 2
"""It joins a race after this, since its start alone takes half a second. A judgement."""
CPSAT_MOST_SOLUTIONS = 100_000
"""Unless it is named, it gives up past so many. A judgement."""

# Listing by branching. Work is counted in words that an expansion reads or writes, at about 2 ns each.
# "Tuned" means on the programs that benchmarks/few_solutions.py does not hold out, and on queens, Latin and
# magic squares and Langford pairings.

BRANCH_MOST_SOLUTIONS = 10**8
"""Unless it is named, it gives up past so many. It lists up to half a million a second."""
BRANCH_PREDICTING_SECONDS = 0.3
"""What its trial run may take, which no quicker count should wait for. A judgement."""
BRANCH_QUICK_WORK = 1e8
"""An expansion of so little work is run at once, without a relaxation. It is the trial run. A judgement."""
BRANCH_LONG_WORK = 1e10
"""Where the relaxation is not tight, an expansion up to this is run whole. Splitting it into boxes took three
times as long on queens, and more on magic squares."""
BRANCH_BOX_WORK = 1e7
"""A box is expanded if that takes no more, which is the time of some twenty relaxations. A judgement."""
BRANCH_OVERRUN = 3
"""An expansion is dropped if it takes this many times the work that it was allowed. A judgement."""
BRANCH_SIZE_FACTOR = 1.05
"""The boxes that are tried grow by this after a success, and shrink by it twice after a failure.
A judgement."""
BRANCH_TIGHTNESS = 0.05
"""A relaxation is tight if its surrogate's tightness passes this. The tuned programs with a bound on their
objective had 0.1 or more, and the puzzles under 0.02."""
BRANCH_OBJECTIVES = 4
"""The bounds of rows that are tried as the relaxation's objective. A judgement."""
BRANCH_DECISIVE_TIGHTNESS = 0.25
"""Past this, no further objective is tried. A judgement."""
BRANCH_RESTART_SHARE = 0.7
"""If the first relaxation leaves under this share of the variables, all is built anew for those.
A judgement."""
BRANCH_SURROGATES = 8
"""An expansion prunes by so many of the latest surrogates. A judgement."""
BRANCH_LOOSE_TERMS = 3_000_000
"""Unless it is named or its relaxation is tight, it gives up after this many boxes times terms.
A judgement."""
BRANCH_PROPAGATION_ROUNDS = 30
"""The rounds in which the rows narrow one box. Wide ranges could go on, a value at a time. A judgement."""
BRANCH_PIVOTS_PER_TURN = 500
"""The pivots of HiGHS between two looks at the clock. A judgement."""
BRANCH_MOST_TURNS = 200
"""A relaxation is given up after so many turns. A judgement."""
EXPANSION_MOST_VALUES = 256
"""A variable with more values is split, and not expanded. It must stay within 16 bits. A judgement."""
EXPANSION_MOST_COSTS = 2_000_000
"""The rows times values past which no table of costs is built. It then takes up to 100 MB. A judgement."""
EXPANSION_SAMPLE = 128
"""The partial solutions that an estimate follows. A judgement."""
EXPANSION_INDEX_WORK = 8
"""What it costs to find and keep a partial solution's parent and option. A judgement."""
EXPANSION_BLOCK_ENTRIES = 1 << 18
"""The work of one step on one block, and the values in a block of solutions. A judgement."""
EXPANSION_ALL_ENTRIES = 1 << 24
"""The same for the blocks of all depths together, which bounds their memory. A judgement."""
EXPANSION_SURROGATE_BITS = 14
"""The leading bits that are kept of a surrogate's slack, so that four fit in a word."""

# A polytope's vertices.

LRS_DELAY_SECONDS = 0.1
"""After this, lrs starts beside the search for a proof. Small polytopes are done by then. A judgement."""
LRS_MOST_ENTRIES = 20_000_000
"""The rows times variables past which no dense file is written for lrs. A judgement."""
LISTING_TRIAL_STEPS = 1_000_000
"""The budget of the trial run of double description, before a polytope is simplified. A judgement."""
LONG_LISTING_TRIAL_STEPS = 10_000_000
"""That budget if there are many rows, since simplifying solves a linear program for each. A judgement."""
MANY_ROWS_PER_VARIABLE = 4
"""Past this, there are many rows. Sparse graphs have fewer, and too many vertices to list. A judgement."""

# Estimates with a proven guarantee.

EXACT_AT_ONCE_SECONDS = 0.5
"""An exact count within this is preferred to any estimate, even a quicker one. A judgement."""
ESTIMATE_TRIAL_THRESHOLD_SECONDS = 5.0
"""Only if no method is sure to be done within this do those that cannot predict get trial runs.
A judgement."""
EXACT_TRIAL_SECONDS = 2.0
"""The trial run of an exact count. A judgement."""
EXACT_TRIAL_SHARE = 1 / 4
"""The most that it may take of what is left of a time-out. A judgement."""
APPROXMC_TRIAL_SECONDS = 4.0
"""The longest trial run of ApproxMC, where there is no time-out. A judgement."""
APPROXMC_START_SECONDS = 0.5
"""What that trial run gets besides, to start its process. A judgement."""
DENSE_MATRIX_ENTRIES = 5000
"""With more, to predict an exact count would take longer than to sample the matrix. A judgement."""
LARGEST_SPARSE_ORDER = 300
"""Past this order, a sparse matrix is too large for rejection sampling and for the chain. A judgement."""
SPARSE_DENSITY = 1 / 5
"""A matrix is sparse if a smaller share of its entries is not 0. A judgement."""
