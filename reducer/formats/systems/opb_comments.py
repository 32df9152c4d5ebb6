"""The comments of an OPB file that say what to count: the sizes, parity rows, weights and projection."""

from __future__ import annotations

import re
from typing import NamedTuple

from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.problems import Measure
from reducer.problems.base import numbered
from reducer.problems.directives import IN_ANY_FORMAT, Directives, Missing
from reducer.problems.objectives import Literals

_HEADER = re.compile(r"\n[ \t]*+\*[ \t]*+(?=#)[^\n]*?(?<=#)[ \t]*variables?[ \t]*=[^\n]*", re.IGNORECASE)
# PBCount writes a weight as `* w -1 0.75`.
_DIRECTIVE = rf"""[\n;] [ \t]*+ \* [ \t]*+
    (?: (?P<w> (?-i:w) (?=[ \t]++(?:~?x?-?\d | ~?\w++[ \t]++\d*+\.\d)) ) | {IN_ANY_FORMAT} )
    (?P<rest> [^\n]*+ )"""
# LinPB heeds only this spelling. Any other comment that looks like it is refused among the directives.
_PARITY = re.compile(
    r"\* xor(?<![^\n]\* xor)(?P<names>(?:[ \t]++~?[^\W\d][^\s:]*+)++)[ \t]++(?P<side>[01])[ \t;]*+$",
    re.MULTILINE,
)


class Sizes(NamedTuple):
    """What the comment `* #variable= 3 #constraint= 2` declares, if there is one."""

    line: int = 1
    variables: int | None = None
    rows: int | None = None


def declared_sizes(text: Text) -> Sizes:
    """Return the sizes that the `#variable=` comment declares, or none if there is no such comment."""
    found = _HEADER.search("\n" + text.content)
    if not found:
        return Sizes()
    line = text.content.count("\n", 0, found.start()) + 1
    sizes = {}
    for name, value in re.findall(r"#[ \t]*(variable|constraint)s?[ \t]*=[ \t]*([^\s#]*)", found[0].lower()):
        if not re.fullmatch(r"[0-9]{1,99}[,;]?", value):
            raise text.error(line, f"expected a whole number after #{name}=, but found {quoted(value)}")
        sizes[name] = int(value.rstrip(",;"))
    check_terms(sizes.get("variable", 0), f"variables in {text.name}")
    return Sizes(line, sizes.get("variable"), sizes.get("constraint"))


class Parity(NamedTuple):
    """The row `* xor x1 x2 1`: the number of these literals that hold is odd, or with 0 even."""

    literals: Literals
    is_odd: bool
    line: int


def read_parities(text: Text, names: list[str]) -> tuple[list[Parity], Text]:
    """Return the parity rows, and the text with empty lines in their places."""
    found = list(_PARITY.finditer(text.content))
    if not found:
        return [], text
    number_of = {name: number for number, name in enumerate(names, 1)}
    parities, line, offset = [], 1, 0
    for row in found:
        line += text.content.count("\n", offset, row.start())
        offset = row.start()
        literals = []
        for word in row["names"].split():
            number = number_of.get(word.removeprefix("~"))
            if number is None:
                message = f"this XOR row has {quoted(word)}, which no other row and no `#variable=` declares"
                raise text.error(line, message)
            literals.append(-number if word[0] == "~" else number)
        parities.append(Parity(tuple(literals), row["side"] == "1", line))
    return parities, Text(text.name, _PARITY.sub("", text.content))


def read_measure(text: Text, names: list[str]) -> Measure | None:
    """Read the projection and the weights among the comments. There, the number 7 means the variable x7."""
    directives = Directives(text.name, len(names), Missing.DISPUTED)
    directives.read(text.content, text.place, _DIRECTIVE)
    measure = directives.measure()
    if measure.track == "mc":
        return None
    index_of = {name: index for index, name in enumerate(names)}
    try:
        indices = [index_of[name] for name in numbered(len(names), "x")]
    except KeyError:
        raise text.error(None, "its directives give numbers, so the variables must be x1, x2, ...") from None
    weights = {indices[variable]: pair for variable, pair in measure.weights.items()}
    shown = None if measure.shown is None else frozenset(indices[variable] for variable in measure.shown)
    return Measure(weights, shown, measure.factor)
