"""Run counters on the stream until the time is up, and then shrink what they failed on."""

from __future__ import annotations

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count as counting
from pathlib import Path
from typing import Any

from reducer.errors import InputError
from reducer.execution.executors import Executor, Task
from reducer.limits import TimeLimitError, check_time, time_limit
from reducer.notes import note
from reducer.operations.request import Accuracy
from reducer.progress import activity, track
from reducer.randomness import Random
from reducer.suites import tuning
from reducer.suites.contestants import UNREADABLE, Contestant, Rules, enter
from reducer.suites.folders import prepare
from reducer.suites.hunting.findings import Failure, Finding, investigate, keep
from reducer.suites.hunting.judging import WRONG, Judge, counter_seed
from reducer.suites.hunting.mutations import traits
from reducer.suites.hunting.pacing import Pace
from reducer.suites.hunting.statistics import odds_for
from reducer.suites.hunting.stream import Draw, Stream
from reducer.suites.hunting.writing import write_hunt
from reducer.suites.verbatim import TRACKS

Run = dict[str, Any]


def hunt(
    output: str | Path,
    counters: Sequence[str] = (),
    commands: Sequence[str] = (),
    *,
    seconds: float = 60,
    instances: int | None = None,
    seed: int = 0,
    tracks: Sequence[str] = (),
    without: Sequence[str] = (),
    timeout: float | None = None,
    memory: int = 8 << 30,
    epsilon: float | None = None,
    delta: float | None = None,
    shrink_seconds: float = 120,
    jobs: int = 1,
    scheduler: str | None = None,
    names: Sequence[str] = (),
    count_patterns: Sequence[str] = (),
) -> dict[str, Any]:
    """Look for wrong counts and crashes. Returns what it writes to findings.json in the folder `output`."""
    if timeout is None:
        timeout = min(
            max(seconds * tuning.TIMEOUT_SHARE, tuning.LEAST_TIMEOUT_SECONDS), tuning.MOST_TIMEOUT_SECONDS
        )
    has_instances = instances is None or instances > 0
    if not (seconds > 0 and shrink_seconds > 0 and timeout > 0 and has_instances):
        raise InputError("the times and the number of instances must be positive")
    stated = {name: value for name, value in (("epsilon", epsilon), ("delta", delta)) if value is not None}
    accuracy, executor = Accuracy(**stated), Executor(jobs, scheduler)
    rules = Rules(timeout, memory, accuracy.epsilon, accuracy.delta)
    contestants = enter(counters, commands, rules, not scheduler, names, count_patterns)
    own_tracks = {Judge(contestant, rules): _tracks(contestant, tracks) for contestant in contestants}
    hunted = list(dict.fromkeys(name for names in own_tracks.values() for name in names))
    stream = Stream(seed, hunted, without)
    prepare(folder := Path(output))
    search = _Search(stream, own_tracks)
    search.run(executor, seconds, instances)
    _note_estimates(search.runs, contestants, rules, bool(stated))
    findings = search.take_unread() + _shrink(search.failures, executor, shrink_seconds)
    settings = {"seed": str(seed), "tracks": hunted, "without": sorted(without), "timeout": timeout}
    settings |= {"epsilon": rules.epsilon, "delta": rules.delta}
    return write_hunt(folder, settings, contestants, search.runs, findings)


def _tracks(contestant: Contestant, asked: Sequence[str]) -> list[str]:
    """Return the tracks on which a counter is hunted.

    An outside command may well ignore weights and projections, so it gets them only on request, or if
    it has a flag for them.
    """
    if not asked:
        return list(contestant.stated_tracks or ["mc"])
    if own := [name for name in asked if name not in TRACKS or contestant.runs_track(name)]:
        return own
    raise InputError(
        f"{contestant.name} does not count on the track {asked[0]}", hint="choose another {track}"
    )


