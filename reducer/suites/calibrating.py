"""Find the sizes at which a family grades a counter: from quick, to the time limit, and one beyond it."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reducer.errors import CounterError, InputError, LimitError
from reducer.execution.executors import Executor
from reducer.execution.output import write_file
from reducer.limits import check_time, time_limit
from reducer.notes import note
from reducer.numerals import number_text
from reducer.suites import tuning
from reducer.suites.building import build
from reducer.suites.contestants import Contestant, Rules, enter
from reducer.suites.families.family import FAMILIES, defaults
from reducer.suites.families.sizes import parameters_at
from reducer.suites.families.traps import is_trap
from reducer.suites.folders import prepare
from reducer.suites.manifest import stated_count
from reducer.suites.recipes import SUITE_FORMAT, Recipe

# The verdict on a size whose instance is past a limit, or has no known count.
_OUT_OF_REACH = "out of reach"


@dataclass(frozen=True)
class Point:
    """What the counter did on a family at one size."""

    size: int
    verdict: str
    seconds: float = 0
    detail: str = ""

    @property
    def is_counted(self) -> bool:
        return self.verdict == "correct"


def calibrate(
    families: Sequence[str],
    path: str | Path,
    *,
    counter: str | None = None,
    command: str | None = None,
    seconds: float = 60,
    memory: int = 8 << 30,
    jobs: int = 1,
    scheduler: str | None = None,
) -> list[dict[str, Any]]:
    """Write a suite file with sizes that grade a counter, and return its instances with their times.

    With no families named, it takes all but the traps.
    """
    if counter and command:
        raise InputError("two counters are named", hint="give {counter} or {command}, not both")
    if not seconds > 0:
        raise InputError("the time must be a positive number of seconds")
    names = [families] if isinstance(families, str) else list(dict.fromkeys(families))
    names = names or [name for name in FAMILIES if not is_trap(name)]
    for name in names:
        defaults(name)
    rules, executor = Rules(seconds, memory), Executor(jobs, scheduler)
    (contestant,) = enter([counter] if counter else [], [command] if command else [], rules, not scheduler)
    if Path(path).is_dir():
        raise InputError(f"{path} is a folder; name the suite's file, such as suite.toml")
    if not Path(path).exists():
        prepare(Path(path).parent)
    measured = dict(
        executor.run(_measure, lambda name: (name, contestant, rules), names, len(names), "families")
    )
    if not any(point.is_counted or point.verdict == "wrong" for own in measured.values() for point in own):
        first = measured[names[0]][0]
        raise CounterError(
            f"{contestant.name} counted no instance: {first.detail or first.verdict}",
            hint="raise {seconds}" if first.verdict == "time-out" else "",
        )
    rows = [_row(name, point) for name in names for point in _graded(name, measured[name], seconds)]
    write_file(path, [_suite_text(rows, contestant.name, seconds).encode()])
    return rows


def _measure(task: tuple[str, Contestant, Rules]) -> list[Point]:
    """Run the counter on one family at each size that is worth trying, and return the points by size."""
    family, contestant, rules = task

    def at(size: int) -> Point:
        try:
            with time_limit(max(tuning.LEAST_BUILDING_SECONDS, 2 * rules.timeout)):
                entry, data = build(Recipe(family, parameters_at(family, size)))
        except LimitError:
            # The user's time-out ends everything, but the limit on building ends only this size.
            check_time()
            return Point(size, _OUT_OF_REACH)
        if entry["count"] is None:
            return Point(size, _OUT_OF_REACH)
        attempt = contestant.attempt(data, rules)
        return Point(size, attempt.verdict(stated_count(entry), rules), attempt.seconds, attempt.failure)

    points: list[Point] = []
    # `sizes_to_try` reads `points` as it grows, and chooses each size by the times so far.
    for size in sizes_to_try(points, rules.timeout):
        points.append(at(size))
    return sorted(points, key=lambda point: point.size)


def sizes_to_try(points: list[Point], seconds: float) -> Iterator[int]:
    """Yield sizes that climb until one fails, and then sizes that fill the widest gaps in time.

    The caller appends each size's point to `points` before it asks for the next.
    """
    yield 1
    while (last := points[-1]).is_counted:
        # Below twice the quickest run, the time is mostly that of starting the counter.
        is_quick = last.seconds < max(seconds / tuning.TIME_RANGE, 2 * min(point.seconds for point in points))
        # Sizes grow by half while the time hardly shows, and then by a sixth.
        yield last.size + 1 + last.size // (2 if is_quick else 6)
    for _ in range(tuning.REFINEMENTS):
        ordered = sorted(points, key=lambda point: point.size)
        # The climb ended at a failure, so there is one. A refinement may have failed at a smaller size.
        end = next(place for place, point in enumerate(ordered) if not point.is_counted)
        # Times below the quickest grade are raised to it, so that no gap among them is filled. The first
        # size that failed has no known time, and is taken to need four times the limit.
        times = [max(point.seconds, seconds / tuning.TIME_RANGE) for point in ordered[:end]] + [4 * seconds]
        gaps = [
            (times[place + 1] / times[place], (ordered[place].size + ordered[place + 1].size) // 2)
            for place in range(end)
            if ordered[place + 1].size > ordered[place].size + 1
        ]
        # The grades split TIME_RANGE into GRADES - 1 equal ratios, and a narrower gap needs no filling.
        if not gaps or max(gaps)[0] < tuning.TIME_RANGE ** (1 / (tuning.GRADES - 1)):
            return
        yield max(gaps)[1]


def _graded(family: str, points: list[Point], seconds: float) -> list[Point]:
    """Return points whose times are spread evenly on a logarithmic scale, and the first that failed."""
    beyond = next(point for point in points if not point.is_counted)
    counted = [point for point in points if point.size < beyond.size]
    # Below twice the quickest run, the time is that of starting the counter.
    least = max(
        seconds / tuning.TIME_RANGE, min(seconds, 2 * min((point.seconds for point in counted), default=0))
    )
    targets = [least * (seconds / least) ** (grade / (tuning.GRADES - 1)) for grade in range(tuning.GRADES)]
    chosen = {_nearest(counted, target) for target in targets if counted} | set(counted[-1:])
    if beyond.verdict == _OUT_OF_REACH:
        note(
            "%s has no size beyond this counter: larger ones are past a limit, or have no known count", family
        )
    else:
        chosen.add(beyond)
    return sorted(chosen, key=lambda point: point.size)


def _nearest(points: list[Point], seconds: float) -> Point:
    """Return the point whose time is nearest by its ratio; of two, the larger."""
    # A time of 0 has no logarithm, so it counts as a millisecond.
    return min(reversed(points), key=lambda point: abs(math.log(max(point.seconds, 0.001) / seconds)))


def _row(family: str, point: Point) -> dict[str, Any]:
    parameters = {key: number_text(value) for key, value in parameters_at(family, point.size).items()}
    return {"family": family, "parameters": parameters, "verdict": point.verdict, "seconds": point.seconds}


def _suite_text(rows: Sequence[dict[str, Any]], counter: str, seconds: float) -> str:
    """Return the TOML of a suite with these instances."""
    lines = [
        f"# Sizes for {json.dumps(counter)} and a time limit of {seconds:g} s.",
        f"format = {SUITE_FORMAT}",
    ]
    for row in rows:
        lines += [
            "",
            f"[[instances]]  # {row['verdict']}, {row['seconds']:.2f} s",
            f'family = "{row["family"]}"',
        ]
        lines += [f"{key} = {v if v.isdigit() else json.dumps(v)}" for key, v in row["parameters"].items()]
    return "\n".join([*lines, ""])
