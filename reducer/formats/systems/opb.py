"""OPB, the pseudo-Boolean competition's format. Its variables are 0/1, so it asks for `points`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reducer.errors import InputError
from reducer.formats.document import Document, ReadOptions
from reducer.formats.header import Header, comments
from reducer.formats.integer_lines import integers
from reducer.formats.systems.names import check_lists
from reducer.formats.systems.opb_comments import declared_sizes, read_measure
from reducer.formats.systems.sums import Sums, bounds
from reducer.formats.systems.tokens import Operands, Tokens
from reducer.formats.systems.words import Words
from reducer.formats.systems.written_rows import Inequality, inequalities
from reducer.formats.text import Text
from reducer.limits import check_terms
from reducer.numerals import number_text, simplest
from reducer.problems import Indices, Points, Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.linear import unit_cube

# A comment starts a line, or follows a row. Two patterns are faster, since each starts with a fixed sign.
_COMMENTS = {"\n": re.compile(r"\n[ \t]*+\*[^\n]*"), ";": re.compile(r";[ \t]*+\*[^\n]*")}

# Besides the usual kinds of token, `g` starts the objective, `c` complements a variable and `e` ends a row.
_TOKEN = re.compile(
    r"""(?P<goal> (?:min|max): )
      # In `a-b` the sign may be part of a name, as VeriPB allows. In `x1-x2` it is not.
      | (?P<variable> x[0-9]++(?![\w.\[\],]) | [^\W\d][\w.\[\],]*+ (?<![.,]) (?!-[^\W\d]) )
      | (?P<number> [-+]?[0-9.]++ (?!,) )
      | (?P<relation> [<>]?= )
      | (?P<plus> \+ ) | (?P<minus> - ) | (?P<times> \* ) | (?P<complement> ~ ) | (?P<end> ; )
      | (?P<other> [-+]?[0-9.,]++ | \w[-\w.\[\],]*+ | \S )""",
    re.VERBOSE,
)
_NUMBERED_NAMES = re.compile(r"(?:x[1-9][0-9]{0,17} )*+")
_TERM = r"(?:[pm]?nt?|[pm])c?v"
# Each part of a row is optional, so that a wrong row matches up to its fault.
_ROW = rf"(?:c?v)?+(?:{_TERM})*+"
_STATEMENTS = re.compile(rf"(?:{_ROW}r[pm]?ne|g[^erg]*+e)*+".encode())
_START_OF_STATEMENT = re.compile(rf"(?P<goal>g[^erg]*+)|{_ROW}(?P<relation>r[pm]?(?P<bound>n)?)?".encode())


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read the rows, within the unit cube, and any weights or projection in the comments."""
    header = declared_sizes(text)
    statements = _statements(text)
    names, variables = _variables(statements.words[statements.are("v")], header.variables)
    measure = read_measure(text, names)
    rows, lines = _rows(statements, variables)
    if header.rows not in (None, len(rows)):
        raise text.error(header.line, f"the header declares {header.rows} rows, but {len(rows)} follow")
    # No row of the file says that a variable is 0/1. The header's line stands for that.
    lines = np.concatenate([lines, np.full(len(names), header.line, dtype=lines.dtype)])
    polytope = Polytope(names, rows + unit_cube(len(names)))
    return Document(polytope, "points", measure=measure, row_lines=lines)


def _statements(text: Text) -> Operands:
    """Return the tokens of the objective and the rows, once the grammar has accepted them."""
    content = "\n" + text.content
    for opening, comment in _COMMENTS.items():
        content = comment.sub(opening, content)
    tokens = Tokens.of(replace(Words.of(Text(text.name, content[1:])), text=text), _TOKEN, _split)
    _check_grammar(tokens)
    return tokens.without_signs()


def _split(word: str) -> list[str]:
    return [token[0] for token in _TOKEN.finditer(word)]


def _check_grammar(tokens: Tokens) -> None:
    """Refuse the first statement that does not fit the grammar."""
    letters = tokens.kinds.tobytes()
    valid = _STATEMENTS.match(letters)
    assert valid is not None
    if valid.end() < len(letters):
        raise _statement_error(tokens, letters, valid.end())


