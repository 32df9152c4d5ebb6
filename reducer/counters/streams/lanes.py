"""List a formula's models by branching and unit propagation, on thousands of assignments at once.

Each partial assignment has a *lane*, which is one bit of some long integers. For each literal, such a mask
has the lanes in which it is true, so one `&` reads a literal in all lanes. A step propagates, drops the lanes
with a conflict, and splits each other lane in two, on its own first open variable. Nothing is learnt, so this
suits formulas whose models are many for the size of the search.

The variable v has the literals 2v and 2v + 1, its negation. So `literal ^ 1` is the opposite literal.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import and_

import numpy as np
from numpy.typing import NDArray

from reducer.counters import tuning
from reducer.errors import RouteError
from reducer.limits import check_time
from reducer.problems import Formula

Masks = list[int]
Bytes = NDArray[np.uint8]
"""A row for each mask, with eight lanes in a byte."""


def models(formula: Formula, keys: Sequence[int]) -> Iterator[Bytes]:
    """Yield a model for each choice of the `keys`, variables from 0, that has one. Each is a row of 0 and 1.

    Raises RouteError if the formula is too large.
    """
    count = formula.variables
    if count > tuning.LANES_MOST_VARIABLES or formula.clause_count > tuning.LANES_MOST_CLAUSES:
        raise RouteError("the formula is too large to list in lanes")
    if formula.has_empty_clause:
        return
    search, masks = _Search(formula, keys), [0] * (2 * count)
    for unit in formula.units.tolist():
        masks[_literal(unit)] = 1
    # A group of lanes is its masks, and below them the mask of the lanes that are in use.
    pending = [(_packed([*masks, 1], 1), list(range(2 * count)))]
    # Each variable may leave one group waiting, with two masks for every variable.
    most_bytes = max(1, min(tuning.MOST_LANES // 8, tuning.LANES_ALL_BYTES // (2 * count**2 + 1)))
    steps = 0
    while pending:
        group, changed = pending.pop()
        # Few lanes reach the first models soonest, and many lanes are quickest after that.
        steps += 1
        width = min(most_bytes, steps * tuning.LANE_BYTES_PER_STEP)
        if group.shape[1] > width:
            half = group.shape[1] // 2
            pending += [(group[:, half:].copy(), changed), (group[:, :half], changed)]
            continue
        *masks, lanes = (int.from_bytes(row.tobytes(), "little") for row in group)
        lanes = search.propagated(masks, lanes, changed)
        choices, decided = _first_open(masks, lanes, search.keys)
        solved, values = search.completed(masks, decided)
        if solved:
            yield _chosen_lanes(values, solved).T
        if choices:
            pending.append(_split(masks, lanes ^ decided, choices))


class _Search:
    """A formula's clauses by their literals, and its variables in the order of branching."""

    def __init__(self, formula: Formula, keys: Sequence[int]) -> None:
        literals = range(2 * formula.variables)
        # For each literal: what it implies by clauses of two, and the rest of longer ones that it shortens.
        self._implied: list[list[int]] = [[] for _ in literals]
        self._shortened: list[list[list[int]]] = [[] for _ in literals]
        weights = [0.0] * formula.variables
        for given in formula.clauses():
            clause = list(map(_literal, given))
            for literal in clause:
                weights[literal // 2] += 0.5 ** len(clause)
                rest = [other for other in clause if other != literal]
                if len(rest) == 1:
                    self._implied[literal ^ 1] += rest
                elif rest:
                    self._shortened[literal ^ 1].append(rest)
        # As Jeroslow and Wang do, take first the variables that stand in many short clauses.
        self.keys = sorted(keys, key=lambda variable: -weights[variable])
        self._others = sorted(set(range(formula.variables)).difference(keys))

    def propagated(self, masks: Masks, lanes: int, changed: Iterable[int]) -> int:
        """Add to the masks all that follows from the changed literals. Returns the lanes without conflict."""
        queue = deque(changed)
        waiting = set(queue)

        def force(literal: int, where: int) -> None:
            wider = masks[literal] | where
            if wider != masks[literal]:
                masks[literal] = wider
                if literal not in waiting:
                    waiting.add(literal)
                    queue.append(literal)

        while queue and lanes:
            check_time()
            waiting.remove(literal := queue.popleft())
            lanes ^= lanes & masks[literal] & masks[literal ^ 1]
            if not (is_true := masks[literal] & lanes):
                continue
            for implied in self._implied[literal]:
                force(implied, is_true)
            for rest in self._shortened[literal]:
                # A literal is forced where all before it and all after it are false.
                false_before = list(accumulate([masks[own ^ 1] for own in rest[:-1]], and_, initial=is_true))
                false_after = is_true
                for own in reversed(rest):
                    if forced := false_before.pop() & false_after:
                        force(own, forced)
                    if not (false_after := false_after & masks[own ^ 1]):
                        break
        return lanes

    def completed(self, start: Masks, lanes: int) -> tuple[int, Masks]:
        """Find one model in each of these lanes, whose keys all have values, by backtracking on the others.

        Returns the lanes that have one, and for each variable those in which it is true there.
        """
        solved, values = 0, [0] * (len(start) // 2)
        pending = [(start, lanes, dict[int, int]())]
        while pending:
            before, own_lanes, decisions = pending.pop()
            if not (own_lanes := own_lanes & ~solved):
                continue
            masks = list(before)
            for literal, where in decisions.items():
                masks[literal] |= where
            own_lanes = self.propagated(masks, own_lanes, decisions)
            choices, whole = _first_open(masks, own_lanes, self._others)
            if whole:
                solved |= whole
                values = [known | (own & whole) for known, own in zip(values, masks[::2], strict=True)]
            for sign in (0, 1):
                decided = {2 * variable + sign: where for variable, where in choices.items()}
                pending.append((masks, own_lanes ^ whole, decided))
        return solved, values


def _literal(dimacs: int) -> int:
    return 2 * (abs(dimacs) - 1) + (dimacs < 0)


def _first_open(masks: Masks, lanes: int, order: Sequence[int]) -> tuple[dict[int, int], int]:
    """Return for some variables the lanes in which each is the first without a value, and the other lanes."""
    choices = {}
    for variable in order:
        if not lanes:
            break
        has_value = lanes & (masks[2 * variable] | masks[2 * variable + 1])
        if has_value != lanes:
            choices[variable] = lanes ^ has_value
        lanes = has_value
    return choices, lanes


def _split(masks: Masks, lanes: int, choices: dict[int, int]) -> tuple[Bytes, list[int]]:
    """Return a group with two lanes for each of these, one for each value of its choice, and what changed."""
    kept = np.packbits(_chosen_lanes([*masks, lanes, *choices.values()], lanes), axis=1, bitorder="little")
    old, chosen = kept[: len(masks) + 1], kept[len(masks) + 1 :]
    positive = 2 * np.array(list(choices))
    sides = np.stack([old, old], axis=2)
    sides[positive, :, 0] |= chosen
    sides[positive + 1, :, 1] |= chosen
    return sides.reshape(len(old), -1), [*positive.tolist(), *(positive + 1).tolist()]


def _packed(masks: Masks, length: int) -> Bytes:
    """Return the first `length` bytes of each mask."""
    cut = (1 << 8 * length) - 1
    data = b"".join((mask & cut).to_bytes(length, "little") for mask in masks)
    return np.frombuffer(data, dtype=np.uint8).reshape(len(masks), length)


def _chosen_lanes(masks: Masks, lanes: int) -> Bytes:
    """Return a row of 0 and 1 for each mask, with a column for each of these lanes."""
    packed = _packed([lanes, *masks], (lanes.bit_length() + 7) // 8)
    bits = np.unpackbits(packed, axis=1, bitorder="little")
    return bits[1:].take(np.flatnonzero(bits[0]), axis=1)
