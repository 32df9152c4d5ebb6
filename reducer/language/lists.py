"""Lists: indexing them, making them from a caller's data, and the sets that come as lists."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence, Sized
from functools import lru_cache
from itertools import combinations
from typing import Any

from reducer.errors import InputError, LimitError
from reducer.language import tuning
from reducer.language.values import Edges, Value, checked, from_name, kind_of, written
from reducer.limits import MAX_NESTING, check_terms, check_time, max_terms
from reducer.numerals import exact_number
from reducer.polyhedra.graphs.bitsets import mask_of, maximal_cliques, members
from reducer.problems import Graph, Poset

Collection = Any
"""The kind of a parameter that takes a range, a list or `edges(G)`."""

LITERAL = "[...]"
"""What a message calls a list that is written out, and has no name."""


def flattened(value: Value) -> list[Value]:
    """Return the members of nested lists and edges, in order. Any other value is its own only member."""
    if type(value) not in (list, tuple):
        return [value]
    leaves = []
    for member in value:
        if type(member) in (list, tuple):
            check_time()
            leaves += flattened(member)
        else:
            leaves.append(member)
    return leaves


def member_at(name: str, whole: Value, key: Sequence[Value]) -> Value:
    """Return the member of nested lists at these indices, which count from 1."""
    for place, index in enumerate(key, 1):
        if type(whole) is list and type(index) is int and 1 <= index <= len(whole):
            whole = whole[index - 1]
        elif type(whole) is not list and place == len(key) and index == 1:
            # A table of one column is a plain list, so a number takes a last index of 1.
            break
        else:
            there = f"runs from 1 to {len(whole)}" if type(whole) is list else "is one too many"
            raise InputError(f"there is no {written(name, key)}; index {place} {there}")
    return whole


def within_limits(made: list[Value]) -> list[Value]:
    """Return a new list, or refuse it if it is too deep, or too large once it is written out.

    A list may hold one inner list twice, so a short source can double its size in every line.
    """
    extents: dict[int, tuple[int, int]] = {}

    def extent(own: list[Value]) -> tuple[int, int]:
        """Return the number of members on all levels, and the number of levels."""
        if list not in map(type, own):
            return len(own), 1
        if id(own) not in extents:
            sizes, depths = zip(*(extent(member) for member in own if type(member) is list), strict=True)
            extents[id(own)] = len(own) + sum(sizes), 1 + max(depths)
        return extents[id(own)]

    size, depth = extent(made)
    check_terms(size, "members of this list")
    if depth > MAX_NESTING:
        raise LimitError(f"this list is nested past the limit of {MAX_NESTING} levels")
    return made


def from_python(given: Any) -> Value:
    """Convert a caller's number, name, networkx graph, or nested lists and arrays. A digraph is a poset."""
    # An inner list that stands many times is converted once. It is kept too, so that its id stays its own.
    converted: dict[int, tuple[object, Value]] = {}

    def convert(own: Any, depth: int, may_change: bool) -> Value:
        """Convert one value. A list that is met again is converted only once, unless it `may_change`."""
        if isinstance(own, str):
            return from_name(str(own))
        if hasattr(own, "adj"):
            return (Poset if own.is_directed() else Graph).from_networkx(own)
        if hasattr(own, "columns") or hasattr(own, "toarray"):
            own = own.to_numpy() if hasattr(own, "columns") else own.toarray()
        if isinstance(own, dict) or depth > MAX_NESTING:
            raise InputError("expected a number, a list, an array or a networkx graph")
        if not isinstance(own, Iterable) or getattr(own, "ndim", 1) == 0:
            return checked(exact_number(own))
        if may_change or id(own) not in converted:
            check_terms(len(own) if isinstance(own, Sized) else 0, "members")
            ordered = sorted(own) if isinstance(own, set) else own
            # A generator may yield one list again and again, with other contents.
            may_change = may_change or not isinstance(own, list | tuple)
            converted[id(own)] = own, [convert(member, depth + 1, may_change) for member in ordered]
        return converted[id(own)][1]

    value = convert(given, 0, may_change=False)
    return within_limits(value) if type(value) is list else value


def _listed(collection: Collection) -> Sequence[Value]:
    if not isinstance(collection, range | list | tuple | Edges):
        raise InputError(f"expected a list or a set, but this is {kind_of(collection)}")
    return collection.pairs if isinstance(collection, Edges) else collection


def length(S: Collection) -> int:
    return len(_listed(S))


def elements(Q: Poset) -> list[Value]:
    check_terms(Q.order, "elements in an index set")
    return [from_name(name) for name in Q.names]


@lru_cache(maxsize=4)
def covers(Q: Poset) -> list[Value]:
    """Return the pairs [smaller, larger] with nothing between them."""
    check_terms(Q.order + len(Q.relations), "elements and relations in an index set")
    names = elements(Q)
    return [[names[smaller], names[larger]] for smaller, larger in Q.covers().tolist()]


@lru_cache(maxsize=4)
def cliques(G: Graph) -> list[Value]:
    """Return the maximal cliques, in sorted order."""
    G.require_simple("cliques(G)", parallel_matters=False)
    check_terms(G.order**2 // tuning.MATRIX_BITS_PER_TERM, "words of the graph's bit matrix")
    if not G.order:
        return []
    found, size = [], 0
    for clique in maximal_cliques(list(map(mask_of, G.neighbors)), (1 << G.order) - 1):
        found.append(list(members(clique)))
        size += tuning.TERMS_PER_LIST + len(found[-1])
        check_terms(size, "members of cliques")
    return [[from_name(G.name(vertex)) for vertex in clique] for clique in sorted(found)]


def subsets(S: Collection, *k: int) -> list[Value]:
    """Return the subsets of k members, or else all subsets, from the smallest up."""
    if len(k) > 1:
        raise InputError("subsets is called as subsets(S) or subsets(S, k)")
    listed = _listed(S)
    if k and k[0] > len(listed):
        return []
    if (min(k[0], len(listed) - k[0]) if k else len(listed)) > tuning.HOPELESS_CHOICE:
        raise LimitError(f"over 2^{tuning.HOPELESS_CHOICE} subsets are past the limit of {max_terms():,}")
    sizes = k or range(len(listed) + 1)
    check_terms(sum(size * math.comb(len(listed), size) for size in sizes), "members of subsets")
    for earlier, earlier_sizes, found in _last_subsets:
        if earlier_sizes == sizes and (earlier is listed or earlier == listed):
            return found
    found = [list(own) for size in sizes for own in combinations(listed, size)]
    if not isinstance(listed, range) and list in map(type, listed):
        within_limits(found)
    _last_subsets[:] = [(listed, sizes, found)]
    return found


# Predicting a block's work evaluates each of its sets many times, so the last answer is kept.
_last_subsets: list[tuple[Sequence[Value], Sequence[int], list[Value]]] = []
