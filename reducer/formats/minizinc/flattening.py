"""Run the user's `minizinc` on a model and its data, and return the FlatZinc."""

from __future__ import annotations

import codecs
import json
import os
import re
import shutil
import signal
from collections.abc import Mapping, Sequence
from numbers import Integral
from pathlib import Path
from typing import Any, NamedTuple

from reducer.errors import InputError, LimitError, suggestion
from reducer.execution.process import run_to_end
from reducer.execution.scratch import scratch_file
from reducer.formats.minizinc.declarations import Type, declaration_items
from reducer.formats.minizinc.places import DECLARATIONS, LIBRARY, is_users_file
from reducer.formats.text import Text, read_text
from reducer.notes import note
from reducer.numerals import number_text

_PLACE = re.compile(r"^\s*(.+\.(?:mzn|dzn|json)):(\d+)(?:\.(\d+))?[-.\d]*:?\s*$", re.MULTILINE)
_QUOTED_LINE = re.compile(r"^.*\n[ \t]*\^+[ \t]*$", re.MULTILINE)
"""A syntax error repeats the line of the model, and marks the place below it."""
_MISSING = re.compile(r"variable `(.+?)' must be defined")
_REFUTED = re.compile(r"constraint bool_eq\(false, ?true\)[^\n]*\nsolve\s+(?P<goal>satisfy);\s*\Z")
"""What minizinc writes, without the objective, once it has found that the model has no solution."""
# A call stack can have hundreds of lines. The first few say what went wrong.
_MOST_MESSAGE_LINES = 4


def flatten(
    model: Text, parameters: Mapping[str, Any], data: Sequence[str | Path], with_places: bool = False
) -> Text:
    """Return the FlatZinc of a model, under the model's name. Raises InputError with MiniZinc's message.

    `with_places` has each variable and constraint annotated with its origin, which makes it far longer.
    """
    if not shutil.which("minizinc"):
        raise model.error(
            None,
            "reading a MiniZinc model needs the program minizinc, which is not on PATH; install it with "
            "`apt-get install minizinc`, `brew install minizinc`, or from https://www.minizinc.org/",
        )
    with scratch_file("model.mzn", [model.content.encode()], "minizinc") as copy:
        run = _Run(model, copy, _data_files(data), parameters)
        types, printed, has_objective = run.interface()
        declarations, flat = copy.with_name(DECLARATIONS), copy.with_name("model.fzn")
        declarations.write_text(declaration_items(types, printed), encoding="utf-8")
        # A half-reified constraint leaves its Boolean free where it holds, which would force a projection.
        options = ["--compile", "--no-half-reifications", "--output-mode", "dzn", "--no-output-ozn"]
        if with_places:
            options.append("--keep-paths")
        run.output([*options, "--fzn", str(flat), str(declarations)], warns=not with_places)
        content = read_text(flat).content
    if has_objective and (refuted := _REFUTED.search(content)):
        # There is no solution, so any objective will do.
        content = content[: refuted.start("goal")] + "minimize 0;\n"
    return Text(model.name, content)


class _Listing(NamedTuple):
    """What minizinc says of a model's top-level names, without flattening it."""

    types: dict[str, Type]
    enums: list[str]
    inputs: dict[str, Type]
    """The parameters that still lack a value."""
    outputs: dict[str, Type]
    """The variables of MiniZinc's default output."""
    has_objective: bool


