"""Count one hard instance in parts, by self-reduction: the solutions with x = 0, and those with x = 1."""

from __future__ import annotations

import os
from collections import deque
from dataclasses import replace
from pathlib import Path

from reducer.execution.executors import Executor
from reducer.execution.journal import Journal, task_key
from reducer.operations.compiling import Via
from reducer.operations.tallying import Method, Tally, by_enumeration, certificate_of, tally, through
from reducer.problems import LinearProblem, Models, Points, Polytope, Problem, Row
from reducer.reductions import route
from reducer.widths.ordering import overall_order

Cube = dict[int, int]
"""The values of the variables that a part fixes."""


def split_tally(problem: Problem, via: Via, method: Method, parts: int, executor: Executor) -> Tally:
    method.sat_counter()
    chain = through(problem, via, method.options)
    certificate = certificate_of(chain)
    if enumerated := by_enumeration(chain, certificate, "split"):
        return enumerated
    chain = route(chain, [LinearProblem], method.options)
    system = chain.target
    assert isinstance(system, LinearProblem)
    run = task_key(system.fingerprint, method.counter, method.command, method.options, parts)
    cubes = {task_key(run, sorted(cube.items())): cube for cube in split(system, parts)}
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    journal = Journal(cache / "reducer" / f"split-{run[:32]}.jsonl")
    method = replace(
        method, options=replace(method.options, hexagons=None, encoding=method.options.row_encoding)
    )
    left = [key for key in cubes if key not in journal.results]
    for key, result in executor.run(
        _count_part, lambda key: (_restricted(system, cubes[key]), method), left, len(cubes), "parts"
    ):
        journal.record(key, result)
    total = sum(int(journal.results[key], 16) for key in cubes)
    journal.close()
    return Tally(chain.law.decode(total, "the sum of the parts"), f"{len(cubes)} parts", chain, certificate)


def split(system: LinearProblem, parts: int) -> list[Cube]:
    """At most that many disjoint cubes that hold every solution. They fix variables from the middle."""
    order = overall_order(system.dimension, system.rows)
    order = order[len(order) // 2 :] + order[: len(order) // 2]
    rows_of: list[list[Row]] = [[] for _ in order]
    for row in system.rows:
        for variable in row.variables:
            rows_of[variable].append(row)
    cubes: deque[Cube] = deque([{}])
    while 0 < len(cubes) < parts and len(cubes[0]) < len(order):
        cube = cubes.popleft()
        variable = order[len(cube)]
        for longer in ({**cube, variable: 0}, {**cube, variable: 1}):
            if all(_possible(row, longer) for row in rows_of[variable]):
                cubes.append(longer)
    return list(cubes)


def _possible(row: Row, cube: Cube) -> bool:
    terms = list(zip(row.variables, row.coefficients, strict=True))
    least = sum(c * cube.get(v, c < 0) for v, c in terms)
    most = sum(c * cube.get(v, c > 0) for v, c in terms)
    return (row.lower is None or most >= row.lower) and (row.upper is None or least <= row.upper)


def _restricted(system: LinearProblem, cube: Cube) -> Problem:
    if isinstance(system, Models):
        return Models(system.formula.with_units((v + 1) * (2 * value - 1) for v, value in cube.items()))
    fixed = [Row((variable,), (1,), value, value) for variable, value in cube.items()]
    return Points(Polytope(system.names, [*system.rows, *fixed]))


def _count_part(task: tuple[Problem, Method]) -> str:
    return hex(tally(task[0], None, task[1]).count)
