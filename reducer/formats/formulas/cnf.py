"""DIMACS CNF, in the Model Counting Competition's form."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from reducer.formats.document import Document, Hints
from reducer.formats.header import Header, comments
from reducer.formats.integer_lines import GAP, INTEGER, Body, clause_lines, integers
from reducer.formats.text import Text
from reducer.limits import check_size
from reducer.numerals import parse_count
from reducer.problems import Formula, Models

_PROBLEM_LINE = re.compile(rf"^[ \t]*p{GAP}cnf{GAP}([0-9]{{1,99}}){GAP}([0-9]{{1,99}})[ \t]*$", re.MULTILINE)
_OTHER_TASK = re.compile(
    r"\n[ \t]*c[ \t]+(t[ \t]+(?:pmc|wmc|pwmc)|p[ \t]+(?:show|weight)|"
    r"(?:ind|weights?)(?=[-+.\d \t]+\d[ \t]*\n))\b"
)
_LITERAL = f"-?{INTEGER}"


def read(text: Text, hints: Hints) -> Document:
    problem = _PROBLEM_LINE.search(text.content)
    if not problem:
        raise text.error(None, "there is no line `p cnf VARIABLES CLAUSES`; add it before the clauses")
    Body(Text(text.name, text.content[: problem.start()]), 0, "(?!)", "c", "a comment or `p cnf`")
    if task := _OTHER_TASK.search("\n" + text.content):
        raise text.error_at(
            task.start(),
            f"`c {task[1]}` asks for a weighted or projected count; remove it to count all models",
        )
    variables, declared = map(parse_count, problem.groups())
    check_size(variables, f"variables in {text.name}")
    check_size(declared, f"clauses in {text.name}")
    if satlib_end := re.search(r"\n[ \t]*%\s*0?\s*\Z", text.content[-100:]):
        text = Text(text.name, text.content[: -len(satlib_end[0])])
    body = Body(
        text, problem.end(), f"{_LITERAL}(?:{GAP}{_LITERAL})*+", "c", "literals, each clause ended by 0"
    )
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
    return Document(Formula.from_flat(variables, literals), "models")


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
