"""Find the count in a model counter's output."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from fractions import Fraction

from reducer.counters.answer import Answer
from reducer.errors import CounterError, LimitError
from reducer.numerals import Rational, parse_count, parse_number

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_COMPETITION = re.compile(r"^c s (exact|approx) (\w+) ([\w-]+) (\S+)$", re.MULTILINE)
_LOGARITHM = re.compile(
    r"^c s log10-estimate ([-+]?[0-9]{1,5}(?:\.[0-9]*)?(?:[eE](?:-[0-9]+|\+?0*[0-4]))?)$", re.MULTILINE
)
_WHOLE = re.compile(
    r"^(?:s (?:p?mc )?|(?:c (?:o )?)?Number of models: ?|Counting\.\.\. ?(?=[0-9]+ models)|# solutions\n)"
    r"(-?[0-9]+)(?: models\b.*)?$",
    re.MULTILINE,
)
# It may have a sign, since a count that overflows a signed integer is wrong, and not unreadable.
_DECIMAL = r"(-?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?)"
# dsharp, ADDMC, miniC2D and others, which may count in doubles.
_FLOATING = re.compile(rf"^(?:#SAT \(full\): ?|s p?w?mc |Count ){_DECIMAL}$", re.MULTILINE)
_IN_DOUBLES = re.compile(r"addmc|dpmc|^s wmc ", re.IGNORECASE | re.MULTILINE)
# dsharp prints only this if it finds no model while it preprocesses.
_SOLUTIONS = re.compile(rf"^# of solutions: ?{_DECIMAL}$", re.MULTILINE)
# A counter that works in complex numbers prints 1 as 1+0i, or in Python as (1+0j).
_NO_IMAGINARY_PART = re.compile(r"(?<=[0-9.]) ?[-+] ?-?0(?:\.0*)?(?:[eE][-+]?[0-9]+|/1)? ?\*?[ij]\b")
_REAL_IN_BRACKETS = re.compile(rf"\({_DECIMAL}{_NO_IMAGINARY_PART.pattern}\)")
_ALONE = re.compile(r"\A[0-9]+\Z")
_TASK = re.compile(r"^(?:c s type|s(?= pw?mc -?\d)) (\w+)", re.MULTILINE)
_UNFINISHED = re.compile(r"^(?:s UNKNOWN|TIMEOUT !)", re.MULTILINE)
_APPROXMC = re.compile(r"appmc|approxmc", re.IGNORECASE)


class UnreadableOutputError(CounterError):
    """A counter printed something, but no count can be told from it."""


def read_answer(output: str, method: str, pattern: str | None = None) -> Answer:
    """Find the count in the output of the counter called `method`, and how precise it is.

    `pattern` is a regular expression with the count as its group, which replaces the known dialects.
    Raises CounterError if there is no count, or if there are different ones.
    """
    text = _tidied(output)
    found = _in_known_dialects(text, method) if pattern is None else _by_pattern(output, method, pattern)
    if re.search(r"^s UNSATISFIABLE$", text, re.MULTILINE):
        found = {(0, "exact"), *(pair for pair in found if pair[0])}
    # An exact figure outranks a rounded one beside it. But a 0 beside another number is a contradiction.
    if any(precision == "exact" for _, precision in found):
        found = {pair for pair in found if pair[1] != "rounded" or (0, "exact") in found}
    if len(found) > 1:
        raise UnreadableOutputError(
            f"{method} printed {len(found)} different counts; give the output of a single run"
        )
    if not found:
        last = text.rpartition("\n")[2][:200]
        if not last:
            raise CounterError(f"{method} printed no count")
        kind = CounterError if _UNFINISHED.search(text) else UnreadableOutputError
        lacking = "no count" if pattern is None else "nothing that the count pattern matches"
        raise kind(f"{method} printed {lacking}; its last line is {last!r}")
    value, precision = found.pop()
    if _UNFINISHED.search(text):
        raise CounterError(f"{method} says that it did not finish, so its count is not one")
    # An output that ends in a digit may have been cut within the count.
    if precision == "exact" and output[-1].isdigit():
        _check_not_truncated(output, value, method)
    return Answer(value, method, precision)


def _in_known_dialects(text: str, method: str) -> set[tuple[Rational, str]]:
    """Return each count that the tidied output has, with its precision, by the first dialect that has any."""
    if found := {_competition(*line) for line in _COMPETITION.findall(text)}:
        return found
    words = (
        [*_WHOLE.findall(text), *_FLOATING.findall(text)] or _SOLUTIONS.findall(text) or _ALONE.findall(text)
    )
    if words:
        return {_bare(word, _claimed(text, method), bool(_IN_DOUBLES.search(text))) for word in words}
    return {(Fraction(Decimal(10) ** Decimal(power)), "rounded") for power in _LOGARITHM.findall(text)}


def _by_pattern(output: str, method: str, pattern: str) -> set[tuple[Rational, str]]:
    """Return each count that the pattern finds, with its precision. A fraction is as exact as an integer."""
    text = "\n".join(_COLOUR.sub("", output).splitlines())
    words = {_tidied(word) for word in re.findall(pattern, text, re.MULTILINE)}
    claim = _claimed(text, method)
    return {(_number(word), claim) if "/" in word else _bare(word, claim, False) for word in words}


def _claimed(text: str, method: str) -> str:
    # ApproxMC ends with the same `s mc N` as Ganak 1, but always names itself on the line before.
    is_estimate = _APPROXMC.search(f"{method}\n{text}") or re.search("^c s approx ", text, re.MULTILINE)
    return "approximate" if is_estimate else "exact"


def read_plain_answer(output: str, method: str, wanted: str = "mc") -> Answer:
    """Read as `read_answer` does, but refuse a result on any other track than `wanted`."""
    for task in _TASK.findall(_tidied(output)):
        if task != wanted:
            what = "a plain model count" if wanted == "mc" else wanted
            raise CounterError(f"{method} gives a {task} result, not {what}")
    answer = read_answer(output, method)
    if answer.precision != "rounded":
        _check_not_truncated(output, answer.value, method)
    if answer.value < 0 and "w" not in wanted:
        raise CounterError(f"{method} gives a negative count; has an integer overflowed?")
    if not answer.value and "w" not in wanted and re.search(r"^s SATISFIABLE", output, re.MULTILINE):
        raise CounterError(f"{method} says SATISFIABLE, but has a count of 0")
    return answer


def _tidied(output: str) -> str:
    lines = (" ".join(line.split()) for line in _COLOUR.sub("", output).splitlines() if line.strip())
    unbracketed = _REAL_IN_BRACKETS.sub(r"\1", "\n".join(lines))
    return _NO_IMAGINARY_PART.sub("", unbracketed)


def _check_not_truncated(output: str, value: Rational, method: str) -> None:
    """Raise CounterError if the count has fewer digits than the counter's own logarithm of it says."""
    powers = _LOGARITHM.findall(_tidied(output))
    if not powers or value <= 0:
        return
    # A lost digit lowers the logarithm by 1, and rounding by far less than half of that.
    if math.log10(value.numerator) - math.log10(value.denominator) < float(powers[-1]) - 0.5:
        raise CounterError(f"the count of {method} is below its own log10-estimate; is the output truncated?")


