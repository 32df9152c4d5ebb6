"""OPB, the pseudo-Boolean competition's format. Its variables are 0/1, so it asks for `points`."""

from __future__ import annotations

import re
from collections.abc import Iterator

from reducer.formats.document import Document, Hints
from reducer.formats.header import Header, comments
from reducer.formats.systems.written_rows import Inequality, inequalities
from reducer.formats.text import Text, quoted
from reducer.limits import check_terms
from reducer.numerals import Rational, number_text
from reducer.problems import Points, Polytope, Row
from reducer.problems.base import numbered
from reducer.problems.linear import unit_cube

_SIZES = re.compile(r"^[ \t]*\*\s*#variable=\s*([0-9]{1,99})\s+#constraint=\s*([0-9]{1,99})", re.MULTILINE)
_NAME = r"[^\W\d][\w.\[\],]*+"
_TERM = re.compile(rf"\s*+([-+]?)\s*+([0-9.]*+)\s*+\*?\s*+(~?)({_NAME})")
_BOUND = re.compile(r"\s*+(>=|<=|=)\s*+([-+]?)\s*+([0-9.]++)\s*+\Z")


def read(text: Text, hints: Hints) -> Document:
    if task := re.search(
        r"^[ \t]*(?:\*[ \t]*(?:p[ \t]+(?:show|weight)|(?:w|ind)[ \t]+-?\d)|soft:)", text.content, re.MULTILINE
    ):
        raise text.error_at(
            task.start(), "this asks for a weighted or projected count; remove the line to count all"
        )
    sizes = _SIZES.search(text.content)
    check_terms(int(sizes[1]) if sizes else 0, f"variables in {text.name}")
    declared = numbered(int(sizes[1]), "x") if sizes else []
    index = {name: place for place, name in enumerate(declared)}
    content = re.sub(r"(?:^|(?<=;))[ \t]*+\*[^\n]*", "", text.content, flags=re.MULTILINE)
    *statements, rest = content.split(";")
    if rest.strip():
        raise text.error(
            content.rstrip().count("\n") + 1, "the last row lacks its `;`; is the file truncated?"
        )
    rows, line = [], 1
    for statement in statements:
        start = line + statement[: len(statement) - len(statement.lstrip())].count("\n")
        line += statement.count("\n")
        if objective := re.match(r"\s*(?:min|max):", statement):
            for name in re.findall(_NAME, statement[objective.end() :]):
                index.setdefault(name, len(index))
        else:
            rows.append(_row(text, start, statement, index))
        if sizes and len(index) > len(declared):
            extra = list(index)[len(declared)]
            raise text.error(start, f"{extra} is not among x1 .. x{len(declared)}, which the header declares")
    if sizes and int(sizes[2]) != len(rows):
        raise text.error_at(sizes.start(), f"the header declares {sizes[2]} rows, but {len(rows)} follow")
    if (
        not sizes
        and all(re.fullmatch(r"x[1-9]\d*", name) for name in index)
        and (not index or set(index) != set(numbered(len(index), "x")))
    ):
        raise text.error(
            1, "the number of variables is unclear; add the line `* #variable= N #constraint= M`"
        )
    return Document(Polytope(list(index), rows + unit_cube(len(index))), "points")


def _row(text: Text, line: int, statement: str, index: dict[str, int]) -> Row:
    terms: dict[int, Rational] = {}
    constant: Rational = 0
    position = 0
    while term := _TERM.match(statement, position):
        sign, number, negated, name = term.groups()
        if position and not (sign or number):
            raise text.error(line, "this row has a product of variables; only linear rows are read")
        coefficient = text.number(line, sign + (number or "1"))
        if negated:
            constant, coefficient = constant + coefficient, -coefficient
        variable = index.setdefault(name, len(index))
        terms[variable] = terms.get(variable, 0) + coefficient
        position = term.end()
    relation = _BOUND.match(statement, position)
    if not relation:
        raise text.error(
            line,
            f"expected a term such as `+2 x1` or `>= 1 ;`, but found {quoted(statement[position:].strip())}",
        )
    bound = text.number(line, relation[2] + relation[3]) - constant
    return Row.of(terms, None if "<" in relation[1] else bound, None if ">" in relation[1] else bound)


def write(problem: Points, header: Header) -> Iterator[bytes]:
    sides = [
        s for s in inequalities(problem.polytope) if s.equal or sum(min(c, 0) for _, c in s.terms) < s.bound
    ]
    # A row needs a term, and a file a variable.
    sides = [side if side.terms else Inequality([(0, 1)], 2, equal=False) for side in sides]
    sides += [] if problem.dimension else [Inequality([(0, 1)], 0, equal=True)]
    yield f"* #variable= {problem.dimension or 1} #constraint= {len(sides)}\n{comments(header, '*')}".encode()
    for side in sides:
        terms = " ".join(f"{'+' * (c > 0)}{number_text(c)} x{variable + 1}" for variable, c in side.terms)
        # Some counters read `<=` as `>=`, so it is never written.
        yield f"{terms} {'=' if side.equal else '>='} {number_text(side.bound)} ;\n".encode()
