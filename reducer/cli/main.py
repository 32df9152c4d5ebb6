"""The command group, and the one place where errors become messages and exit statuses."""

from __future__ import annotations

import gc
import logging
import os
import re
import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from reducer.cli.options import as_flag
from reducer.errors import ReducerError
from reducer.notes import wording
from reducer.progress import showing_progress
from reducer.version import __version__

_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_CLEAR_LINE = "\r\x1b[K"

_COMMANDS = [
    "bench",
    "calibrate",
    "compile",
    "count",
    "decode",
    "explain",
    "generate",
    "hunt",
    "sample",
    "verify",
]


class _Commands(click.Group):
    """A command's module is imported when it is named."""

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
    """Compile polytopes and graphs to #SAT and #BIS instances whose count gives the source's exactly.

    \b
    reducer count -e 'perfect_matchings(grid(8, 8))'
    reducer compile birkhoff.rdx -D n=8 -o birkhoff.cnf
    """


def main() -> NoReturn:
    # Starting a thread pool is a fifth of numpy's import, and no matrix here is large enough to gain from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.set_int_max_str_digits(0)
    # Rows are millions of small tuples without cycles, which the collector would scan again and again.
    gc.set_threshold(1_000_000, 50, 100)
    _keep_freed_memory()
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    wording.set(as_flag)
    notes = logging.StreamHandler()
    notes.setFormatter(logging.Formatter(_CLEAR_LINE * sys.stderr.isatty() + "reducer: note: %(message)s"))
    logging.getLogger("reducer").addHandler(notes)
    logging.getLogger("reducer").propagate = False
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    status = _run()
    # Python's last collection would visit every object, only to exit.
    gc.freeze()
    sys.exit(status)


def _keep_freed_memory() -> None:
    """glibc hands each large array back to the system, and faulting it in again costs more than using it."""
    if sys.platform == "linux":
        import ctypes

        set_option = getattr(ctypes.CDLL(None), "mallopt", lambda *_: None)
        set_option(_MMAP_THRESHOLD, 1 << 25)
        set_option(_TRIM_THRESHOLD, 1 << 27)


def _run() -> int:
    try:
        with showing_progress(sys.stderr.isatty()), commands.make_context("reducer", sys.argv[1:]) as context:
            commands.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        if slip := re.search(r"extra arguments? \((\w+=[^\s)]+)", error.message):
            return _fail(f"{slip[1]} is no option; to set a parameter, write -D {slip[1]}", 2)
        error.show()
        return 2
    except ReducerError as error:
        return _fail(error.worded(as_flag), error.status)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except MemoryError:
        return _fail("out of memory: the instance is past the limit of this machine", 3)
    except OSError as error:
        # Otherwise Python tries standard output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141 if isinstance(error, BrokenPipeError) else _fail(str(error), 2)
    except Exception as error:
        # PySAT turns Ctrl-C into an error of its own.
        if "keyboard interrupt" in str(error):
            return _fail("interrupted", 130)
        if os.environ.get("REDUCER_TRACEBACK"):
            raise
        return _fail(f"internal error, in reducer or a plugin: {error!r}; REDUCER_TRACEBACK=1 shows where", 3)
    return 0


def _fail(message: str, status: int) -> int:
    printable = "".join(c if c.isprintable() or c == "\n" else repr(c)[1:-1] for c in message)
    print(f"{_CLEAR_LINE * sys.stderr.isatty()}reducer: {printable}", file=sys.stderr)
    return status
