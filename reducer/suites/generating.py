"""Write one instance of a family, or a whole suite."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from reducer.errors import InputError, ReducerError
from reducer.execution.executors import Executor
from reducer.execution.journal import Journal, task_key
from reducer.execution.output import write_file
from reducer.notes import gathered_notes, note
from reducer.operations.loading import Parameters, load
from reducer.suites.building import Entry, TrackError, build
from reducer.suites.families.family import checked_parameters
from reducer.suites.manifest import write_manifest, write_sharpvelvet
from reducer.suites.recipes import Recipe, family_recipes, read_suite
from reducer.suites.sources import DataFiles, SourceRecipe, build_from_source, is_source, note_weak_counts
from reducer.suites.sweeps import check_room, combinations, swept_names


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
    data: DataFiles = (),
) -> Entry:
    """Write one instance of a family or of a source, and return what a manifest would say of it."""
    if is_source(family):
        _check_source_settings(seed or None, [track])
        entry, content = build_from_source(
            replace(SourceRecipe.of(family, parameters or {}, via, encoding, data), shuffle=shuffle)
        )
        note_weak_counts([entry])
    else:
        _note_unused(data)
        values = checked_parameters(family, parameters or {})
        entry, content = build(Recipe(family, values, seed, via, encoding, track, shuffle))
    write_file(path, [content])
    return entry | {"file": Path(path).name}


def generate_suite(
    suite: str | Path,
    folder: str | Path,
    *,
    parameters: Mapping[str, Any] | None = None,
    seed: int | None = None,
    shuffles: int | None = None,
    tracks: Sequence[str] | None = None,
    via: str | None = None,
    encoding: str | None = None,
    sharpvelvet: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    data: DataFiles = (),
) -> list[Entry]:
    """Write a suite into `folder`, and return its manifest's entries. A rerun resumes.

    `suite` names a built-in suite or a TOML file. It may also name a source or a family, whose `parameters`
    are then swept.
    """
    given = {"seed": seed, "shuffles": shuffles, "tracks": tracks or None, "via": via, "encoding": encoding}
    settings = {key: value for key, value in given.items() if value is not None}
    listed = _recipes(suite, parameters, settings, data)
    recipes = {task_key(recipe): recipe for recipe in listed}
    folder, executor = Path(folder), Executor(jobs, scheduler)
    journal = Journal(folder / ".generate.jsonl")
    left = [
        key for key in recipes if key not in journal.results or not _is_there(folder, journal.results[key])
    ]
    for key, (entry, content) in executor.run(_build, recipes.__getitem__, left, len(recipes), "instances"):
        if entry:
            write_file(folder / entry["file"], [content])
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
    note_weak_counts(entries)
    write_manifest(folder, entries)
    if sharpvelvet:
        write_sharpvelvet(folder, entries)
    journal.close()
    return entries


def _recipes(
    suite: str | Path, parameters: Mapping[str, Any] | None, settings: dict[str, Any], data: DataFiles
) -> Sequence[Recipe | SourceRecipe]:
    """Return a recipe for each instance of a suite, of a swept family or of a swept source."""
    if not is_source(suite):
        _note_unused(data)
        if parameters is None:
            return read_suite(suite, settings)
        return family_recipes(str(suite), combinations(parameters), settings)
    _check_source_settings(settings.get("seed"), settings.get("tracks", ()))
    given = parameters or {}
    swept = swept_names(given, lambda values: load(suite, parameters=values, data=data), likely=given)
    sweep, copies = combinations(given, swept), range(1, settings.get("shuffles", 0) + 1)
    check_room(len(sweep) * (len(copies) + 1))
    with gathered_notes():
        plain = [
            SourceRecipe.of(suite, chosen, settings.get("via"), settings.get("encoding", "auto"), data)
            for chosen in sweep
        ]
    return [replace(recipe, shuffle=copy) for recipe in plain for copy in (None, *copies)]


def _note_unused(data: DataFiles) -> None:
    if data:
        note("{data} has no effect on a family; it is for a MiniZinc model")


def _check_source_settings(seed: int | None, tracks: Sequence[str]) -> None:
    """Refuse or note the settings that only a family has, and the user's own source does not."""
    if set(tracks) - {"mc"}:
        raise InputError(
            "a source sets its own track, by its weight and show lines", hint="leave {track} out"
        )
    if seed is not None:
        note("{seed} has no effect on a source; give it a parameter for its seed")


def _build(recipe: Recipe | SourceRecipe) -> tuple[Entry | None, bytes]:
    """Build one instance, perhaps in a worker. It has no entry if it cannot be put on its track."""
    try:
        return build(recipe) if isinstance(recipe, Recipe) else build_from_source(recipe)
    except TrackError:
        return None, b""
    except ReducerError as error:
        raise error.within(recipe.file_name) from None


def _is_there(folder: Path, entry: Entry | None) -> bool:
    """Return whether an instance that the journal calls done is still in the folder, unchanged."""
    if entry is None:
        return True
    path = folder / entry["file"]
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == str(entry["sha256"])
