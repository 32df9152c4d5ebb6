"""The tuned numbers of reading MiniZinc. None of them can change a count."""

PADOA_CONFLICTS = 20_000
"""Conflicts that the SAT solver may spend on a question of Padoa's test, after which the formula is a
projection. A judgement: they take about a second."""
PADOA_CONFLICTS_PER_VALUE = 4
"""Further conflicts for each value of each variable in question, since each value is refuted on its own. A
judgement."""
PADOA_VALUES_PER_VARIABLE = 64
"""Values of one variable that count for that. One with more is mostly in binary. A judgement."""
