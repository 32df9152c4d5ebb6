"""Go through all solutions of some rows, depth first, with a block of partial solutions at each step.

A *step* chooses among *options*: the values of one variable, or which variable of an at-most-one row is 1.
Each bound of a row is read as a budget, its *slack*, and each option has a *cost* in it, which is 0 for the
step's cheapest option. A partial solution is just what it has spent in each bound, packed into a few words.
It can take an option if that overdraws no bound, which one addition and one mask show for a word's bounds.
A block has a row for each word, and a column for each partial solution.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.counters.exact.listing.branch.rows import Integers, Rows, Surrogate
from reducer.limits import check_time

Values = NDArray[np.uint16]
"""A row for each solution."""
Words = NDArray[np.uint64]


class Estimate(NamedTuple):
    work: float
    """The words that would be read or written."""
    solutions: float


class _Step(NamedTuple):
    variables: Integers
    values: Integers
    """Each option gives one of the variables one of these values. The step's other variables are 0."""
    costs: Words
    """A row for each word, and a column for each option."""
    touched: list[tuple[int, np.uint64]]
    """The words in which some option has a cost, each with its guard bits."""
    still_open: int
    """So many words, the first ones, matter after the step."""

    def affordable(self, spent: Words) -> tuple[Integers, Integers]:
        """Return each pair of an option and a partial solution that can pay for it, as two arrays."""
        overdrawn = np.zeros((len(self.values), spent.shape[1]), dtype=np.uint64)
        for word, guards in self.touched:
            totals = spent[word] + self.costs[word, :, None]
            totals &= guards
            overdrawn |= totals
        options, parents = np.nonzero(overdrawn == 0)
        return options, parents

    def paid(self, spent: Words, options: Integers, parents: Integers) -> Words:
        """Return the words of those partial solutions after they have taken those options."""
        after: Words = spent[: self.still_open].take(parents, axis=1)
        after += self.costs[: self.still_open].take(options, axis=1)
        return after

    @property
    def work(self) -> int:
        """About how many words it reads or writes for each partial solution."""
        return (len(self.touched) + 1) * len(self.values) + self.still_open + tuning.EXPANSION_INDEX_WORK


class _Trail(NamedTuple):
    """How the partial solutions of a block came about."""

    options: Integers
    parents: Integers
    before: _Trail | None


