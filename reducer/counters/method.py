"""What every exact counting method is: it says whether it applies, predicts its cost, and counts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from reducer.problems import Problem
from reducer.reductions import Options

DEFAULT_MEMORY = 3 << 30


@dataclass(frozen=True)
class Job:
    problem: Problem
    memory: int = DEFAULT_MEMORY
    options: Options = field(default_factory=Options)
    named: bool = False
    """Whether the user chose the method, so that no other will take over if it gives up."""


@dataclass(frozen=True)
class Bid:
    seconds: float
    """Predicted. It only steers the choice."""
    count: Callable[[], int]
    """Raises BudgetError if it gives up."""


@dataclass(frozen=True)
class Method:
    name: str
    bid: Callable[[Job], Bid]
    """Raises RouteError, with the reason, if the method does not apply."""
    whole: bool = False
    """When the user names it, it gets the problem as it stands, and not one component at a time."""
