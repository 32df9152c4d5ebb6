"""The budgets and tuned numbers of suites, calibration and the hunt. None of them can change a true count.

Each has its meaning and its unit. All are judgements: no measurement of one is recorded. Those marked
"seeded" decide what a seed gives, so a change to one changes stored suites or the cases of a hunt.
"""

# Finding true counts.

FAMILY_BYTES = 1 << 28
"""The memory for a family's count. It is fixed, so that whether a count is known does not depend on the
machine. Seeded."""
LISTING_STEPS = 5_000_000
"""The steps in which the covers of a gadget's small graph must be listed. Seeded."""
SOURCE_BYTES = 1 << 29
"""The memory for counting the user's own source."""
SOURCE_SECONDS = 60
"""The time for that."""
EXPECT_SECONDS = 10
"""The time for that if the source has an `expect`, which the count then only checks."""
QUICK_STEPS = (20_000, 1_500_000)
"""The budgets with which the hunt's two counters take turns. They are in steps and not in seconds, so that a
seed gives the same formulas on any machine. A step is the search's visit to a literal. Seeded."""
THOROUGH_STEPS = 10_000_000
"""The budget of each of them to confirm a finding's count."""
STEPS_PER_STATE = 4
"""What the frontier's visit to a state costs, in those steps. Seeded."""
STEPS_PER_ORDERED_LITERAL = 100
"""What ordering the variables costs for each literal, in those steps. Seeded."""

# Calibration.

TIME_RANGE = 100
"""The factor between the time limit and the quickest time that is worth grading."""
GRADES = 5
"""The times, evenly spread over that range on a logarithmic scale, for which a size is chosen."""
REFINEMENTS = 4
"""The most sizes that are tried to fill gaps, once one size has failed."""
LEAST_BUILDING_SECONDS = 20
"""An instance may take this long to build, or twice the counter's time limit if that is more."""

# The hunt's stream. All are seeded.

CASES_PER_LEVEL = 12
"""The cases of each track after which the stream may go one level higher."""
USUAL_LEVEL = 7
"""The level at which a family has its usual size."""
MOST_CLAUSES = 100_000
"""The size limit under which a family's instance is built."""
CASE_TRIES = 4
"""The tries at a case without the traits that are turned off."""

# The hunt's use of time.

TIMEOUT_SHARE = 1 / 30
"""A run's default time-out, as a share of the hunt's time."""
LEAST_TIMEOUT_SECONDS = 2.0
MOST_TIMEOUT_SECONDS = 10.0
"""The bounds on that default."""
BUILDING_SHARE = 1 / 4
"""A case that takes more than this share of a time-out to build counts as a time-out in the pacing."""
LOW_LEVEL = 3
"""Cases up to this level are not held back by time-outs of other families."""
MOST_WASTE = 1 / 4
"""Once time-outs have taken this share of a counter's time, it gets only sizes that it is known to manage."""

# Shrinking.

WRONG_SHARE = 4
"""A group of wrong counts gets this many times the time of one group of crashes, for each group there is."""
SHRINKING_STARTS = 4
"""The smallest failures with the same traits that are kept, each as a start for shrinking."""
SMALL_ENOUGH_CLAUSES = 1
"""No further start is tried once a formula has so few clauses."""
FEW_FOR_PAIRS = 8
"""Moves on pairs are tried only among so many clauses or variables, since there are quadratically many."""
STEERING_ODDS = 8
"""The odds against an estimator that suffice to steer shrinking. The result is then tried in full."""

UNREADABLE_RUNS = 3
"""A counter is stopped after so many unreadable outputs, if no count of it but 0 has been read."""

CRASHING_RUNS = 30
"""A counter is stopped after so many crashes, if no count of it but 0 has been read. A judgement: by then it
has crashed on a tiny formula under each mutation."""

# Trials of an approximate counter. None of these affects the bound on false alarms.

MOST_TRIALS = 300
"""The trials of one formula, after which the counter is acquitted."""
ACQUITTAL_ODDS = 8
"""The odds in its favour at which it is acquitted sooner."""
MOST_PADDING = 8
"""The forced variables that are added to disguise a formula, for a counter that takes no seed."""
