"""The methods that get at a polytope's vertices: a proof of its structure, double description, and lrs."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from reducer.counters import tuning
from reducer.counters.external import lrs
from reducer.counters.runner import Candidate, Survey, Task, carry_out
from reducer.counters.schedule import Kind, Prediction, Terms
from reducer.errors import BudgetError, ReducerError, RouteError
from reducer.limits import TimeLimitError
from reducer.polyhedra.double_description import enumerate_vertices
from reducer.polyhedra.normal_form import normal_form
from reducer.polyhedra.promise import Certificate, by_structure, certify, enumerated, require_bounded
from reducer.polyhedra.proving import factors, is_proved
from reducer.polyhedra.simplification.schedule import simplification
from reducer.problems import Polytope, Solution, Vertices
from reducer.reductions import Chain, route
from reducer.reductions.simplification import PASSES, split_product

_BEHIND = {
    "stable_matchings": ["stable_matchings"],
    "matchings": ["perfect_matchings", "matchings"],
    "forests": ["spanning_trees", "forests"],
}
"""For a kind of certificate, the problems that such a polytope may describe."""


@dataclass(frozen=True)
class Listing:
    """A polytope's vertices, as they were listed."""

    count: int
    vertex: Callable[[int], Solution] | None
    """Gives a vertex by its place in sorted order, whoever listed them. None if they were only counted."""


Settled = tuple[Chain | Listing, Certificate | None]
"""A way on or a list, with what is known of the polytope. A chain here ends in a product, or in a problem
with a route to one that can be counted."""


def settle(chain: Chain, memory: int) -> Settled:
    """Carry out `vertex_task`, so that a listing holds the vertices themselves."""
    found: Settled = carry_out(vertex_task(chain, memory, keep=True))
    return found


def listed(polytope: Polytope, memory: int) -> list[Solution]:
    """Return all vertices, in sorted order."""
    return all_vertices(carry_out(listing_task(polytope, memory))[0])


def all_vertices(listing: Listing) -> list[Solution]:
    assert listing.vertex
    return list(map(listing.vertex, range(listing.count)))


def vertex_task(
    chain: Chain, memory: int, keep: bool, wants_formula: bool = False, with_lrs: bool = True
) -> Task:
    """Find a way on from a chain that ends in `Vertices`, or else list them. The result is `Settled`.

    Only with `keep` does a listing hold the vertices themselves. With `wants_formula`, a way on is preferred
    to a list even where that is at hand.
    """
    assert isinstance(chain.target, Vertices)
    polytope = chain.target.polytope
    promise = []
    if polytope.theorem or polytope.assumed_zero_one or wants_formula:
        promise.append(_trial("the 0/1 promise", partial(_by_promise, chain, polytope, wants_formula)))
    proofs = [
        _trial("a proof of its class", partial(_as_it_stands, chain, polytope)),
        _trial("double description", partial(_listed, polytope, _trial_steps(polytope), math.inf)),
        _trial("a proof after simplifying", partial(_by_structure, chain, polytope)),
    ]
    in_background = _lrs(polytope, keep) if with_lrs else []
    # A seed must give the same samples whoever wins, so for those lrs races only the other list.
    middle = [*proofs, *in_background] if keep else [*in_background, *proofs]
    return Task([*promise, *middle, _double_description(polytope)], Terms(memory), reword=_reworded)


def listing_task(polytope: Polytope, memory: int) -> Task:
    """List the vertices, whatever the polytope's structure. The result is `Settled`."""
    return Task([*_lrs(polytope, keep=True), _double_description(polytope)], Terms(memory), reword=_reworded)


def behind(chain: Chain, certificate: Certificate) -> Chain:
    """Go on to the problem that a known description describes, which is quicker to count than its rows."""
    for node in _BEHIND.get(certificate.kind, ()):
        with suppress(RouteError):
            return route(chain, [node])
    return chain


def _trial(name: str, run: Callable[[], Any]) -> Candidate:
    return Candidate.of(name, Prediction(lambda memory: run(), kind=Kind.TRIAL))


