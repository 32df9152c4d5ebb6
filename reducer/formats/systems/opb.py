"""OPB, the pseudo-Boolean competition's format. Its variables are 0/1, so it asks for `points`.

A file with products of literals or parity rows is a model instead, with the same variables.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from reducer.errors import InputError
from reducer.formats.document import Document, ReadOptions
from reducer.formats.header import Header, comments
from reducer.formats.integer_lines import integers
from reducer.formats.systems.names import check_lists
from reducer.formats.systems.objectives import SEVERAL, linear_objective, or_unread
from reducer.formats.systems.opb_comments import declared_sizes, read_measure, read_parities
from reducer.formats.systems.opb_terms import polynomials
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
from reducer.problems.objectives import Literals, ProgramObjective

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
# A product needs a coefficient, since PBCount reads `x1 x2` as a sum.
_TERM = r"(?:[pm]?nt?c?v(?:t?c?v)*+|[pm]c?v)"
# Each part of a row is optional, so that a wrong row matches up to its fault.
_ROW = rf"(?:c?v)?+(?:{_TERM})*+"
_STATEMENTS = re.compile(rf"(?:{_ROW}r[pm]?ne|g[^erg]*+e)*+".encode())
_OBJECTIVE = re.compile(rf"(?:c?v)?+(?:{_TERM}|[pm]?n)*+".encode())
_START_OF_STATEMENT = re.compile(rf"(?P<goal>g[^erg]*+)|{_ROW}(?P<relation>r[pm]?(?P<bound>n)?)?".encode())


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read the rows, the objective, and any parity rows, weights or projection in the comments."""
    header = declared_sizes(text)
    tokens = _tokens(text)
    statements = tokens.without_signs()
    names, variables = _variables(statements.words[statements.are("v")], header.variables)
    parities, other_comments = read_parities(text, names)
    measure = read_measure(other_comments, names)
    rows, lines, products = _rows(statements, variables, len(names))
    if header.rows not in (None, len(rows)):
        raise text.error(header.line, f"the header declares {header.rows} rows, but {len(rows)} follow")
    objective = or_unread(partial(_objective, tokens, variables, len(names)))
    if products or parities:
        from reducer.formats.nonlinear import ZeroOneModel

        model = ZeroOneModel(text.name, names, products)
        for row, line in zip(rows, lines.tolist(), strict=True):
            model.add_row(row, line)
        for parity in parities:
            model.add_parity(*parity)
        return Document(model.model(), "points", measure=measure, objective=objective)
    # No row of the file says that a variable is 0/1. The header's line stands for that.
    lines = np.concatenate([lines, np.full(len(names), header.line, dtype=lines.dtype)])
    polytope = Polytope(names, rows + unit_cube(len(names)))
    return Document(polytope, "points", measure=measure, row_lines=lines, objective=objective)


def _tokens(text: Text) -> Tokens:
    """Return the tokens of the objective and the rows, once the grammar has accepted them."""
    content = "\n" + text.content
    for opening, comment in _COMMENTS.items():
        content = comment.sub(opening, content)
    tokens = Tokens.of(replace(Words.of(Text(text.name, content[1:])), text=text), _TOKEN, _split)
    _check_grammar(tokens)
    return tokens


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
        return tokens.words.error(place, "a product needs a coefficient, as in `+1 x1 x2`, and a sum a sign")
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


def _rows(
    statements: Operands, variables: Indices, dimension: int
) -> tuple[list[Row], Indices, list[Literals]]:
    """Return the rows, the line on which each starts, and the products, which follow the variables in them.

    `variables` has the index of each mention of a variable.
    """
    ends = np.flatnonzero(statements.are("e"))
    starts = np.concatenate([[0], ends + 1])[:-1]
    is_row = ~statements.are("g")[starts]
    places = np.flatnonzero(statements.are("v"))
    is_in_row = is_row[ends.searchsorted(places)]
    places, variables = places[is_in_row], variables[is_in_row]
    starts, ends = starts[is_row], ends[is_row]
    check_terms(len(places), f"terms in {statements.words.text.name}")

    terms, constants, products = polynomials(statements, starts, places, variables, dimension)
    sides = statements.terms(starts, ends - 1, np.zeros_like(ends)).coefficients()
    for index, constant in constants.items():
        sides[index] = simplest(sides[index] - constant)
    relations = statements.words[ends - 2].mapped(lambda relation: relation[0], object)
    rows = Sums(terms, len(starts)).rows(
        np.arange(len(starts)), *bounds(relations, np.array(sides, dtype=object))
    )
    return rows, statements.words.lines[starts], products


def _objective(tokens: Tokens, variables: Indices, dimension: int) -> ProgramObjective | None:
    """Return the objective, if there is one. Raises InputError unless it is a sum of terms and constants."""
    goals = np.flatnonzero(tokens.are("g")).tolist()
    if not goals:
        return None
    if len(goals) > 1:
        raise tokens.words.error(goals[1], SEVERAL)
    letters, start = tokens.kinds.tobytes(), goals[0] + 1
    valid = _OBJECTIVE.match(letters, start)
    assert valid is not None
    if not letters.startswith(b"e", valid.end()):
        raise tokens.unexpected(valid.end(), "a term such as `+2 x1` or `-3 x1 ~x2`")

    operands = tokens[start : valid.end()].without_signs()
    is_unsigned = ~operands.signed & operands.words.mapped(lambda word: word[0] not in "+-")
    is_number = operands.are("n")
    operands.words.refuse(is_number & operands.are("n", -1) & is_unsigned, "expected a sign before {}")
    places, starts = np.flatnonzero(operands.are("v")), np.zeros(1, dtype=np.int32)
    own = variables[letters.count(b"v", 0, start) :][: len(places)]
    terms, constants, products = polynomials(operands, starts, places, own, dimension)
    is_coefficient = operands.are("tcv", 1) & ~np.roll(operands.signed, -1)
    alone = np.flatnonzero(is_number & ~is_coefficient)
    constant = constants.get(0, 0) + sum(operands.terms(starts, alone, np.zeros_like(alone)).coefficients())

    objective = linear_objective(terms, constant, tokens.words.spelling(goals[0]) == "max:")
    if not products:
        return objective
    return objective._replace(
        terms={index: c for index, c in objective.terms.items() if index < dimension},
        products={
            products[index - dimension]: c for index, c in objective.terms.items() if index >= dimension
        },
    )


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
