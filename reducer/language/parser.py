"""Text to a syntax tree."""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path

import lark
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken
from lark.lark import PostLex

from reducer.errors import InputError, LimitError, ReducerError
from reducer.execution.output import write_file
from reducer.formats.text import Text, plain_signs, quoted
from reducer.language import tuning
from reducer.language.ambiguity import CONNECTIVES, ambiguity
from reducer.language.values import MODEL_HINT
from reducer.limits import MAX_NESTING, check_terms

Node = Tree[Token]

_SPELLED = {
    "_BREAK": "the end of the line",
    "$END": "the end of the source",
    "NAME": "a name",
    "NUMBER": "a number",
    "STRING": "a string",
    "RELATION": "a relation such as <=",
    "TIMES": "`*`",
    "SENSE": "`minimize`",
}
# The keywords that the grammar matches by a pattern.
_WORDS = {
    "_FORALL": "forall",
    "_EVERY": "forall",
    "_EXISTS": "exists",
    "_LEAST": "min",
    "_GREATEST": "max",
    "_DISTINCT": "all_different",
    "SENSE": "minimize",
}
# Forms of other modelling languages, each with the hint that a syntax error near it gets.
_HABITS = (
    (r"&&|\|\||/\\|\\/|!(?!=)|<->", "write and, or, not, => and <=>"),
    (r"\b(exists|forall)\s*\([^()]*\bin\b", "write exists i in 1..n: x[i] > 0, and forall alike"),
    (r"\bnot\s+in\b", "write not (x in S)"),
    (r"\sxor\s", "write a <=> not b"),
    (r"\s(mod|div)\s", "write % for the remainder, and // for the quotient"),
    (r"\b(forall|exists)\b[^:]*$", "put a colon after the binders"),
    (r"^\s*(and|or|<?=>)", "a line goes on after an operator, so put this at the end of the line before"),
    (r"(?:^|[{:])\s*if\b", "write `if a then b` as a => b"),
    (r"(?:^|\{)\s*constraint\s", "a constraint needs no word before it"),
    (r"\bvar\b.*[<>]=[^,]*,", "give each bound a `var` of its own"),
    (r"\bsum\s*\(.*\bfor\b", "write sum(i in 1..n) x[i]"),
    (
        r"\bfor\b.*\bin\b",
        "put the binders first, as in all_different(i in 1..n) x[i], or forall i in 1..n: ...",
    ),
    (r"\bsum\s*\((?![^()]*\bin\b)", "write sum(i in 1..n) x[i], or sum(x) for all of x"),
    (r"(?<![\w'])'", "write a string in double quotes"),
    (r"\b\d+\s*(?!in\b|where\b|and\b|or\b)[^\W\d]", "write a product as 2*x"),
    (r"(?:^|\{)\s*\w+\s*:", "rows take no labels"),
)
# Forms that are right in a model, with the hint that they get in a polytope.
_POLYTOPE_HABITS = (
    (r"\bvar\b.*\bin\s*\{", "write `binary` or `in 0..3`, and count `integer_points`"),
    (r"(?<!<)=>", "`at least` is written >="),
)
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
        raise _unexpected(text, error.token, error.accepts or error.expected) from None
    except UnexpectedCharacters as error:
        position = error.pos_in_stream or 0
        found = quoted(text.content[position : position + 100].split()[0])
        raise text.error_at(position, f"cannot read {found}{_habit(text, position)}") from None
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


def _unexpected(text: Text, token: Token, accepted: set[str]) -> ReducerError:
    """Return the error for a token that cannot stand here: what could, and a hint if there is one."""
    from difflib import get_close_matches

    literals = {terminal.name: terminal.pattern.value for terminal in _parser().terminals} | _WORDS
    options = sorted({_SPELLED.get(name) or f"`{literals[name]}`" for name in accepted})
    position = len(text.content.rstrip()) if token.type == "$END" else token.start_pos or 0
    found = _SPELLED[token.type] if token.type == "$END" or token == "\n" else quoted(str(token))
    expected = "an expression" if "NUMBER" in accepted and "LPAR" in accepted else " or ".join(options)
    # A misspelt keyword is read as a name, so the error shows at the word after it.
    words = re.findall(r"[^\W\d]\w*", re.split(r"[;{\n]", text.content[:position])[-1] + " " + token)
    keywords = [value for value in literals.values() if value.isalpha()]
    near = (
        get_close_matches(words[0], keywords, n=1, cutoff=0.7) if words and words[0] not in keywords else []
    )
    if _is_right_in_a_model(text, position):
        hint = f"{_habit(text, position, _POLYTOPE_HABITS)}; {MODEL_HINT}"
    elif near:
        hint = f"; did you mean `{near[0]}` for {words[0]}?"
    else:
        hint = _habit(text, position)
    return text.error_at(position, f"expected {expected}, but found {found}{hint}")


def _is_right_in_a_model(text: Text, position: int) -> bool:
    """Return whether a syntax error in a polytope's block would be none if the block were a model."""
    starts = list(re.finditer(r"\bpolytope(?=[ \t]+[\w']+\s*\{)", text.content[:position]))
    if not starts:
        return False
    is_at_the_end = text.content[position : position + 1] in ";}\n"
    if is_at_the_end and not re.search(
        r"\bin\b[^:()]*$|\w\(|minimize|maximize", _statement_at(text, position)
    ):
        # This is a row that lacks its relation.
        return False
    before = starts[-1].start()
    try:
        _parser().parse("model   " + text.content[starts[-1].end() :], start="start")
    except UnexpectedInput as error:
        return before + (error.pos_in_stream or 0) > position
    return True


def _statement_at(text: Text, position: int) -> str:
    before, after = text.content[max(0, position - 200) : position], text.content[position : position + 200]
    return re.split(r"[;\n]", before)[-1] + re.split(r"[;\n]", after)[0]


def _habit(text: Text, position: int, habits: Sequence[tuple[str, str]] = _HABITS) -> str:
    """Return a hint if the statement at this position has a form from another modelling language."""
    statement = _statement_at(text, position)
    return next((f"; {hint}" for pattern, hint in habits if re.search(pattern, statement)), "")
