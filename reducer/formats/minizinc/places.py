"""Our library folder, and how to tell the user's own files from it and from MiniZinc's."""

from __future__ import annotations

import os
from pathlib import Path

LIBRARY = Path(__file__).resolve().with_name("library")
"""The predicates that reach us whole, and the solver configuration that selects them."""

DECLARATIONS = "reducer_declared.mzn"
"""The file that is written for each model, to carry its declared variables into the FlatZinc."""


def is_users_file(file: str) -> bool:
    path = Path(file)
    # The standard library is the folder `std`, with one level of folders in it.
    return path.name != DECLARATIONS and path.parent != LIBRARY and "std" not in path.parts[-3:-1]


def users_place(path: str) -> tuple[str, int] | None:
    """Return the user's innermost file and line in an `mzn_path`, whose steps are `file|line|...;`."""
    for step in reversed(path.split(";")):
        file, _, rest = step.partition("|")
        line = rest.partition("|")[0]
        if file and is_users_file(file) and line.isdigit() and int(line):
            return os.path.relpath(file), int(line)
    return None
