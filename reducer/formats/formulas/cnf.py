"""DIMACS CNF, in the Model Counting Competition's form. A file with XOR clauses is a model."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from reducer.encodings.comparison import multiplied
from reducer.errors import InputError
from reducer.formats.document import Document, ReadOptions
from reducer.formats.foreign import MAXSAT
from reducer.formats.header import Header, comments
from reducer.formats.integer_lines import GAP, Body, integers, problem_line
from reducer.formats.spelling import clause_lines
from reducer.formats.text import Text, quoted
from reducer.limits import check_size
from reducer.notes import note
from reducer.numerals import decimal_text, parse_count
from reducer.problems import Formula, Indices, Measure, Models, Problem
from reducer.problems.directives import UNCOMMENTED, Directives, Missing
from reducer.problems.weighted import measure_of, plain

_SIZE = r"[0-9]{1,99}"
# The letters before `cnf` announce a projection and weights, and a third number counts the shown variables.
_PROBLEM_LINE = re.compile(
    rf"^[ \t]*p{GAP}(?P<letters>|p|w|pw|wp)cnf{GAP}(?P<variables>{_SIZE}){GAP}(?P<clauses>{_SIZE})"
    rf"(?:{GAP}(?P<shown>{_SIZE}))?[ \t]*$",
    re.MULTILINE,
)
_LITERAL = r"[-+]?+[0-9]{1,18}+"
_CLAUSE_LINE = rf"(?:x[ \t]*+)?+{_LITERAL}(?:{GAP}{_LITERAL})*+"
# SATLIB's files end in the lines `%` and `0`, which stand within their last characters.
_SATLIB_END = re.compile(r"\n[ \t]*%\s*0?\s*\Z")
_TAIL_CHARACTERS = 100
# The lines of other dialects, each with what it is.
_NOT_READ = {
    r"[ae][ \t]+\d": "a quantifier of QDIMACS",
    r"[bk][ \t]+-?\d|[-\d \t]++[<>]=": "a cardinality row",
    r"h[ \t]+-?\d": "a hard clause of MaxSAT",
    r"\{\d+\}": "a clause in a group",
}


def read(text: Text, read_options: ReadOptions) -> Document:
    """Read a formula with its weights, projection and factor. Its clauses must be as many as declared."""
    problem = _problem_line(text)
    variables, declared = parse_count(problem["variables"]), parse_count(problem["clauses"])
    check_size(variables, f"variables in {text.name}")
    check_size(declared, f"clauses in {text.name}")
    measure = _measure(text, problem, variables)
    literals, has_xor = _literals(text, problem.end(), variables)
    found = len(literals) - np.count_nonzero(literals)
    if found != declared:
        among = ", with the XOR clauses" if has_xor else ""
        raise text.error_at(
            problem.start(),
            f"the header declares {declared} clauses, but {found} follow{among}; correct one of the two",
        )
    if has_xor:
        from reducer.formats.formulas.xor_clauses import xor_model

        return Document(xor_model(text, variables, literals), "models", measure=measure)
    formula = Formula.from_flat(variables, literals)
    factor = measure.factor
    if measure.weights or measure.shown is not None or not isinstance(factor, int) or factor < 0:
        return Document(formula, "models", measure=measure)
    if factor != 1:
        note("%s has a preprocessor's factor, which variables after its %d supply", text.name, variables)
        formula = multiplied(formula, factor)
    return Document(formula, "models")


def _problem_line(text: Text) -> re.Match[str]:
    """Return the match of the `p cnf` line. If there is none, the error names any known dialect."""
    first = re.search(r"^[ \t]*p[ \t][^\n]*", text.content, re.MULTILINE)
    if first and not _PROBLEM_LINE.fullmatch(first[0]):
        _refuse_dialects(text)
        raise text.error_at(
            first.start(),
            f"expected `p cnf VARIABLES CLAUSES`, but found {quoted(first[0].strip())}; "
            "no other kind of formula is read",
        )
    if not first:
        _refuse_dialects(text)
    return problem_line(text, _PROBLEM_LINE, "p cnf VARIABLES CLAUSES")


def _measure(text: Text, problem: re.Match[str], variables: int) -> Measure:
    """Read the directives, and hold them to what the problem line announces."""
    is_weighted = "w" in problem["letters"]
    directives = Directives(text.name, variables, Missing.ONE if is_weighted else Missing.CACHET)
    directives.read(text.content, text.place)
    if is_weighted and not directives.weights:
        # MaxSAT has the same problem line. There a weight starts each clause, and could pass for a literal.
        raise text.error_at(problem.start(), f"with no line `w LITERAL WEIGHT 0`, {MAXSAT.refusal}")
    listed = directives.shown_count
    if problem["shown"] and int(problem["shown"]) != (variables if listed is None else listed):
        raise text.error_at(
            problem.start(),
            f"the header declares {problem['shown']} shown variables, but {listed or 'none'} are listed",
        )
    if "p" in problem["letters"] and not problem["shown"] and not directives.task:
        directives.task = "pwmc"
    return directives.measure()


def _literals(text: Text, start: int, variables: int) -> tuple[Indices, bool]:
    """Return the literals of the clauses from this offset on, each ended by 0, and whether any is an XOR."""
    if satlib_end := _SATLIB_END.search(text.content[-_TAIL_CHARACTERS:]):
        text = Text(text.name, text.content[: -len(satlib_end[0])])
    try:
        body = Body(text, start, _CLAUSE_LINE, f"c|{UNCOMMENTED}", "literals, each clause ended by 0")
    except InputError:
        _refuse_dialects(text)
        raise
    data = body.data_text()
    if has_xor := "x" in data:
        data = data.replace("x", "")
    literals = integers(data)
    if len(literals) and np.abs(literals).max() > variables:
        lines = (line for line in data.split("\n") if line.strip())
        index = next(i for i, line in enumerate(lines) if any(abs(int(w)) > variables for w in line.split()))
        raise body.error(index, f"a variable is past the {variables} that the header declares")
    if len(literals) and literals[-1]:
        raise text.error_at(len(text.content.rstrip()), "the last clause lacks its 0; is the file truncated?")
    return literals, has_xor


def _refuse_dialects(text: Text) -> None:
    """In a file that cannot be read, name the cause if it is a line of another dialect."""
    for pattern, meaning in _NOT_READ.items():
        if line := re.search(rf"^[ \t]*+(?:{pattern})", text.content, re.MULTILINE):
            raise text.error_at(
                line.start(), f"this line is {meaning}; only clauses and XOR clauses are read"
            ) from None


def write(problem: Problem, header: Header) -> Iterator[bytes]:
    inner = plain(problem)
    assert isinstance(inner, Models)
    return formula_chunks(inner.formula, header, measure_of(problem))


def formula_chunks(formula: Formula, header: Header, measure: Measure | None = None) -> Iterator[bytes]:
    """Yield the bytes of a formula's file, with its weights and projection as directives."""
    formula, measure = safe_for_counters(formula), measure or Measure()
    if measure.factor != 1:
        # The factor is the weight of one more variable, which is true.
        last = formula.variables
        formula = Formula(last + 1, formula.blocks).with_units([last + 1])
        shown = None if measure.shown is None else measure.shown | {last}
        measure = Measure({**measure.weights, last: (1, measure.factor)}, shown)
    sizes = f"p cnf {formula.variables} {formula.clause_count}"
    yield f"c t {measure.track}\n{comments(header, 'c c')}{sizes}\n".encode()
    yield "".join(f"c p {directive} 0\n" for directive in _directives(measure)).encode()
    yield from clause_lines(formula.blocks, formula.variables)


def _directives(measure: Measure) -> Iterator[str]:
    """Yield the directives for the projection and the weights, each without its `c p` and its 0."""
    if measure.shown is not None:
        yield " ".join(["show", *(str(variable + 1) for variable in sorted(measure.shown))])
    for variable, (at_0, at_1) in sorted(measure.weights.items()):
        yield f"weight {variable + 1} {decimal_text(at_1)}"
        yield f"weight -{variable + 1} {decimal_text(at_0)}"


def safe_for_counters(formula: Formula) -> Formula:
    """Return a formula with the same count that has a variable, no empty clause and no opposite units.

    Each of the three makes some counter crash or miscount.
    """
    contradiction = Formula.of(max(2, formula.variables), [[1], [-1, 2], [-2]])
    if formula.has_empty_clause or np.isin(formula.units, -formula.units, kind="table").any():
        return contradiction
    return formula if formula.variables else Formula.of(1, [[-1]])
