"""The lines of a cdd or lrs file before `begin` and after `end`.

Any prose may stand there, and so may the many options of both programs. A line is passed over only if it
cannot be an option that changes the polytope.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from reducer.formats.systems import tuning
from reducer.formats.text import Text, quoted
from reducer.notes import note

_COMMENT = re.compile(r"[*#][^\n]*")
_LINE = re.compile(
    r"""[ \t]*+
    (?: (?P<rows> H-representation\b ) | (?P<points> V[-_ ]representation\b | hull(?=[ \t]*$) ) )? [ \t]*+ (?:
        # The numbers may go on over several lines.
        (?:linearity|equality|partial_enum) (?=\s+[-+]?\d|[ \t]*$) (?P<equations> (?:\s++[-+]?\d\S*+)*+ )
      | (?P<nonnegative> nonnegative (?=[ \t]*$) )
      | (?P<other_task> project|eliminate|extract|preprojection|truncate|bound|maxoutput|maxdepth )
        (?=[-+\d\s/]*?$)
    )? (?P<rest> [^\n]*+ ) \n?""",
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
# lrs finds its options anywhere in a line, and cdd's `strict_inequality` takes faces away.
_OPTION_WITHIN = re.compile(
    r"\b(?:linearity|equality|partial_enum|strict_inequality)[\s:=(\[]*+\d|\bV-representation\s*+$",
    re.IGNORECASE,
)
_WORD_AND_NUMBERS = re.compile(r"([A-Za-z-]{6,16}+)[-:=,;.\d \t]*+")


@dataclass
class Options:
    equations: dict[int, int] = field(default_factory=dict)
    """The rows that are equations, or lines, numbered from 1, each with the line of the file that says so."""
    is_h_representation: bool = False
    is_v_representation: bool = False
    """Whether the rows are points and rays. Unless the file says so, they are inequalities."""
    nonnegative_line: int | None = None
    """The line that makes all variables nonnegative, if there is one."""


def read_keywords(text: Text, begin: int, end: int) -> Options:
    """Read what stands before the offset `begin`, and from the offset `end` on."""
    options = Options()
    after = _COMMENT.sub("", text.content[end:])
    last_line = text.content.count("\n", 0, end) + 1
    if re.match(r"\s*+[-+]?\.?\d", after):
        raise text.error(last_line, "numbers follow `end`; move it below the last row")
    before = _COMMENT.sub("", text.content[:begin])
    for content, line, is_after_end in ((before, 1, False), (after, last_line, True)):
        for found in _LINE.finditer(content):
            _take(text, line, found, options, is_after_end)
            line += found[0].count("\n")
    if options.is_v_representation and options.is_h_representation:
        raise text.error(None, "it says both `H-representation` and `V-representation`; keep one")
    if options.is_v_representation and options.nonnegative_line:
        raise text.error(options.nonnegative_line, "`nonnegative` is for inequalities, and these are points")
    return options


def _take(text: Text, line: int, found: re.Match[str], options: Options, is_after_end: bool) -> None:
    """Add one line's option to `options`, and check the rest of the line as prose."""
    rest = found["rest"].strip()
    if found["points"] and (
        is_after_end or rest or not re.fullmatch("V-.*|hull", found["points"], re.IGNORECASE)
    ):
        raise text.error(
            line, "if this is a V-representation, put just `V-representation` on a line before `begin`"
        )
    options.is_v_representation |= bool(found["points"])
    options.is_h_representation |= bool(found["rows"]) and not (rest or is_after_end)
    if found["equations"] is not None:
        numbers = found["equations"].split()
        are_whole = all(re.fullmatch(r"[0-9]{1,18}", number) for number in numbers)
        if not (numbers and are_whole and int(numbers[0]) == len(numbers) - 1) or re.search(r"\d", rest):
            raise text.error(
                line, "linearity needs a count and then that many rows, with spaces between them"
            )
        options.equations.update(dict.fromkeys(map(int, numbers[1:]), line))
    elif found["nonnegative"] and is_after_end:
        note("%s has `nonnegative` after `end`, where it has no effect, as in lrs", text.name)
    elif found["nonnegative"]:
        options.nonnegative_line = line
    elif found["other_task"]:
        note("%s: `%s` is passed over, so this is about the whole polytope", text.name, found["other_task"])
    _check_prose(text, line, rest, is_after_end)


def _check_prose(text: Text, line: int, prose: str, is_after_end: bool) -> None:
    """Refuse free text that looks like a misspelt or misplaced option, which could change the count."""
    from difflib import get_close_matches

    if word := _WORD_AND_NUMBERS.fullmatch(prose):
        known = ["linearity", "nonnegative", "v-representation"]
        near = get_close_matches(word[1].lower(), known, n=1, cutoff=tuning.OPTION_LIKENESS)
        if near and not prose.lower().startswith("h"):
            raise text.error(line, f"cannot read this line; did you mean `{near[0]}`?")
    if _OPTION_WITHIN.search(prose):
        raise text.error(
            line, f"cannot read {quoted(prose)}; start a line with an option, or a comment with `*`"
        )
    if not is_after_end and re.search(r"(?<!\S)nonnegative(?!\S)", prose):
        if prose.startswith("nonnegative"):
            raise text.error(line, "put `nonnegative` on a line of its own, or start a comment with `*`")
        note("%s:%d: `nonnegative` within a line is taken for prose, though lrs may heed it", text.name, line)
