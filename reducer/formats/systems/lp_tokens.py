"""The sections and the tokens of a CPLEX LP file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from reducer.formats.systems import tuning
from reducer.formats.systems.tokens import Tokens
from reducer.formats.systems.words import Mask, Words
from reducer.formats.text import Text, quoted

OUTSIDE = "stands outside the sections from `Subject To` to `End`"

_OBJECTIVE = re.compile(
    r"\s*+(?P<sense>min|max)(?:imi[sz]e|imum)?(?=\s|\Z)(?P<several>[ \t]+multi-objectives?\b)?", re.IGNORECASE
)
# A word such as `bin` is no heading where the rest of its line makes it a label or a variable.
_HEADING = re.compile(
    r"""\n [ \t]*+ (?=[begilpsu]) (?:
        (?P<rows> subject[ \t]+to | such[ \t]+that | s\.t\. | st\.?
            | lazy[ \t]+constraints (?:[ \t]+[0-9](?=[ \t]*$))? )
        (?:[ \t]*:(?=[ \t]*$))? (?!\S) (?![ \t]*[:<=>]) (?![ \t]+free[ \t]*$)
      | (?: (?P<other> semi-continuous | semis? | sos[12]? | user[ \t]+cuts | general[ \t]+constr\w*
                | gencons | g\.c\. | pwl(?:obj)? | scenario )
          | (?P<bounds> bounds? )
          | (?P<binary> binary | binaries | bin )
          | (?P<integer> generals? | gen | integers? | ints? )
          | (?P<end> end ) )
        (?:[ \t]+var(?:iable)?s[ \t]*$)? (?!\S) (?![ \t]*[-+][ \t]*(?![0-9i]) | [ \t]*[:<=>])
    )""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_LINE_END = re.compile(r"[ \t]*+(?:\n|\Z)")
_COMMENT = re.compile(r"\\\*[^\\]*+\\(?<=\*\\)|\\[^\n]*")
_SOLVERS_COMMENT = re.compile(
    r"^\\ ?(?:LP format - for model browsing|ENCODING=|Signature: 0x)", re.MULTILINE
)
# Gurobi lists them after the label of each of several objectives.
_ATTRIBUTES = re.compile(r":(?:\s*+(?:Priority|Weight|AbsTol|RelTol)\s*=\s*\S+)+", re.IGNORECASE)

_IN_NAME = r"[^\s:<=>+\-*^\[\]()/]"
_IN_BRACKETS = r"\[[^\s\[\]]*+\]|\((?:[^\s()]|\([^\s()]*+\))*+\)"
_INFINITY = rf"(?i:inf(?:inity)?)(?!{_IN_NAME}|{_IN_BRACKETS})"
_TOKEN = re.compile(
    rf"""(?P<label> (?<!\S) [^\s:<=>]++ : )
      | (?P<infinity> {_INFINITY} )
      | (?P<variable> (?![\d.,;]) {_IN_NAME}++ (?:{_IN_BRACKETS}|{_IN_NAME}++)*+ (?!(?<=!)=) )
      | (?P<number> (?:[0-9]++\.?[0-9]*+|\.[0-9]++) (?:[eE][-+]?[0-9]++)?+ (?![.,;]) )
      | (?P<relation> [<>]=? | =[<>=]? )
      | (?P<plus> \+ ) | (?P<minus> - ) | (?P<times> \* )
      | (?P<other> [0-9.][0-9.,;]*+ | {_IN_NAME}*+(?<=!)= | \S )""",
    re.VERBOSE,
)
# Some solvers write `+2.5 x`. To part all such words in the text is much faster than to split each one.
_SIGNS_OF_NUMBERS = {sign: re.compile(rf"\{sign}(?<= .)(?=[0-9.]++(?:[eE][-+]?[0-9]++)?\s)") for sign in "+-"}
_ODD_NAME = re.compile(r"(?![\d.])[^\s<=>+\-*^\[\]:]\S*+(?<!:)")
# CPLEX and Gurobi allow no longer name. Without a limit, a long row without spaces would take quadratic time.
_LONGEST_ODD_NAME = 255


class Section(NamedTuple):
    kind: str
    """`objective`, `rows`, `bounds`, `binary`, `integer`, `end`, or `other` for one that is not read."""
    heading: str
    line: int
    is_alone: bool
    """Whether the heading has its line to itself."""


class Goal(NamedTuple):
    """What the heading of the objective says."""

    line: int
    is_maximised: bool
    has_several: bool


