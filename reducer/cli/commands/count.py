"""reducer count."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click

from reducer.cli import options
from reducer.cli.deadline import deadline
from reducer.cli.inputs import Input, input_argument, input_options
from reducer.cli.memory import memory_cap
from reducer.cli.printing import ehrhart_report, print_count, sizes_report
from reducer.cli.sweeping import at, naming, sweep_of, without_repeated_notes
from reducer.errors import InputError

if TYPE_CHECKING:
    from reducer.operations.request import Request, Tally
    from reducer.problems import Problem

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
    """Print the number of solutions of INPUT.

    A sweep, such as -D n=2..8, prints a line for each value.
    """
    from reducer.counters.estimators.catalog import MEASURED_ESTIMATORS
    from reducer.execution.racing import cores
    from reducer.operations.request import Request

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
    # Spelling a huge count is work too, so the last text is made within the limits, and printed after them.
    with without_repeated_notes(), ExitStack() as limits:
        limits.enter_context(deadline(timeout))
        memory = limits.enter_context(memory_cap(choices.pop("memory"), choices["jobs"]))
        request = Request(**choices, memory=memory)
        source, points = sweep_of(source, path)
        for point in points:
            with naming(point):
                report, found = _counted(at(source, point).load(path), request, by_size, ehrhart)
                if point is points[-1]:
                    limits.close()
                print_count(report, as_json, point)
                if found:
                    found.check_expectation()


def _counted(
    problem: Problem, request: Request, by_size: bool, ehrhart: bool
) -> tuple[dict[str, Any], Tally | None]:
    """Return the report, and the tally if it is of a single count."""
    from reducer.operations.approaches import tally
    from reducer.problems.objectives import optimum_report

    found = None
    if by_size:
        from reducer.operations import sizes

        report = sizes_report(sizes.by_size(problem, request))
    elif ehrhart:
        from reducer.operations.ehrhart import quasi_polynomial

        report = ehrhart_report(quasi_polynomial(problem, request))
    else:
        found = tally(problem, request)
        report = found.report()
    return report | optimum_report(problem), found