class Expansion:
    """The steps through some rows, in an order that prunes early. The surrogates only prune."""

    def __init__(self, rows: Rows, surrogates: Sequence[Surrogate]) -> None:
        self._dimension = len(rows.spans)
        variables, values, starts = _options(rows)
        costs, slack = _budgets(rows, surrogates, variables, values, starts)
        self._is_empty = bool((slack < 0).any())
        self._steps: list[_Step] = []
        if self._is_empty:
            return
        # Any cost past the slack is as good as any other.
        costs = np.minimum(costs, slack[:, None] + 1)
        greatest = np.maximum.reduceat(costs, starts, axis=1)
        can_fail = greatest.sum(axis=1) > slack
        costs, slack, greatest = costs[can_fail], slack[can_fail], greatest[can_fail]

        order = _step_order(greatest, slack)
        last_steps = ((greatest[:, order] > 0) * np.arange(len(order))).max(axis=1, initial=0)
        # The bounds that are needed longest come first, so that finished words can be cut off.
        bounds = np.argsort(-last_steps, kind="stable")
        self._start, guards, packed, first_bounds = _packed(slack[bounds], costs[bounds])
        last_of_word = last_steps[bounds][first_bounds]
        is_touched = np.maximum.reduceat(packed, starts, axis=1) > 0
        ends = [*starts[1:].tolist(), len(values)]
        for place, step in enumerate(order):
            own = slice(starts[step], ends[step])
            touched = [(word, guards[word]) for word in np.flatnonzero(is_touched[:, step]).tolist()]
            still_open = int(np.count_nonzero(last_of_word > place))
            self._steps.append(_Step(variables[own], values[own], packed[:, own], touched, still_open))

    @staticmethod
    def fits(rows: Rows) -> bool:
        """Return whether the table of costs would be small enough to build."""
        if rows.spans.max(initial=0) >= tuning.EXPANSION_MOST_VALUES:
            return False
        return len(rows.lengths) * int((rows.spans + 1).sum()) <= tuning.EXPANSION_MOST_COSTS

    @property
    def variable_order(self) -> Integers:
        """The variables in the order of their steps, some of them repeatedly."""
        return np.concatenate([np.zeros(0, dtype=np.int64), *(step.variables for step in self._steps)])

    def estimate(self, most_work: float) -> Estimate:
        """Follow a random sample of the partial solutions, as Knuth estimates a tree, up to that work."""
        if self._is_empty:
            return Estimate(0, 0)
        random = np.random.default_rng(0)
        spent, stands_for, work = self._start, 1.0, 0.0
        for step in self._steps:
            check_time()
            options, parents = step.affordable(spent)
            work += stands_for * max(len(options), spent.shape[1]) * step.work
            if work > most_work or not len(options):
                return Estimate(work, 0)
            if len(options) > tuning.EXPANSION_SAMPLE:
                stands_for *= len(options) / tuning.EXPANSION_SAMPLE
                kept = random.permutation(len(options))[: tuning.EXPANSION_SAMPLE]
                options, parents = options[kept], parents[kept]
            spent = step.paid(spent, options, parents)
        return Estimate(work, stands_for * spent.shape[1])

    def solutions(self, most_work: float) -> Iterator[Values] | None:
        """Return all solutions, in several arrays, or None if it takes over that work to find just a few.

        An estimate may be far too low. So the first solutions are held back, and until they fill a block,
        the caller can still be told to split the rows instead.
        """
        walk, held, work = self._walk(), list[Values](), 0
        for found in walk:
            if isinstance(found, int):
                work += found
                if work > most_work:
                    return None
                continue
            held.append(found)
            if sum(values.size for values in held) >= tuning.EXPANSION_BLOCK_ENTRIES:
                break
        return chain(held, (found for found in walk if not isinstance(found, int)))

    def _walk(self) -> Iterator[Values | int]:
        """Yield the blocks of solutions, and between them the work of each step."""
        pending: list[tuple[int, Words, _Trail | None]] = [] if self._is_empty else [(0, self._start, None)]
        while pending:
            check_time()
            depth, spent, trail = pending.pop()
            if trail is not None:
                if depth == len(self._steps):
                    yield self._values(trail)
                    continue
                spent = self._steps[depth - 1].paid(spent, trail.options, trail.parents)
            options, parents = self._steps[depth].affordable(spent)
            yield max(len(options), spent.shape[1]) * self._steps[depth].work
            size = self._block_size(depth + 1)
            for start in range(0, len(options), size):
                block = slice(start, start + size)
                pending.append((depth + 1, spent, _Trail(options[block], parents[block], trail)))

    def _block_size(self, depth: int) -> int:
        """Return how many partial solutions a block may have after that many steps."""
        if depth == len(self._steps):
            return max(1, tuning.EXPANSION_BLOCK_ENTRIES // self._dimension)
        # A block of each depth is kept at a time, so those of a deep search are smaller.
        entries = min(tuning.EXPANSION_BLOCK_ENTRIES, tuning.EXPANSION_ALL_ENTRIES // len(self._steps))
        return max(1, entries // self._steps[depth].work)

    def _values(self, last: _Trail) -> Values:
        """Return the values of a block's solutions, by following their trail back."""
        solutions = places = np.arange(len(last.options))
        values = np.zeros((self._dimension, len(solutions)), dtype=np.uint16)
        trail: _Trail | None = last
        for step in reversed(self._steps):
            assert trail is not None
            options = trail.options[places]
            values[step.variables[options], solutions] = step.values[options]
            places, trail = trail.parents[places], trail.before
        return values.T


def _options(rows: Rows) -> tuple[Integers, Integers, Integers]:
    """Return each option's variable and value, step after step, and where each step's options start."""
    variables, values, starts = list[int](), list[int](), list[int]()
    ungrouped = set(range(len(rows.spans)))
    for group, is_exactly_one in _groups(rows):
        ungrouped.difference_update(group)
        starts.append(len(values))
        variables += group
        values += [1] * len(group)
        if not is_exactly_one:
            variables.append(group[0])
            values.append(0)
    for variable in sorted(ungrouped):
        size = int(rows.spans[variable]) + 1
        starts.append(len(values))
        variables += [variable] * size
        values += range(size)
    return np.array(variables), np.array(values), np.array(starts)


def _groups(rows: Rows) -> Iterator[tuple[list[int], bool]]:
    """Yield disjoint sets of 0/1 variables of which at most one is 1, each with whether exactly one is."""
    is_unit = (rows.coefficients == 1) & (rows.spans[rows.variables] == 1)
    is_at_most_one = np.logical_and.reduceat(is_unit, rows.starts) & (rows.upper == 1)
    chosen = np.flatnonzero(is_at_most_one)
    # Rows of exactly one come first, and the longer ones among equals.
    chosen = chosen[np.lexsort((-rows.lengths[chosen], -rows.lower[chosen]))]
    terms, taken = rows.variables.tolist(), set[int]()
    overlapping = []
    for start, length, lower in np.array([rows.starts, rows.lengths, rows.lower]).T[chosen].tolist():
        group = terms[start : start + length]
        if taken.isdisjoint(group):
            taken.update(group)
            yield group, lower == 1
        else:
            overlapping.append(group)
    for group in overlapping:
        if rest := [variable for variable in group if variable not in taken]:
            taken.update(rest)
            yield rest, False


def _budgets(
    rows: Rows, surrogates: Sequence[Surrogate], variables: Integers, values: Integers, starts: Integers
) -> tuple[Integers, Integers]:
    """Return the cost of each option in each bound, with a row for each bound, and the bounds' slacks."""
    matrix = np.zeros((len(rows.lengths), len(rows.spans)), dtype=np.int64)
    matrix[rows.row_of_term, rows.variables] = rows.coefficients
    least_sums, most_sums = rows.extremes(rows.whole_box)
    has_upper, has_lower = rows.upper < most_sums, rows.lower > least_sums
    sides = np.vstack([matrix[has_upper], -matrix[has_lower], *(own.coefficients for own in surrogates)])
    surrogate_limits = np.array([own.limit for own in surrogates], dtype=np.int64)
    limits = np.concatenate([rows.upper[has_upper], -rows.lower[has_lower], surrogate_limits])

    costs = sides[:, variables] * values
    cheapest = np.minimum.reduceat(costs, starts, axis=1)
    costs -= np.repeat(cheapest, np.diff(starts, append=len(values)), axis=1)
    slack = limits - cheapest.sum(axis=1)
    # A surrogate's numbers are huge. Divided and rounded down, they still let every solution pay.
    for bound in range(len(limits) - len(surrogates), len(limits)):
        shift = max(0, int(slack[bound]).bit_length() - tuning.EXPANSION_SURROGATE_BITS)
        costs[bound] >>= shift
        slack[bound] >>= shift
    return costs, slack


def _packed(slack: Integers, costs: Integers) -> tuple[Words, Words, Words, Integers]:
    """Give each bound a field of some word, with a guard bit above it.

    A field starts at its greatest value less the slack, so the guard bit is set just when the costs that are
    added pass the slack. No cost is over the slack plus 1, so no carry goes further. Returns a column of the
    words to start with, each word's guard bits, the costs in words, and each word's first bound.
    """
    first_bounds, shifts, field_sizes, used = [], [], [], tuning.WORD_BITS
    for bound, own in enumerate(slack.tolist()):
        width = own.bit_length() + 1
        if used + width > tuning.WORD_BITS:
            first_bounds.append(bound)
            used = 0
        shifts.append(used)
        field_sizes.append(1 << own.bit_length())
        used += width
    starts, sizes = np.array(first_bounds, dtype=np.int64), np.array(field_sizes, dtype=np.int64)

    def in_words(fields: Integers) -> Words:
        shifted = fields.astype(np.uint64) << np.array(shifts, dtype=np.uint64)[:, None]
        return np.add.reduceat(shifted, starts, axis=0)

    return in_words((sizes - 1 - slack)[:, None]), in_words(sizes[:, None])[:, 0], in_words(costs), starts


def _step_order(greatest: Integers, slack: Integers) -> list[int]:
    """Order the steps, given the greatest cost of each in each bound.

    The next is the one that settles the largest share of what is unsettled in the bounds. A bound counts for
    more if its slack is a smaller part of its costs.
    """
    costs = greatest.astype(np.float64)
    unsettled = costs.sum(axis=1)
    tightness = 1 - slack / unsettled
    worth = tightness / unsettled
    order, scores = [], worth @ costs
    for _ in range(len(scores)):
        check_time()
        order.append(step := int(scores.argmax()))
        scores[step] = -np.inf
        touched = np.flatnonzero(costs[:, step])
        unsettled[touched] -= costs[touched, step]
        gains = tightness[touched] / np.maximum(unsettled[touched], 1) - worth[touched]
        worth[touched] += gains
        scores += gains @ costs[touched]
    return order
