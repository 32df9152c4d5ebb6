"""INPUT, and the options that say how to read it."""

from __future__ import annotations

import functools
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from reducer.cli.options import data_option, definitions_option, max_size_option, together
from reducer.errors import InputError, ReducerError
from reducer.limits import size_limit

if TYPE_CHECKING:
    from reducer.formats.text import Text
    from reducer.problems import Problem

input_argument = click.argument("path", metavar="[INPUT]", required=False)


class Input(NamedTuple):
    """How to read INPUT."""

    expression: str | None
    definitions: Sequence[str]
    data: Sequence[str]
    problem: str | None
    input_format: str | None
    matrix: str | None
    header: bool | None
    separator: str | None
    decimal: str | None
    simplify: bool
    assume_01: bool
    weight: str | None
    optimal: bool
    text: Text | None = None
    """The content of INPUT, if that has been read already."""

    def load(self, path: str | None) -> Problem:
        """Read the problem as `read` does. Under --optimal, keep only its best solutions."""
        from reducer.operations.loading import heeding_objective

        return heeding_objective(self.read(path), self.optimal)

    def read(self, path: str | None) -> Problem:
        """Read the problem from that file, or from the text of -e if there is none."""
        from reducer.formats.document import ReadOptions
        from reducer.formats.text import tidy
        from reducer.operations.loading import Reading

        if path and re.fullmatch(r"\w+=.+", path) and not os.path.exists(path):
            raise InputError(f"there is no file {path}; to set a parameter, write -D {path}")
        if (path is None) == (self.expression is None):
            raise InputError("give one input: a file, `-` for standard input, or -e 'matchings(grid(4, 4))'")
        if path and re.fullmatch(r"(?:count )?\w+\(.*\)", path) and not os.path.exists(path):
            raise InputError(f"there is no file {path}; for an expression, put -e before it")
        read_options = ReadOptions(
            self.input_format,
            self.matrix,
            self.header,
            separator=self.separator,
            decimal=self.decimal,
            data=self.data or None,
        )
        reading = Reading(
            self.problem,
            parameters(self.definitions),
            read_options,
            self.simplify,
            self.assume_01,
            self.weight,
        )
        return (
            reading.source(tidy("-e", str(self.expression)), Path())
            if path is None
            else reading.file(path, self.text)
        )


def input_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the options for reading, as an `Input` called `source`."""

    @together(
        click.option("-e", "expression", metavar="SOURCE", help="Read this text in place of a file."),
        definitions_option,
        data_option,
        click.option("--problem", metavar="NAME", help="What to count, such as points or 'b_matchings(2)'."),
        click.option(
            "--input-format", metavar="F", help="The input's format, if its name and content do not tell."
        ),
        click.option(
            "--matrix",
            type=click.Choice(["graph", "biadjacency"]),
            help="What a matrix, or a list of its entries, means.",
        ),
        click.option(
            "--header/--no-header",
            default=None,
            help="Whether an edge list or a matrix starts with a header line.",
        ),
        click.option(
            "--separator",
            type=click.Choice(["tab", "semicolon", "comma", "bar", "space"]),
            help="What parts a table's cells, if the file leaves it open.",
        ),
        click.option(
            "--decimal",
            type=click.Choice(["point", "comma"]),
            help="A table's decimal sign, if the file leaves it open.",
        ),
        click.option("--simplify", is_flag=True, help="Drop loops and merge parallel edges."),
        click.option("--assume-01", is_flag=True, help="Give your word that the polytope is 0/1."),
        click.option(
            "--weight",
            metavar="W",
            help="Each chosen vertex, edge or variable weighs W, or the file's own `entries`.",
        ),
        click.option("--optimal", is_flag=True, help="Keep only the solutions with the best objective."),
        click.option(
            "--plugin",
            "plugins",
            multiple=True,
            metavar="FILE",
            help="Run a Python file that registers reductions.",
        ),
        max_size_option,
    )
    @functools.wraps(function)
    def wrapper(plugins: Sequence[str], max_size: int, **given: Any) -> Any:
        source = Input(**{name: given.pop(name) for name in Input._fields if name in given})
        for plugin in plugins:
            _run_plugin(plugin)
        with size_limit(max_size):
            return function(source=source, **given)

    return wrapper


def _run_plugin(path: str) -> None:
    """Import the user's Python file. Any exception of its own becomes an InputError."""
    from importlib.machinery import SourceFileLoader
    from importlib.util import module_from_spec, spec_from_loader

    loader = SourceFileLoader(f"reducer_plugin_{Path(path).stem}", path)
    spec = spec_from_loader(loader.name, loader)
    assert spec is not None
    sys.modules[loader.name] = module_from_spec(spec)
    try:
        loader.exec_module(sys.modules[loader.name])
    except ReducerError:
        raise
    except Exception as error:
        raise InputError(f"the plugin {path} failed: {type(error).__name__}: {error}") from None


def parameters(definitions: Sequence[str]) -> dict[str, str]:
    """Turn each NAME=VALUE of -D into an entry. The values stay text."""
    for definition in definitions:
        if not re.fullmatch(r"\s*\w+\s*=.+", definition, re.DOTALL):
            raise InputError(f"-D {definition} is not of the form NAME=VALUE; write it as -D n=8")
    return {name.strip(): value.strip() for name, _, value in (d.partition("=") for d in definitions)}


def protect_input(output: str | None, *inputs: str | None) -> None:
    """Refuse an output that is the same file as one of the inputs."""
    if not output or not os.path.isfile(output):
        return
    for path in inputs:
        if path and os.path.isfile(path) and os.path.samefile(output, path):
            raise InputError(f"writing {output} would overwrite the input; choose another name")
