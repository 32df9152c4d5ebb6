"""reducer compile."""

from __future__ import annotations

from typing import Any

import click

from reducer.cli import options
from reducer.cli.inputs import Input, input_argument, input_options, protect_input
from reducer.cli.printing import print_json
from reducer.errors import InputError
from reducer.notes import note


@click.command("compile", short_help="Write a #SAT, #BIS or other instance.")
@input_argument
@click.option(
    "-o", "--output", default="-", metavar="FILE", help="Where to write; standard output by default."
)
@options.to_option
@options.via_option
@click.option(
    "--format",
    metavar="F",
    help="What to write: cnf, col, ine, lp, opb, mtx, graphml or rdx; by default as the extension says.",
)
@options.encoding_options
@click.option("--shuffle", type=int, metavar="SEED", help="Permute the formula's variables and clauses.")
@options.json_option
@input_options
def command(source: Input, path: str | None, output: str, as_json: bool, **choices: Any) -> None:
    """Reduce INPUT and write the target, by default as DIMACS CNF."""
    from reducer.operations.compiling import compile_to_file

    if as_json and output == "-":
        raise InputError("--json prints to standard output, so the target needs a file; add -o FILE")
    protect_input(output, path, *source.data)
    chain = compile_to_file(source.load(path), output, **choices)
    if as_json:
        from reducer.operations.explaining import chain_report
        from reducer.problems.objectives import optimum_report

        report = {"file": output, "size": chain.target.size(), **chain_report(chain)}
        print_json(report | optimum_report(chain.source))
    elif not chain.law.parsimonious:
        note("this route is not parsimonious; `reducer decode` applies its law")
