"""The exact count, whole or in parts."""

from __future__ import annotations

from reducer.counters.exact.frontier import DEFAULT_MEMORY
from reducer.errors import InputError
from reducer.limits import time_limit
from reducer.operations.compiling import Via
from reducer.operations.tallying import Method, Tally, check_expectation, tally
from reducer.problems import Problem
from reducer.reductions import Options


def count(
    problem: Problem,
    via: Via = None,
    *,
    counter: str | None = None,
    command: str | None = None,
    encoding: str = "auto",
    hexagons: int | None = None,
    timeout: float | None = None,
    memory: int = DEFAULT_MEMORY,
    split: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> int:
    """The exact count. Raises CheckError if it is not what the source's `expect` says."""
    method = Method(counter, command, Options(encoding=encoding, hexagons=hexagons), memory)
    with time_limit(timeout):
        found = exact_tally(problem, via, method, split, jobs, scheduler)
    check_expectation(problem, found.count)
    return found.count


def exact_tally(
    problem: Problem, via: Via, method: Method, split: int | None, jobs: int, scheduler: str | None
) -> Tally:
    if split is None:
        if jobs != 1 or scheduler:
            raise InputError("only a count in parts can be spread over processes", mend="add {split}")
        return tally(problem, via, method)
    if split < 1:
        raise InputError("a count needs at least one part", mend="raise {split}")
    from reducer.execution.executors import Executor
    from reducer.operations.splitting import split_tally

    return split_tally(problem, via, method, split, Executor(jobs, scheduler))
