"""Run d4 or Ganak on a file, as a whole process."""

from __future__ import annotations

from pathlib import Path

from benchmarks.measure import Run
from reducer.counters.external.commands import Command
from reducer.counters.external.dialects import read_answer


def command_of(counter: str, path: Path) -> list[str]:
    return [word.replace("{}", str(path)) for word in Command.built_in(counter).words]


def counted(run: Run) -> object:
    return None if run.capped else read_answer(run.output, "the counter").value
