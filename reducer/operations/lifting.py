"""Turn a solver's models of a written file into solutions of its source."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from reducer.errors import InputError
from reducer.formats.text import Text, quoted, read_text
from reducer.limits import check_size
from reducer.numerals import parse_number
from reducer.operations.decoding import WrittenFile
from reducer.operations.loading import load
from reducer.problems import IndependentSets, Models, Problem, Solution
from reducer.problems.base import require_problem
from reducer.problems.weighted import plain
from reducer.reductions import Chain, Options
from reducer.reductions.catalog import REDUCTIONS
from reducer.reductions.shuffle import unshuffle


def decode_solutions(path: str | Path, solutions: str | Path, source: Problem) -> list[Solution | None]:
    """Return the source's solution for each model in a solver's output about a written file.

    A model in the remainder of an inexact law gives None.
    """
    require_problem(source)
    written = WrittenFile.read(path)
    if "optimum" in written.header and source.objective and not source._optimality:
        source = _with_written_optimum(source, written)
    if written.header.get("source-sha256") != source.fingerprint:
        raise InputError(
            f"{written.name} was compiled from another source",
            hint="give the same source, {parameters} and {problem}",
        )
    chain = replayed(written, plain(source))
    target, text = plain(load(path)), read_text(solutions)
    if isinstance(target, Models):
        found = list(_completed_models(target, text))
    elif isinstance(target, IndependentSets):
        found = list(_vertex_sets(target, text))
    else:
        raise InputError(
            f"solutions are read for formulas and independent sets, but {written.name} holds {target.node}"
        )
    found = [solution[: written.variables] for solution in found]
    if "shuffle" in written.header:
        restore = unshuffle(int(written.header["shuffle"]), written.variables)
        found = [restore(solution) or () for solution in found]
    lifted = [chain.lift(solution) for solution in found]
    if not all(solution is None or source.is_solution(solution) for solution in lifted):
        raise InputError(f"a model of {written.name} is no solution of its source; was the file edited?")
    return lifted


def _with_written_optimum(source: Problem, written: WrittenFile) -> Problem:
    """Restrict the source as it was when the file was compiled, without proving the optimum again."""
    from reducer.operations.optimal.restriction import with_optimum

    word = written.header["optimum"]
    try:
        value = None if word == "none" else parse_number(word)
    except ValueError:
        raise InputError(f"{written.name}: its header is damaged; compile the file again") from None
    return with_optimum(source, value)


def replayed(written: WrittenFile, source: Problem) -> Chain:
    """Apply the reductions that the header names to the source, whatever routing would choose now."""
    known = {reduction.name: reduction for reduction in REDUCTIONS}
    power = re.match(r"l = (\d{1,9})", written.header.get("hexagons", ""))
    options = Options(
        encoding=written.header.get("encoding", "auto"), hexagons=int(power[1]) if power else None
    )
    chain = Chain(source)
    for name in written.header.get("reductions", "").split():
        if name in ("none", "shuffle"):
            continue
        if name not in known or not isinstance(plain(chain.target), known[name].source):
            raise InputError(
                f"{written.name} was made with the reduction {name}", hint="add it with {plugin}"
            )
        chain = chain.extended(known[name](chain.target, options))
    return chain


def _number_lines(text: Text, highest: int) -> Iterator[tuple[int, list[int]]]:
    """Yield the number and the integers of each line of a solver's output that holds a solution."""
    for number, line in text.with_plain_signs().lines():
        if re.fullmatch(r"(?:s )?UNSAT\w*", line):
            raise text.error(number, "the solver found no solution, so there is none to decode")
        if re.match(r"[cs]\b|SAT", line):
            continue
        # UniGen ends a sample with how often it was drawn.
        body, _, copies = line.removeprefix("v").partition(":")
        words = body.replace(",", " ").split()
        if not all(re.fullmatch(r"-?[0-9]{1,10}", word) and abs(int(word)) <= highest for word in words):
            raise text.error(number, f"expected numbers up to {highest}, but found {quoted(line)}")
        repeat = int(copies) if re.fullmatch(r"\s*[0-9]{1,9}", copies) else 1
        check_size(repeat * len(words), "literals")
        yield from [(number, list(map(int, words)))] * repeat


def _completed_models(target: Models, text: Text) -> Iterator[Solution]:
    """Yield each model of the output, with a value for every variable.

    A model may leave out variables that the others determine, as a sampler's does.
    """
    from pysat.solvers import Solver

    count = target.formula.variables
    models: list[tuple[int, list[int]]] = [(0, [])]
    for number, literals in _number_lines(text, count):
        for literal in literals:
            if literal:
                models[-1] = (models[-1][0] or number, models[-1][1])
                models[-1][1].append(literal)
            else:
                models.append((0, []))
    if not (models := [model for model in models if model[1]]):
        raise text.error(None, "there is no model in it; expected lines such as `v 1 -2 3 0`")
    with Solver(name="minisat22", bootstrap_with=target.formula.clauses()) as solver:
        for switch, (number, given) in enumerate(models, count + 1):
            if not solver.solve(given):
                raise text.error(number, "this model does not satisfy the formula; is it of another file?")
            true = set(solver.get_model()) | set(given)
            # While its switch is on, this clause asks for a second way to complete the model.
            solver.add_clause([-switch, *(-v if v in true else v for v in range(1, count + 1))])
            if solver.solve([switch, *given]):
                raise text.error(
                    number, "this model leaves variables open; it needs a value for each source variable"
                )
            solver.add_clause([-switch])
            yield tuple(int(variable in true) for variable in range(1, count + 1))


def _vertex_sets(target: IndependentSets, text: Text) -> Iterator[Solution]:
    """Yield the independent set of each line of the output, as a value for each vertex."""
    for number, vertices in _number_lines(text, target.dimension):
        chosen = set(vertices)
        solution = tuple(int(vertex in chosen) for vertex in range(1, target.dimension + 1))
        if not target.is_solution(solution):
            raise text.error(number, "these vertices are not an independent set of the graph")
        yield solution