class Scanner:
    """Cuts a file into sections and tokens. Its kinds of token include `l` for a label and `i` for `inf`.

    A name may hold signs and slashes, as in `x/2`, which in a typed file is far more often a mistake. So such
    a word is one name only where a solver wrote the file, or where it is declared as an integer.
    """

    def __init__(self, text: Text) -> None:
        self._is_by_solver = bool(_SOLVERS_COMMENT.search(text.content, 0, tuning.SOLVERS_COMMENT_CHARACTERS))
        self.goal, self.sections, body = _sections(text)
        if " :" in body or "\t:" in body:
            # A label's colon may stand apart from it.
            body = re.sub(r"(?<![ \t])[ \t]++:", ":", body)
        self.compounds: list[str] = []
        """The words that hold several tokens."""
        for sign, before_number in _SIGNS_OF_NUMBERS.items():
            body = before_number.sub(f"{sign} ", body)
        words = Words.of(Text(text.name, body))
        del body
        self._declared = words[self._is_under(words, "binary", "integer")]
        self.tokens = Tokens.of(replace(words, text=text), _TOKEN, self._split)

    def spans(self) -> Iterator[tuple[Section, slice]]:
        """Yield each section with the places of its tokens."""
        return zip(self.sections, starmap(slice, pairwise(self._starts(self.tokens.words))), strict=True)

    def is_under(self, *kinds: str) -> Mask:
        """Return for each token whether its section is of one of these kinds."""
        return self._is_under(self.tokens.words, *kinds)

    def under(self, kind: str) -> Tokens:
        return self.tokens[self.is_under(kind)]

    def _is_under(self, words: Words, *kinds: str) -> Mask:
        return np.repeat([section.kind in kinds for section in self.sections], np.diff(self._starts(words)))

    def _starts(self, words: Words) -> list[int]:
        """Return the index of each section's first word, and then the number of words.

        A heading starts a line, so the lines tell where the words of each section start.
        """
        first_lines = np.array([section.line for section in self.sections], dtype=np.int32)
        return [*words.lines.searchsorted(first_lines).tolist(), len(words)]

    @cached_property
    def _declared_names(self) -> set[str]:
        return set(self._declared.spelt())

    def _split(self, word: str) -> list[str]:
        """Cut a word into tokens, but keep a name that holds signs whole."""
        self.compounds.append(word)
        pieces: list[str] = []
        for token in _TOKEN.finditer(word):
            if token.lastgroup in ("variable", "other") and self._is_odd_name(word, token.start()):
                return [*pieces, word[token.start() :]]
            pieces.append(token[0])
        return pieces

    def _is_odd_name(self, word: str, start: int) -> bool:
        """Return whether the rest of a word is one name, though it holds signs."""
        if len(word) - start > _LONGEST_ODD_NAME or not _ODD_NAME.fullmatch(word, start):
            return False
        return self._is_by_solver or word[start:] in self._declared_names


def is_plain_name(word: str) -> bool:
    found = _TOKEN.fullmatch(word)
    return found is not None and found.lastgroup == "variable"


def _blank(found: re.Match[str]) -> str:
    return " " + "\n" * found[0].count("\n")


def _sections(text: Text) -> tuple[Goal | None, list[Section], str]:
    """Return the goal if there is an objective, the sections, and the text without comments and headings.

    In that text each word keeps its line.
    """
    content = _COMMENT.sub(_blank, "\n" + text.content)
    objective = _OBJECTIVE.match(content)
    headings = list(_HEADING.finditer(content))
    starts_with_heading = bool(headings) and not content[: headings[0].start()].strip()
    if not (objective or starts_with_heading):
        raise text.error(1, "expected Minimize or Maximize first, as the CPLEX LP format has it")
    if all(found.lastgroup != "end" for found in headings):
        raise text.error(content.rstrip().count("\n"), "there is no `End`; is the file truncated?")

    start, stops = objective.end() if objective else 0, [found.start() + 1 for found in headings]
    first_line = content.count("\n", 0, start)
    first_part, attributes = _ATTRIBUTES.subn(
        lambda found: ":" + _blank(found), "\n" * first_line + content[start : stops[0]]
    )
    parts, goal = [first_part[1:]], None
    if objective:
        goal = Goal(first_line, objective["sense"].lower() == "max", bool(objective["several"] or attributes))
    # Solvers indent the names in a list, and never a heading. A variable in no row may stand only there.
    under_list = False
    sections = [Section("objective", "", 1, is_alone=False)]
    for found, stop in zip(headings, [*stops[1:], len(content)], strict=True):
        heading, line = found[0].strip(), sections[-1].line + parts[-1].count("\n")
        if sections[-1].kind == "end":
            # The first `end` may have been a variable.
            raise text.error(line, f"{quoted(heading)} {OUTSIDE}")
        is_indented = found[0][1].isspace()
        if is_indented and under_list and heading.islower() and found.lastgroup != "end":
            raise text.error(
                line, f"{heading} is indented like a variable; unindent the heading, or rename it"
            )
        under_list = found.lastgroup in ("binary", "integer") and not is_indented
        parts.append(content[found.end() : stop])
        sections.append(Section(str(found.lastgroup), heading, line, bool(_LINE_END.match(parts[-1]))))
    return goal, sections, "".join(parts)
