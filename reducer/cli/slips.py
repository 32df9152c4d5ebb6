"""Slips on the command line, for which the right option can be named."""

from __future__ import annotations

import re

import click

# For a command and an option that it lacks, what it takes in that place.
_COUNTERPARTS = {("list", "-n"): "--limit N", ("sample", "--limit"): "-n N"}


def mending(error: click.ClickException) -> str | None:
    """Return a message that says how to mend this error of usage, or None if click's own has to do."""
    if not isinstance(error, click.UsageError) or error.ctx is None:
        return None
    command = error.ctx.command
    if isinstance(error, click.NoSuchOption):
        counterpart = _COUNTERPARTS.get((str(command.name), error.option_name))
        return counterpart and f"{command.name} has no option {error.option_name}; write {counterpart}"
    if not (extra := re.search(r"extra arguments? \(([^\s)]+)", error.message)):
        return None
    word = extra[1]
    if re.match(r"\w+=.", word):
        return f"{word} is no option; to set a parameter, write -D {word}"
    if word.endswith((".dzn", ".json")) and any(option.name == "data" for option in command.params):
        return f"{command.name} takes one input; for a model's data, write --data {word}"
    if command.name == "compile":
        return f"compile takes one input; to name the output, write -o {word}"
    return None
