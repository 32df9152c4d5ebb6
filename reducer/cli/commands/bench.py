"""reducer bench."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import click

from reducer.cli import options
from reducer.cli.printing import print_result
from reducer.errors import CheckError, CounterError

contestant_options = options.together(
    click.option(
        "--counter",
        "counters",
        multiple=True,
        metavar="NAME",
        help="d4, ganak, tididi, approxmc, enumerate or frontier.",
    ),
    click.option(
        "--counter-command",
        "commands",
        multiple=True,
        metavar="COMMAND",
        help="Any counter, such as 'ganak {}'. {track:mc=0,wmc=1} in it is a text for each track.",
    ),
    click.option(
        "--name", "names", multiple=True, metavar="NAME", help="A short name; one for each --counter-command."
    ),
    click.option(
        "--count-pattern",
        "count_patterns",
        multiple=True,
        metavar="REGEX",
        help="Where the count is, such as 'models: (\\S+)'; one for each --counter-command.",
    ),
    click.option(
        "--memory", type=options.MEMORY, default="8G", help="Address space for each run; 8G by default."
    ),
)


def refuse_unreadable(summaries: Sequence[dict[str, Any]], count_patterns: Sequence[str]) -> None:
    """Raise CounterError if a counter has printed counts that could not be read, and so went unchecked."""
    hint = "{count_pattern=models: (\\S+)} would find it in a line `models: 12`"
    if any(count_patterns):
        hint = "the group of its {count_pattern} must match the count, and nothing else, in the output shown"
    for summary in summaries:
        if summary["unreadable"]:
            raise CounterError(
                f"{summary['counter']} gave no readable count in {summary['unreadable']} of its runs",
                hint=hint,
            )


@click.command("bench", short_help="Hold counters to known counts.")
@click.argument("folder", metavar="DIR")
@contestant_options
@click.option("--timeout", type=options.SECONDS, default=60, metavar="S", help="For each run; 60 by default.")
@click.option(
    "--epsilon",
    type=click.FloatRange(1e-4, 100),
    default=0.8,
    metavar="E",
    help="An estimate is correct within a factor 1 + E.",
)
@click.option("--only", default="*", metavar="GLOB", help="Run only the instances whose names match.")
@click.option("-o", "--output", metavar="DIR", help="Where report.html and the results go; DIR by default.")
@options.executor_options
@options.json_option
def command(as_json: bool, **choices: Any) -> None:
    """Run counters on the suite in DIR, and hold them to its true counts.

    Exit status 1 if a count is wrong, and 3 if a counter crashes on every instance, or if its output
    cannot be read.
    """
    from reducer.suites.benching import bench
    from reducer.suites.results import results_text, summaries

    runs = bench(**choices)
    print_result({"runs": runs}, lambda: results_text(runs), as_json)
    if wrong := sum(run["verdict"] == "wrong" for run in runs):
        raise CheckError(f"{wrong} of {len(runs)} counts are wrong")
    refuse_unreadable(summaries(runs), choices["count_patterns"])
    working = {run["counter"] for run in runs if run["verdict"] != "crash"}
    if broken := {run["counter"] for run in runs} - working:
        raise CounterError(f"{min(broken)} gave no count on any instance")
