"""Uniform samples of a projected model, found by counting.

The distinct values of the shown variables are ranked in lexicographic order. To find those of a rank, a
domain is halved, and the count of its lower half says in which half they lie. Ranks share such counts.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reducer.operations.approaches import tally
from reducer.operations.request import Request
from reducer.problems import Measure, Model, Weighted
from reducer.problems.value_sets import ValueSet
from reducer.randomness import Random


def fixed_at_random(
    model: Model, shown: frozenset[int], amount: int, random: Random, memory: int
) -> list[Model] | None:
    """Return the model that many times, with its shown variables fixed at independent uniform values.

    Each of those has a solution. None says that the model has none.
    """

    def count(domains: Sequence[ValueSet]) -> int:
        narrowed = Model(model.names, domains, model.constraints)
        return int(tally(Weighted(narrowed, Measure(shown=shown)), Request(memory=memory)).count)

    total = count(model.domains)
    if not total:
        return None
    ranks = [random.below(total) for _ in range(amount)]
    fixed: dict[int, Model] = {}
    # Each entry has domains, and the ranks from `first` up to `stop` that lie within them.
    pending = [(list(model.domains), 0, total)]
    while pending:
        domains, first, stop = pending.pop()
        if not any(first <= rank < stop for rank in ranks):
            continue
        if halves := list(_halves(domains, shown)):
            middle = first + count(halves[0])
            pending += [(halves[0], first, middle), (halves[1], middle, stop)]
        else:
            fixed[first] = Model(model.names, domains, model.constraints)
    return [fixed[rank] for rank in ranks]


def _halves(domains: list[ValueSet], shown: frozenset[int]) -> Iterator[list[ValueSet]]:
    """Yield the domains with the lower and with the upper half of the first shown one that is not fixed."""
    variable = min((own for own in shown if domains[own].size > 1), default=None)
    if variable is not None:
        least, most = domains[variable].hull
        middle = (least + most) // 2
        for ends in ((least, middle), (middle + 1, most)):
            yield [*domains[:variable], domains[variable].clipped(*ends), *domains[variable + 1 :]]
