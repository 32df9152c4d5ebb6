"""From a file or a text to a problem."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from reducer.errors import InputError, suggestion
from reducer.formats.document import FORMAT_OPTIONS, TABLE_CHOICES, Document, ReadOptions
from reducer.formats.text import Text, read_text, tidy
from reducer.language import library
from reducer.language.values import Measured, TreePolytope, Value, kind_of
from reducer.limits import time_limit
from reducer.notes import gathered_notes, note
from reducer.numerals import Rational
from reducer.problems import (
    Graph,
    GraphProblem,
    IndependentSets,
    IntegerPoints,
    Model,
    Points,
    Problem,
    TreeVertices,
    Vertices,
    Weighted,
)
from reducer.problems.base import wrong_type
from reducer.problems.hull import HullProblem
from reducer.problems.lattice import LatticePoints, LatticePolytope
from reducer.problems.matchings import EdgeProblem
from reducer.problems.objectives import ProgramObjective
from reducer.problems.weighted import evenly, measure_of, measured, plain

Parameters = Mapping[str, Any]

_OTHER_NAMES = {
    "bis": "independent_sets",
    "permanent": "perfect_matchings",
    "p2m": "p2m_covers",
    "sat": "models",
}


def load(
    path: str | Path,
    problem: str | None = None,
    parameters: Parameters | None = None,
    *,
    format: str | None = None,
    matrix: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    simplify: bool = False,
    assume_01: bool = False,
    weight: Any = None,
    optimal: bool = False,
    timeout: float | None = None,
    data: str | Path | Sequence[str | Path] = (),
) -> Problem:
    """Read a source or a file in any other format. `problem` says what to count, as in "b_matchings(2)".

    With `optimal`, the result has only the solutions with the best objective. `timeout` limits that search.
    `data` is the data file of a MiniZinc model, or several.
    """
    if not isinstance(path, str | PathLike):
        raise wrong_type(path, "a path")
    files = [data] if isinstance(data, str | PathLike) else data or None
    read_options = ReadOptions(format, matrix, header, separator=separator, decimal=decimal, data=files)
    _check_choices(read_options)
    reading = Reading(problem, parameters or {}, read_options, simplify, assume_01, weight)
    with time_limit(timeout):
        return heeding_objective(reading.file(path), optimal)


def parse(
    source: str, parameters: Parameters | None = None, *, optimal: bool = False, timeout: float | None = None
) -> Problem:
    """Evaluate a source, or a single expression such as "perfect_matchings(grid(8, 8))".

    `optimal` and `timeout` are as for `load`.
    """
    if not isinstance(source, str):
        raise wrong_type(source, "the text of a source")
    reading = Reading(None, parameters or {})
    with time_limit(timeout):
        return heeding_objective(reading.source(tidy("<source>", source), Path()), optimal)


def heeding_objective(problem: Problem, optimal: bool) -> Problem:
    """Restrict the problem to its optimal solutions if that is asked, and otherwise note any objective."""
    if optimal:
        from reducer.operations.optimal.restriction import restricted_to_optimum

        return restricted_to_optimum(problem)
    objective = problem.objective
    is_constant = isinstance(objective, ProgramObjective) and not objective.terms and not objective.products
    if objective and not is_constant:
        note("the objective is left out; {optimal} keeps only the best solutions")
    return problem


class Reading(NamedTuple):
    """The user's choices about their input."""

    question: str | None
    parameters: Parameters
    read_options: ReadOptions = ReadOptions()
    simplify: bool = False
    assume_01: bool = False
    weight: Any = None
    """A number for every value, or `entries` for the file's own."""

    @gathered_notes()
    def file(self, path: str | Path, text: Text | None = None) -> Problem:
        """Read a file in any format, and return the problem that the user or the file asks about it.

        `text` is its content, if that has been read already.
        """
        from reducer.formats.header import read_header
        from reducer.formats.reading import detect_format, read_document

        if text is None:
            text = read_text(path)
        kind = detect_format(text, self.read_options, self.question and _question_name(self.question))
        if kind.name == "rdx":
            read_header(text)
            return self.source(text, Path(path).parent)
        read_options = self.read_options._replace(
            entries=self.weight == "entries", parameters=self.parameters
        )
        document = read_document(text, kind, read_options)
        question = self.question or document.question
        if question is None:
            example = "independent_sets" if isinstance(document.instance, Graph) else "vertices"
            raise text.error(
                None,
                "it does not say what to count",
                f"give one as in {{problem={example}}}; {_fitting(document.instance)}",
            )
        if isinstance(document.instance, Model) and _question_name(question) == document.question:
            # Products or XOR clauses make a model, whose solutions are still called `points` or `models`.
            question = Model.question
        if document.remark and not self.question:
            note(document.remark)
        if self.simplify and not isinstance(document.instance, Graph):
            note("{simplify} has no effect on %s, which holds no graph", text.name)
        if read_header(text).get("law", "source = target") != "source = target":
            note(
                "%s has a count law: this is about the file itself; `decode` gives the source's count",
                text.name,
            )
        arguments = {} if "parameters" in kind.read_options else self.parameters
        problem = self._ask(text.name, question, self._simple(_value_of(document)), arguments)
        problem.objective = document.objective or problem.objective
        if document.continuous and isinstance(problem, IntegerPoints):
            problem = _mixed(text, problem, document)
        return self._adjusted(problem, text, document)

    @gathered_notes()
    def source(self, text: Text, folder: Path) -> Problem:
        """Evaluate a source, whose `load` finds files from `folder`, and return its problem."""
        from reducer.language.program import evaluate

        if "load" not in text.content:
            for option in FORMAT_OPTIONS:
                if getattr(self.read_options, option) is not None:
                    note(f"{{{option}}} has no effect on a source that loads no file")

        problem = evaluate(text, self.parameters, partial(self._loaded, folder), self._simple)
        # The user may ask for another problem on the same instance, or for the same with other arguments.
        if self.question and (_question_name(self.question) != problem.question or "(" in self.question):
            problem = self._ask(text.name, self.question, _instance_of(problem), {})
        return self._adjusted(problem, text, None)

    def _loaded(self, folder: Path, name: str, *words: str) -> Value:
        """Carry out the language's `load(name, words...)`: return the table or instance in that file."""
        from reducer.formats.reading import detect_format, read_document
        from reducer.formats.tables.data import read_data

        read_options = self.read_options._replace(format=None)
        for word in words:
            if word != "table":
                read_options = _hinted(read_options, word)
        loaded = read_text(folder / name)
        if "table" in words:
            return read_data(loaded, read_options)
        kind = detect_format(loaded, read_options)
        if kind.name == "rdx":
            raise InputError("load reads graphs, polytopes, formulas and marriages, but not another source")
        return _value_of(read_document(loaded, kind, read_options))

    def _simple(self, value: Value) -> Value:
        return value.simplified() if self.simplify and isinstance(value, Graph) else value

    def _adjusted(self, problem: Problem, text: Text, document: Document | None) -> Problem:
        """Return the problem with the user's promise and weights, and still with its objective."""
        adjusted = self._weighted(self._promised(problem), text, document)
        adjusted.objective = problem.objective
        return adjusted

    def _promised(self, problem: Problem) -> Problem:
        """Add the user's promise that the polytope is 0/1, if they gave it."""
        inner = plain(problem)
        if not (self.assume_01 and type(inner) is Vertices):
            if self.assume_01:
                note("{assume_01} has no effect on %s", problem.node)
            return problem
        vertices = Vertices(replace(inner.polytope, assumed_zero_one=True))
        vertices.unused_congruences = inner.unused_congruences
        promised = measured(vertices, measure_of(problem))
        promised.expected = problem.expected
        return promised

    def _weighted(self, problem: Problem, text: Text, document: Document | None) -> Problem:
        """Add the weights that the user asks for: one number for all variables, or the file's entries."""
        if self.weight is None:
            return problem
        inner, measure = plain(problem), measure_of(problem)
        if measure.weights:
            raise text.error(None, "it has weights of its own", "leave {weight} out")
        if problem.expected is not None:
            note("under {weight}, the source's `expect` has no effect")
        if self.weight != "entries":
            from reducer.language.program import parameter_value

            number: Rational = parameter_value("weight", self.weight, 0)
            return Weighted(inner, evenly(inner, measure, number))
        if isinstance(inner, EdgeProblem) and document and (entries := document.edge_entries) is not None:
            weights = {edge: entries[u, v] for edge, (u, v) in enumerate(inner.graph.pairs)}
        elif isinstance(inner, IndependentSets) and document and document.vertex_entries:
            weights = {v: weight for v, weight in document.vertex_entries.items() if 0 <= v < inner.dimension}
        else:
            raise text.error(
                None,
                f"it has no entries to weigh {inner.node} by: those of a matrix, an edge list or a "
                "DIMACS graph",
                "give {weight} a number",
            )
        return Weighted(inner, replace(measure, weights={v: (1, weight) for v, weight in weights.items()}))

    def _ask(self, where: str, question: str, instance: Value, parameters: Parameters) -> Problem:
        """Return the problem that `question`, such as "b_matchings(2)", asks about an instance."""
        name = _question_name(question)
        _, bracket, given = question.partition("(")
        _, *needed = library.parameters(name)
        if name not in library.questions_about(instance):
            raise InputError(f"{where} holds {kind_of(instance)}, which has no {name}; {_fitting(instance)}")
        if unknown := [key for key in parameters if key not in needed]:
            raise InputError(f"{where} has no parameter {unknown[0]}{suggestion(unknown[0], needed)}")
        if not bracket and not set(needed) <= parameters.keys():
            raise InputError(
                f"{name} needs {' and '.join(needed)}", hint=f"write {{problem={name}({', '.join(needed)})}}"
            )
        if not bracket and not needed:
            try:
                problem: Problem = library.call(name, [instance])
            except InputError as error:
                raise error.within(where) from None
            return problem
        from reducer.language.program import evaluate

        # The language evaluates the arguments, and its `load` is made to return the instance.
        arguments = given if bracket else ", ".join(needed) + ")"
        call = f'{name}(load(""), {arguments}'.replace(", )", ")")
        return evaluate(
            tidy(f"{where} (the problem asked)", call), parameters, lambda *_: instance, self._simple
        )


