"""Lift a batch of solutions at once, where the lift is data."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from functools import partial

import numpy as np

from reducer.counters.streams.batches import Batch, Batches, batch_of, type_for
from reducer.errors import RouteError
from reducer.reductions import Chain, Step
from reducer.reductions.lifts import Affine, Form, Prefix


def lifted(chain: Chain, batches: Batches) -> Batches:
    """Yield the solutions of the chain's source, from those of its target.

    Raises RouteError if its law has a divisor, since each would then come many times.
    """
    if not chain.law.parsimonious:
        raise RouteError(f"cannot list {chain.source.node}: its route has the law {chain.law.brief}")
    lifts = [_batch_lift(step) for step in reversed(chain.steps)]
    with closing(batches):
        for batch in batches:
            values = batch
            for lift in lifts:
                values = lift(values)
            yield values


def _batch_lift(step: Step) -> Callable[[Batch], Batch]:
    """Return the step's lift as a function of batches."""
    lift = step.lift
    if isinstance(lift, Prefix):
        return lambda batch: batch[:, : lift.length]
    if isinstance(lift, Affine):
        forms = list(map(lift.form, range(lift.length)))
        if all(type(number) is int for start, terms in forms for number in (start, *terms.values())):
            return partial(_affine, step, forms)
    return partial(_one_by_one, step)


def _one_by_one(step: Step, batch: Batch) -> Batch:
    lift = Chain(step.source, (step,)).lift
    solutions = [own for values in batch.tolist() if (own := lift(tuple(values))) is not None]
    return batch_of(solutions, step.source.dimension)


def _affine(step: Step, forms: list[Form], batch: Batch) -> Batch:
    """Apply forms with whole coefficients, in integers that are wide enough for every partial sum."""
    if batch.dtype == object or not batch.size:
        return _one_by_one(step, batch)
    largest = max(1, int(batch.max()), -int(batch.min()))
    reaches = (abs(int(start)) + largest * sum(abs(int(c)) for c in terms.values()) for start, terms in forms)
    reach = max(largest, max(reaches, default=0))
    columns = np.ascontiguousarray(batch.T, dtype=type_for(-reach, reach))
    values = np.empty((len(forms), len(batch)), dtype=columns.dtype)
    for own, (start, terms) in zip(values, forms, strict=True):
        own[:] = start
        for variable, coefficient in terms.items():
            own += columns[variable] * int(coefficient)
    return values.T
