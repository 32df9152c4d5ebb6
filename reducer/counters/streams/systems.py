"""The solutions of a linear system."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

import numpy as np

from reducer.counters import tuning
from reducer.counters.exact.frontier.orders import in_best_order, orders_for
from reducer.counters.exact.listing import search
from reducer.counters.exact.listing.blocks import Lister
from reducer.counters.exact.listing.catalog import listers_for
from reducer.counters.exact.listing.suitability import is_arithmetic
from reducer.counters.part import Part
from reducer.counters.streams import lanes
from reducer.counters.streams.batches import Batch, Batches, spelled_out, type_for
from reducer.counters.streams.lifting import lifted
from reducer.counters.streams.merging import merged
from reducer.counters.streams.walk import walked
from reducer.errors import BudgetError
from reducer.execution.relay import Source
from reducer.problems import Bits, Problem, System
from reducer.problems.weighted import measure_of, plain


def system_solutions(problem: Problem, memory: int) -> Batches:
    """Yield each solution of rows without weights. Under a projection, yield one for each shown choice."""
    part, inner = _without_constant_rows(Part.of(problem)[0]), plain(problem)
    if part is None or 0 in part.sizes:
        return
    # A part's values count from each variable's least one.
    domains = inner.domains if isinstance(inner, System) else []
    starts = [least for least, _ in domains]
    reach = max((abs(least) + abs(most) for least, most in domains), default=1)
    offsets = np.array(starts, dtype=type_for(-reach, reach))
    with closing(_part_solutions(part, memory)) as batches:
        for batch in batches:
            yield batch.astype(offsets.dtype) + offsets if any(starts) else batch


def _without_constant_rows(part: Part) -> Part | None:
    """Return the part without the rows that have no variable, or None if one of those fails."""
    if not all(row.allows(0) for row in part.rows if not row.variables):
        return None
    return replace(part, rows=[row for row in part.rows if row.variables])


def _part_solutions(part: Part, memory: int) -> Batches:
    """Yield the solutions from the frontier if its tables are small, and else from all ways side by side."""
    if not part.sizes:
        if all(condition.hold(()) for condition in part.connectivity):
            yield np.zeros((1, 0), dtype=np.int8)
        return
    if (narrow := _if_narrow(part, memory)) is not None:
        yield from narrow
        return
    ways = [partial(_by_lister, lister, part) for lister in listers_for(part).values()]
    sources = [Source(way, tuning.SECOND_LISTING_DELAY_SECONDS * place**2) for place, way in enumerate(ways)]
    if not is_arithmetic(part):
        sources.insert(0, Source(partial(_in_lanes, part)))
    sources.append(Source(partial(_by_frontier, part, memory), tuning.WALK_DELAY_SECONDS))
    yield from merged(sources, None if part.shown is None else sorted(part.shown))


def _if_narrow(part: Part, memory: int) -> Iterable[Batch] | None:
    """Return the solutions if a trial run builds the frontier's tables, and otherwise None."""
    terms = len(part.sizes) + sum(len(row.variables) for row in part.rows)
    if terms <= tuning.WALK_TRIAL_TERMS and (orders := orders_for(part))[0].width <= tuning.WALK_TRIAL_BITS:
        with suppress(BudgetError):
            return in_best_order(part, orders[:1], min(memory, tuning.WALK_TRIAL_BYTES), walked)
    return None


def _by_frontier(part: Part, memory: int) -> Batches:
    if (simpler := _without_constant_rows(part.presolved())) is not None:
        yield from in_best_order(simpler, orders_for(simpler), min(memory // 2, tuning.WALK_BYTES), walked)


def _by_lister(lister: Lister, part: Part) -> Batches:
    kind = type_for(0, max(part.sizes) - 1)
    with closing(lister(part, math.inf)) as blocks:
        for block in blocks:
            if len(block.values):
                yield from spelled_out(block, kind)


def _in_lanes(part: Part) -> Batches:
    """Yield the part's solutions from the models of its formula."""
    to_bits = search.to_bits_of(part)
    bits, shown = plain(to_bits.target), measure_of(to_bits.target).shown
    assert isinstance(bits, Bits)
    keys = range(bits.dimension) if shown is None else sorted(shown)
    found: Iterator[Batch] = lanes.models(search.formula_of(bits), keys)
    for batch in lifted(to_bits, (own[:, : bits.dimension] for own in found)):
        yield batch.astype(type_for(0, max(part.sizes) - 1))