def _mixed(text: Text, problem: IntegerPoints, document: Document) -> Problem:
    """Return the solutions of a mixed program. Raises InputError unless its integers determine the rest."""
    from reducer.polyhedra.linear.continuous import mixed_points

    try:
        return mixed_points(problem, document.continuous)
    except InputError as error:
        raise error.within(text.name) from None


def _check_choices(read_options: ReadOptions) -> None:
    for option, choices in TABLE_CHOICES.items():
        given = getattr(read_options, option)
        if given is not None and given not in choices:
            raise InputError(f"{option} cannot be {given!r}; choose from {', '.join(choices)}")


def _question_name(question: str) -> str:
    """Return the library's name for the question that a user typed. An unknown one is refused."""
    name = re.sub(r"[- ]", "_", question.partition("(")[0].strip().lower())
    name = _OTHER_NAMES.get(name, name)
    if name not in library.QUESTIONS:
        raise InputError(f"there is no problem {name}{suggestion(name, library.QUESTIONS)}")
    return name


def _fitting(instance: Value) -> str:
    return f"choose from {', '.join(library.questions_about(instance))}"


def _value_of(document: Document) -> Value:
    return Measured(document.instance, document.measure) if document.measure else document.instance


def _instance_of(problem: Problem) -> Value:
    """Return the graph or polytope of a problem, so that another question can be asked about it."""
    if isinstance(problem, Weighted):
        return Measured(_instance_of(problem.problem), problem.measure)
    if isinstance(problem, TreeVertices):
        return TreePolytope(problem)
    if isinstance(problem, Vertices) and problem.unused_congruences:
        return LatticePolytope(problem.polytope, problem.unused_congruences)
    if isinstance(problem, Vertices | Points | IntegerPoints):
        return problem.polytope
    if isinstance(problem, HullProblem | LatticePoints):
        return problem.instance
    if isinstance(problem, GraphProblem):
        return problem.graph
    raise InputError(f"this source can only be asked for its {problem.question}", hint="leave {problem} out")


def _hinted(read_options: ReadOptions, word: str) -> ReadOptions:
    """Add what one of the strings after the file's name, in the language's `load`, says about the file."""
    from reducer.formats.catalog import format_named

    if word in TABLE_CHOICES["matrix"]:
        return read_options._replace(matrix=word)
    if word in TABLE_CHOICES["separator"]:
        return read_options._replace(separator=word)
    if word in ("decimal-point", "decimal-comma"):
        return read_options._replace(decimal=word.removeprefix("decimal-"))
    if word in ("header", "no-header"):
        return read_options._replace(header=word == "header")
    return read_options._replace(format=format_named(word).name)
