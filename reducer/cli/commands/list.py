"""reducer list."""

from __future__ import annotations

import sys
from contextlib import closing

import click

from reducer.cli import options
from reducer.cli.deadline import deadline
from reducer.cli.inputs import Input, input_argument, input_options
from reducer.cli.memory import memory_cap
from reducer.errors import CounterError, LimitError
from reducer.limits import TimeLimitError
from reducer.progress import showing_progress

# A pipe on Linux takes so many bytes whole or not at all, so a command that is killed leaves no half line.
_ATOMIC_BYTES = 4096


@click.command("list", short_help="Print each solution once.")
@input_argument
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N solutions.")
@options.timeout_option
@options.memory_option
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each solution.")
@input_options
def command(
    source: Input, path: str | None, limit: int | None, timeout: float | None, memory: int, as_json: bool
) -> None:
    """Print each solution of INPUT once, one a line, as soon as it is found.

    Exit status 3 if a time-out or a limit of memory cuts the list off.
    """
    from reducer.cli.solution_lines import SolutionLines
    from reducer.operations.listing import solution_batches

    has_begun = False
    try:
        with deadline(timeout), memory_cap(memory) as room:
            problem = source.load(path)
            lines = SolutionLines(problem, as_json)
            # A line of progress would be drawn among the solutions.
            with showing_progress(False), closing(solution_batches(problem, limit, room)) as batches:
                for batch in batches:
                    has_begun = True
                    _print_whole_lines(lines.text(batch))
    except TimeLimitError as error:
        cause = f"time-out: the list is incomplete after the limit of {timeout:g} s"
        raise LimitError(cause, hint="{timeout} raises it, and {limit} asks for fewer") from error
    except (LimitError, CounterError) as error:
        raise error.within("the list is incomplete") if has_begun else error from None


def _print_whole_lines(text: str) -> None:
    """Write the text, in pieces that each end with a line."""
    start = 0
    while start < len(text):
        end = text.rfind("\n", start, start + _ATOMIC_BYTES) + 1 or text.index("\n", start) + 1
        sys.stdout.write(text[start:end])
        sys.stdout.flush()
        start = end
