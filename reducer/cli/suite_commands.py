"""generate and bench."""

from __future__ import annotations

import inspect
from typing import Any

import click

from reducer.cli import options
from reducer.errors import CheckError, CounterError, InputError
from reducer.limits import size_limit
from reducer.numerals import number_text


@click.command("generate", short_help="Write instances with known counts.")
@click.argument("family", required=False)
@options.definitions_option
@click.option("--suite", metavar="NAME|FILE", help="smoke, medium, hard, or a TOML file.")
@click.option("--list", "listing", is_flag=True, help="List the families and their parameters.")
@click.option("-o", "--output", default="-", metavar="PATH", help="The file, or for a suite the folder.")
@click.option("--seed", type=int, metavar="S", help="The same seed gives the same bytes; 0 by default.")
@click.option("--via", metavar="NODE", help="Take this route in place of the family's own.")
@click.option("--encoding", metavar="E", help="As for compile.")
@click.option(
    "--track",
    "tracks",
    multiple=True,
    metavar="T",
    help="mc (the default), wmc (weighted) or pmc (projected).",
)
@click.option("--shuffle", type=int, metavar="SEED", help="For one instance: permute it.")
@click.option(
    "--shuffles", type=click.IntRange(min=0), metavar="N", help="For a suite: add N shuffled copies of each."
)
@click.option("--sharpvelvet", is_flag=True, help="For a suite: also write verified_counts.csv.")
@options.executor_options
@options.max_size_option
@options.json_option
def generate_command(
    family: str | None, definitions: list[str], suite: str | None, listing: bool, output: str,
    shuffle: int | None, max_size: int, as_json: bool, **choices: Any,
) -> None:  # fmt: skip
    """Write an instance of FAMILY and print its true model count, or write a whole suite."""
    from reducer.suites.generating import generate, generate_suite

    if listing:
        print(_families_text())
        return
    if (family is None) == (suite is None):
        raise InputError(
            "give a family (see --list), or a suite as in `reducer generate --suite smoke -o DIR`"
        )
    with size_limit(max_size):
        if suite is not None:
            if output == "-" or definitions or shuffle is not None:
                raise InputError(
                    "a suite needs -o DIR, and takes --shuffles in place of --shuffle, and no -D"
                )
            entries = generate_suite(suite, output, **choices)
            known = sum(entry["count"] is not None for entry in entries)
            summary = (
                f"{len(entries)} instance{'s' * (len(entries) != 1)} in {output}, {known} with a known count"
            )
            options.print_json({"instances": entries}) if as_json else print(summary)
            return
        tracks = choices.pop("tracks")
        if len(tracks) > 1 or choices["shuffles"] or choices["sharpvelvet"] or (as_json and output == "-"):
            raise InputError(
                "--shuffles, --sharpvelvet and several tracks need --suite; --json needs -o FILE"
            )
        given = {key: choices[key] for key in ("seed", "via", "encoding") if choices[key] is not None}
        track = tracks[0] if tracks else "mc"
        entry = generate(
            str(family), output, options.parameters(definitions), track=track, shuffle=shuffle, **given
        )
    if output != "-":
        options.print_json(entry) if as_json else print(entry["count"] or "unknown")


def _families_text() -> str:
    from reducer.suites.families.family import FAMILIES, defaults

    lines = []
    for name, function in FAMILIES.items():
        settings = " ".join(f"-D {key}={number_text(value)}" for key, value in defaults(name).items())
        lines += [f"{name} {settings}", f"    {inspect.getdoc(function)}"]
    return "\n".join(lines)


@click.command("bench", short_help="Hold counters to known counts.")
@click.argument("folder", metavar="DIR")
@click.option(
    "--counter", "counters", multiple=True, metavar="NAME", help="d4, ganak, approxmc, enumerate or frontier."
)
@click.option(
    "--counter-command", "commands", multiple=True, metavar="COMMAND", help="Any counter, such as 'ganak {}'."
)
@click.option("--timeout", type=options.SECONDS, default=60, metavar="S", help="For each run; 60 by default.")
@click.option(
    "--memory", type=options.MEMORY, default="8G", help="Address space for each run; 8G by default."
)
@click.option(
    "--epsilon",
    type=click.FloatRange(1e-4, 100),
    default=0.8,
    metavar="E",
    help="An estimate is correct within a factor 1 + E.",
)
@click.option("--only", default="*", metavar="GLOB", help="Run only the instances whose names match.")
@click.option(
    "-o", "--output", metavar="DIR", help="Where results.csv, results.json and cactus.png go; DIR by default."
)
@options.executor_options
@options.json_option
def bench_command(as_json: bool, **choices: Any) -> None:
    """Run counters on the suite in DIR, and hold them to its true counts.

    Exit status 1 if a count is wrong, and 3 if a counter crashes on every instance.
    """
    from reducer.suites.benching import bench
    from reducer.suites.results import results_text

    runs = bench(**choices)
    options.print_json({"runs": runs}) if as_json else print(results_text(runs))
    if wrong := sum(run["verdict"] == "wrong" for run in runs):
        raise CheckError(f"{wrong} of {len(runs)} counts are wrong")
    if broken := {run["counter"] for run in runs} - {
        run["counter"] for run in runs if run["verdict"] != "crash"
    }:
        raise CounterError(f"{min(broken)} gave no count on any instance")