def _trial_steps(polytope: Polytope) -> int:
    long_rows = sum(len(row.variables) > 1 for row in polytope.rows)
    has_many_rows = long_rows > tuning.MANY_ROWS_PER_VARIABLE * len(polytope.names)
    return tuning.LONG_LISTING_TRIAL_STEPS if has_many_rows else tuning.LISTING_TRIAL_STEPS


def _double_description(polytope: Polytope) -> Candidate:
    return Candidate.of(
        "double description", Prediction(partial(_listed, polytope, math.inf), kind=Kind.UNSURE)
    )


def suits_lrs(polytope: Polytope) -> bool:
    return bool(lrs.program()) and len(polytope.rows) * len(polytope.names) <= tuning.LRS_MOST_ENTRIES


def _lrs(polytope: Polytope, keep: bool) -> list[Candidate]:
    if not suits_lrs(polytope):
        return []
    prediction = Prediction(partial(_by_lrs, polytope, keep), tuning.LRS_DELAY_SECONDS, Kind.BACKGROUND)
    return [Candidate.of("lrs", prediction)]


def _reworded(error: ReducerError, survey: Survey) -> ReducerError:
    if not isinstance(error, TimeLimitError):
        return error
    cause = f"{error.cause}, by a proof that the polytope is 0/1 or by listing its vertices"
    return TimeLimitError(cause, hint=f"`explain` shows what stands in the way, and {error.hint}")


def _by_promise(chain: Chain, polytope: Polytope, wants_formula: bool) -> Settled:
    """Settle the promise. Return the chain if its 0/1 points are to be counted, or else a listing.

    Either comes with its certificate. Raises BudgetError if neither was found, and RouteError if the user's
    assumption is refuted.
    """
    known = certify(polytope)
    if known.zero_one and (known.vertices is None or wants_formula):
        return chain, known
    if known.vertices is not None:
        return _listing(known), known
    if polytope.assumed_zero_one and known.kind == "refuted":
        raise RouteError(known.text, hint="without {assume_01}, its vertices are listed")
    raise BudgetError("the polytope is not known to be 0/1")


def _as_it_stands(chain: Chain, polytope: Polytope) -> Settled:
    """Settle a polytope that is proved already, or is a product. Raises BudgetError otherwise."""
    if is_proved(polytope):
        return _by_structure(chain, polytope)
    if len(factors(polytope)) > 1:
        return chain.extended(split_product(chain.target)), None
    raise BudgetError("the polytope is of no known class")


def _by_structure(chain: Chain, polytope: Polytope) -> Settled:
    """Return the chain as far as the polytope's structure takes it, and the certificate if any.

    Raises BudgetError if the polytope is neither of a known class nor a product.
    """
    found = by_structure(polytope)
    if found and found.kind == "p2m":
        return chain, found
    simpler = chain
    for step, _ in simplification(polytope).steps:
        simpler = simpler.extended(PASSES[step](simpler.target))
        if not found:
            # A pass may have taken the polytope apart, and each factor is then a smaller task.
            with suppress(RouteError):
                return simpler.extended(split_product(simpler.target)), None
    if found:
        return behind(simpler, found), found
    # To list the vertices of an unbounded polyhedron could take long, only to refuse it.
    require_bounded(normal_form(polytope))
    raise BudgetError("the polytope is of no known class")


def _listed(polytope: Polytope, steps: float, memory: float) -> Settled:
    found = enumerated(polytope, enumerate_vertices(normal_form(polytope), steps, memory))
    return _listing(found), found


def _listing(found: Certificate) -> Listing:
    vertices = found.vertices or []
    return Listing(len(vertices), vertices.__getitem__)


def _by_lrs(polytope: Polytope, keep: bool, memory: int) -> Settled:
    """Count the vertices with lrs, and keep them in sorted order if `keep` holds."""
    if keep:
        vertices = sorted(map(lrs.vertex, lrs.vertex_lines(polytope, memory)))
        listing = Listing(len(vertices), vertices.__getitem__)
    else:
        listing = Listing(lrs.count_vertices(polytope), None)
    return listing, Certificate("enumeration", f"lrs listed all {listing.count:,} vertices", zero_one=None)
