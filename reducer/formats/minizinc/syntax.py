"""Parse FlatZinc by grammars/flatzinc.lark. Names stay names here."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken, v_args

from reducer.formats.text import Text, quoted
from reducer.limits import check_terms, check_time
from reducer.numerals import parse_number

_SPELLED = {
    "$END": "the end of the file",
    "NAME": "a name",
    "INTEGER": "an integer",
    "BASE_TYPE": "a type",
    "SENSE": "`minimize` or `maximize`",
}


class Name(str):
    """An identifier, as opposed to a string."""


class Range(NamedTuple):
    least: int | float
    most: int | float


class Members(NamedTuple):
    """A set, written out."""

    members: list[Any]


class Union(NamedTuple):
    parts: list[Range | Members]


class Cell(NamedTuple):
    array: Name
    position: int


class Annotation(NamedTuple):
    name: str
    arguments: list[Any]


class ScalarType(NamedTuple):
    is_variable: bool
    is_set: bool
    values: str | Range | Members
    """`bool`, `int`, `float` or `string`, or a domain."""


class Declaration(NamedTuple):
    line: int
    indices: Range | None
    """None unless it is an array."""
    type: ScalarType
    name: str
    annotations: dict[str, list[Any]]
    value: Any


class Constraint(NamedTuple):
    line: int
    predicate: str
    arguments: list[Any]
    annotations: dict[str, list[Any]]


class Solve(NamedTuple):
    line: int
    sense: str
    objective: Any


Item = Declaration | Constraint | Solve


def parse(text: Text) -> list[Item]:
    """Return the items of a FlatZinc file, without its predicates. Raises InputError with the place."""
    check_terms(text.content.count(";") + text.content.count(","), f"items and arguments in {text.name}")
    try:
        items: list[Item] = _parser().parse(text.content)  # type: ignore[assignment]
    except UnexpectedToken as error:
        is_end = error.token.type == "$END"
        position = len(text.content.rstrip()) if is_end else error.token.start_pos or 0
        found = _SPELLED["$END"] if is_end else quoted(str(error.token))
        raise text.error_at(position, f"expected {_choices(error.expected)}, but found {found}") from None
    except UnexpectedCharacters as error:
        position = error.pos_in_stream or 0
        found = quoted(text.content[position : position + 100].split()[0])
        raise text.error_at(position, f"cannot read {found} as FlatZinc") from None
    return items


def _choices(expected: set[str]) -> str:
    """Return the words for the tokens that could stand at a place."""
    if {"STRING", "NAME"} <= expected:
        return "a value"
    if "CONSTRAINT" in expected:
        return "a declaration, a constraint or the solve item"
    literals = {own.name: own.pattern.value for own in _parser().terminals if own.pattern.type == "str"}
    words = {_SPELLED.get(name) or (literals.get(name) and f"`{literals[name]}`") for name in expected}
    return " or ".join(sorted(filter(None, words))) or _SPELLED["$END"]


@cache
def _parser() -> Lark:
    package = Path(__file__).resolve().parents[2]
    # A wheel has the grammars inside the package; a checkout has them beside it.
    paths = [root / "grammars" / "flatzinc.lark" for root in (package, package.parent)]
    grammar = next(path for path in paths if path.exists())
    return Lark(grammar.read_text(), parser="lalr", transformer=_Items())


@v_args(inline=True)
class _Items(Transformer[Token, Any]):
    """Builds each rule's value as it is parsed, so that no tree is kept."""

    def start(self, *items: Item | None) -> list[Item]:
        return [item for item in items if item is not None]

    def predicate(self, *_: Any) -> None:
        return None

    def declaration(
        self, indices: Any, kind: Any, name: Token, annotations: Any, value: Any = None
    ) -> Declaration:
        check_time()
        return Declaration(name.line or 0, indices, kind, str(name), annotations, value)

    def length(self, indices: Range) -> Range:
        return indices

    def scalar_type(self, var: Token | None, set_of: Any, values: Any = "int") -> ScalarType:
        return ScalarType(var is not None, set_of is not None, values)

    def constraint(self, name: Token, arguments: list[Any], annotations: Any) -> Constraint:
        check_time()
        return Constraint(name.line or 0, str(name), arguments, annotations)

    def solve(self, _: Any, sense: Token, objective: Any = None) -> Solve:
        return Solve(sense.line or 0, str(sense), objective)

    def annotations(self, *given: Any) -> dict[str, list[Any]]:
        plain: dict[str, list[Any]] = {own: [] for own in given if isinstance(own, Name)}
        return plain | {own.name: own.arguments for own in given if isinstance(own, Annotation)}

    def integer(self, word: Token) -> int:
        return int(word, 0) if "x" in word or "o" in word else int(parse_number(word))

    def real(self, word: Token) -> float:
        return float(word)

    def string(self, word: Token) -> str:
        return re.sub(r"\\(.)", lambda found: {"n": "\n", "t": "\t"}.get(found[1], found[1]), word[1:-1])

    def name(self, word: Token) -> Name:
        return Name(word)

    def cell(self, array: Token, position: int) -> Cell:
        return Cell(Name(array), position)

    def call(self, name: Token, arguments: list[Any]) -> Annotation:
        return Annotation(str(name), arguments)

    def interval(self, least: int | float, most: int | float) -> Range:
        return Range(least, most)

    def members(self, members: list[Any]) -> Members:
        return Members(members)

    def union(self, *parts: Range | Members) -> Union:
        return Union(list(parts))

    def array(self, items: list[Any]) -> list[Any]:
        return items

    def flat_array(self, word: Token) -> list[Any]:
        items = word[1:-1].replace(" ", "").split(",")
        return [int(item) if item[0] in "-0123456789" else Name(item) for item in items]

    def items(self, *items: Any) -> list[Any]:
        return list(items)
