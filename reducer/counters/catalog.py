"""The exact counting methods, in the order in which they are asked. A new one takes one line here."""

from __future__ import annotations

from reducer.counters.exact import cover_frontier, linear, matrix_tree, permanent, pfaffian, search, tensors
from reducer.counters.external import sat
from reducer.counters.method import Method
from reducer.errors import InputError, suggestion

METHODS = [
    matrix_tree.METHOD,
    permanent.METHOD,
    linear.METHOD,
    cover_frontier.METHOD,
    pfaffian.METHOD,
    tensors.METHOD,
    search.METHOD,
    *sat.METHODS,
]

MEASURED_ESTIMATORS = ("jsv", "beam")
ESTIMATORS = ("approxmc", "rejection", *MEASURED_ESTIMATORS)


def methods_named(name: str) -> list[Method]:
    if found := [method for method in METHODS if method.name == name]:
        return found
    known = {*ESTIMATORS, *(method.name for method in METHODS)}
    raise InputError(f"there is no counter {name}{suggestion(name, known)}")
