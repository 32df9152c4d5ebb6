"""Stable matchings are the downsets of the rotation poset (Gusfield and Irving). Parsimonious.

Start from the matching that is best for the left. Let each person on the left point to the partner of the
next one on their list who would rather have them. A cycle of these pointers is a rotation, and passing the
partners around it gives another stable matching. Every way down to the matching that is best for the right
uses each rotation once, and a stable matching is determined by the rotations that lead to it.

A rotation must wait for the previous one of each person that it moves, and, where it moves someone past b,
for the rotation that first gave b somebody better. These two rules generate the order.
"""

from __future__ import annotations

from collections.abc import Iterator

from reducer.problems import Downsets, Marriage, Poset, Solution, StableMatchings
from reducer.problems.marriage import SINGLE, Preferences
from reducer.reductions.core import Options, Reduced, reduction

Rotation = list[tuple[int, int]]
"""Each person on the left that it moves, with their new partner."""


@reduction(StableMatchings, Downsets)
def rotation_poset(problem: StableMatchings, options: Options) -> Reduced:
    """The rotations, ordered by which must come first.

    Paper: Section 5, by way of Chebolu, Goldberg and Martin.
    """
    marriage = problem.marriage
    best_for_left = deferred_acceptance(marriage.left, marriage.right_ranks)
    start = {a: b for b, a in best_for_left.items()}
    rotations = list(_rotations(marriage, start))

    def lift(solution: Solution) -> Solution:
        partner = dict(start)
        for rotation, chosen in zip(rotations, solution, strict=True):
            if chosen:
                partner.update(rotation)
        return tuple(partner.get(a, SINGLE) for a in range(len(marriage.left)))

    poset = Poset.of(len(rotations), _precedence(marriage, start, rotations))
    return Reduced(Downsets(poset), lift, evidence=rotations)


def deferred_acceptance(proposers: Preferences, ranks: list[dict[int, int]]) -> dict[int, int]:
    """Run Gale and Shapley's algorithm, and return the proposer with whom each other person ends."""
    held: dict[int, int] = {}
    untried = [iter(choices) for choices in proposers]
    free = list(range(len(proposers)))
    while free:
        proposer = free.pop()
        for other in untried[proposer]:
            if other not in held or ranks[other][proposer] < ranks[other][held[other]]:
                if other in held:
                    free.append(held[other])
                held[other] = proposer
                break
    return held


def _rotations(marriage: Marriage, start: dict[int, int]) -> Iterator[Rotation]:
    """Yield all rotations, in an order in which they can be applied to the matching `start`."""
    last = deferred_acceptance(marriage.right, marriage.left_ranks)
    partner, holder = dict(start), {b: a for a, b in start.items()}
    place = {a: marriage.left_ranks[a][b] + 1 for a, b in start.items()}
    ranks = marriage.right_ranks

    def next_choice(a: int) -> int:
        while ranks[b := marriage.left[a][place[a]]][a] >= ranks[b][holder[b]]:
            place[a] += 1
        return b

    for person in sorted(start):
        walk: dict[int, None] = {}
        while walk or partner[person] != last[person]:
            following = holder[next_choice(next(reversed(walk)))] if walk else person
            if following not in walk:
                walk[following] = None
                continue
            rotation: Rotation = []
            while following in walk:
                a = walk.popitem()[0]
                rotation.append((a, next_choice(a)))
            partner.update(rotation)
            holder.update((b, a) for a, b in rotation)
            yield rotation


def _precedence(marriage: Marriage, start: dict[int, int], rotations: list[Rotation]) -> set[tuple[int, int]]:
    """Return pairs (earlier, later) of the rotations' numbers that generate their order."""
    partner, holder = dict(start), {b: a for a, b in start.items()}
    last_moved: dict[int, int] = {}
    outranked_by: dict[tuple[int, int], int] = {}
    pairs: set[tuple[int, int]] = set()
    for index, rotation in enumerate(rotations):
        for a, b in rotation:
            own = marriage.left_ranks[a]
            passed = marriage.left[a][own[partner[a]] + 1 : own[b]]
            earlier = [last_moved.get(a), *(outranked_by.get((a, other)) for other in passed)]
            pairs.update((before, index) for before in earlier if before is not None)
        for a, b in rotation:
            rank = marriage.right_ranks[b]
            outranked_by.update(
                {(other, b): index for other in marriage.right[b][rank[a] + 1 : rank[holder[b]]]}
            )
            partner[a], holder[b], last_moved[a] = b, a, index
    return pairs
