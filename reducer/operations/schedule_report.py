"""A task's predictions and schedule, as `explain` gives them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from reducer.counters.method import DEFAULT_MEMORY
from reducer.counters.runner import Survey, Task
from reducer.counters.schedule import Entry, Kind, Stage, schedule, sure_seconds

Report = dict[str, Any]

_FULL_RUNS = (Kind.SURE, Kind.UNSURE, Kind.OUTSIDE, Kind.LISTING)


def task_report(task: Task) -> Report:
    """Return the schedule that the runner would follow, and what every candidate predicts. Nothing is run."""
    survey = Survey(task.candidates)
    stages = [_stage_report(stage) for stage in schedule(survey.next_round(), task.terms)]
    reserve = []
    for candidate in survey.unasked:
        if list(survey.ask(candidate, sure_seconds(survey.predictions))):
            reserve.append(candidate.name)
    full_runs = [prediction for prediction in survey.predictions if prediction.kind in _FULL_RUNS]
    methods = [
        {"method": own.method, "seconds": _rounded(own.cost), "sure": own.kind is Kind.SURE}
        for own in sorted(full_runs, key=lambda prediction: prediction.cost)
    ]
    applicable = {prediction.method for prediction in survey.predictions}
    refusals = {name: refusal.cause for name, refusal in survey.refusals.items() if name not in applicable}
    return {"methods": methods, "not_applicable": refusals, "schedule": stages, "reserve": reserve}


def prediction_lines(methods: list[Report]) -> list[str]:
    """Return a line for each method, with its predicted time and whether that is sure."""
    lines = []
    for own in methods:
        if own["seconds"] is None:
            cost = "no prediction"
        else:
            cost = f"{'about' if own['sure'] else 'unsure, perhaps'} {own['seconds']:g} s"
        lines.append(f"{own['method']:<12} {cost}")
    return lines


def schedule_lines(stages: list[Report], reserve: Sequence[str] = ()) -> list[str]:
    """Return a numbered line for each stage, and one for the methods that are asked if all give up."""
    texts = []
    for stage in stages:
        text = "; ".join(map(_entry_text, stage["entries"]))
        if len(stage["entries"]) > 1:
            text = f"a race, {stage['lanes']} at a time: {text}"
        if stage["background_seconds"] is not None:
            text += f"; the background stops after {stage['background_seconds']:g} s"
        texts.append(text)
    if reserve:
        texts.append(f"ask {', '.join(reserve)}")
    return [f"{number}. {text}" for number, text in enumerate(texts, 1)]


def _stage_report(stage: Stage) -> Report:
    """Return one stage as data for JSON."""
    return {
        "entries": [_entry_report(entry) for entry in stage.entries],
        "lanes": stage.lanes,
        "background_seconds": _rounded(stage.background_seconds),
    }


def _entry_report(entry: Entry) -> Report:
    """Return one entry of a stage as data for JSON."""
    return {
        "method": entry.prediction.method,
        "kind": entry.prediction.kind.value,
        "memory": entry.memory,
        "delay": _rounded(entry.delay),
        "time_limit": _rounded(entry.time_limit),
    }


def _entry_text(entry: Report) -> str:
    """Return one entry of a stage in words: its method, and any memory share, delay or time limit."""
    kind, text = Kind(entry["kind"]), str(entry["method"])
    if kind in (Kind.TRIAL, Kind.QUALIFYING):
        text += ", a trial run"
    if kind is Kind.BACKGROUND:
        text += " in the background"
    # Child processes have no shares: they are measured against the whole limit. A listing needs little.
    if kind not in (Kind.BACKGROUND, Kind.OUTSIDE, Kind.LISTING) and entry["memory"] < DEFAULT_MEMORY:
        text += f" in {entry['memory'] >> 20:,} MB"
    if entry["delay"]:
        text += f" from {entry['delay']:g} s"
    if entry["time_limit"] is not None:
        text += f" for {entry['time_limit']:g} s"
    return text


def _rounded(seconds: float | None) -> float | None:
    """Round to two digits. JSON has no infinity, so that becomes None."""
    return None if seconds is None or seconds == math.inf else float(f"{seconds:.2g}")
