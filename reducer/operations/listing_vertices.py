"""A polytope's vertices as a stream: by its structure, by double description, or by lrs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial

import numpy as np

from reducer.counters import tuning
from reducer.counters.external import lrs
from reducer.counters.runner import carry_out
from reducer.counters.streams.batches import Batch, Batches, batch_of, rows_per_batch
from reducer.counters.streams.lifting import lifted
from reducer.counters.streams.merging import merged
from reducer.execution.relay import Source
from reducer.limits import check_time
from reducer.notes import note
from reducer.operations.vertices import Listing, all_vertices, suits_lrs, vertex_task
from reducer.polyhedra.normal_form import normal_form
from reducer.polyhedra.promise import require_bounded
from reducer.polyhedra.proving import is_proved
from reducer.problems import Polytope, ProductVertices, Vertices
from reducer.reductions import Chain

ByRows = Callable[[Chain, int], Batches]
"""Lists the source of a chain whose target has a route to rows, within some bytes."""


def vertex_batches(problem: Vertices, memory: int, by_rows: ByRows) -> Batches:
    """Yield each vertex once. Unless the polytope is known to be 0/1, lrs runs beside our own methods."""
    polytope = problem.polytope
    ours = partial(_by_own_methods, problem, memory, by_rows)
    if polytope.theorem or polytope.assumed_zero_one or not suits_lrs(polytope) or is_proved(polytope):
        yield from ours()
        return

    def ours_as_objects() -> Batches:
        with closing(ours()) as batches:
            yield from (batch.astype(object) for batch in batches)

    yield from merged([Source(ours_as_objects), Source(partial(_by_lrs, polytope), tuning.LRS_DELAY_SECONDS)])


def _by_own_methods(problem: Vertices, memory: int, by_rows: ByRows) -> Batches:
    found, certificate = carry_out(vertex_task(Chain(problem), memory, keep=True, with_lrs=False))
    if certificate and certificate.kind == "assumed":
        note("the list is of 0/1 points: %s", certificate.text)
    if isinstance(found, Listing):
        vertices, step = all_vertices(found), rows_per_batch(problem.dimension)
        for start in range(0, len(vertices), step):
            yield batch_of(vertices[start : start + step], problem.dimension)
    elif isinstance(found.target, ProductVertices):
        factors = [
            (own, partial(vertex_batches, Vertices(polytope), memory, by_rows))
            for own, polytope in found.target.factors
        ]
        yield from lifted(found, _product(factors, found.target.dimension))
    else:
        yield from by_rows(found, memory)


def _by_lrs(polytope: Polytope) -> Batches:
    require_bounded(normal_form(polytope))
    with closing(lrs.vertex_stream(polytope)) as stream:
        for vertices in stream:
            yield batch_of(vertices, len(polytope.names))


class _Factor:
    """A factor of a product, whose vertices are gone through again and again. If they are few, they stay."""

    def __init__(self, variables: Sequence[int], stream: Callable[[], Batches], most_kept: int) -> None:
        self.variables, self._stream = list(variables), stream
        self.kept: Batch | None = None
        found = [batch_of([], len(variables))]
        with closing(stream()) as batches:
            for batch in batches:
                found.append(batch.astype(object))
                if sum(map(len, found)) > most_kept:
                    return
        self.kept = np.concatenate(found)

    def batches(self) -> Batches:
        if self.kept is None:
            yield from self._stream()
        else:
            yield self.kept


def _product(streams: Sequence[tuple[Sequence[int], Callable[[], Batches]]], dimension: int) -> Batches:
    """Yield each way to take one vertex of every factor. Each is given with its variables."""
    most = rows_per_batch(dimension)
    factors = [_Factor(variables, stream, most) for variables, stream in streams]
    if any(own.kept is not None and not len(own.kept) for own in factors):
        return
    # A factor that must be listed anew comes first, and so is gone through least often.
    factors.sort(key=lambda factor: factor.kept is not None)

    def extended(partial_vertices: Batch, factor: _Factor) -> Batches:
        with closing(factor.batches()) as batches:
            for batch in batches:
                for start in range(0, len(partial_vertices) * len(batch), most):
                    pairs = np.arange(start, min(start + most, len(partial_vertices) * len(batch)))
                    values = partial_vertices[pairs // len(batch)]
                    values[:, factor.variables] = batch[pairs % len(batch)]
                    yield values

    pending = [extended(np.zeros((1, dimension), dtype=object), factors[0])]
    try:
        while pending:
            check_time()
            if (values := next(pending[-1], None)) is None:
                pending.pop()
            elif len(pending) == len(factors):
                yield values
            else:
                pending.append(extended(values, factors[len(pending)]))
    finally:
        for stream in pending:
            stream.close()
