"""DIMACS CNF, in the Model Counting Competition's form."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from reducer.encodings.comparison import multiplied
from reducer.formats.document import Document, Hints
from reducer.formats.formulas.directives import UNCOMMENTED, Directives, read_directives
from reducer.formats.header import Header, comments
from reducer.formats.integer_lines import GAP, INTEGER, Body, clause_lines, integers
from reducer.formats.text import Text
from reducer.limits import check_size
from reducer.notes import note
from reducer.numerals import parse_count
from reducer.problems import Formula, Models

_PROBLEM_LINE = re.compile(
    rf"^[ \t]*p{GAP}(?:(?=cnf)|(p)(?=cnf))cnf{GAP}([0-9]{{1,99}}){GAP}([0-9]{{1,99}})"
    rf"(?(1)(?:{GAP}([0-9]{{1,99}}))?)[ \t]*$",
    re.MULTILINE,
)
_LITERAL = f"-?{INTEGER}"


def read(text: Text, hints: Hints) -> Document:
    problem = _PROBLEM_LINE.search(text.content)
    if not problem:
        raise text.error(None, "there is no line `p cnf VARIABLES CLAUSES`; add it before the clauses")
    Body(Text(text.name, text.content[: problem.start()]), 0, "(?!)", "c", "a comment or `p cnf`")
    variables, declared = parse_count(problem[2]), parse_count(problem[3])
    check_size(variables, f"variables in {text.name}")
    check_size(declared, f"clauses in {text.name}")
    directives = read_directives(text, variables)
    if problem[4] and int(problem[4]) != (variables if directives.shown is None else len(directives.shown)):
        raise text.error_at(problem.start(), f"the header declares {problem[4]} shown variables; list them")
    if satlib_end := re.search(r"\n[ \t]*%\s*0?\s*\Z", text.content[-100:]):
        text = Text(text.name, text.content[: -len(satlib_end[0])])
    clause = f"{_LITERAL}(?:{GAP}{_LITERAL})*+"
    body = Body(text, problem.end(), clause, f"c|{UNCOMMENTED}", "literals, each clause ended by 0")
    data = body.data_text()
    literals = integers(data)
    if len(literals) and np.abs(literals).max() > variables:
        lines = (line for line in data.split("\n") if line.strip())
        index = next(i for i, line in enumerate(lines) if any(abs(int(w)) > variables for w in line.split()))
        raise body.error(index, f"a variable is past the {variables} that the header declares")
    if len(literals) and literals[-1]:
        raise text.error_at(len(text.content.rstrip()), "the last clause lacks its 0; is the file truncated?")
    found = len(literals) - np.count_nonzero(literals)
    if found != declared:
        raise text.error_at(
            problem.start(),
            f"the header declares {declared} clauses, but {found} follow; correct one of the two",
        )
    return _document(text, Formula.from_flat(variables, literals), directives)


def _document(text: Text, formula: Formula, directives: Directives) -> Document:
    factor = directives.factor
    if directives.weights or directives.shown is not None or not isinstance(factor, int) or factor < 0:
        raise text.error(None, "it asks for a weighted or projected count; remove those lines to count all")
    if factor != 1:
        note(
            "%s has a preprocessor's factor, which variables after its %d supply",
            text.name,
            formula.variables,
        )
        formula = multiplied(formula, factor)
    return Document(formula, "models")


def write(problem: Models, header: Header) -> Iterator[bytes]:
    return formula_chunks(problem.formula, header)


def formula_chunks(
    formula: Formula, header: Header, task: str = "mc", directives: Iterable[str] = ()
) -> Iterator[bytes]:
    formula = safe_for_counters(formula)
    yield f"c t {task}\n{comments(header, 'c c')}p cnf {formula.variables} {formula.clause_count}\n".encode()
    yield "".join(f"c p {directive} 0\n" for directive in directives).encode()
    yield from clause_lines(formula.blocks, formula.variables)


def safe_for_counters(formula: Formula) -> Formula:
    """The same count without an empty clause, opposite units or zero variables: each trips some counter."""
    contradiction = Formula.of(max(2, formula.variables), [[1], [-1, 2], [-2]])
    units = [np.zeros(0, dtype=np.int32)]
    for block in formula.blocks:
        ends = np.concatenate([[True], block == 0])
        if (ends[1:] & ends[:-1]).any():
            return contradiction
        units.append(block[:-1][ends[2:] & ends[:-2]])
    fixed = np.concatenate(units)
    if len(fixed) and np.isin(fixed, -fixed).any():
        return contradiction
    return formula if formula.variables else Formula.of(1, [[-1]])