def _number(word: str) -> Rational:
    try:
        return parse_count(word) if word.isdigit() else parse_number(word)
    except (ValueError, LimitError):
        raise UnreadableOutputError(f"the count {word[:40]!r} is not a number that can be read") from None


def _bare(word: str, precision: str, in_doubles: bool) -> tuple[Rational, str]:
    """Read a count that names no storage. Even a double is exact on whole numbers below 2^53."""
    value = _number(word)
    is_short = value.denominator == 1 and abs(value.numerator) < 2**53 and "e" not in word.lower()
    return value, precision if is_short or (word.isdigit() and not in_doubles) else "rounded"


def _competition(claim: str, storage: str, notation: str, word: str) -> tuple[Rational, str]:
    """Read the four words of a line such as `c s exact arb int 12`. Returns the value and its precision."""
    value = _number(word)
    if notation == "log10":
        if not -(10**5) < value < 10**5:
            raise CounterError(f"the count 10^{word[:40]} is not a number that can be read")
        value = Fraction(Decimal(10) ** Decimal(word))
    if claim == "approx":
        return value, "approximate"
    whole = notation == "int" and word.isdigit()
    exact = (whole and (storage == "arb" or value == 0)) or (storage, notation) == ("arb", "frac")
    return value, "exact" if exact else "rounded"
