"""reducer count."""

from __future__ import annotations

from typing import Any

import click

from reducer.cli import options
from reducer.cli.deadline import deadline
from reducer.cli.inputs import Input, input_argument, input_options
from reducer.cli.memory import memory_cap
from reducer.cli.printing import ehrhart_report, print_count, print_ehrhart, print_sizes, sizes_report
from reducer.errors import InputError

# Under --memory, estimates start no more workers than leave each of them this much.
_BYTES_PER_DEFAULT_JOB = 1 << 29


@click.command("count", short_help="Print the number of solutions.")
@input_argument
@options.via_option
@click.option(
    "--counter",
    metavar="NAME",
    help="frontier, tensor, pfaffian, d4, ganak, tididi, ...; with --approx, also jsv, beam, ... "
    "By default the best fit.",
)
@click.option(
    "--counter-command",
    "command",
    metavar="COMMAND",
    help="Any counter, such as 'ganak {}'. No shell is used.",
)
@options.encoding_options
@options.timeout_option
@options.memory_option
@click.option("--by-size", is_flag=True, help="A line `k count` for each sum of values that occurs.")
@click.option(
    "--ehrhart", is_flag=True, help="A polytope's Ehrhart quasi-polynomial: a line for each degree."
)
@click.option("--approx", is_flag=True, help="Estimate the count.")
@click.option(
    "--epsilon", type=float, metavar="E", help="With --approx: within a factor 1 + E; 0.8 by default."
)
@click.option(
    "--delta", type=float, metavar="D", help="With --approx: with probability 1 - D; 0.2 by default."
)
@click.option("--seed", type=int, default=1, metavar="S", help="With --approx: the random seed.")
@click.option(
    "--split", type=click.IntRange(1, 1 << 16), metavar="K", help="Count in K parts; a rerun resumes."
)
@options.executor_options
@options.json_option
@input_options
def command(
    source: Input,
    path: str | None,
    timeout: float | None,
    as_json: bool,
    by_size: bool,
    ehrhart: bool,
    **choices: Any,
) -> None:
    """Print the number of solutions of INPUT."""
    from reducer.counters.estimators.catalog import MEASURED_ESTIMATORS
    from reducer.execution.racing import cores
    from reducer.operations.approaches import tally
    from reducer.operations.request import Request
    from reducer.problems.objectives import optimum_report

    if ehrhart and (by_size or source.optimal):
        other = "{by_size}" if by_size else "{optimal}"
        raise InputError("the Ehrhart quasi-polynomial counts all points", hint=f"leave {other} out")
    if ehrhart and path and not (source.problem or path.endswith(".rdx")):
        # A file of rows would otherwise be asked for its vertices, which know nothing of its lattice.
        source = source._replace(problem="integer_points")
    is_placed = choices["scheduler"] or options.is_given("jobs")
    if choices["approx"] and choices["counter"] in MEASURED_ESTIMATORS and not is_placed:
        choices["jobs"] = cores()
        if options.is_given("memory"):
            choices["jobs"] = max(1, min(cores(), choices["memory"] // _BYTES_PER_DEFAULT_JOB))
    # Spelling a huge count is work too, so the text is made within the limits, and only printed after them.
    with deadline(timeout), memory_cap(choices.pop("memory"), choices["jobs"]) as memory:
        request = Request(**choices, memory=memory)
        problem = source.load(path)
        if by_size:
            from reducer.operations import sizes

            report = sizes_report(sizes.by_size(problem, request))
        elif ehrhart:
            from reducer.operations.ehrhart import quasi_polynomial

            report = ehrhart_report(quasi_polynomial(problem, request))
        else:
            found = tally(problem, request)
            report = found.report()
        report |= optimum_report(problem)
    if by_size:
        print_sizes(report, as_json)
    elif ehrhart:
        print_ehrhart(report, as_json)
    else:
        print_count(report, as_json)
        found.check_expectation()
