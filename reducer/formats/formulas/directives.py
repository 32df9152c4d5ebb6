"""The lines of a CNF file that change what is counted: factors, projections and weights."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from fractions import Fraction

from reducer.errors import InputError, ReducerError
from reducer.formats.text import Text, quoted
from reducer.limits import check_bits
from reducer.notes import note
from reducer.numerals import Rational, parse_number, simplest

UNCOMMENTED = r"vp[ \t]|w[ \t]"
"""The directives that are no comments, and so stand among the clauses."""

_NUMBERS = r"(?=[ \t]*$|[ \t]+[-+]?\.?\d\S*(?:[ \t]+[-+]?\.?\d\S*)*+[ \t]*$)"
_DIRECTIVE = re.compile(
    r"\n[ \t]*+(vp(?=\s)|w(?=\s)|c[ \t]++(?:t(?=[ \t]+p?w?mc\b)|p[ \t]++(?!w?cnf\b)[a-z_]+(?=[ \t]+[-+]?\d)|"
    rf"p[ \t]++(?:show|weight)\b|(?-i:MUST)\b|must(?=[ \t]+(?:shift|multiply)[ \t]+by\b)|"
    rf"(?:ind|max|weights?|w)\b{_NUMBERS}))([^\n]*)",
    re.MULTILINE | re.IGNORECASE,
)
_FACTOR = re.compile(r"(?:(shift) by |multiply by (2(?:\*\*|\^))?)(\S+)(?: 0)?", re.IGNORECASE)
# Hints to a counter, under which the count is the same.
_HARMLESS = ("c p optshow", "c p no_touch")


@dataclass
class Directives:
    factor: Rational = 1
    shown: set[int] | None = None
    weights: dict[int, Rational] = field(default_factory=dict)
    """By literal. A variable has both or neither."""


def read_directives(text: Text, variables: int) -> Directives:
    reader = _Reader(text, variables)
    for line in _DIRECTIVE.finditer("\n" + text.content):
        try:
            reader.take(" ".join(line[1].lower().split()), line[2].split())
        except ValueError as error:
            raise text.error_at(line.start(), f"cannot read {quoted(line[0].strip())}: {error}") from None
        except ReducerError as error:
            raise error.within(text.place(line.start())) from None
    try:
        return reader.finished()
    except InputError as error:
        raise error.within(text.name) from None


class _Reader:
    def __init__(self, text: Text, variables: int) -> None:
        self._name, self._variables = text.name, variables
        self._found = Directives()
        self._task: str | None = None
        self._shown_by: dict[str, set[int]] = {}
        self._cachet = False
        self._listed = 0

    def take(self, word: str, rest: list[str]) -> None:
        if word == "c t":
            if self._task not in (None, task := rest[0].lower()):
                raise ValueError(f"an earlier line asks for {self._task}")
            self._task = task
        elif word == "c must":
            self._factor(" ".join(rest))
        elif word in ("c p show", "c ind", "vp"):
            listed = list(map(self._literal, _without_end(rest)))
            if min(listed, default=1) < 0:
                raise ValueError("it takes variables, not negative literals")
            if rest:
                self._shown_by.setdefault(word, set()).update(listed)
        elif word in ("c p weight", "w"):
            self._weight(word, rest[:2] if rest[2:] == ["0"] else rest)
        elif word == "c weights":
            for number in rest:
                self._set((self._listed // 2 + 1) * (-1) ** self._listed, parse_number(number))
                self._listed += 1
        elif rest and word not in _HARMLESS:
            raise ValueError("this directive is unknown, and may change the count; remove it if it does not")

    def _factor(self, words: str) -> None:
        found = _FACTOR.fullmatch(words)
        if not found:
            raise ValueError("expected `SHIFT BY k` or `MULTIPLY BY n`")
        value = parse_number(found[3])
        if found[1] or found[2]:
            if not isinstance(value, int):
                raise ValueError("an exponent is a whole number")
            check_bits(abs(value))
            value = Fraction(2) ** value
        self._found.factor = simplest(self._found.factor * value)

    def _literal(self, word: str) -> int:
        literal = parse_number(word)
        if not isinstance(literal, int) or not 0 < abs(literal) <= self._variables:
            raise ValueError(f"{word[:20]} is not among the {self._variables} variables")
        return literal

    def _weight(self, word: str, rest: list[str]) -> None:
        if len(rest) != 2:
            raise ValueError("expected a literal and its weight")
        literal, weight = self._literal(rest[0]), parse_number(rest[1])
        self._cachet = self._cachet or word == "w"
        if word == "w" and weight == -1:
            self._set(-literal, weight := 1)
        self._set(literal, weight)

    def _set(self, literal: int, weight: Rational) -> None:
        if abs(literal) > self._variables:
            raise ValueError(f"there are only {self._variables} variables")
        if self._found.weights.setdefault(literal, weight) != weight:
            raise ValueError(f"the literal {literal} has another weight already")

    def finished(self) -> Directives:
        found, task = self._found, self._task
        if self._listed not in (0, 2 * self._variables):
            raise InputError(f"`c weights` needs two numbers a variable, but there are {self._listed} in all")
        self._complete_weights()
        found.shown = self._projection()
        if task and found.weights and "w" not in task:
            raise InputError(f"it says `c t {task}`, but has weights; remove them, or that line")
        if task and found.shown is not None and "p" not in task:
            raise InputError(f"it says `c t {task}`, but shows only some variables; remove one of the two")
        return found

    def _complete_weights(self) -> None:
        weights = self._found.weights
        lone = [literal for literal in weights if -literal not in weights]
        if unclear := [literal for literal in lone if not 0 <= weights[literal] <= 1]:
            raise InputError(
                f"the literal {unclear[0]} has a weight outside [0, 1] and its negation none; give both"
            )
        weights.update({-literal: 1 - weights[literal] for literal in lone})
        if lone and not self._cachet:
            note("%s: a literal without a weight gets 1 minus that of its negation", self._name)
        if self._cachet and len(weights) < 2 * self._variables:
            if not lone and any(weight != 1 for weight in weights.values()):
                raise InputError("counters disagree on a variable without `w` lines; give each its weights")
            note("%s: a variable without a `w` line weighs 1/2 either way, as in Cachet", self._name)
            for variable in range(1, self._variables + 1):
                weights.setdefault(variable, weights.setdefault(-variable, Fraction(1, 2)))
        for literal in [literal for literal in weights if weights[literal] == weights[-literal] == 1]:
            del weights[literal]

    def _projection(self) -> set[int] | None:
        if not self._shown_by:
            return None
        shown, *others = self._shown_by.values()
        if any(other != shown for other in others):
            raise InputError(f"`{'` and `'.join(self._shown_by)}` list different variables; keep one")
        if self._variables and self._shown_by == {"c ind": set()}:
            raise InputError("counters disagree on an empty `c ind`; remove it, or write `c p show 0`")
        return None if len(shown) == self._variables else shown


def _without_end(words: list[str]) -> list[str]:
    return words[:-1] if words[-1:] == ["0"] else words
