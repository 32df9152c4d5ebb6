"""The options that several commands share."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable
from typing import Any

import click
from click.core import ParameterSource

from reducer.limits import DEFAULT_MAX_SIZE

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

_FLAGS = {"command": "--counter-command", "format": "--input-format", "parameters": "-D"}


def as_flag(name: str, value: str | None) -> str:
    """Spell a setting of the API as the command's option, with its value if it has one."""
    prefix = "--no-" if value == "False" else "--"
    flag = _FLAGS.get(name, prefix + name.replace("_", "-"))
    return flag if value in (None, "True", "False") else f"{flag} {shlex.quote(str(value))}"


def is_given(name: str) -> bool:
    """Return whether the user gave that option of the running command."""
    return click.get_current_context().get_parameter_source(name) is not ParameterSource.DEFAULT


def together(*decorators: Decorator) -> Decorator:
    """Make one decorator that does what these do when they are written above each other."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


class Amount(click.ParamType):  # type: ignore[type-arg,unused-ignore]
    """A positive number with an optional K, M or G, each `step` times the last."""

    def __init__(self, name: str, step: int, plain_unit: int) -> None:
        self.name, self._step, self._plain_unit = name, step, plain_unit

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        """Read an amount such as `500M`, `1.5 GiB` or `1e6`. Without a letter, it counts in `plain_unit`."""
        if isinstance(value, int):
            return value
        parts = re.fullmatch(
            r"(\d{1,30}(?:\.\d+)?(?:E\d\d?)?) ?(?:([KMG])I?B?)?", re.sub("[_,]", "", value.upper())
        )
        unit = self._plain_unit
        if parts and parts[2]:
            unit = self._step ** {"K": 1, "M": 2, "G": 3}[parts[2]]
        if not parts or float(parts[1]) * unit < 1:
            self.fail(f"{value!r} is not a positive amount such as 500M or 4G", param, ctx)
        return int(float(parts[1]) * unit)


MEMORY = Amount("bytes", step=1024, plain_unit=1 << 20)
"""A number alone is of megabytes."""
SECONDS = click.FloatRange(min=0, min_open=True)

definitions_option = click.option(
    "-D", "definitions", multiple=True, metavar="NAME=VALUE", help="Set a parameter; may be repeated."
)
data_option = click.option(
    "--data", multiple=True, metavar="FILE", help="A MiniZinc model's .dzn or .json file; may be repeated."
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
    "permanent, odd_cycle_covers, p2m, or another problem of docs/reductions.md.",
)
encoding_options = together(
    click.option(
        "--encoding",
        default="auto",
        metavar="E",
        help="How rows become clauses: auto (the default), pairwise, unary, bdd, adder or paper.",
    ),
    click.option(
        "--hexagons",
        type=int,
        metavar="L",
        help="With the hexagon gadget: 2L hexagons an edge; by default L is edges + 2.",
    ),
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


memory_option = click.option(
    "--memory",
    type=MEMORY,
    default="3G",
    metavar="SIZE",
    help="A limit for all processes together, such as 500M; by default 3G for the counting.",
)