class _Run:
    """The calls of minizinc on one model with its data files and parameters."""

    def __init__(self, model: Text, copy: Path, data: Sequence[str], parameters: Mapping[str, Any]) -> None:
        self._model, self._copy, self._data, self._parameters = model, copy, data, parameters
        # minizinc goes by the extension, reads only plain UTF-8, and could not read standard input twice.
        # The copy gets no --search-dir for the files beside it: minizinc would not list their variables.
        is_readable = model.name.endswith(".mzn") and _is_plain_file(model.name)
        self._path = os.path.abspath(model.name if is_readable else copy)
        self._inputs = [self._path, *data]
        for name, value in parameters.items():
            self._inputs += ["--cmdline-data", f"{name} = {_dzn(value)};"]

    def output(self, options: Sequence[str], warns: bool = False) -> str:
        """Return what minizinc prints with these options. If it `warns`, its warnings become notes."""
        command = ["minizinc", "--solver", str(LIBRARY / "reducer.msc"), *self._inputs, *options]
        ending = run_to_end(command, "minizinc")
        messages = re.sub(r"(?m)^Multiple \w+ errors:\n", "", ending.errors())
        if ending.status < 0:
            how = signal.strsignal(-ending.status)
            raise LimitError(f"minizinc crashed ({how}) while it flattened {self._model.name}")
        # Warnings come first, and a blank line follows each. So it does each of several errors.
        paragraphs = [
            part for part in re.split(r"\n\s*\n|\n(?=Error: .*\n.*\.mzn:)", messages) if part.strip()
        ]
        if ending.status:
            errors = [part for part in paragraphs if not part.lstrip().startswith("Warning")]
            cause = self._placed(errors[0] if errors else f"minizinc ended with exit status {ending.status}")
            missing = _MISSING.search(cause)
            raise InputError(cause, hint="give its value with {parameters} or {data}" if missing else "")
        for warning in paragraphs if warns else ():
            if DECLARATIONS not in warning and str(LIBRARY) not in warning:
                note("minizinc warns: %s", self._placed(warning))
        return ending.output

    def interface(self) -> tuple[Mapping[str, Type], set[str], bool]:
        """Return each top-level name's type, the names of the default output, and whether it optimises."""
        try:
            listing = self._listing()
        except InputError:
            self._check_parameter_names()
            raise
        # A file in a folder of libraries is left out of the types, but its outputs are listed.
        unlisted = {name: kind for name, kind in listing.outputs.items() if name not in listing.types}
        return listing.types | unlisted, set(listing.outputs), listing.has_objective

    def _check_parameter_names(self) -> None:
        """Raise InputError, with a suggestion, for a given parameter that the model does not have."""
        if not self._parameters:
            return
        try:
            listing = _Run(self._model, self._copy, self._data, {})._listing()
        except InputError:
            # The model may use the values of an enum that is among the parameters.
            return
        known = [*listing.types, *listing.enums]
        for name in self._parameters:
            # The standard library's own options start with mzn_.
            if name not in known and not name.startswith("mzn_"):
                choices = listing.inputs or known
                raise InputError(f"{self._model.name} has no parameter {name}{suggestion(name, choices)}")

    def _listing(self) -> _Listing:
        output = self.output(["--model-interface-only", "--model-types-only"])
        try:
            decoder = json.JSONDecoder(strict=False)
            interface, end = decoder.raw_decode(output, output.index("{"))
            types = decoder.raw_decode(output, output.index("{", end))[0]["var_types"]
            has_objective = interface["method"] != "sat"
            return _Listing(
                types["vars"], types["enums"], interface["input"], interface["output"], has_objective
            )
        except (ValueError, KeyError):
            raise self._model.error(
                None, "minizinc did not list the model's variables; version 2.6 or later is needed"
            ) from None

    def _placed(self, message: str) -> str:
        """Return a message of minizinc on one line, with the first of the user's own places in front."""
        places = [found for found in _PLACE.finditer(message) if is_users_file(found[1])]
        lines = [line.strip() for line in _PLACE.sub("", _QUOTED_LINE.sub("", message)).splitlines()]
        lines = [re.sub(r"^(?:Error|Warning): *", "", line) for line in lines if line]
        cause = re.sub(r"\s+", " ", "; ".join(lines[:_MOST_MESSAGE_LINES]))
        if not places:
            return f"{self._model.name}: {cause}"
        file, line, column = places[0].groups()
        if os.path.realpath(file) == os.path.realpath(self._path):
            file = self._model.name
        return ":".join(filter(None, [file, line, column])) + f": {cause}"


def _is_plain_file(path: str) -> bool:
    """Return whether a path names a file that does not start with a byte order mark."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return not file.read(3).startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))


def _data_files(data: Sequence[str | Path]) -> list[str]:
    """Return the absolute paths, which minizinc cannot take for options."""
    for path in data:
        if not os.path.isfile(path):
            raise InputError(f"cannot read {path}: there is no such file")
        if Path(path).suffix not in (".dzn", ".json"):
            raise InputError(f"{path} is no data file of MiniZinc, whose name would end in .dzn or .json")
    return [os.path.abspath(path) for path in data]


def _dzn(value: Any) -> str:
    """Spell a parameter's value in MiniZinc. A string is an expression already."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, str):
        return value.rstrip("; ")
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, Integral):
        return number_text(int(value))
    if isinstance(value, float):
        return repr(value)
    if isinstance(value, range) and value.step == 1:
        return f"{value.start}..{value.stop - 1}"
    if isinstance(value, set | frozenset | range):
        return "{" + ", ".join(sorted(map(_dzn, value))) + "}"
    if isinstance(value, list | tuple):
        if value and all(isinstance(row, list | tuple) for row in value):
            return "[|" + " | ".join(", ".join(map(_dzn, row)) for row in value) + "|]"
        return "[" + ", ".join(map(_dzn, value)) + "]"
    raise InputError(f"a {type(value).__name__} cannot be a MiniZinc parameter; give it as MiniZinc's text")
