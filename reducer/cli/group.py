"""The command group, and the one place where errors become messages and exit statuses."""

from __future__ import annotations

import logging
import os
import signal
import sys
from importlib import import_module

import click

from reducer.cli.memory import keep_freed_memory
from reducer.cli.messages import fail, line_start, report_stop
from reducer.cli.options import as_flag
from reducer.cli.slips import mending
from reducer.errors import ReducerError
from reducer.notes import wording
from reducer.progress import showing_progress
from reducer.version import __version__

# As if SIGPIPE had ended it, like other programs in a pipeline.
_CLOSED_PIPE_STATUS = 141

_COMMANDS = [
    "bench",
    "calibrate",
    "compile",
    "count",
    "decode",
    "explain",
    "generate",
    "hunt",
    "list",
    "sample",
    "verify",
]


class _Commands(click.Group):
    """The group of commands. It imports a command's module only when that is named."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For a misspelt name, click suggests one of those that are loaded.
        for name in [cmd_name] if cmd_name in _COMMANDS else _COMMANDS:
            self.add_command(import_module(f"reducer.cli.commands.{name}").command)
        return super().get_command(ctx, cmd_name)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done; 1 a check or an `expect` failed; 2 bad input or usage, or no such route; "
    "3 a limit, a time-out or a failed counter.",
)
@click.version_option(__version__, prog_name="reducer")
def commands() -> None:
    """Count, list and sample the solutions of a model, a polytope or a graph problem, or compile it to a
    #SAT or #BIS instance whose count gives the source's exactly.

    \b
    reducer count model.mzn -D n=8
    reducer list program.lp --optimal
    reducer count -e 'perfect_matchings(grid(8, 8))'
    reducer compile birkhoff.rdx -D n=8 -o birkhoff.cnf
    """


def _print_notes() -> None:
    """Send notes to standard error, with settings spelled as options."""
    wording.set(as_flag)
    notes = logging.StreamHandler()
    notes.setFormatter(logging.Formatter(line_start() + "reducer: note: %(message)s"))
    logging.getLogger("reducer").addHandler(notes)
    logging.getLogger("reducer").propagate = False


def run() -> int:
    """Run the command that the arguments name. Returns its exit status, having printed any error."""
    keep_freed_memory()
    _print_notes()
    try:
        with showing_progress(sys.stderr.isatty()), commands.make_context("reducer", sys.argv[1:]) as context:
            commands.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        if message := mending(error):
            return fail(message, 2)
        error.show()
        return 2
    except ReducerError as error:
        return report_stop(error)
    except MemoryError:
        return fail("out of memory: the instance is past the limit of this machine", 3)
    except OSError as error:
        # Otherwise Python tries standard output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE_STATUS if isinstance(error, BrokenPipeError) else fail(str(error), 2)
    except Exception as error:
        # PySAT turns Ctrl-C into an error of its own.
        if "keyboard interrupt" in str(error):
            return report_stop(signal.SIGINT)
        if os.environ.get("REDUCER_TRACEBACK"):
            raise
        return fail(f"internal error, in reducer or a plugin: {error!r}; REDUCER_TRACEBACK=1 shows where", 3)
    return 0
