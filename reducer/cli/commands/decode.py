"""reducer decode."""

from __future__ import annotations

from typing import Any

import click

from reducer.cli import options
from reducer.cli.inputs import Input, input_options
from reducer.cli.printing import print_count, print_result, solutions_text
from reducer.errors import InputError


@click.command("decode", short_help="Turn a counter's answer into the source's.")
@click.argument("file")
@click.option("--count", metavar="N", help="The exact count of FILE.")
@click.option("--log", metavar="FILE", help="A counter's output for FILE.")
@click.option("--approx", is_flag=True, help="The count or the log is only an estimate.")
@click.option(
    "--estimate", metavar="X", help="From 1/2 to 3/2 of FILE's count: print yes if the source has a solution."
)
@click.option(
    "--by-cycle-edges", is_flag=True, help="After the hexagon gadget: the covers by number of cycle edges."
)
@click.option("--solution", metavar="FILE", help="A solver's or sampler's models of FILE.")
@click.option(
    "--source", "source_path", metavar="INPUT", help="With --solution: what FILE was compiled from."
)
@options.json_option
@input_options
def command(
    source: Input, file: str, solution: str | None, source_path: str | None, as_json: bool, **given: Any
) -> None:
    """Turn an outside tool's answer about FILE into the source's answer."""
    from reducer.operations.decoding import decode_report
    from reducer.operations.lifting import decode_solutions

    if [given["count"], given["log"], given["estimate"], solution].count(None) != 3:
        raise InputError("give one of --count, --log, --estimate and --solution")
    if solution is not None:
        if source_path is None and source.expression is None:
            raise InputError("--solution needs the source for its names; add --source INPUT, or -e")
        # The header of FILE has any optimum, so it need not be proved again.
        problem = source.read(source_path)
        print(solutions_text(problem, decode_solutions(file, solution, problem), as_json), end="")
        return
    report = decode_report(file, **given)
    if "has_solution" in report:
        print_result(report, lambda: "yes" if report["has_solution"] else "no", as_json)
    elif given["by_cycle_edges"] and "by_cycle_edges" in report and not as_json:
        print("\n".join(f"{k} {covers}" for k, covers in enumerate(report["by_cycle_edges"])))
    else:
        print_count(report, as_json)
