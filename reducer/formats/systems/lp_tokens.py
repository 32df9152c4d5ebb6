"""The sections and the words of a CPLEX LP file."""

from __future__ import annotations

import re
from functools import cached_property
from itertools import filterfalse
from typing import NamedTuple

from reducer.errors import InputError
from reducer.formats.text import Text, quoted

NUMBER = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
LABEL = r"(?<!\S)[^\s:<=>]++[ \t]*+:"

_OBJECTIVE = re.compile(r"\s*+m(?:in|ax)(?:imi[sz]e|imum)?(?=\s|\Z)(?:[ \t]+multi-objectives?\b)?", re.I)
_HEADING = re.compile(
    r"\n[ \t]*+(?:(?P<rows>subject[ \t]+to|such[ \t]+that|s\.t\.|st\.?|"
    r"lazy[ \t]+constraints(?:[ \t]+[0-9](?=[ \t]*$))?)(?:[ \t]*:(?=[ \t]*$))?(?!\S)(?![ \t]*:)|"
    r"(?:(?P<other>semi-continuous|semis?|sos[12]?|user[ \t]+cuts|general[ \t]+constr\w*|gencons|g\.c\.|"
    r"pwl(?:obj)?|scenario)|(?P<bounds>bounds?)|(?P<binary>binary|binaries|bin)|"
    r"(?P<integer>generals?|gen|integers?|ints?)|(?P<end>end))"
    r"(?:[ \t]+var(?:iable)?s[ \t]*$)?(?!\S)(?![ \t]*[-+][ \t]*(?![0-9i])|[ \t]*[:<=>]))",
    re.I | re.MULTILINE,
)
_COMMENT = re.compile(r"\\\*[^\\]*+\\(?<=\*\\)|\\[^\n]*")
_MACHINE_WRITTEN = re.compile(
    r"^\\ ?(?:LP format - for model browsing|ENCODING=|Signature: 0x)", re.MULTILINE
)
_PLAIN = r"[^\s:<=>+\-*^\[\]()/]"
_NAME = rf"(?![\d.,;]){_PLAIN}(?:\[[^\s\[\]]*+\]|\((?:[^\s()]|\([^\s()]*+\))*+\)|{_PLAIN})*+"
_TOKEN = re.compile(
    rf"\s*+(?:(?P<label>{LABEL})|(?P<number>{NUMBER})|(?P<relation>[<>]=?|=[<>=]?)|(?P<sign>[-+])|"
    rf"(?P<name>{_NAME})|(?P<other>\S))"
)
_WORD = re.compile(r"(?![\d.])[^\s<=>+\-*^\[\]:]\S*+(?<!:)(?!\S)")
is_plain_name = re.compile(rf"(?!(?i:inf|infinity)\Z){_NAME}").fullmatch


class Section(NamedTuple):
    kind: str
    heading: str
    start: int
    stop: int


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Scanner:
    """A file without its comments, read one token at a time.

    A name may hold signs and slashes, as in `x/2`, which in a typed file is far more often a mistake. So such
    a word is one name only where a solver wrote the file, or where it is declared as an integer.
    """

    def __init__(self, text: Text) -> None:
        content = _COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text.content)
        self.text = Text(text.name, content)
        self.sections = self._sections()
        self._spaced = bool(_MACHINE_WRITTEN.search(text.content, 0, 1000))
        self._stop = 0
        self.last = self.next = Token("end", "", 0)

    def _sections(self) -> list[Section]:
        content = self.text.content
        objective = _OBJECTIVE.match(content)
        headings = list(_HEADING.finditer("\n" + content))
        if (not objective and (not headings or content[: headings[0].start()].strip())) or content.startswith(
            ":", objective.end() if objective else 0
        ):
            raise self.text.error(1, "expected Minimize or Maximize first, as the CPLEX LP format has it")
        starts = [("objective", "", objective.end() if objective else 0)]
        starts += [(str(found.lastgroup), found[0].strip(), found.end() - 1) for found in headings]
        stops = [*(found.start() for found in headings), len(content)]
        if all(kind != "end" for kind, _, _ in starts):
            raise self.error_at(len(content.rstrip()), "there is no `End`; is the file truncated?")
        return [Section(*start, stop) for start, stop in zip(starts, stops, strict=True)]

    def are_names(self, words: list[str]) -> bool:
        """Whether each word, with white space around it, is one name."""
        return all(map(self._is_odd_name, filterfalse(is_plain_name, words)))

    @cached_property
    def _declared(self) -> set[str]:
        declared = (s for s in self.sections if s.kind in ("binary", "integer"))
        return {word for s in declared for word in self.text.content[s.start : s.stop].split()}

    def _is_odd_name(self, word: str) -> bool:
        taken = self._spaced or word in self._declared
        return taken and bool(_WORD.fullmatch(word)) and word.lower() not in ("inf", "infinity")

    def seek(self, position: int, stop: int | None = None) -> None:
        self._stop = self._stop if stop is None else stop
        content = self.text.content
        found = _TOKEN.match(content, position, self._stop)
        if not found:
            self.next = Token("end", "", self.last.start)
            return
        kind = str(found.lastgroup)
        start, spelling = found.start(kind), found[kind]
        word = _WORD.match(content, start, self._stop) if kind in ("name", "other") else None
        if word and word[0] != spelling and self._is_odd_name(word[0]):
            kind, spelling = "name", word[0]
        self.next = Token("infinity" if spelling.lower() in ("inf", "infinity") else kind, spelling, start)

    def take(self, kind: str) -> Token | None:
        if self.next.kind != kind:
            return None
        self.last = self.next
        self.seek(self.last.start + len(self.last.text))
        return self.last

    def need(self, kind: str, what: str) -> Token:
        if token := self.take(kind):
            return token
        raise self.unexpected(what)

    @property
    def at_new_line(self) -> bool:
        return self.text.content.find("\n", self.last.start, self.next.start) >= 0

    def unexpected(self, wanted: str) -> InputError:
        found = quoted(self.next.text) if self.next.text else "the end of the section"
        return self.error_at(
            self.next.start, f"expected {wanted}, but found {found}; only linear rows are read"
        )

    def error_at(self, offset: int, message: str) -> InputError:
        return self.text.error(self.text.content.count("\n", 0, offset) + 1, message)
