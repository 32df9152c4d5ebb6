"""A counter under test: run it on a file's bytes, and hold its answer to the true count."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

from reducer.counters.answer import Answer
from reducer.counters.external.commands import Command, best_exact
from reducer.counters.external.dialects import UnreadableOutputError, read_answer
from reducer.errors import CounterError, InputError
from reducer.limits import TimeLimitError, check_time, time_limit
from reducer.numerals import Rational
from reducer.suites.placeholders import named_tracks, on_track
from reducer.suites.verbatim import TRACKS

UNREADABLE = "unreadable"
"""The verdict on a run that ended well, but in whose output no count can be told."""

# The competition's margin for exact counters that work in floating point.
_ROUNDING = Fraction(1, 1000)
# In a command, this stands for the seed of each run.
_SEED = "{seed}"
# The built-in counters that count with weights and under a projection.
_ON_EVERY_TRACK = ("ganak", "tididi")
# So much of an unreadable output is shown, which fits a screen.
_SHOWN_LINES, _SHOWN_CHARACTERS = 15, 200


@dataclass(frozen=True)
class Rules:
    """The limits of one run, in seconds and bytes, and the accuracy to which an estimate is held."""

    timeout: float
    memory: int
    epsilon: float = 0.8
    delta: float = 0.01

    def accepts(self, answer: Answer, true: Rational) -> bool:
        """Return whether the answer is as near to the true count as its own precision requires."""
        margins = {"exact": Fraction(0), "rounded": _ROUNDING, "approximate": Fraction(str(self.epsilon))}
        factor = 1 + margins[answer.precision]
        # Under negative weights the true count may be negative, and then the two ends change places.
        low, high = sorted((true / factor, true * factor))
        return low <= answer.value <= high


@dataclass(frozen=True)
class Attempt:
    """One run of a counter. It has an answer or a failure, and with neither it timed out."""

    seconds: float
    answer: Answer | None = None
    failure: str = ""
    unread: str = ""
    """The end of its output, if the failure is that no count can be told from that."""

    def verdict(self, true: Rational | None, rules: Rules) -> str:
        """Return correct, wrong, crash, unreadable or time-out; or unchecked, without a true count."""
        if self.unread:
            return UNREADABLE
        if self.answer is None:
            return "crash" if self.failure else "time-out"
        if true is None:
            return "unchecked"
        return "correct" if rules.accepts(self.answer, true) else "wrong"


@dataclass(frozen=True)
class Contestant:
    """A built-in counter by its name, or the user's own by its command line."""

    line: str
    built_in: bool
    short_name: str = ""
    pattern: str | None = None
    """A regular expression for its count, if the user has given one."""

    @property
    def name(self) -> str:
        """What tables, plots and messages call it."""
        return self.short_name or self.line

    @cached_property
    def stated_tracks(self) -> Sequence[str] | None:
        """The tracks that it is known to count. None if its command does not say."""
        if self.built_in:
            return TRACKS if self.line in _ON_EVERY_TRACK else ["mc"]
        return named_tracks(Command.parse(self.line).words)

    def runs_track(self, track: str) -> bool:
        return self.stated_tracks is None or track in self.stated_tracks

    def takes_seed(self, rules: Rules) -> bool:
        return any(_SEED in word for word in self.template(rules).words)

    def command(self, rules: Rules, seed: int = 1, track: str = "mc") -> Command:
        words = on_track(self.template(rules).words, track)
        seeded = [word.replace(_SEED, str(seed)) for word in words]
        return Command(self.name, seeded, heeds_errors=not self.built_in)

    def template(self, rules: Rules) -> Command:
        """Return the contestant's command, in which any seed and track are still to be filled in."""
        if not self.built_in:
            return Command.parse(self.line)
        if self.line == "frontier":
            return Command(
                self.line, [sys.executable, "-m", "reducer", "count", "{}", "--counter", "frontier"]
            )
        accuracy = [rules.epsilon, rules.delta, _SEED] if self.line == "approxmc" else []
        return Command.built_in(self.line, *accuracy)

    def command_line(self, path: Path, rules: Rules, seed: int = 1, track: str = "mc") -> str:
        """Return the very command that is run on this file, quoted for a shell."""
        words = self.command(rules, seed, track).words
        return shlex.join(word.replace("{}", as_argument(path)) for word in words)

    def attempt(self, data: bytes, rules: Rules, seed: int = 1, track: str = "mc") -> Attempt:
        """Run the counter on a file with these bytes."""
        command, start = self.command(rules, seed, track), time.perf_counter()
        answer, failure, output, unread = None, "", "", ""
        try:
            with time_limit(rules.timeout):
                output = command.output([data], rules.memory)
                # The command line, and not a short name, tells whether this is ApproxMC.
                answer = read_answer(output, self.line, self.pattern)
        except CounterError as error:
            failure = str(error).replace(self.line, self.name, 1) if output else str(error)
            if isinstance(error, UnreadableOutputError):
                unread = _last_lines(output)
        except TimeLimitError:
            # A deadline of the caller's is no time-out of the counter's.
            check_time()
        return Attempt(round(time.perf_counter() - start, 3), answer, failure, unread)


