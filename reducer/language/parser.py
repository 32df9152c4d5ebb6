"""Text to a syntax tree."""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from reducer.errors import InputError, LimitError, ReducerError
from reducer.execution.output import write_file
from reducer.formats.text import Text, plain_signs, quoted
from reducer.language import tuning
from reducer.language.ambiguity import CONNECTIVES, ambiguity
from reducer.language.syntax_errors import habit, unexpected_token
from reducer.limits import MAX_NESTING, check_terms

Node = Tree[Token]

_CONTINUED_AFTER = {"PLUS", "MINUS", "TIMES", "RELATION", "AND", "OR", "IFF", "_IMPLIES"}


class _JoinLines(PostLex):
    """Drops each newline that stands inside brackets, or after an operator or a comma."""

    always_accept = ("_BREAK",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        """Yield the tokens without the newlines that end no statement."""
        depth, continued = 0, False
        for token in stream:
            if token == "\n" and (depth or continued):
                continue
            if token in ("(", "["):
                depth += 1
            elif token in (")", "]"):
                depth -= 1
            continued = token.type in _CONTINUED_AFTER or token in ("--", "->", ",")
            yield token


@cache
def _parser() -> Lark:
    """Return the parser, from its saved tables if there are any."""
    package = Path(__file__).resolve().parent.parent
    # A wheel has the grammars inside the package; a checkout has them beside it.
    grammar = next(
        path for root in (package, package.parent) if (path := root / "grammars" / "rdx.lark").exists()
    )
    source = grammar.read_bytes()
    # Building the tables takes longer than most compilations, so they are kept beside the bytecode.
    version = hashlib.sha256(source + lark.__version__.encode()).hexdigest()[:16]
    tables = Path(cache_from_source(__file__)).with_suffix(f".{version}.tables")
    with suppress(Exception), open(tables, "rb") as file:
        return Lark.load(file)
    parser = Lark(source.decode(), parser="lalr", start=["start", "value"], postlex=_JoinLines())
    with suppress(InputError, OSError):
        parser.save(saved := io.BytesIO())
        tables.parent.mkdir(parents=True, exist_ok=True)
        write_file(tables, [saved.getvalue()])
    return parser


def with_plain_code(text: Text) -> Text:
    """Return the text with plain signs for typographic ones, except inside strings."""
    # Every other piece is a string.
    pieces = re.split(r'("(?:[^"\\\n]|\\.)*")', text.content)
    return Text(
        text.name, "".join(piece if place % 2 else plain_signs(piece) for place, piece in enumerate(pieces))
    )


def parse(text: Text, start: str = "start") -> Node:
    """Return the syntax tree of a source, or with the start "value" that of one expression."""
    check_terms(len(text.content) // tuning.CHARACTERS_PER_TERM, f"words in {text.name}")
    _check_brackets(text)
    try:
        tree = _parser().parse(text.content, start=start)
    except UnexpectedToken as error:
        raise unexpected_token(_parser(), text, error.token, error.accepts or error.expected) from None
    except UnexpectedCharacters as error:
        position = error.pos_in_stream or 0
        found = quoted(text.content[position : position + 100].split()[0])
        raise text.error_at(position, f"cannot read {found}{habit(text, position)}") from None
    pending = [(tree, 0)]
    while pending:
        node, depth = pending.pop()
        # Lark names a node by a Token, which is many times slower to compare than a string.
        node.data = str(node.data)
        if depth > MAX_NESTING or (node.data in ("binders", "family") and len(node.children) > MAX_NESTING):
            raise _too_deep(text, position_of(node))
        if node.data in CONNECTIVES and (doubt := ambiguity(node)):
            raise text.error_at(position_of(doubt[0]), doubt[1])
        pending += [(child, depth + 1) for child in node.children if isinstance(child, Tree)]
    return tree


def position_of(node: Node | Token) -> int:
    """Return the offset in the text of the node's first name, number or sign."""
    first = _first_token(node)
    return 0 if first is None else first.start_pos or 0


def line_of(node: Node) -> int:
    """Return the line of the node's first name, number or sign."""
    first = _first_token(node)
    return 0 if first is None else first.line or 0


def _first_token(node: Node | Token) -> Token | None:
    pending = [node]
    while pending:
        first = pending.pop()
        if isinstance(first, Token):
            return first
        pending += [child for child in reversed(first.children) if child is not None]
    return None


def _check_brackets(text: Text) -> None:
    """Refuse a long run of opening brackets and signs, before the parser builds a tree that deep."""
    if run := re.search(
        rf"(?:[-+(\[][ \t]*+){{{MAX_NESTING + 1}}}", re.sub(r'#.*|"[^"\n]*"', "", text.content)
    ):
        raise _too_deep(text, text.content.find(run[0]))


def _too_deep(text: Text, position: int) -> ReducerError:
    return text.error_at(
        max(position, 0), f"this is nested past the limit of {MAX_NESTING} levels", LimitError
    )
