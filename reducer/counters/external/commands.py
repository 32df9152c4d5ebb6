"""#SAT counters behind one interface: each is a command that takes a DIMACS file.

Every count asks which are installed, and few run one, so what that takes is imported then.
"""

from __future__ import annotations

import os
import shlex
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from reducer.counters.answer import Answer
from reducer.errors import CounterError, InputError, suggestion
from reducer.problems import Formula, Measure

BUILT_IN = {
    "d4": ("py_d4", "d4solver"),
    "ganak": ("pyganak", "pyganak"),
    "tididi": ("tididi_cnf", "tididi-cnf"),
    "enumerate": ("pysat", "python-sat"),
    "approxmc": ("pyapproxmc", "pyapproxmc"),
}
"""Each counter's module, and the distribution that has it. Exact ones stand in order of preference."""


@dataclass(frozen=True)
class Command:
    """A counter as a command line, in which `{}` stands for the formula's file."""

    name: str
    words: Sequence[str]
    """`{}` stands for the file."""
    heeds_errors: bool = False
    """Whether its standard error stands for its output where that is blank."""

    @classmethod
    def parse(cls, line: str) -> Command:
        """Split a command line as a shell would, though no shell runs. Without `{}`, the file comes last."""
        try:
            words = shlex.split(line, posix=os.name == "posix")
        except ValueError as error:
            raise InputError(f"cannot read the counter command {line!r}: {error}") from None
        if not words:
            raise InputError("the counter command is empty; write it as 'ganak {}'")
        return cls(line, words if any("{}" in word for word in words) else [*words, "{}"])

    @classmethod
    def built_in(cls, name: str, *arguments: object) -> Command:
        """Return the command that runs a built-in counter's binding.

        Raises CounterError if it is not installed.
        """
        if name not in BUILT_IN:
            raise InputError(f"there is no counter {name}{suggestion(name, [*BUILT_IN, 'frontier'])}")
        if not find_spec(BUILT_IN[name][0]):
            raise CounterError(
                f"the counter {name} is not installed; install {BUILT_IN[name][1]}, or choose another"
            )
        return cls(name, _binding(name, *arguments))

    def identity(self) -> object:
        """Return a value that changes when the program does, so that no result of the old one is resumed."""
        import shutil

        paths = [shutil.which(word) or word for word in self.words]
        module = find_spec(BUILT_IN[self.name][0]) if self.name in BUILT_IN else None
        files = [os.stat(path) for path in [*paths, (module and module.origin) or ""] if os.path.isfile(path)]
        return self.words, [(file.st_size, file.st_mtime_ns, file.st_ctime_ns) for file in files]

    def output(self, chunks: Iterable[bytes], memory: int | None = None) -> str:
        """Run it on a file of these bytes, within `memory` bytes of address space, and return its output."""
        from reducer.execution.process import run
        from reducer.execution.scratch import scratch_file

        with scratch_file("formula.cnf", chunks, self.name) as path:
            words = [word.replace("{}", str(path)) for word in self.words]
            return run(words, self.name, memory, heeds_errors=self.heeds_errors)

    def count(self, formula: Formula, shown: frozenset[int] | None = None) -> Answer:
        """Run it on the formula, projected on the variables `shown` if there are any, and read its answer."""
        from reducer.counters.external.dialects import read_plain_answer
        from reducer.formats.formulas.cnf import formula_chunks

        output = self.output(formula_chunks(formula, {}, Measure(shown=shown)))
        return read_plain_answer(output, self.name, "mc" if shown is None else "pmc")


def best_exact() -> Command:
    """Return the first built-in counter that is installed."""
    return Command.built_in(next(name for name, (module, _) in BUILT_IN.items() if find_spec(module)))


def sampler(amount: int, seed: int) -> Command:
    """Return the command that prints that many uniform models of a formula."""
    counter = best_exact().name
    if counter not in ("d4", "ganak"):
        raise CounterError("sampling an instance this wide needs d4 or Ganak; install d4solver or pyganak")
    return Command(counter, _binding("sample", counter, amount, seed))


def _binding(mode: str, *arguments: object) -> list[str]:
    """Return the command line that runs bindings.py in this mode."""
    return [
        sys.executable,
        "-P",
        str(Path(__file__).with_name("bindings.py")),
        mode,
        "{}",
        *map(str, arguments),
    ]
