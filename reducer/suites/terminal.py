"""Text that fits the width of a terminal. Output that goes elsewhere keeps its long lines."""

from __future__ import annotations

import re
import shutil
import sys
import textwrap
from collections.abc import Sequence

_SHELL_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\S)+""")


def width() -> int:
    """Return the columns of the terminal, or no limit if the output goes elsewhere."""
    # Some programs export COLUMNS unasked, and a script must see the same table under them.
    if not sys.stdout.isatty():
        return sys.maxsize
    return shutil.get_terminal_size(fallback=(sys.maxsize, 0)).columns


def wrapped(text: str, indent: str = "") -> list[str]:
    """Break a line between its words. The further lines are indented more."""
    if len(indent + text) <= width():
        return [indent + text]
    unbroken = textwrap.TextWrapper(width(), indent, indent + "    ")
    unbroken.break_long_words = unbroken.break_on_hyphens = False
    return unbroken.wrap(text)


def shell_words(command: str) -> list[str]:
    """Split a command that `shlex.join` has written, and leave each word in its quotes."""
    return _SHELL_WORD.findall(command)


def failure_lines(heading: str, story: Sequence[str], output: str, command: str) -> list[str]:
    """Lay out a failure, with any output that is shown. Its command can be pasted from several lines."""
    lines = ["", *wrapped(heading), *(line for text in story for line in wrapped(text, "  "))]
    lines += [f"  | {line}" for line in output.splitlines()]
    first, *others = shell_words(command)
    lines.append(f"  reproduce: {first}")
    for word in others:
        if len(f"{lines[-1]} {word} \\") > width():
            lines[-1:] = [f"{lines[-1]} \\", "   "]
        lines[-1] += f" {word}"
    return lines
