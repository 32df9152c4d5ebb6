"""From the failures of one counter with one symptom to a few small formulas.

A shrunk formula stands for the failures that have all its traits, such as an empty clause. The others may
have another cause, so they are shrunk in their turn, and kept from sliding into the first.
"""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from reducer.errors import BudgetError
from reducer.limits import TimeLimitError, check_time, time_limit
from reducer.numerals import Rational
from reducer.suites import tuning
from reducer.suites.hunting.judging import WRONG, Judge, Judgement
from reducer.suites.hunting.mutations import traits
from reducer.suites.hunting.oracles import confirmations, true_count
from reducer.suites.hunting.shrinking import Shrinker
from reducer.suites.hunting.statistics import odds_for
from reducer.suites.hunting.stream import Draw
from reducer.suites.verbatim import Cnf

# Hardly any real formula has these traits, so a fault that needs one matters less.
_DEGENERATE = frozenset({"empty_clause", "no_variables"})


@dataclass(frozen=True)
class Failure:
    """A formula on which a counter was wrong or crashed, with its true count if that is known."""

    draw: Draw
    formula: Cnf
    count: Rational | None
    judgement: Judgement
    traits: frozenset[str]
    occurrences: int = 1
    """It counts this failure, and the larger ones with the same traits that were not kept."""

    @property
    def is_degenerate(self) -> bool:
        return bool(self.traits & _DEGENERATE)


@dataclass(frozen=True)
class Finding:
    """A shrunk failure, with what is known about it."""

    shrunk: Failure
    caveat: str
    """Why the formula may not be minimal; empty if it is."""
    avoided: tuple[frozenset[str], ...] = ()
    """The traits of earlier findings, which the shrinking did not enter."""
    confirmed_by: tuple[str, ...] = ()
    occurrences: int = 1
    explains: frozenset[str] = frozenset()
    """It stands for the failures that have all these traits."""


def keep(failures: list[Failure], new: Failure) -> None:
    """Add a failure to the list, and drop the largest with its traits if there are too many.

    Only the smallest are ever shrunk, and a long hunt has many.
    """
    failures.append(new)
    alike = [place for place, failure in enumerate(failures) if failure.traits == new.traits]
    if len(alike) > tuning.SHRINKING_STARTS:
        first, *_, last = sorted(alike, key=lambda place: _rank(failures[place]))
        failures[first] = replace(failures[first], occurrences=_total([failures[first], failures[last]]))
        del failures[last]


def _rank(failure: Failure) -> tuple[int, ...]:
    return *failure.formula.size, failure.draw.number


def _total(failures: Sequence[Failure]) -> int:
    return sum(failure.occurrences for failure in failures)


def investigate(task: tuple[Judge, Sequence[Failure], float]) -> list[Finding]:
    """Shrink the failures of one counter with one symptom, within so many seconds, perhaps in a worker.

    Returns findings that together stand for all of them.
    """
    judge, failures, seconds = task
    end = time.monotonic() + seconds
    left = sorted(failures, key=_rank)
    findings: list[Finding] = []
    while left:
        avoided = tuple(finding.explains for finding in findings)
        best = _Inquiry(judge, left[0], avoided).finding(end)
        # Shrinking ends in a local minimum, and another start may end in a lower one.
        # Such further starts may take a third of the time that is left.
        spare_end = (2 * time.monotonic() + end) / 3
        for other in [failure for failure in left[1:] if best.explains <= failure.traits][
            : tuning.SHRINKING_STARTS - 1
        ]:
            if (
                len(best.shrunk.formula.clauses) > tuning.SMALL_ENOUGH_CLAUSES
                and time.monotonic() < spare_end
            ):
                again = _Inquiry(judge, other, avoided).finding(spare_end)
                best = min(
                    best, again, key=lambda finding: (bool(finding.caveat), finding.shrunk.formula.size)
                )
        rest = [failure for failure in left if not best.explains <= failure.traits]
        # With no time to shrink the others, this finding stands for them, unless they may be graver.
        if time.monotonic() >= end and not best.shrunk.is_degenerate:
            rest = []
        formula, count = best.shrunk.formula, best.shrunk.count
        confirmed = () if count is None else tuple(confirmations(formula, count))
        if any(formula == failure.formula for failure in left) and len(confirmed) < 2:
            confirmed += ("its construction",)
        findings.append(replace(best, confirmed_by=confirmed, occurrences=_total(left) - _total(rest)))
        left = rest
    return findings


class _Inquiry:
    """The shrinking of one failure, which keeps its symptom and stays away from the `avoided` traits."""

    def __init__(self, judge: Judge, start: Failure, avoided: tuple[frozenset[str], ...]) -> None:
        self._judge, self._start, self._avoided = judge, start, avoided
        self._latest = start

    def finding(self, end: float) -> Finding:
        """Shrink until the formula is minimal, or until the monotonic clock reaches `end`."""
        caveat = "the time for shrinking ran out"
        if (seconds := end - time.monotonic()) > 0:
            try:
                with time_limit(seconds):
                    is_minimal = Shrinker(self._start.formula, self._fails).run()
                caveat = "" if is_minimal else "some smaller formulas took too long to decide"
            except TimeLimitError:
                check_time()
        shrunk = self._verified()
        if shrunk is None:
            shrunk, caveat = self._start, "the counter does not always fail on smaller formulas"
        if shrunk.is_degenerate and not self._start.is_degenerate:
            # It may have slid into another fault, so it must not stand for the ordinary formula.
            explains = shrunk.traits & _DEGENERATE
        else:
            # A trait that came only with shrinking is incidental, unless it has replaced all the others.
            explains = shrunk.traits & self._start.traits or shrunk.traits
        return Finding(shrunk, caveat, self._avoided, explains=explains)

    def _verified(self) -> Failure | None:
        """Judge the shrunk formula once more, at the full odds. Returns None if it no longer fails."""
        latest, first = self._latest, self._start.judgement
        if latest is self._start:
            return latest
        count = latest.count if first.symptom == WRONG else _count_if_in_reach(latest.formula)
        final = self._judge(latest.formula, count, first.seed, odds_for(self._start.draw.number))
        return replace(latest, count=count, judgement=final) if final.symptom == first.symptom else None

    def _fails(self, formula: Cnf) -> bool | None:
        """Return whether the counter fails on a formula in the same way; None if that cannot be told."""
        first, without = self._start.judgement, self._start.draw.without
        if self._is_barred(traits(formula, None)):
            return False
        needs_count = first.symptom == WRONG or "large_counts" in without
        count = _count_if_in_reach(formula) if needs_count else None
        if self._is_barred(marks := traits(formula, count)):
            return False
        if needs_count and count is None:
            return None
        judgement = self._judge(formula, count, first.seed, tuning.STEERING_ODDS)
        if judgement.verdict == "time-out":
            return None
        if judgement.symptom != first.symptom:
            return False
        self._latest = Failure(self._start.draw, formula, count, judgement, marks)
        return True

    def _is_barred(self, marks: frozenset[str]) -> bool:
        """Return whether these traits are turned off, or belong to an earlier finding."""
        return bool(marks & self._start.draw.without) or any(earlier <= marks for earlier in self._avoided)


def _count_if_in_reach(formula: Cnf) -> Rational | None:
    try:
        return true_count(formula)
    except BudgetError:
        return None
