"""What the readers of programs share about objectives.

No plain count depends on the objective, so a fault in it must not stop the reading. It is kept instead, and
is raised when someone asks for the optimum.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from reducer.errors import InputError, LimitError
from reducer.formats.systems.sums import Sums, Terms
from reducer.limits import check_time
from reducer.numerals import Rational, simplest
from reducer.problems.objectives import ProgramObjective, UnreadObjective

SEVERAL = "this program has several objectives; keep one, without a priority or a weight"
QUADRATIC = "only a linear objective is read"


def or_unread(read: Callable[[], ProgramObjective | None]) -> ProgramObjective | UnreadObjective | None:
    """Return the objective that the function reads, or else why it cannot."""
    try:
        return read()
    except (InputError, LimitError) as error:
        # A time-out is no fault of the objective.
        check_time()
        return UnreadObjective(error.cause)


def linear_objective(terms: Terms, constant: Rational, is_maximised: bool) -> ProgramObjective:
    """Return the objective that adds up the constant and all these terms, whichever sums they are in."""
    coefficients, unit = Sums(terms._replace(sums=np.zeros_like(terms.sums)), 1).whole(0)
    return ProgramObjective(coefficients, is_maximised, unit, simplest(constant))
