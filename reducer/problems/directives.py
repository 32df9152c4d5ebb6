"""The comments of a formula that change what is counted: factors, projections and weights.

A comment that looks like a directive is read or refused. This module stands below the formats because a PySAT
formula carries such comments too.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from enum import Enum
from fractions import Fraction

from reducer.errors import InputError, ReducerError
from reducer.limits import check_bits, check_size, check_terms
from reducer.notes import note
from reducer.numerals import Rational, parse_number, simplest
from reducer.problems.weighted import Measure

UNCOMMENTED = r"vp[ \t]|w[ \t]"
"""The directives that are no comments, and so stand among the clauses."""

_NUMBER = r"[-+]?\.?\d\S*+"
_NUMBERS = rf"(?:[ \t]++{_NUMBER})"
# What may stand between a word and its list in a comment that someone typed, as in `c ind: [x1, x2]`.
_START_OF_LIST = r"[ \t:=,(\[{~]*+x?[-+]?\.?\d"
_TWO_ENTRIES = rf"{_START_OF_LIST}[^\s,]*+[ \t,]++~?x?[-+]?\.?\d"

IN_ANY_FORMAT = rf"""
      (?P<show> p[ \t_-]*+show (?![a-z]) | ind (?={_START_OF_LIST} | [ \t]*+$ | [ \t].*[ \t]0[ \t]*+$) )
    | (?P<weight> p[ \t_-]*+weight (?![a-z]) )
    | (?P<factor> (?-i:MUST)\b | must (?=[ \t]++(?:shift|multiply)[ \t]++by\b) )
    | (?P<task> t (?=[ \t]++[a-z]{{0,3}}mc\b) )
    # These two are hints to a counter, under which the count is the same.
    | (?P<hint> p[ \t]++(?:optshow|no_touch)\b )
    | (?P<parity> xor (?={_TWO_ENTRIES} | [ \t][^:\n]*[ \t][01][ \t;]*+$) )
    | (?P<unknown> p[ \t]++(?![pw]*cnf\b)[a-z_]++ (?=[ \t]++[-+]?\d)
        | (?:show|proj|projection|vp|pv) (?=[ \t:=]++[\d \t,]++$) )
    | (?P<list> (?!c\b) [a-z][a-z_ \t-]{{0,40}}+ [:=]? [ \t]*+ (?<![a-z_-])
        (?=(?:[1-9]\d*+[ \t]++)++0(?!\S)) )
