"""How to get at a polytope's vertices: by its structure or by listing them, whichever is done first."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from reducer.counters.external import lrs
from reducer.errors import BudgetError, CounterError, LimitError, RouteError
from reducer.execution.racing import Runner, race
from reducer.limits import TimeLimitError
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.normal_form import normal_form
from reducer.polyhedra.promise import Certificate, by_structure, certify, enumerated, require_bounded
from reducer.polyhedra.proving import factors, is_proved
from reducer.polyhedra.simplification.schedule import simplification
from reducer.problems import Polytope, Solution, Vertices
from reducer.progress import activity
from reducer.reductions import Chain, route
from reducer.reductions.simplification import PASSES, split_product

_HEAD_START = 0.1
_MOST_LRS_ENTRIES = 20_000_000
_GLANCE = 400_000
_BEHIND = {
    "stable_matchings": ["stable_matchings"],
    "matchings": ["perfect_matchings", "matchings"],
    "forests": ["spanning_trees", "forests"],
}


@dataclass(frozen=True)
class Listing:
    count: int
    vertex: Callable[[int], Solution] | None
    """By its place in sorted order, whoever listed them."""


Settled = tuple[Chain | Listing, Certificate | None]


def settle(chain: Chain, memory: int, keep: bool, wants_formula: bool = False) -> Settled:
    """The way on from a chain that ends in `Vertices`, or their list. Only with `keep` are they themselves
    kept.

    A chain that it returns ends in a product, or in a problem with a route to one that can be counted.
    """
    problem = chain.target
    assert isinstance(problem, Vertices)
    polytope = problem.polytope
    if polytope.theorem or polytope.assumed_zero_one or wants_formula:
        known = certify(polytope)
        if known.zero_one and (known.vertices is None or wants_formula):
            return chain, known
        if known.vertices is not None:
            return _listing(known), known
        if polytope.assumed_zero_one and known.kind == "refuted":
            raise RouteError(known.text, mend="without {assume_01}, its vertices are listed")
    if keep:
        # A seed must give the same samples whoever wins, so only the two enumerators race.
        return _by_structure(chain, polytope) or _raced(
            lambda: _by_description(polytope, memory), polytope, memory, keep
        )
    return _raced(
        lambda: _by_structure(chain, polytope) or _by_description(polytope, memory), polytope, memory, keep
    )


def listed(polytope: Polytope, memory: int) -> list[Solution]:
    found = _raced(lambda: _by_description(polytope, memory), polytope, memory, keep=True)[0]
    assert isinstance(found, Listing) and found.vertex
    return list(map(found.vertex, range(found.count)))


def _raced(own: Callable[[], Settled], polytope: Polytope, memory: int, keep: bool) -> Settled:
    runners = [Runner(own)]
    if lrs.program() and len(polytope.rows) * len(polytope.names) <= _MOST_LRS_ENTRIES:
        runners.append(Runner(lambda: _by_lrs(polytope, memory, keep), _HEAD_START))
    try:
        return race(runners, (LimitError, CounterError))
    except TimeLimitError as error:
        cause = f"{error.cause}, by a proof that the polytope is 0/1 or by listing its vertices"
        raise TimeLimitError(
            cause, mend=f"`explain` shows what stands in the way, and {error.mend}"
        ) from None


def _by_structure(chain: Chain, polytope: Polytope) -> Settled | None:
    with activity("looking for a proof"):
        if not is_proved(polytope):
            if len(factors(polytope)) > 1:
                return chain.extended(split_product(chain.target)), None
            with suppress(BudgetError):
                return _listed(polytope, _GLANCE, math.inf)
        found, steps = by_structure(polytope), simplification(polytope).steps
        if found and found.kind == "p2m":
            return chain, found
        simpler = chain
        for step, _ in steps:
            simpler = simpler.extended(PASSES[step](simpler.target))
            with suppress(RouteError):
                if not found:
                    return simpler.extended(split_product(simpler.target)), None
        if found:
            return behind(simpler, found), found
        require_bounded(normal_form(polytope))
    return None


def behind(chain: Chain, certificate: Certificate) -> Chain:
    """On to the problem that a known description describes, which is quicker to count than its rows."""
    for node in _BEHIND.get(certificate.kind, ()):
        with suppress(RouteError):
            return route(chain, [node])
    return chain


def _by_description(polytope: Polytope, memory: int) -> Settled:
    with activity("listing vertices by double description"):
        return _listed(polytope, math.inf, memory)


def _listed(polytope: Polytope, budget: float, memory: float) -> tuple[Listing, Certificate]:
    found = enumerated(polytope, enumerate_vertices(normal_form(polytope), budget, memory))
    return _listing(found), found


def _listing(found: Certificate) -> Listing:
    vertices = found.vertices or []
    return Listing(len(vertices), vertices.__getitem__)


def _by_lrs(polytope: Polytope, memory: int, keep: bool) -> Settled:
    with activity("listing vertices by lrs"):
        vertices = sorted(map(lrs.vertex, lrs.vertex_lines(polytope, memory))) if keep else None
        count = lrs.count_vertices(polytope) if vertices is None else len(vertices)
    found = Certificate("enumeration", f"lrs listed all {count:,} vertices", zero_one=None)
    return Listing(count, None if vertices is None else vertices.__getitem__), found
