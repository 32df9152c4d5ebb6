"""Instances from the user's own source. The true count comes from counting it, or from its `expect`."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reducer.counters.external.commands import BUILT_IN
from reducer.errors import BudgetError, CounterError, LimitError
from reducer.formats.text import read_text
from reducer.limits import check_time, time_limit
from reducer.notes import gathered_notes, note
from reducer.numerals import Rational, number_text
from reducer.operations.approaches import tally
from reducer.operations.chains import compiled_chain
from reducer.operations.compiling import file_chunks
from reducer.operations.loading import load
from reducer.operations.request import Request
from reducer.problems import Problem, Weighted
from reducer.reductions import Chain, Options
from reducer.suites import tuning
from reducer.suites.building import Entry, outcome
from reducer.suites.families.gadget_counts import target_count

_COUNTED = "counting the source, with "
_EXPECTED = "the source's expect, which no count has checked"

DataFiles = str | Path | Sequence[str | Path]

_SUFFIX = re.compile(r"\.(rdx|mzn|fzn)(\.gz|\.xz)?$", re.IGNORECASE)


def is_source(name: str | Path) -> bool:
    return bool(_SUFFIX.search(str(name)))


@dataclass(frozen=True)
class SourceRecipe:
    """One instance of a source.

    It holds the problem itself, so that a worker needs none of the files that the source loads.
    """

    name: str
    text: str
    parameters: Mapping[str, str]
    problem: Problem = field(repr=False)
    identity: tuple[str, str]
    """The problem's fingerprint and its `expect`, by which a journal knows it again."""
    via: str | None = None
    encoding: str = "auto"
    shuffle: int | None = None

    @classmethod
    def of(
        cls,
        path: str | Path,
        parameters: Mapping[str, Any],
        via: str | None,
        encoding: str,
        data: DataFiles = (),
    ) -> SourceRecipe:
        """Load the source with these parameters, and return its recipe. A bad encoding is refused at once."""
        Options(encoding=encoding)
        problem = load(path, parameters=parameters, data=data)
        files = [data] if isinstance(data, str | Path) else data
        name = "-".join([_SUFFIX.sub("", Path(path).name), *(Path(file).stem for file in files)])
        expected = "" if problem.expected is None else number_text(problem.expected)
        written = {key: str(value) for key, value in parameters.items()}
        return cls(
            name, read_text(path).content, written, problem, (problem.fingerprint, expected), via, encoding
        )

    @property
    def file_name(self) -> str:
        """The name of the instance's file. It ends in a hash if it cannot spell the recipe in full."""
        words = [self.name, *(key + value for key, value in self.parameters.items())]
        words += [word for word in (self.via, self.encoding) if word and word != "auto"]
        if self.shuffle is not None:
            words.append(f"shuffle{self.shuffle}")
        plain = "-".join(re.sub(r"[^A-Za-z0-9-]+", "_", word).strip("_") for word in words).lstrip("-")
        if (
            plain != "-".join(words)
            or len(plain) > 200
            or any(v != v.lower() for v in self.parameters.values())
        ):
            # What was left out, or the case of a letter, may be all that tells two instances apart.
            plain = f"{plain[:190]}-{hashlib.sha256(ascii(words).encode()).hexdigest()[:8]}".lstrip("-")
        return f"{plain}.cnf"


def build_from_source(recipe: SourceRecipe) -> tuple[Entry, bytes]:
    """Return the manifest's entry for a recipe, and the bytes of its file."""
    options = Options(encoding=recipe.encoding)
    chain = compiled_chain(recipe.problem, "sat", recipe.via, options, recipe.shuffle)
    data = b"".join(file_chunks(chain, options))
    source_count, known_by = _source_count(recipe.problem)
    count = None if source_count is None else _file_count(chain, source_count)
    if count is None and source_count is not None:
        known_by = "unknown: the remainder of the route's law is out of reach"
    origin = {
        "file": recipe.file_name,
        "family": recipe.name,
        "parameters": dict(recipe.parameters),
        "seed": "0",
        "shuffle": recipe.shuffle,
        # The file opens with a line such as `c t mc`.
        "track": data[:20].split()[2].decode(),
        "source": recipe.text,
    }
    return origin | outcome(chain, options, source_count, count, known_by, data), data


def note_weak_counts(entries: Sequence[Entry]) -> None:
    """Note each count that rests on an `expect` alone, or on a counter that might be the one under test."""
    with gathered_notes():
        for entry in entries:
            known_by = entry["known_by"]
            if known_by == _EXPECTED:
                note("the count of %s rests on the source's expect alone", entry["file"])
            elif known_by.startswith(_COUNTED) and (used := BUILT_IN.keys() & known_by.split()):
                note(
                    "the count of %s is that of %s, and so is no test of that counter",
                    entry["file"],
                    min(used),
                )


def _source_count(problem: Problem) -> tuple[Rational | None, str]:
    """Return the source's count, or None if it is out of reach, and say how it is known."""
    try:
        with (
            time_limit(tuning.SOURCE_SECONDS if problem.expected is None else tuning.EXPECT_SECONDS),
            gathered_notes(shown=False),
        ):
            found = tally(problem, Request(memory=tuning.SOURCE_BYTES))
    except (LimitError, CounterError):
        check_time()
        if problem.expected is None:
            return (
                None,
                f"unknown: not counted within {tuning.SOURCE_SECONDS} s, and the source has no expect",
            )
        return problem.expected, _EXPECTED
    found.check_expectation()
    return found.count, _COUNTED + found.method


def _file_count(chain: Chain, source_count: Rational) -> Rational | None:
    """Return the count of the chain's formula from that of its source, or None if it does not follow."""
    if chain.law.parsimonious:
        return source_count
    if isinstance(chain.source, Weighted):
        return None
    try:
        return target_count(chain, int(source_count), tuning.SOURCE_BYTES)
    except BudgetError:
        return None