"""
"""The verbose pattern of what follows the sign of a comment. Each group is a kind of directive."""

# It is compiled on first use, since every command that writes a formula imports this module. Nearly all
# lines are clauses, and the look at their first character spares them the alternatives.
_IN_CNF = rf"""\n (?![-0-9]) [ \t]*+ (?:
      (?P<vp> vp(?!\S) | cr(?={_START_OF_LIST}) )
    | (?P<w> w(?!\S) )
    | c[ \t]++ (?:
        (?P<weights> weights (?={_NUMBERS} | {_TWO_ENTRIES}) )
        # A lone number with more words is prose, as in `c max 3 literals in a clause`.
      | (?P<disputed> (?:max|weight|w) (?={_TWO_ENTRIES} | {_NUMBERS}[ \t]*+$) )
      | {IN_ANY_FORMAT} )
    | (?P<joined> c (?: p[ \t]++(?:show|weight)\b | must\b | (?:ind|weights|w) (?={_START_OF_LIST})
        | [abd-z][a-z]? (?={_NUMBERS}{{2,}}+(?<=[ \t]0)) ) )
    ) (?P<rest> [^\n]*+ )"""
_ARGUMENTS = re.compile(rf"(?P<numbers>{_NUMBERS}*+)[ \t]*+(?P<remark>.*)")
_FACTOR = re.compile(r"[ \t]+(?:(?P<shift>shift)|multiply)[ \t]+by(?P<rest>.*)", re.IGNORECASE)
# Where one of these words heads a list of variables, the list is likely to change the count.
_SUSPECT = re.compile(
    r"(?<![a-z])(?:shown?|proj\w*|ind|indep\w*|sampl\w*|support|relevant|r|vp|pv|weights?|exists?|forall"
    r"|assum\w*)(?![a-z])",
    re.IGNORECASE,
)
_TASKS = ("mc", "wmc", "pmc", "pwmc", "wpmc")
_UNKNOWN = "this directive is unknown, and may change the count; remove it if it does not"
# An error quotes no more of a line than this.
_LONGEST_QUOTE = 40


class Missing(Enum):
    """What a literal weighs that is given no weight. It depends on the tool whose lines these are."""

    COMPLEMENT = (
        "1 minus the weight of its negation, or 1 if that has none; the competition's rule since 2021"
    )
    CACHET = "the same, but 1/2 if its negation has none"
    ONE = "1; the competition's rule in 2020"
    DISPUTED = "1 if its negation has none, and otherwise it is refused"


class Directives:
    """Collects the directives of one formula. Its variables are numbered from 1, as in DIMACS."""

    def __init__(self, name: str, variables: int, w_rule: Missing, may_add_variables: bool = False) -> None:
        """Start with no directives.

        `name` is the formula's in messages, and `w_rule` holds if its weights are on lines `w`.
        """
        self._name, self._w_rule, self._may_add_variables = name, w_rule, may_add_variables
        self.variables = variables
        self.task: str | None = None
        """What a line `c t` asks for: `mc`, `wmc`, `pmc` or `pwmc`."""
        self.weights: dict[int, Rational] = {}
        """The weights of literals, as they were given."""
        self._factor: Rational = 1
        self._shown_by: dict[str, set[int]] = {}
        self._missing = Missing.COMPLEMENT
        self._listed_weights = 0

    def read(self, content: str, place: Callable[[int], str], pattern: str = _IN_CNF) -> None:
        """Take in the directives among the lines of a text.

        `place` words an offset for messages. The pattern is verbose, and matches from the character before a
        directive. It has a group for each kind of directive, and then the group `rest`.
        """
        for line in re.finditer(pattern, "\n" + content, re.IGNORECASE | re.MULTILINE | re.VERBOSE):
            kind = next(name for name, head in line.groupdict().items() if head is not None)
            try:
                self._take(kind, " ".join(line[kind].lower().split()), line["rest"])
            except ValueError as error:
                quote = line[0].strip()[:_LONGEST_QUOTE]
                raise InputError(f"cannot read {quote!r}: {error}").within(place(line.start())) from None
            except ReducerError as error:
                raise error.within(place(line.start())) from None

    def _take(self, kind: str, head: str, rest: str) -> None:
        """Take in one directive, or raise ValueError. `head` is its words, and `rest` its arguments."""
        if kind in ("show", "vp"):
            self._show("p show" if "show" in head else head, rest)
        elif kind in ("weight", "w"):
            self._weight(rest, self._w_rule if kind == "w" else None)
        elif kind == "weights":
            # The weights of the literals 1, -1, 2, -2 and so on, over any number of lines.
            for number in _numbers(rest, is_counted=True):
                variable, is_negative = divmod(self._listed_weights, 2)
                self._set(self._literal(str((variable + 1) * (-1) ** is_negative)), parse_number(number))
                self._listed_weights += 1
        elif kind == "factor":
            self._factor = simplest(self._factor * _factor(rest))
        elif kind == "task":
            self._set_task(rest.split()[0].lower())
        elif kind == "parity":
            raise ValueError(
                "it looks like an XOR row, but counters disagree on this spelling; "
                "write `* xor x1 x2 1` on a line of its own in OPB, and `x1 2 0` in CNF"
            )
        elif kind == "joined":
            raise ValueError("counters disagree on whether this is a directive; put a space after its `c`")
        elif kind == "list" and not _SUSPECT.search(head):
            note("%s: the comment %r lists numbers, but is not read as a directive", self._name, head)
        elif kind != "hint":
            raise ValueError(_UNKNOWN)

    def _set_task(self, task: str) -> None:
        """Record the task of a line `c t`. Raises ValueError if it is unknown, or contradicts another."""
        if task not in _TASKS:
            raise ValueError(f"this task is unknown; those that are read are {', '.join(_TASKS[:4])}")
        task = task.replace("wp", "pw")
        if self.task not in (None, task):
            raise ValueError(f"an earlier line asks for {self.task}")
        self.task = task

    def _show(self, head: str, rest: str) -> None:
        """Add a line's variables to those that are shown by lines that start with `head`."""
        numbers = _numbers(rest)
        if not numbers:
            raise ValueError("expected variables on this line, and then 0")
        listed = list(map(self._literal, numbers[:-1] if numbers[-1] == "0" else numbers))
        if min(listed, default=1) < 0:
            raise ValueError("it takes variables, not negative literals")
        self._shown_by.setdefault(head, set()).update(listed)

    def _weight(self, rest: str, rule: Missing | None) -> None:
        """Read a literal and its weight.

        `rule` says what this dialect makes of a weight that is not given.
        """
        numbers = _numbers(rest)
        if len(numbers) < 2 or numbers[2:] not in ([], ["0"]):
            raise ValueError("expected a literal and its weight")
        literal, weight = self._literal(numbers[0]), parse_number(numbers[1])
        self._missing = rule or self._missing
        if rule is Missing.CACHET and weight == -1:
            # This is Cachet's way to say that a variable has no weights.
            weight = 1
            self._set(-literal, weight)
        self._set(literal, weight)

    def _literal(self, word: str) -> int:
        """Read a literal. Its variable must be declared, unless variables may be added."""
        literal = parse_number(word)
        if isinstance(literal, int) and self._may_add_variables:
            check_size(abs(literal), "variables")
            self.variables = max(self.variables, abs(literal))
        if not isinstance(literal, int) or not 0 < abs(literal) <= self.variables:
            raise ValueError(f"{word[:_LONGEST_QUOTE]} is not among the {self.variables} variables")
        return literal

    def _set(self, literal: int, weight: Rational) -> None:
        if self.weights.setdefault(literal, weight) != weight:
            raise ValueError(f"the literal {literal} has another weight already")

    @property
    def shown_count(self) -> int | None:
        """The number of variables that the directives show, if there is any such directive."""
        return max(map(len, self._shown_by.values()), default=None)

    def measure(self) -> Measure:
        """Check the directives together, and return what they say. There, variables are numbered from 0."""
        try:
            given, shown = self._all_weights(), self._projection()
            self._check_task(bool(given), shown is not None)
        except InputError as error:
            raise error.within(self._name) from None
        weighted = [literal for literal in given if literal > 0 and (shown is None or literal in shown)]
        if 2 * len(weighted) < len(given):
            note("%s: the weights of variables that are not shown have no effect", self._name)
        weights = {variable - 1: (given[-variable], given[variable]) for variable in weighted}
        return Measure(weights, None if shown is None else frozenset(v - 1 for v in shown), self._factor)

    def _check_task(self, has_weights: bool, is_projected: bool) -> None:
        """Refuse weights or a projection that the line `c t` does not announce."""
        if not self.task:
            return
        if has_weights and "w" not in self.task:
            raise InputError(f"it says `c t {self.task}`, but has weights; remove them, or that line")
        if is_projected and "p" not in self.task:
            raise InputError(
                f"it says `c t {self.task}`, but shows only some variables; remove one of the two"
            )
        if "p" in self.task and not self._shown_by:
            note(
                "%s asks for a projection, but has no line `c p show`, so all variables are shown; "
                "some counters show none, as `c p show 0` does",
                self._name,
            )

    def _all_weights(self) -> dict[int, Rational]:
        """Return the weights of both literals of each variable, unless both are 1."""
        if self._listed_weights not in (0, 2 * self.variables):
            raise InputError(
                f"`c weights` needs two numbers a variable, but there are {self._listed_weights} in all"
            )
        weights = dict(self.weights)
        lone = [literal for literal in weights if -literal not in weights]
        weights.update({-literal: self._opposite_weight(literal) for literal in lone})
        if lone and self._missing is Missing.COMPLEMENT:
            note("%s: a literal without a weight gets 1 minus that of its negation", self._name)
        if lone and self._missing is Missing.ONE:
            note("%s: a literal without a weight weighs 1, as in the competition of 2020", self._name)
        if self._missing is Missing.CACHET and len(weights) < 2 * self.variables:
            # Cachet weighs only positive literals, so lines for both signs come from another tool.
            if not lone and any(weight != 1 for weight in weights.values()):
                raise InputError("counters disagree on a variable without `w` lines; give each its weights")
            note("%s: a variable without a `w` line weighs 1/2 either way, as in Cachet", self._name)
            check_terms(self.variables, "weighted variables")
            for variable in range(1, self.variables + 1):
                if variable not in weights:
                    weights[variable] = weights[-variable] = Fraction(1, 2)
        return {
            literal: weight for literal, weight in weights.items() if not weight == weights[-literal] == 1
        }

    def _opposite_weight(self, literal: int) -> Rational:
        """Return the weight of a literal's negation, which was given none."""
        if self._missing is Missing.ONE:
            return 1
        if self._missing is Missing.DISPUTED:
            raise InputError(f"the literal {literal} has a weight and its negation none; give both")
        if not 0 <= self.weights[literal] <= 1:
            raise InputError(
                f"the literal {literal} has a weight outside [0, 1] and its negation none; give both"
            )
        return 1 - self.weights[literal]

    def _projection(self) -> set[int] | None:
        """Return the shown variables, or None if all are shown."""
        if not self._shown_by:
            return None
        shown, *others = self._shown_by.values()
        if any(other != shown for other in others):
            raise InputError(f"`{'` and `'.join(self._shown_by)}` list different variables; keep one")
        if self.variables and not shown and self._shown_by.keys() <= {"ind", "cr"}:
            raise InputError(
                "counters disagree on an empty list of variables; to show all of them remove it, "
                "and to show none write `p show 0` in the comment"
            )
        return None if len(shown) == self.variables else shown


