"""verify."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from reducer.cli import options
from reducer.cli.options import Input
from reducer.errors import CheckError, InputError, LimitError
from reducer.limits import time_limit

if TYPE_CHECKING:
    from reducer.verification.results import Verdict


@click.command("verify", short_help="Check reductions.")
@click.argument("paths", metavar="[INPUT]...", nargs=-1)
@click.option("--all", "everything", is_flag=True, help="Check every reduction on tiny and random instances.")
@click.option("--against", metavar="FILE", help="Check that another tool's file has INPUT's count.")
@options.to_option
@options.via_option
@options.encoding_options
@click.option(
    "--budget", type=click.FloatRange(0.001, 1e6), default=1.0, metavar="X", help="Scale the effort by X."
)
@click.option(
    "--seed", type=int, default=0, metavar="S", help="With --all: the seed of the random instances."
)
@options.timeout_option
@click.option("--junit", metavar="FILE", help="Also write JUnit XML.")
@options.json_option
@options.input_options
def verify_command(
    source: Input, paths: list[str], everything: bool, against: str | None, to: str | None, via: list[str],
    encoding: str, hexagons: int | None, budget: float, seed: int, timeout: float | None, junit: str | None,
    as_json: bool,
) -> None:  # fmt: skip
    """Check each step of the route: count law, lift, form, and the written file.

    Exit status 1 if a check fails, and 3 if none fails but a step is too large to check.
    """
    from reducer.execution.output import write_file
    from reducer.reductions import Options
    from reducer.verification import reports, runs
    from reducer.verification.results import Budget, Outcome, overall

    inputs: list[str | None] = [*paths] or [None] * (source.expression is not None)
    if not (inputs or everything) or (against and len(inputs) != 1):
        raise InputError("give the inputs to verify, or --all; --against takes exactly one input")
    options.protect_input(junit, against, *paths)
    chosen = Options(encoding=encoding, hexagons=hexagons)

    def verdicts() -> Iterator[Verdict]:
        for path in inputs:
            problem = source.load(path)
            if against:
                yield runs.verify_file(problem, against, Budget(budget))
                continue
            for verdict in runs.verify_route(problem, to or "sat", via, chosen, Budget(budget)):
                verdict.subject = f"{path or '-e'}: {verdict.subject}"
                yield verdict
        yield from runs.verify_all(Budget(budget), seed) if everything else ()

    found = []
    with time_limit(timeout):
        for verdict in verdicts():
            found.append(verdict)
            if not as_json:
                print(reports.verdict_text(verdict), flush=True)
    options.print_json(reports.as_json(found)) if as_json else print(reports.summary(found))
    if junit:
        write_file(junit, [reports.as_junit(found)])
    if (outcome := overall(found)) is not Outcome.PASS:
        first = next(verdict.subject for verdict in found if verdict.outcome is outcome)
        if outcome is Outcome.FAIL:
            raise CheckError(f"verification failed at {first}")
        raise LimitError(f"{first} is too large to check within the limit of this --budget")
