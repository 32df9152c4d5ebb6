"""The lines of an MPS file, by section and without comments."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from reducer.formats.systems.words import Mask, Words
from reducer.formats.text import Text, quoted
from reducer.problems import Indices

_READ = ("ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS")
# The sections that cannot change a plain count, each with the form of its lines.
_PASSED_OVER = {
    "NAME": r"(?i:name) .*",
    "OBJSENSE": r"(?i:m(?:in|ax)\w*|[-+]?1)",
    "OBJSENCE": r"(?i:m(?:in|ax)\w*|[-+]?1)",
    "OBJNAME": r"\S+",
    "QUADOBJ": r"\S+(?: \S+ [-+]?[\d.]\S*){1,2}",
    "QMATRIX": r"\S+(?: \S+ [-+]?[\d.]\S*){1,2}",
}
_NOT_READ = (
    "SOS",
    "SETS",
    "QCMATRIX",
    "QSECTION",
    "CSECTION",
    "INDICATORS",
    "GENCONS",
    "USERCUTS",
    "SCENARIOS",
)
_HEADINGS = frozenset((*_READ, "LAZYCONS", "ENDATA", *_PASSED_OVER, *_NOT_READ))
_COMMENT_LINE = re.compile(r"\*(?<![^\n]\*)[^\n]*")


@dataclass(frozen=True)
class Lines:
    """Lines that are not empty. Line i has `lengths[i]` of the words, from the place `starts[i]` on."""

    words: Words
    starts: Indices
    lengths: Indices

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, places: slice | Indices) -> Lines:
        return Lines(self.words, self.starts[places], self.lengths[places])

    def field(self, number: int | Indices) -> Words:
        """Return the word of each line that has this number, counted from 0."""
        return self.words[self.starts + number]

    def spelt(self, index: int) -> list[str]:
        return self.words[self.starts[index] : self.starts[index] + self.lengths[index]].spelt()


def sections(text: Text) -> dict[str, Lines]:
    """Return the lines under each section that is read or passed over. Lazy rows are under ROWS.

    A word beside a heading, as in `OBJSENSE MAX`, is a line of its section.
    """
    words = replace(Words.of(Text(text.name, _COMMENT_LINE.sub("", text.content))), text=text)
    starts = np.flatnonzero(words.starts_line()).astype(np.int32)
    lines = Lines(words, starts, np.diff(starts, append=np.int32(len(words))))
    headings = _headings(lines)
    is_under = {name: np.zeros(len(lines), dtype=bool) for name in (*_READ, *_PASSED_OVER)}
    for (start, name), (stop, _) in zip([(-1, "NAME"), *headings], headings, strict=False):
        is_under[name][start + 1 : stop] = True
        if name in _PASSED_OVER:
            _check_form(name, lines[start + 1 : stop])
    if not headings or headings[-1][1] != "ENDATA":
        raise text.error(int(words.lines.max(initial=1)), "there is no ENDATA; is the file truncated?")
    for index, name in headings:
        if name in _PASSED_OVER and lines.lengths[index] > 1:
            is_under[name][index] = True
            lines.starts[index] += 1
            lines.lengths[index] -= 1
    passed_over = {name: lines[is_under[name]] for name in _PASSED_OVER}
    read = _without_remarks({name: lines[is_under[name]] for name in _READ})
    return read | {
        name: own[own.field(0).mapped(lambda word: word[0] != "*")] for name, own in passed_over.items()
    }


def _headings(lines: Lines) -> list[tuple[int, str]]:
    """Return the index and name of each line that starts a section, up to ENDATA."""
    headings: list[tuple[int, str]] = []
    section = "NAME"
    short = np.flatnonzero(lines.lengths <= 2)
    for index in short[lines[short].field(0).mapped(lambda word: word.upper() in _HEADINGS)].tolist():
        first, *rest = lines.spelt(index)
        name, place = first.upper(), int(lines.starts[index])
        if name in _NOT_READ:
            raise lines.words.error(
                place, f"the section {name} is not read: only rows, bounds and integers are"
            )
        # The number after LAZYCONS is a level: how eagerly a solver adds those rows.
        is_alone = not rest or name == "LAZYCONS"
        if section == "ENDATA":
            if is_alone and name in (*_READ, "LAZYCONS"):
                raise lines.words.error(place, f"{name} stands after ENDATA; keep one program in a file")
        elif is_alone or (name in _PASSED_OVER and section in _PASSED_OVER):
            section = "ROWS" if name == "LAZYCONS" else name
            headings.append((index, section))
    return headings


def _check_form(section: str, lines: Lines) -> None:
    """Refuse a line of a section that is passed over, unless it has that section's form."""
    for index in range(len(lines)):
        line = " ".join(lines.spelt(index))
        if line[0] != "*" and not re.fullmatch(_PASSED_OVER[section], line):
            wanted = "NAME or ROWS" if section == "NAME" else f"a heading or a line of {section}"
            raise lines.words.error(lines.starts[index], f"expected {wanted}, but found {quoted(line)}")


def _without_remarks(under: dict[str, Lines]) -> dict[str, Lines]:
    """Drop the remarks that only the declared names can tell from data.

    One is an indented line that starts with the word `*`, unless a row follows as it would a column's name.
    The other is the rest of a line from a third or later word that starts with `$`, and is no name.
    """
    words, rows = under["ROWS"].words, under["ROWS"]
    if "*" not in words.spellings and "$" not in words.text.content:
        return under
    labels = rows[(rows.lengths > 1) & ~_starts_with_star(rows)].field(1).ids
    is_dollar = np.array([word[0] == "$" for word in words.spellings])
    is_dollar[labels] = is_dollar[under["COLUMNS"].field(0).ids] = False
    dollars = np.append(np.flatnonzero(is_dollar[words.ids]), len(words) + 2)
    kept = {}
    for name, lines in under.items():
        names_row = (lines.lengths > 1) & np.isin(lines.field(np.minimum(1, lines.lengths - 1)).ids, labels)
        lines = lines[~_starts_with_star(lines) | (names_row & (name != "ROWS"))]
        before_dollar = dollars[dollars.searchsorted(lines.starts + 2)] - lines.starts
        kept[name] = Lines(words, lines.starts, np.minimum(lines.lengths, before_dollar))
    return kept


def _starts_with_star(lines: Lines) -> Mask:
    return lines.field(0).mapped("*".__eq__)
