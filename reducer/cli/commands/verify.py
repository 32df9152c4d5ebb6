"""reducer verify."""

from __future__ import annotations

from typing import Any

import click

from reducer.cli import options
from reducer.cli.deadline import deadline
from reducer.cli.inputs import Input, input_options, protect_input
from reducer.cli.printing import print_json
from reducer.errors import InputError


@click.command("verify", short_help="Check a compilation, or another tool's formula.")
@click.argument("paths", metavar="[INPUT]...", nargs=-1)
@click.option(
    "--all", "everything", is_flag=True, help="Check every reduction and family, on tiny and large instances."
)
@click.option("--against", metavar="FILE", help="Check that another tool's file has INPUT's count.")
@click.option(
    "--equivalent", is_flag=True, help="With --against: demand the same solutions, not only as many."
)
@click.option(
    "--map",
    "names",
    metavar="NAMES",
    help="With --against: each variable's literal, in JSON or two columns. Implies --equivalent.",
)
@click.option(
    "--projected", is_flag=True, help="With --against: count only INPUT's variables. Implies --equivalent."
)
@click.option("--shuffle", type=int, metavar="SEED", help="Check this shuffle of the formula too.")
@options.to_option
@options.via_option
@options.encoding_options
@click.option(
    "--budget",
    type=click.FloatRange(0.001, 1e6),
    default=1.0,
    metavar="X",
    help="Try X times as hard before a step is called too large.",
)
@click.option(
    "--seed", type=int, default=0, metavar="S", help="With --all: the seed of the random instances."
)
@options.timeout_option
@click.option("--junit", metavar="FILE", help="Also write JUnit XML.")
@click.option("--proof", metavar="FOLDER", help="Save what the SAT solver refuted, with DRAT proofs.")
@options.json_option
@input_options
def command(
    source: Input, paths: list[str], everything: bool, junit: str | None, as_json: bool, **choices: Any
) -> None:
    """Check that what `compile` writes for INPUT is right, step by step.

    With --against, check another tool's file instead.

    Exit status 1 if a check fails, and 3 if none fails but a step is too large to check.
    """
    from reducer.execution.output import write_file
    from reducer.verification import reports
    from reducer.verification.drat import saved_proofs
    from reducer.verification.runs import verdicts

    inputs: list[str | None] = [*paths]
    if not paths and source.expression is not None:
        # The source that -e gives has no path.
        inputs.append(None)
    if not (inputs or everything) or (choices["against"] and len(inputs) != 1):
        raise InputError("give the inputs to verify, or --all; --against takes exactly one input")
    protect_input(junit, choices["against"], choices["names"], *paths, *source.data)
    found = []
    with saved_proofs(choices.pop("proof")) as save, deadline(choices.pop("timeout")):
        for verdict in verdicts(
            ((path or "-e", source.load(path)) for path in inputs), everything, **choices
        ):
            save(verdict)
            found.append(verdict)
            if not as_json:
                print(reports.verdict_text(verdict), flush=True)
    if as_json:
        print_json(reports.as_json(found))
    else:
        print(reports.summary(found))
    if junit:
        write_file(junit, [reports.as_junit(found)])
    reports.require_pass(found)