def _statement_error(tokens: Tokens, letters: bytes, start: int) -> InputError:
    """Return the error for the statement at `start`, which does not fit the grammar."""
    begun = _START_OF_STATEMENT.match(letters, start)
    assert begun is not None
    place = begun.end()
    if place == len(letters):
        return tokens.words.error(place - 1, "the last row lacks its `;`; is the file truncated?")
    if tokens.words.spelling(start) in ("soft", "["):
        return tokens.words.error(start, "soft rows, as in WBO, are not read")
    if begun["goal"] or begun["bound"]:
        return tokens.unexpected(place, "`;` at the end of the objective" if begun["goal"] else "`;`")
    if begun["relation"]:
        return tokens.unexpected(place, "a number on the right side")
    if place > start and letters.startswith((b"v", b"cv", b"tv", b"tcv"), place):
        return tokens.words.error(place, "this row has a product of variables; only linear rows are read")
    start_of_term = re.compile(rb"[pm]?n?t?c?").match(letters, place, len(letters) - 1)
    place = start_of_term.end() if start_of_term else place
    hint = "put a space before each sign" if "-" in tokens.words.spelling(place)[1:] else ""
    return tokens.unexpected(place, "a term such as `+2 x1` or `>= 1 ;`", hint)


def _variables(mentions: Words, declared: int | None) -> tuple[list[str], Indices]:
    """Return the names of the variables, and the index of each mention.

    A header declares x1, x2 and so on. Without one, the variables are numbered as they first appear.
    """
    firsts, variables = mentions.distinct()
    names = mentions[firsts].spelt()
    numbered_part = _NUMBERED_NAMES.match(" ".join(names) + " ")
    assert numbered_part is not None
    indices = integers(numbered_part[0].replace("x", " ")) - 1
    if declared is None:
        check_terms(len(names), f"variables in {mentions.text.name}")
        if len(indices) == len(names) and indices.max(initial=0) != len(names) - 1:
            message = "the number of variables is unclear; add the line `* #variable= N #constraint= M`"
            raise mentions.text.error(1, message)
        check_lists(mentions[firsts], names)
        return names, variables
    is_undeclared = np.ones(len(names), dtype=bool)
    is_undeclared[: len(indices)] = indices >= declared
    mentions[firsts].refuse(is_undeclared, f"{{}} is not among x1 .. x{declared}, which the header declares")
    return numbered(declared, "x"), indices.astype(np.int32)[variables]


def _rows(statements: Operands, variables: Indices) -> tuple[list[Row], Indices]:
    """Return the rows, and the line on which each starts. `variables` has the index of each mention."""
    ends = np.flatnonzero(statements.are("e"))
    starts = np.concatenate([[0], ends + 1])[:-1]
    is_row = ~statements.are("g")[starts]
    places = np.flatnonzero(statements.are("v"))
    is_in_row = is_row[ends.searchsorted(places)]
    places, variables = places[is_in_row], variables[is_in_row]
    starts, ends = starts[is_row], ends[is_row]
    check_terms(len(places), f"terms in {statements.words.text.name}")

    # Step back from each variable over `~`, `*` and a number, to the start of its term.
    is_complement = statements.are("c", -1)[places]
    for kind in "ctn":
        places -= statements.are(kind, -1)[places]
    terms = statements.terms(starts, places, variables)
    # The term c ~x is c - c x.
    constants = terms.selected(is_complement).totals()
    terms.numerators[is_complement] *= -1

    sides = statements.terms(starts, ends - 1, np.zeros_like(ends)).coefficients()
    for index, constant in constants.items():
        sides[index] = simplest(sides[index] - constant)
    relations = statements.words[ends - 2].mapped(lambda relation: relation[0], object)
    rows = Sums(terms, len(starts)).rows(
        np.arange(len(starts)), *bounds(relations, np.array(sides, dtype=object))
    )
    return rows, statements.words.lines[starts]


def write(problem: Points, header: Header) -> Iterator[bytes]:
    """Write the competition's form of 2024. Some counters read `<=` as `>=`, so it is never written."""
    sides = [side for side in inequalities(problem.polytope) if not side.holds_on_cube()]
    # A row needs a term, and a file a variable. The only row without a term is the one that nothing meets.
    sides = [side if side.terms else Inequality([(0, 1)], 2, equal=False) for side in sides]
    if not problem.dimension:
        sides.append(Inequality([(0, 1)], 0, equal=True))
    # `intsize` is the most bits that the absolute values in a row take, added up.
    largest = max((abs(side.bound) + sum(abs(c) for _, c in side.terms) for side in sides), default=1)
    yield (
        f"* #variable= {problem.dimension or 1} #constraint= {len(sides)} "
        f"#equal= {sum(side.equal for side in sides)} intsize= {largest.bit_length()}\n"
    ).encode()
    yield comments(header, "*").encode()
    for side in sides:
        terms = " ".join(f"{'+' if c > 0 else ''}{number_text(c)} x{v + 1}" for v, c in side.terms)
        yield f"{terms} {side.relation} {number_text(side.bound)} ;\n".encode()
