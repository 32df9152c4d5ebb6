"""Many short rows of "at most one" as a few long ones, as when a model says `x != y` pair by pair.

Two variables conflict if such a row holds both. Any cliques that cover the conflicts say the same as the
rows.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from reducer.presolve import tuning
from reducer.problems import Row
from reducer.problems.linear import term_count


def merged_conflicts(rows: Sequence[Row]) -> Sequence[Row]:
    """Return rows with the same 0/1 points: the given ones, unless cliques take far fewer terms."""
    short = [row for row in rows if _is_conflict(row)]
    terms = term_count(short)
    # Beside a choice, the cliques are values that one variable takes. A plain graph is better left as pairs.
    has_choices = any(row.bounds == (1, 1) and len(row.variables) > tuning.LONGEST_CONFLICT for row in rows)
    if not has_choices or not 0 < terms <= tuning.MOST_TERMS:
        return rows
    choices_of = _choices_of(rows)
    neighbours: dict[int, set[int]] = {}
    for row in short:
        for u, v in combinations(row.variables, 2):
            if choices_of.get(u, set()).isdisjoint(choices_of.get(v, ())):
                neighbours.setdefault(u, set()).add(v)
                neighbours.setdefault(v, set()).add(u)
    cliques = [Row(own, (1,) * len(own), None, 1) for own in _cliques(neighbours)]
    if tuning.LEAST_MERGING_GAIN * term_count(cliques) > terms:
        return rows
    return [row for row in rows if not _is_conflict(row)] + cliques


def _is_conflict(row: Row) -> bool:
    is_short = 1 < len(row.variables) <= tuning.LONGEST_CONFLICT
    return is_short and (set(row.coefficients), *row.bounds) in (({1}, None, 1), ({-1}, -1, None))


def _choices_of(rows: Sequence[Row]) -> dict[int, set[int]]:
    """Return for each variable the rows of "exactly one" that hold it. Their conflicts need no clique."""
    found: dict[int, set[int]] = {}
    for number, row in enumerate(rows):
        if row.bounds == (1, 1) and set(row.coefficients) == {1}:
            for variable in row.variables:
                found.setdefault(variable, set()).add(number)
    return found


def _cliques(neighbours: dict[int, set[int]]) -> Iterator[tuple[int, ...]]:
    """Yield cliques that hold each edge once, and take their edges out of the graph.

    Edges with many common neighbours go first, since a small clique would otherwise break up a large one.
    """
    edges = [(u, v) for u in neighbours for v in neighbours[u] if u < v]
    edges.sort(key=lambda edge: -len(neighbours[edge[0]] & neighbours[edge[1]]))
    for u, v in edges:
        if v in neighbours[u]:
            clique, common = [u, v], neighbours[u] & neighbours[v]
            while common:
                clique.append(max(common, key=lambda own: len(neighbours[own] & common)))
                common &= neighbours[clique[-1]]
            for member in clique:
                neighbours[member].difference_update(clique)
            yield tuple(sorted(clique))
