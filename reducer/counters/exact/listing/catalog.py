"""The ways to list a part's solutions, for those who want the solutions and not just their count."""

from __future__ import annotations

from contextlib import suppress

from reducer.counters.exact.listing import cpsat, search
from reducer.counters.exact.listing.blocks import Lister
from reducer.counters.exact.listing.branch import method as branch
from reducer.counters.exact.listing.suitability import is_arithmetic
from reducer.counters.method import Job, Predictor
from reducer.counters.part import Part
from reducer.errors import RouteError
from reducer.problems.features import require_features


def listers_for(part: Part) -> dict[str, Lister]:
    """Return the listers that apply to the part, by their methods' names, from the likeliest on."""
    modules = (
        {"branch": branch, "search": search} if is_arithmetic(part) else {"search": search, "branch": branch}
    )
    found: dict[str, Lister] = {}
    for name, module in (modules | {"cpsat": cpsat}).items():
        predictor: Predictor = module.predict
        with suppress(RouteError):
            require_features(part.features, predictor.supported)
            predictor.predict(Job(part, named=True))
            found[name] = module.solutions
    return found