@dataclass
class _Search:
    """The first half of a hunt: it runs the counters on the stream, and gathers their failures."""

    stream: Stream
    tracks: dict[Judge, list[str]]
    runs: list[Run] = field(default_factory=list)
    failures: dict[tuple[Judge, str], list[Failure]] = field(default_factory=lambda: defaultdict(list))
    """By counter and symptom."""
    paces: dict[Judge, Pace] = field(default_factory=lambda: defaultdict(Pace))
    unreadable: Counter[Judge] = field(default_factory=Counter)
    crashes: Counter[Judge] = field(default_factory=Counter)
    understood: set[Judge] = field(default_factory=set)
    """Those of which a count other than 0 has been read. `s UNSATISFIABLE` is the same in every dialect."""

    def is_stopped(self, judge: Judge) -> bool:
        """Return whether the counter seems never to give a count, so that more runs are useless."""
        if judge in self.understood:
            return False
        # The tracks take turns, and a crash on one says nothing of the next.
        most_crashes = tuning.CRASHING_RUNS * len(self.tracks[judge])
        return self.unreadable[judge] >= tuning.UNREADABLE_RUNS or self.crashes[judge] >= most_crashes

    def take_unread(self) -> list[tuple[Judge, Finding]]:
        """Return one output of each counter that was never understood. There is no fault to shrink."""
        findings = []
        for judge, amount in self.unreadable.items():
            if amount and judge not in self.understood:
                first = min(self.failures.pop((judge, UNREADABLE)), key=lambda own: own.draw.number)
                caveat = "no count of this counter could be read, so it was not shrunk"
                findings.append((judge, Finding(first, caveat, (), ("its construction",), amount)))
        return findings

    def run(self, executor: Executor, seconds: float, instances: int | None) -> None:
        """Hunt for that many seconds or instances.

        Record each run, and keep failures by judge and symptom.
        """
        start, failed = time.monotonic(), 0
        with activity("hunting", seconds, at_once=True) as shown:
            for _, (draw, building, results) in executor.stream(
                _try, self._tasks(start + seconds, instances)
            ):
                for judge in self.tracks:
                    if building > tuning.BUILDING_SHARE * judge.rules.timeout:
                        self.paces[judge].record(draw, building, is_late=True)
                for judge, run, failure in results:
                    self.runs.append(run)
                    self.paces[judge].record(draw, run["seconds"], run["verdict"] == "time-out")
                    self.unreadable[judge] += run["verdict"] == UNREADABLE
                    self.crashes[judge] += run["verdict"] == "crash"
                    if run["has_models"]:
                        self.understood.add(judge)
                    if failure:
                        keep(self.failures[judge, failure.judgement.symptom], failure)
                        failed += 1
                shown.label = f"hunting: {len(self.runs)} runs, {failed} failed"
                shown.done = min(seconds, time.monotonic() - start)
        self.runs.sort(key=lambda run: run["number"])

    def _tasks(self, end: float, instances: int | None) -> Iterator[Task]:
        """Yield each next draw with the counters that should get it, until the time or the cases run out."""
        for number in counting() if instances is None else range(instances):
            if (number and time.monotonic() >= end) or all(map(self.is_stopped, self.tracks)):
                return
            draw = self.stream.draw(number)
            judges = [j for j, own in self.tracks.items() if draw.track in own and self.paces[j].allows(draw)]
            if judges := [judge for judge in judges if not self.is_stopped(judge)]:
                yield str(number), (draw, judges)


def _try(task: tuple[Draw, list[Judge]]) -> tuple[Draw, float, list[tuple[Judge, Run, Failure | None]]]:
    """Build a case and run the counters on it, perhaps in a worker.

    Returns the draw, the seconds that building took, and for each counter its run and any failure.
    """
    draw, judges = task
    start = time.monotonic()
    try:
        with time_limit(judges[0].rules.timeout):
            case = draw.case()
    except TimeLimitError:
        check_time()
        case = None
    building = time.monotonic() - start
    if case is None:
        return draw, building, []
    formula, seed = case.formula, counter_seed(Random(draw.seed, f"counter {draw.number}"))
    results = []
    for judge in judges:
        judgement = judge(formula, case.count, seed, odds_for(draw.number))
        answer = judgement.attempt.answer
        run = {
            "number": draw.number,
            "instance": f"case {draw.number}: {draw.origin}, {draw.track}",
            "counter": judge.contestant.name,
            "family": draw.base,
            "mutations": draw.mutations,
            "track": draw.track,
            "has_models": bool(answer and answer.value),
            "clauses": len(formula.clauses),
            "verdict": judgement.verdict,
            "precision": answer and answer.precision,
            "seconds": judgement.attempt.seconds,
        }
        failure = None
        if judgement.symptom:
            failure = Failure(draw, formula, case.count, judgement, traits(formula, case.count))
        results.append((judge, run, failure))
    return draw, building, results


def _note_estimates(runs: list[Run], contestants: list[Contestant], rules: Rules, is_stated: bool) -> None:
    """Note an accuracy that no counter needed, and each estimator whose seed cannot be set."""
    estimators = {run["counter"] for run in runs if run["precision"] == "approximate"}
    if is_stated and not estimators:
        note("{epsilon} and {delta} have no effect: no counter called its result an estimate")
    for contestant in contestants:
        if contestant.name in estimators and not contestant.takes_seed(rules):
            note(
                "%s is judged on shuffled copies; for independent trials, put %s in its command",
                contestant.name,
                "{seed}",
            )


def _shrink(
    failures: dict[tuple[Judge, str], list[Failure]], executor: Executor, seconds: float
) -> list[tuple[Judge, Finding]]:
    """Shrink each group of failures within its share of the time, and return the findings.

    Wrong counts come first, and large crashes last. Each group passes on the time that it leaves.
    """
    least = {group: min(failure.formula.size for failure in own) for group, own in failures.items()}
    groups = sorted(failures, key=lambda group: (group[1] != WRONG, least[group]))
    shares = [tuning.WRONG_SHARE * len(groups) if symptom == WRONG else 1 for _, symptom in groups]
    end = time.monotonic() + seconds

    def tasks() -> Iterator[Task]:
        for place, group in enumerate(groups):
            share = (end - time.monotonic()) * shares[place] / sum(shares[place:])
            yield str(place), (group[0], failures[group], share)

    found = dict(track(executor.stream(investigate, tasks()), len(groups), "shrinking")) if groups else {}
    return [(judge, finding) for place, (judge, _) in enumerate(groups) for finding in found[str(place)]]
