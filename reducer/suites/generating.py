"""Write one instance of a family, or a whole suite."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from pathlib import Path

from reducer.errors import InputError, ReducerError
from reducer.execution.executors import Executor
from reducer.execution.journal import Journal, task_key
from reducer.execution.output import write_file
from reducer.notes import note
from reducer.operations.loading import Parameters
from reducer.suites.building import Entry, TrackError, build
from reducer.suites.families.family import checked_parameters
from reducer.suites.manifest import write_manifest, write_sharpvelvet
from reducer.suites.recipes import Recipe, read_suite


def generate(
    family: str,
    path: str | Path,
    parameters: Parameters | None = None,
    *,
    seed: int = 0,
    via: str | None = None,
    encoding: str = "auto",
    track: str = "mc",
    shuffle: int | None = None,
) -> Entry:
    """Write one instance, and return what a manifest would say of it."""
    entry, data = build(
        Recipe(family, checked_parameters(family, parameters or {}), seed, via, encoding, track, shuffle)
    )
    write_file(path, [data])
    return entry | {"file": Path(path).name}


def generate_suite(
    suite: str | Path,
    folder: str | Path,
    *,
    seed: int | None = None,
    shuffles: int | None = None,
    tracks: Sequence[str] | None = None,
    via: str | None = None,
    encoding: str | None = None,
    sharpvelvet: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
) -> list[Entry]:
    """Write a built-in suite or that of a TOML file, and return its manifest's entries. A rerun resumes."""
    given = {"seed": seed, "shuffles": shuffles, "tracks": tracks or None, "via": via, "encoding": encoding}
    listed = read_suite(suite, {key: value for key, value in given.items() if value is not None})
    recipes = {task_key(recipe): recipe for recipe in listed}
    folder, executor = Path(folder), Executor(jobs, scheduler)
    journal = Journal(folder / ".generate.jsonl")
    left = [
        key for key in recipes if key not in journal.results or not _is_there(folder, journal.results[key])
    ]
    for key, (entry, data) in executor.run(_build, recipes.__getitem__, left, len(recipes), "instances"):
        if entry:
            write_file(folder / entry["file"], [data])
        journal.record(key, entry)
    entries = [entry for key in recipes if (entry := journal.results[key])]
    if not entries:
        journal.close()
        raise InputError("no instance of this suite is a 0/1 system, as the tracks wmc and pmc need")
    if len(entries) < len(recipes):
        note(
            "%d weighted or projected instances are left out: they are no 0/1 systems",
            len(recipes) - len(entries),
        )
    write_manifest(folder, entries)
    if sharpvelvet:
        write_sharpvelvet(folder, entries)
    journal.close()
    return entries


def _build(recipe: Recipe) -> tuple[Entry | None, bytes]:
    try:
        return build(recipe)
    except TrackError:
        return None, b""
    except ReducerError as error:
        raise error.within(recipe.file_name) from None


def _is_there(folder: Path, entry: Entry | None) -> bool:
    if entry is None:
        return True
    path = folder / entry["file"]
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == str(entry["sha256"])
