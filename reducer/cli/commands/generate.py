"""reducer generate."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any

import click

from reducer.cli import options
from reducer.cli.inputs import parameters, protect_input
from reducer.cli.printing import print_result
from reducer.errors import InputError
from reducer.limits import size_limit
from reducer.numerals import number_text


@click.command("generate", short_help="Write instances with known counts.")
@click.argument("family", metavar="[FAMILY|SOURCE]", required=False)
@options.definitions_option
@options.data_option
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
    help="mc (the default), wmc (weighted), pmc (projected) or pwmc (both).",
)
@click.option("--shuffle", type=int, metavar="SEED", help="For one instance: permute it.")
@click.option(
    "--shuffles", type=click.IntRange(min=0), metavar="N", help="For a suite: add N shuffled copies of each."
)
@click.option("--sharpvelvet", is_flag=True, help="For a suite: also write verified_counts.csv.")
@options.executor_options
@options.max_size_option
@options.json_option
def command(family: str | None, suite: str | None, listing: bool, max_size: int, **choices: Any) -> None:
    """Write an instance of FAMILY and print its true model count, or write a whole suite.

    A range or a set, as in -D n=5..8 or -D 'n={3,5}', is swept into a suite. So is your own SOURCE, an .rdx
    or a MiniZinc model, unless the output is a .cnf file.
    """
    if listing:
        print(_families_text())
        return
    if (family is None) == (suite is None):
        raise InputError(
            "give a family (see --list), or a suite as in `reducer generate --suite smoke -o DIR`"
        )
    given = parameters(choices.pop("definitions"))
    if suite is not None and given:
        raise InputError("a suite takes no -D; its file sets the parameters")
    with size_limit(max_size):
        if family is None:
            _suite(str(suite), None, **choices)
        elif _is_sweep(family, given, choices["output"], choices["data"]):
            _suite(family, given, **choices)
        else:
            protect_input(choices["output"], family, *choices["data"])
            _one(family, given, **choices)


def _is_sweep(family: str, given: dict[str, str], output: str, data: Sequence[str]) -> bool:
    """Return whether a suite is meant: some parameter has several values, or a source goes to a folder."""
    from reducer.operations.loading import load
    from reducer.suites.sources import is_source
    from reducer.suites.sweeps import is_swept, swept_names

    is_one_file = output == "-" or output.lower().endswith((".cnf", ".cnf.gz", ".cnf.xz"))
    if not is_source(family):
        has_sweep = any(map(is_swept, given.values()))
    elif is_one_file:
        swept = swept_names(given, lambda values: load(family, parameters=values, data=data), likely=given)
        has_sweep = bool(swept)
    else:
        return True
    if has_sweep and is_one_file:
        raise InputError("a range or a set of values gives a suite, so -o must name a folder")
    return has_sweep


def _suite(
    suite: str, swept: dict[str, str] | None, output: str, shuffle: int | None, as_json: bool, **choices: Any
) -> None:
    """Write a suite to the folder `output`, and print a summary. `swept` has the values given with -D."""
    from reducer.suites.generating import generate_suite

    if output == "-" or shuffle is not None:
        raise InputError("a suite needs -o DIR, and takes --shuffles in place of --shuffle")
    entries = generate_suite(suite, output, parameters=swept, **choices)
    known = sum(entry["count"] is not None for entry in entries)
    noun = "instance" if len(entries) == 1 else "instances"
    summary = f"{len(entries)} {noun} in {output}, {known} with a known count"
    print_result({"instances": entries}, lambda: summary, as_json)


def _one(
    family: str, values: dict[str, str], output: str, tracks: list[str], as_json: bool, **choices: Any
) -> None:
    """Write one instance of a family. If it goes to a file, print its count."""
    from reducer.suites.generating import generate

    if len(tracks) > 1 or choices["shuffles"] or choices["sharpvelvet"] or (as_json and output == "-"):
        raise InputError("--shuffles, --sharpvelvet and several tracks need --suite; --json needs -o FILE")
    given = {key: choices[key] for key in ("seed", "via", "encoding", "shuffle") if choices[key] is not None}
    entry = generate(
        family, output, values, track=tracks[0] if tracks else "mc", data=choices["data"], **given
    )
    if output != "-":
        print_result(entry, lambda: entry["count"] or "unknown", as_json)


def _families_text() -> str:
    """Return the list of families, each with its default parameters and its description."""
    from reducer.suites.families.family import FAMILIES, defaults

    lines = []
    for name, function in FAMILIES.items():
        settings = " ".join(f"-D {key}={number_text(value)}" for key, value in defaults(name).items())
        lines += [f"{name} {settings}", f"    {inspect.getdoc(function)}"]
    return "\n".join(lines)
