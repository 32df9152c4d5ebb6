"""Each solution once, as soon as it is found."""

from __future__ import annotations

import atexit
import contextvars
from collections.abc import Generator, Hashable
from contextlib import closing

from reducer.counters import tuning
from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.streams.batches import Batches, row_keys, rows_per_batch
from reducer.counters.streams.lifting import lifted
from reducer.counters.streams.systems import system_solutions
from reducer.errors import CheckError, InputError, LimitError, RouteError
from reducer.execution.memory import memory_limit, room_for_tables
from reducer.limits import check_time, time_limit
from reducer.notes import note
from reducer.numerals import number_text
from reducer.operations.request import Request
from reducer.problems import LinearProblem, Measure, Problem, Solution, System, Vertices
from reducer.problems.base import require_problem
from reducer.problems.weighted import measure_of, measured, plain
from reducer.reductions import Chain, route


def list_solutions(
    problem: Problem, limit: int | None = None, *, timeout: float | None = None, memory: int = DEFAULT_MEMORY
) -> Generator[Solution, None, None]:
    """Return a generator of the solutions, each once and in no fixed order, or of `limit` of them.

    Under a projection it has one whole solution for each choice of the shown values. Weights are left out.
    `timeout` counts from the first `next`, and raises LimitError. Close the generator to stop its programs.
    """
    require_problem(problem)
    if limit is not None and limit < 0:
        raise InputError("the number of solutions to list cannot be negative")

    def within_limits() -> Batches:
        with time_limit(timeout):
            yield from solution_batches(problem, limit, memory)

    return _one_at_a_time(within_limits(), contextvars.copy_context())


def _one_at_a_time(batches: Batches, context: contextvars.Context) -> Generator[Solution, None, None]:
    """Yield the solutions of the batches. Those are made in `context`, so that their limits stay there."""

    def close() -> None:
        context.run(batches.close)

    # Its threads can clean up only while the interpreter is whole.
    atexit.register(close)
    try:
        while (batch := context.run(lambda: next(batches, None))) is not None:
            for values in batch.tolist():
                context.run(check_time)
                yield tuple(values)
    finally:
        atexit.unregister(close)
        close()


def solution_batches(problem: Problem, limit: int | None, memory: int) -> Batches:
    """Yield the solutions, or `limit` of them. Raises CheckError if a whole list contradicts `expect`."""
    measure = measure_of(problem)
    if is_weighted := "w" in measure.track:
        note("weights have no effect on a list, which has even the solutions that weigh 0")
    if limit == 0:
        return
    unweighted = measured(plain(Request().chain(problem).source), Measure(shown=measure.shown))
    amount, step = 0, rows_per_batch(problem.dimension)
    with memory_limit(memory), closing(_solutions(unweighted, room_for_tables(memory))) as batches:
        for batch in batches:
            wanted = batch if limit is None else batch[: limit - amount]
            for start in range(0, len(wanted), step):
                check_time()
                yield wanted[start : start + step]
            amount += len(wanted)
            if amount == limit:
                return
    if problem.expected not in (None, amount) and not is_weighted:
        assert problem.expected is not None
        raise CheckError(
            f"the source says `expect {number_text(problem.expected)}`, but the list has {amount}"
        )


def _solutions(problem: Problem, memory: int) -> Batches:
    """Return the solutions of a problem without weights: a polytope's vertices, or else by its rows."""
    inner, shown = plain(problem), measure_of(problem).shown
    if type(inner) is Vertices and shown is None:
        from reducer.operations.listing_vertices import vertex_batches

        return vertex_batches(inner, memory, _by_rows)
    try:
        return _by_rows(Chain(problem), memory)
    except RouteError:
        if shown is None:
            return _by_vertices(problem, memory)
        return _distinct(_solutions(inner, memory // 2), sorted(shown), memory // 2)


def _by_rows(start: Chain, memory: int) -> Batches:
    """Return the solutions of the chain's source. Raises RouteError at once if no route leads on to rows."""
    chain = route(start, [(LinearProblem, System)])
    return lifted(chain, system_solutions(chain.target, memory))


def _by_vertices(problem: Problem, memory: int) -> Batches:
    """Return the solutions of a problem that has no route to rows, by its route to a polytope."""
    from reducer.operations.listing_vertices import vertex_batches

    chain = route(problem, [Vertices])
    assert isinstance(chain.target, Vertices)
    return lifted(chain, vertex_batches(chain.target, memory, _by_rows))


def _distinct(batches: Batches, shown: list[int], memory: int) -> Batches:
    """Yield the first solution with each choice of the shown values, for a projection that no route carries.

    Those choices are all remembered, so this raises LimitError once they pass `memory` bytes.
    """
    seen: set[Hashable] = set()
    with closing(batches):
        for batch in batches:
            check_time()
            places = {key: place for place, key in enumerate(row_keys(batch.astype(object), shown))}
            yield batch[[place for key, place in places.items() if key not in seen]]
            seen.update(places)
            if len(seen) * (len(shown) + 1) * tuning.BYTES_PER_REMEMBERED_VALUE > memory:
                raise LimitError("the shown values are past the memory limit", hint="{memory} raises it")