def _numbers(arguments: str, is_counted: bool = False) -> list[str]:
    """Return the numbers that a directive starts with.

    A remark may follow where the end of the numbers is sure: after a 0, after the sign of a comment, or if
    the caller checks how many there are. A remark that could be more of the directive is refused.
    """
    found = _ARGUMENTS.fullmatch(arguments.rstrip())
    assert found is not None
    numbers, remark = found["numbers"].split(), found["remark"]
    is_ended = is_counted or numbers[-1:] == ["0"] or re.match(r"c(?!\S)|[#%*]|//", remark)
    if remark and (not (numbers and is_ended) or re.search(r"\d\S*\s+[-+]?\.?\d|^[-+*/]\s*\d|\b0$", remark)):
        raise ValueError("expected only numbers, with spaces between them; put a remark on a line of its own")
    return numbers


def _factor(arguments: str) -> Rational:
    """Read what follows `MUST`: `SHIFT BY k`, `MULTIPLY BY n` or `MULTIPLY BY 2**k`."""
    found = _FACTOR.fullmatch(arguments)
    numbers = _numbers(found["rest"]) if found else []
    if not found or not numbers or numbers[1:] not in ([], ["0"]):
        raise ValueError("expected `SHIFT BY k` or `MULTIPLY BY n`")
    exponent = numbers[0] if found["shift"] else re.sub(r"^2(?:\*\*|\^)", "", numbers[0])
    value = parse_number(exponent)
    if not found["shift"] and exponent == numbers[0]:
        return value
    if not isinstance(value, int):
        raise ValueError("an exponent is a whole number")
    check_bits(abs(value))
    return Fraction(2) ** value


def pysat_directives(comments: list[str], variables: int) -> Directives:
    """Read the directives among a PySAT formula's comments.

    PySAT forgets the header's number of variables, so a directive may name one that is in no clause.
    """
    name = "the PySAT formula"
    directives = Directives(name, variables, Missing.CACHET, may_add_variables=True)
    lines = (line.strip() for comment in comments for line in str(comment).splitlines())
    # A comment that was added in Python may lack its `c`.
    marked = (line if re.match(rf"c|{UNCOMMENTED}", line) else f"c {line}" for line in lines)
    directives.read("\n".join(marked), lambda _: name)
    return directives
