"""The exact counting methods, in the order in which they are asked. A new one takes one line here."""

from __future__ import annotations

from importlib import import_module

from reducer.counters import tuning
from reducer.counters.estimators.catalog import ESTIMATORS
from reducer.counters.external import sat
from reducer.counters.method import Method
from reducer.errors import InputError, suggestion


def _exact(name: str, module: str, predicting_seconds: float = 0) -> Method:
    """Return the method whose predictor is the `predict` of that module."""
    return Method(name, lambda: import_module(f"reducer.counters.exact.{module}").predict, predicting_seconds)


METHODS = [
    _exact("matrix_tree", "matrix_tree"),
    _exact("permanent", "permanent"),
    _exact("barvinok", "barvinok"),
    _exact("digits", "frontier.digits_method", tuning.DIGITS_PREDICTING_SECONDS),
    _exact("frontier", "frontier.method", tuning.FRONTIER_PREDICTING_SECONDS),
    _exact("frontier", "frontier.cover_method"),
    _exact("project_and_lift", "project_and_lift", tuning.PROJECTING_PREDICTING_SECONDS),
    _exact("pfaffian", "pfaffian", tuning.PFAFFIAN_PREDICTING_SECONDS),
    _exact("branch", "listing.branch.method", tuning.BRANCH_PREDICTING_SECONDS),
    _exact("tensor", "tensors", tuning.TENSOR_PREDICTING_SECONDS),
    _exact("search", "listing.search", tuning.SEARCH_PREDICTING_SECONDS),
    _exact("cpsat", "listing.cpsat", tuning.CPSAT_DELAY_SECONDS),
    *sat.METHODS,
]


def methods_named(name: str) -> list[Method]:
    """Return the exact methods that `--counter` means by that name. Raises InputError if there is none."""
    if found := [method for method in METHODS if method.name == name]:
        return found
    known = {*ESTIMATORS, *(method.name for method in METHODS)}
    raise InputError(f"there is no counter {name}{suggestion(name, known)}")
