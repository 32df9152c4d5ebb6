"""The wording of a syntax error: what could stand there, and a hint at what was meant."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lark import Lark, Token, UnexpectedInput

from reducer.errors import ReducerError
from reducer.formats.text import Text, quoted
from reducer.language.values import MODEL_HINT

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
    (r"<>", "write != for `differs from`"),
    (r"=<", "`at most` is written <="),
    (r"^(?!.*\b(arc|tree)\b).*->", "`implies` is written =>"),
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


def unexpected_token(parser: Lark, text: Text, token: Token, accepted: set[str]) -> ReducerError:
    """Return the error for a token that cannot stand here: what could, and a hint if there is one."""
    from difflib import get_close_matches

    literals = {terminal.name: terminal.pattern.value for terminal in parser.terminals} | _WORDS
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
    if _is_right_in_a_model(parser, text, position):
        hint = f"{habit(text, position, _POLYTOPE_HABITS)}; {MODEL_HINT}"
    elif near:
        hint = f"; did you mean `{near[0]}` for {words[0]}?"
    else:
        hint = habit(text, position)
    return text.error_at(position, f"expected {expected}, but found {found}{hint}")


def _is_right_in_a_model(parser: Lark, text: Text, position: int) -> bool:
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
        parser.parse("model   " + text.content[starts[-1].end() :], start="start")
    except UnexpectedInput as error:
        return before + (error.pos_in_stream or 0) > position
    return True


def _statement_at(text: Text, position: int) -> str:
    before, after = text.content[max(0, position - 200) : position], text.content[position : position + 200]
    return re.split(r"[;\n]", before)[-1] + re.split(r"[;\n]", after)[0]


def habit(text: Text, position: int, habits: Sequence[tuple[str, str]] = _HABITS) -> str:
    """Return a hint if the statement at this position has a form from another modelling language."""
    statement = _statement_at(text, position)
    return next((f"; {hint}" for pattern, hint in habits if re.search(pattern, statement)), "")
