"""reducer hunt."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from reducer.cli import options
from reducer.cli.commands.bench import contestant_options, refuse_unreadable
from reducer.cli.printing import print_result
from reducer.errors import CheckError, CounterError


@click.command("hunt", short_help="Look for a wrong count, and shrink it.")
@contestant_options
@click.option("-o", "--output", required=True, metavar="DIR", help="Where the formulas and report.html go.")
@click.option(
    "--seconds", type=options.SECONDS, default=60, metavar="S", help="Search this long; 60 by default."
)
@click.option(
    "--instances", type=click.IntRange(min=1), metavar="N", help="Stop after the first N of the stream."
)
@click.option("--seed", type=int, default=0, metavar="S", help="The same seed gives the same stream.")
@click.option(
    "--track",
    "tracks",
    multiple=True,
    metavar="T",
    help="mc, wmc, pmc or pwmc; may be repeated. By default mc, or all that a counter is known to take.",
)
@click.option(
    "--without",
    multiple=True,
    metavar="KIND",
    help="Leave out a mutation, such as empty_clause, or a family.",
)
@click.option(
    "--timeout",
    type=options.SECONDS,
    metavar="S",
    help="For each run; by default 2 to 10, as --seconds grows.",
)
@click.option(
    "--epsilon", type=float, metavar="E", help="An estimate is within a factor 1 + E; 0.8 by default."
)
@click.option("--delta", type=float, metavar="D", help="It is so with probability 1 - D; 0.2 by default.")
@click.option(
    "--shrink-seconds",
    type=options.SECONDS,
    default=120,
    metavar="S",
    help="Shrink at most this long; 120 by default.",
)
@options.executor_options
@options.json_option
def command(as_json: bool, **choices: Any) -> None:
    """Run counters on a stream of formulas with known counts, and shrink those that they fail on.

    Exit status 1, with DIR/smallest.cnf, if a count is wrong; 3 if a counter gives no count at all, or
    one that cannot be read.
    """
    from reducer.suites.hunting.hunt import hunt
    from reducer.suites.hunting.writing import hunt_text

    found, folder = hunt(**choices), Path(choices["output"])
    print_result(found, lambda: hunt_text(found, folder), as_json)
    if any(summary["wrong"] for summary in found["counters"]):
        raise CheckError(f"a count is wrong; see {folder / 'smallest.cnf'} and {folder / 'report.html'}")
    refuse_unreadable(found["counters"], choices["count_patterns"])
    for summary in found["counters"]:
        if not summary["correct"]:
            hint = "raise {timeout}" if summary["time-out"] else ""
            raise CounterError(f"{summary['counter']} gave no count on any instance", hint=hint)