def as_argument(path: Path) -> str:
    """Spell a path so that no program takes it for an option."""
    return os.path.join(os.curdir, path) if str(path).startswith("-") else str(path)


def _last_lines(output: str) -> str:
    """Return the end of an output, with its control characters escaped."""
    lines = [line[:_SHOWN_CHARACTERS] for line in output.strip().expandtabs().splitlines()[-_SHOWN_LINES:]]
    return "\n".join(line if line.isprintable() else repr(line)[1:-1] for line in lines)


def enter(
    counters: Sequence[str],
    commands: Sequence[str],
    rules: Rules,
    is_local: bool,
    names: Sequence[str] = (),
    count_patterns: Sequence[str] = (),
) -> list[Contestant]:
    """Return the counters and commands that are named, or else the best built-in counter.

    `names` and `count_patterns` go with the commands, in order. If they are to run on this machine, one whose
    program is missing raises InputError.
    """
    if any(isinstance(given, str) for given in (counters, commands, names, count_patterns)):
        raise InputError(
            "the counters, the commands, their names and their patterns are each a list of strings"
        )
    short_names = _one_each(names, commands, "name")
    patterns = map(_checked_pattern, _one_each(count_patterns, commands, "count_pattern"))
    named = [Contestant(name, True) for name in counters]
    for line, name, pattern in zip(commands, short_names, patterns, strict=True):
        if not name.isprintable() or name.isspace():
            raise InputError(f"the name {name!r} cannot stand in a table; give one line of visible text")
        named.append(Contestant(line, False, name, pattern))
    contestants = list(dict.fromkeys(named)) or [Contestant(best_exact().name, True)]
    for contestant in contestants:
        if sum(other.name == contestant.name for other in contestants) > 1:
            raise InputError(f"two counters are called {contestant.name}", hint="give each its own {name}")
        first_track = next(iter(contestant.stated_tracks or ()), "mc")
        program = contestant.command(rules, track=first_track).words[0]
        if is_local and not shutil.which(program):
            raise InputError(f"cannot run the counter {program}: there is no such program; check its path")
    return contestants


def _one_each(given: Sequence[str], commands: Sequence[str], setting: str) -> Sequence[str]:
    """Return a setting's value for each command. An empty one stands for none."""
    if given and len(given) != len(commands):
        raise InputError(
            f"the {setting.replace('_', ' ')}s are {len(given)}, but the commands are {len(commands)}",
            hint=f"give one {{{setting}}} for each {{command}}, in the same order; it may be empty",
        )
    return given or [""] * len(commands)


def _checked_pattern(pattern: str) -> str | None:
    try:
        groups = re.compile(pattern).groups
    except re.error as error:
        raise InputError(f"the count pattern {pattern} is no regular expression: {error}") from None
    if pattern and groups != 1:
        raise InputError(
            f"the count pattern {pattern} needs one group around the count, as in 'models: (\\S+)'"
        )
    return pattern or None
