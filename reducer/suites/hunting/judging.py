"""What a counter does on one formula: right, wrong, a crash of some kind, unreadable, or too slow."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count as counting

from reducer.numerals import Rational
from reducer.randomness import Random
from reducer.suites import tuning
from reducer.suites.contestants import UNREADABLE, Attempt, Contestant, Rules
from reducer.suites.hunting.cases import Case, with_plain_variables
from reducer.suites.hunting.mutations import renaming
from reducer.suites.hunting.statistics import Evidence, weigh
from reducer.suites.verbatim import Cnf

WRONG = "wrong"

# What differs between two messages of one crash: the file's path, addresses and numbers.
_VARYING = re.compile(r"\S*formula\.cnf|0x[0-9a-f]+|-?[0-9]+(?:\.[0-9]+)?")


@dataclass(frozen=True)
class Judgement:
    """The verdict on one attempt, with the seed that repeats it."""

    verdict: str
    attempt: Attempt
    seed: int
    symptom: str = ""
    """The same for failures that look alike, and empty if this is no failure."""
    evidence: Evidence | None = None
    """What further trials showed, if an estimate missed."""


@dataclass(frozen=True)
class Judge:
    """Runs one counter under the rules, and says whether it failed."""

    contestant: Contestant
    rules: Rules

    def __call__(self, formula: Cnf, count: Rational | None, seed: int, odds: int) -> Judgement:
        """Run the counter on a formula with this true count, and return the judgement.

        An estimate that misses is wrong only if further trials give these odds against its guarantee.
        """
        attempt = self.contestant.attempt(formula.dimacs(), self.rules, seed, formula.track)
        verdict = attempt.verdict(count, self.rules)
        if verdict == "crash":
            return Judgement(verdict, attempt, seed, self._symptom(attempt.failure))
        if verdict == UNREADABLE:
            return Judgement(verdict, attempt, seed, UNREADABLE)
        if verdict != WRONG:
            return Judgement(verdict, attempt, seed)
        assert attempt.answer and count is not None
        if attempt.answer.precision != "approximate":
            return Judgement(WRONG, attempt, seed, WRONG)
        # The miss that raised the suspicion was selected, so it is no part of the evidence.
        random = Random(seed, f"trials at {odds}")
        evidence = weigh(self._trials(Case(formula, count), random), self.rules.delta, odds)
        if evidence.convicts:
            return Judgement(WRONG, attempt, seed, WRONG, evidence)
        return Judgement("correct", attempt, seed, evidence=evidence)

    def _trials(self, case: Case, random: Random) -> Iterator[bool]:
        """Run the counter again and again, and yield each time whether its estimate missed."""
        for trial in counting(1):
            if self.contestant.takes_seed(self.rules):
                data = case.formula.dimacs()
            else:
                data = _disguised(case, random).dimacs(f"c c trial {trial}\n")
            attempt = self.contestant.attempt(data, self.rules, counter_seed(random), case.formula.track)
            yield attempt.verdict(case.count, self.rules) == WRONG

    def _symptom(self, crash: str) -> str:
        """Return the message of a crash without what differs from one formula to the next."""
        how, _, last_line = crash.removeprefix(self.contestant.name).partition("; ")
        # An exit status tells crashes apart, but the numbers in a message seldom do.
        return f"{how if 'exit status' in how else _VARYING.sub('#', how)}; {_VARYING.sub('#', last_line)}"


def counter_seed(random: Random) -> int:
    """Return a random seed that fits the signed 32 bits of any counter."""
    return random.between(1, 2**31 - 1)


def _disguised(case: Case, random: Random) -> Cnf:
    """Return a renamed formula with the same count, for a counter whose seed cannot be set.

    It also gets some forced variables, which change even a symmetric formula.
    """
    formula, new = with_plain_variables(case.formula, random.between(1, tuning.MOST_PADDING))
    return renaming.apply(Case(formula.plus([variable] for variable in new), case.count), random, 0).formula
