"""reducer sample."""

from __future__ import annotations

from typing import Any

import click

from reducer.cli import options
from reducer.cli.deadline import deadline
from reducer.cli.inputs import Input, input_argument, input_options
from reducer.cli.memory import memory_cap
from reducer.cli.printing import solutions_text
from reducer.execution.memory import room_for_tables


@click.command("sample", short_help="Print random solutions.")
@input_argument
@click.option("-n", type=click.IntRange(min=0), default=1, metavar="N", help="How many; one by default.")
@click.option(
    "--seed", type=int, default=0, metavar="S", help="0 by default; the same seed gives the same solutions."
)
@options.via_option
@options.timeout_option
@options.memory_option
@options.json_option
@input_options
def command(source: Input, path: str | None, as_json: bool, **choices: Any) -> None:
    """Print random solutions of INPUT, one a line: exactly uniform, or in proportion to their weights."""
    from reducer.operations.sampling import sample

    with deadline(choices.pop("timeout")), memory_cap(choices.pop("memory")) as memory:
        problem = source.load(path)
        text = solutions_text(problem, sample(problem, memory=room_for_tables(memory), **choices), as_json)
    print(text, end="")
