"""The limits and tuned numbers of verify. None can turn a wrong step into a pass.

Each is a judgement, unless its comment names a measurement.
"""

# Checks of a step.

# The most variables of a source that is counted and listed although a proof settles its step. The target may
# have the square of this as its size.
SMALL_DIMENSION = 24
# A variable of so many values is not small either, since listing and counting take its values one by one.
SMALL_RANGE = 1 << 12
# Characters of a count, and of a lifted point, in a message.
LONGEST_SHOWN_COUNT = 40
LONGEST_SHOWN_LIFT = 300

# Counting and listing. `--budget` scales these, but for the length.

# Solutions that are listed, their values in all, and the most variables of a problem that is listed although
# it is counted already.
MOST_LISTED = 3000
MOST_LISTED_VALUES = 600_000
LONGEST_LISTED = 60
# Steps of backtracking from the definition, steps of vertex enumeration, and conflicts for listing models.
LISTING_STEPS = 400_000
VERTEX_STEPS = 30_000_000
LISTING_CONFLICTS = 100_000
# Seconds for one count, bytes for the frontier counter, and clauses of a formula that is counted or planted.
COUNTING_SECONDS = 20
FRONTIER_MEMORY = 1 << 28
MOST_COUNTED_CLAUSES = 300_000
# Conflicts of one solver that is asked for a proof, and gates of the rows that are put to it.
PROVING_CONFLICTS = 200_000
MOST_ORACLE_GATES = 200_000
# A coefficient from which such a row is read from its largest terms down, and not by its variables' order.
WEIGHT_OF_A_HIGH_DIGIT = 1024

# Planting, which is only a spot check and so gets a share of the time for a count and the conflicts for a
# proof.

PLANTED_SOLUTIONS = 3
NEAR_MISSES = 6
PLANTING_TIME_SHARE = 0.3
PLANTING_CONFLICT_SHARE = 0.1

# Trials of a reduction on small instances.

# Random instances of each kind; the smallest ones, which are never passed over; about how many checks there
# are in all; and instances for each one whose file is written and read back.
RANDOM_INSTANCES = 60
SMALLEST_INSTANCES = 20
MOST_TRIALS = 400
INSTANCES_PER_FILE = 5
# After a step fails: the budget for seeking a small instance, and the size up to which its own source is
# shown.
SHRINKING_BUDGET = 0.3
SMALL_COUNTEREXAMPLE = 200

# Proofs of a model's translation.

# Points of an expression's operands up to which it is held to its meaning at each, in place of the argument
# for its kind. That takes up to a millisecond for each shape. `--budget` scales the number for a kind that
# has no argument, where the masks of all points take its square in bits.
POINTS_BEFORE_AN_ARGUMENT = 100
POINTS_WITHOUT_AN_ARGUMENT = 16_384
# Values of a form that are listed, to see that it never has some other one. The translation lists far fewer.
MOST_VALUES_OF_A_FORM = 100_000

# Proofs from the clauses.

# Variables of a row whose points are all tried. Up to here that takes less than recovering its gates.
SHORT_ROW = 9
# Variables in a gate's short clauses, among which every three are tried as its operands. A judgement.
MOST_GATE_NEIGHBOURS = 40
# Clauses whose gates are recovered at once: enough to hide numpy's calls, few enough to stay in the cache.
BLOCK_CLAUSES = 1 << 16
# Rows that must follow a proved one in its group, before their clauses are compared with its own as arrays.
FEWEST_COPIES = 4
# Pieces that one row may fall into. An equation's adders fall apart at most once for each bit of its bound.
MOST_JOINED_PIECES = 64
# Ranges of pieces to try for a row that is left over, before the SAT solver gets it.
MOST_LATE_GUESSES = 50
# Pieces without a proof, after which the others are not tried, since the formula is then likely to be wrong.
MOST_UNPROVED_PIECES = 20
# Steps in a decision diagram, for each gate and each literal of a constraint, and besides those. A right
# encoding takes a few steps for each; the spare ones are for equations whose gaps only a search can show.
DIAGRAM_STEPS_PER_CLAUSE = 100
SPARE_DIAGRAM_STEPS = 100_000
# Cases of a counter, for each variable that they tell apart. Its last three inputs multiply its states by 8.
CASES_PER_VARIABLE = 32
# Inputs that the plain clauses of a counter span: the last three, and one that stands for the state.
NEARBY_INPUTS = 4
# Where the SAT solver gives up: the unproved rows that are tried at their bounds, and the points for each.
ROWS_TO_TRY_AT_BOUNDS = 5
POINTS_AT_EACH_BOUND = 10

# Comparing any formula with rows.

# Variables of a row that goes to the SAT solver first. On so few it is quick, whatever the encoding.
NARROW_ROW = 10
# States in one table of a wide row, and states times variables. An entry is a byte; merging copies it twice.
MOST_TABLE_STATES = 1_000_000
MOST_TABLE_ENTRIES = 100_000_000
# Clauses of a formula in which all that is left over is searched. In a larger one, only the first is.
MOST_SEARCHED_CLAUSES = 400_000
# Times that the Skolem functions are found anew, each with one more example. On 95 of PySAT's decision
# diagrams, of up to 47 terms, the most that one needed was four.
MOST_REPAIRS = 8
# Sets of points that are then put aside one at a time, which settles only small formulas.
MOST_SET_ASIDE = 2000
# Conflicts for seeing that its clauses force a gate, which takes little more than propagation.
GATE_CONFLICTS = 50
# Conflicts for trying all guesses at a Skolem function on the examples, where most values are given.
EXAMPLE_CONFLICTS = 20_000
# Variables weighed for all those guesses together. Later guesses follow the order of the clauses.
MOST_WEIGHINGS = 5_000_000
# Literals that are followed to see whether a guess would break a short cycle.
LONGEST_CYCLE = 20
# Bits for the set of inputs on which a variable depends. Further inputs share them, which bounds the memory.
SUPPORT_BITS = 1024
# Clauses, and conflicts of a solver that writes a proof, between two looks at the clock.
CLAUSES_PER_TIME_CHECK = 4096
CONFLICTS_PER_TIME_CHECK = 10_000
# Variables and clauses of a target whose file is checked on another core, beside the steps. That check then
# takes many times as long as a fork. A judgement.
SIZE_TO_CHECK_FILE_APART = 200_000

# Another tool's formula.

# Variables and clauses together, and variables alone, of a formula that is counted even after a proof or a
# counterexample. That is quick, and the counts help the reader.
SMALL_FORMULA = 200
SMALL_FORMULA_VARIABLES = 40
# Literals with unlike weights, at each of which a model is weighed. The first nearly always shows the fault.
MOST_WEIGHED_LITERALS = 20
# Names among which the nearest to a misspelt one is sought.
MOST_SUGGESTED_NAMES = 1000
# Values of a point in a line of the report, and terms of a row past which those that are 0 are left out.
MOST_SHOWN_VALUES = 40
MOST_SHOWN_TERMS = 100
