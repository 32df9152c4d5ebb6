"""The options that several commands share."""

from __future__ import annotations

import functools
import json
import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from reducer.errors import InputError, ReducerError
from reducer.limits import DEFAULT_MAX_SIZE, size_limit

if TYPE_CHECKING:
    from reducer.problems import Problem, Solution

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

_FLAGS = {"command": "--counter-command", "format": "--input-format", "parameters": "-D"}


def as_flag(name: str, value: str | None) -> str:
    """A setting of the API, as the command spells it."""
    flag = _FLAGS.get(name) or f"--{'no-' * (value == 'False')}{name.replace('_', '-')}"
    return flag if value in (None, "True", "False") else f"{flag} {shlex.quote(str(value))}"


def together(*decorators: Decorator) -> Decorator:
    return lambda function: functools.reduce(
        lambda inner, outer: outer(inner), reversed(decorators), function
    )


class Amount(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    """A positive number with an optional K, M or G."""

    def __init__(self, name: str, step: int, plain_unit: int) -> None:
        self.name, self._step, self._plain_unit = name, step, plain_unit

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if isinstance(value, int):
            return value
        parts = re.fullmatch(
            r"(\d{1,30}(?:\.\d+)?(?:E\d\d?)?) ?(?:([KMG])I?B?)?", re.sub("[_,]", "", value.upper())
        )
        unit = self._step ** " KMG".index(parts[2]) if parts and parts[2] else self._plain_unit
        if not parts or float(parts[1]) * unit < 1:
            self.fail(f"{value!r} is not a positive amount such as 500M or 4G", param, ctx)
        return int(float(parts[1]) * unit)


MEMORY = Amount("bytes", 1024, 1 << 20)
SECONDS = click.FloatRange(min=0, min_open=True)

definitions_option = click.option(
    "-D", "definitions", multiple=True, metavar="NAME=VALUE", help="Set a parameter."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, with counts as strings.")
timeout_option = click.option("--timeout", type=SECONDS, metavar="S", help="Give up after S seconds.")
via_option = click.option(
    "--via", multiple=True, metavar="NODE", help="Pass through this problem; may be repeated."
)
to_option = click.option(
    "--to",
    metavar="NODE",
    help="The target: sat (the default), 1p1n, downsets, bis, polytope, network, transposed, points, flows, "
    "permanent, odd_cycle_covers or p2m.",
)
encoding_options = together(
    click.option(
        "--encoding",
        default="auto",
        metavar="E",
        help="auto (the default), pairwise, unary, bdd, adder or paper.",
    ),
    click.option("--hexagons", type=int, metavar="L", help="The hexagon gadget's l; by default m + 2."),
)
executor_options = together(
    click.option(
        "--jobs", "-j", type=click.IntRange(1, 1024), default=1, metavar="N", help="Local processes to use."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster instead."),
)
max_size_option = click.option(
    "--max-size",
    type=Amount("N", 1000, 1),
    default=DEFAULT_MAX_SIZE,
    help=f"The most vertices, edges or clauses to build; {DEFAULT_MAX_SIZE // 10**6}M by default.",
)


@dataclass(frozen=True)
class Input:
    """How to read INPUT."""

    expression: str | None
    definitions: Sequence[str]
    problem: str | None
    input_format: str | None
    matrix: str | None
    header: bool | None
    simplify: bool
    assume_01: bool

    def load(self, path: str | None) -> Problem:
        from reducer.formats.document import Hints
        from reducer.formats.text import tidy
        from reducer.operations.loading import Reading

        if (path is None) == (self.expression is None):
            raise InputError("give one input: a file, `-` for standard input, or -e 'matchings(grid(4, 4))'")
        if path and re.fullmatch(r"(?:count )?\w+\(.*\)", path) and not os.path.exists(path):
            raise InputError(f"there is no file {path}; for an expression, put -e before it")
        hints = Hints(self.input_format, self.matrix, self.header)
        reading = Reading(self.problem, parameters(self.definitions), hints, self.simplify, self.assume_01)
        return (
            reading.source(tidy("-e", str(self.expression)), Path()) if path is None else reading.file(path)
        )


def input_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """The command gets an `Input` called `source`, and runs with its plugins and its size limit."""

    @together(
        click.option("-e", "expression", metavar="SOURCE", help="Read this text in place of a file."),
        definitions_option,
        click.option("--problem", metavar="NAME", help="What to count, such as points or 'b_matchings(2)'."),
        click.option(
            "--input-format", metavar="F", help="The input's format, if its name and content do not tell."
        ),
        click.option(
            "--matrix", type=click.Choice(["graph", "biadjacency"]), help="What a general matrix means."
        ),
        click.option(
            "--header/--no-header", default=None, help="Whether an edge list starts with a header line."
        ),
        click.option("--simplify", is_flag=True, help="Drop loops and merge parallel edges."),
        click.option("--assume-01", is_flag=True, help="Give your word that the polytope is 0/1."),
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
        source = Input(**{field.name: given.pop(field.name) for field in fields(Input)})
        for plugin in plugins:
            _run_plugin(plugin)
        with size_limit(max_size):
            return function(source=source, **given)

    return wrapper


def _run_plugin(path: str) -> None:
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
    for definition in definitions:
        if not re.fullmatch(r"\s*\w+\s*=.+", definition, re.DOTALL):
            raise InputError(f"-D {definition} is not of the form NAME=VALUE; write it as -D n=8")
    return {name.strip(): value.strip() for name, _, value in (d.partition("=") for d in definitions)}


def protect_input(output: str | None, *inputs: str | None) -> None:
    for path in inputs:
        if (
            output
            and path
            and os.path.isfile(output)
            and os.path.isfile(path)
            and os.path.samefile(output, path)
        ):
            raise InputError(f"writing {output} would overwrite the input; choose another name")


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2))


def print_solutions(problem: Problem, solutions: Sequence[Solution | None], as_json: bool) -> None:
    described = [None if solution is None else problem.describe(solution) for solution in solutions]
    if as_json:
        print_json({"solutions": described})
        return
    for values in described:
        words = [
            (
                name
                if re.fullmatch(r'[^\s"=(]\S*', name) and name.isprintable() and "=" not in name
                else json.dumps(name)
            )
            + ("" if value == "1" else f"={value}")
            for name, value in (values or {}).items()
        ]
        print("(remainder)" if values is None else " ".join(words) or "(empty)")
