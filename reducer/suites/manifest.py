"""A suite's manifest.json, and the same counts as SharpVelvet's CSV."""

from __future__ import annotations

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path

from reducer.errors import InputError
from reducer.execution.output import write_file
from reducer.formats.text import read_text
from reducer.numerals import Rational, parse_count, simplest
from reducer.suites.building import Entry
from reducer.version import __version__

MANIFEST_FORMAT = 1


def write_manifest(folder: Path, entries: Sequence[Entry]) -> None:
    content = {"format": MANIFEST_FORMAT, "reducer_version": __version__, "instances": entries}
    write_file(folder / "manifest.json", [json.dumps(content, indent=1).encode(), b"\n"])


def read_manifest(folder: Path) -> list[Entry]:
    """Return the entries of a suite's manifest. Raises InputError if it is missing or damaged."""
    if not (folder / "manifest.json").is_file():
        raise InputError(f"{folder} has no manifest.json, so it is no suite; generate one first")
    text = read_text(folder / "manifest.json")
    try:
        content = json.loads(text.content)
        if content["format"] != MANIFEST_FORMAT:
            raise text.error(None, f"it has format {content['format']}; upgrade reducer to read it")
        entries: list[Entry] = list(content["instances"])
        for entry in entries:
            if not (
                re.fullmatch(r"\w[\w.-]*", entry["file"])
                and (entry["count"] is None or re.fullmatch(r"-?[0-9]+(/[1-9][0-9]*)?", entry["count"]))
                and all(isinstance(entry["size"][key], int) for key in ("bytes", "clauses"))
                and isinstance(entry["family"], str)
                and {"sha256", "track"} <= entry.keys()
            ):
                raise ValueError(f"the entry of {entry['file']} is not valid")
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise text.error(
            getattr(error, "lineno", None), f"the manifest is damaged ({error}); generate it again"
        ) from None
    return entries


def stated_count(entry: Entry) -> Rational | None:
    """Return an entry's count, of any length, or None if it is unknown. Weights can make it negative."""
    if (text := entry["count"]) is None:
        return None
    size = simplest(Fraction(*map(parse_count, text.removeprefix("-").split("/"))))
    return -size if text.startswith("-") else size


def write_sharpvelvet(folder: Path, entries: Sequence[Entry]) -> None:
    """Write the counts and the list of instances as SharpVelvet reads them.

    It looks an instance up by its full path, and verifies plain counts only. It reads a date and a seed off
    the name of the list. Fixed ones keep a suite the same from run to run.
    """
    counts = {
        str((folder / entry["file"]).resolve()): entry["count"] for entry in entries if entry["track"] == "mc"
    }
    verdicts = {None: None, "0": "UNSATISFIABLE"}
    rows = [
        (path, count is not None, count, verdicts.get(count, "SATISFIABLE"), False, False, False)
        for path, count in counts.items()
    ]
    titles = (
        "instance",
        "verified",
        "verified_count",
        "satisfiability",
        "no_root_claim",
        "timed_out",
        "error",
    )
    write_csv(folder / "verified_counts.csv", [titles, *rows])
    write_file(folder / "1970-01-01_s0_generated_instances.txt", [os.fsencode("\n".join(counts))])


def write_csv(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write rows as CSV. A cell that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(map(_as_text, row) for row in rows)
    write_file(path, [text.getvalue().encode(errors="backslashreplace")])


def _as_text(cell: object) -> object:
    is_formula = isinstance(cell, str) and re.match(r"\s*[-=+@]", cell)
    return f"'{cell}" if is_formula else cell
