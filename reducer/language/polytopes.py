"""A `polytope` block, evaluated to its variables and rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Any

from reducer.errors import InputError, ReducerError, suggestion
from reducer.language.arithmetic import adder
from reducer.language.blocks import bounds, relation_bounds
from reducer.language.evaluator import Evaluator
from reducer.language.families import declare
from reducer.language.loops import unrolled
from reducer.language.measures import Measuring
from reducer.language.parser import line_of
from reducer.language.values import MODEL_HINT, Linear, Measured, NotLinearError
from reducer.numerals import Rational
from reducer.problems import Polytope, Row
from reducer.problems.linear import RowPlaces


def polytope(evaluator: Evaluator, statements: Sequence[Any]) -> Polytope | Measured:
    """Evaluate the statements of a block. With `weight` or `show`, the polytope comes with its measure."""
    names: list[str] = []
    rows: list[Row] = []
    lines: list[int] = []
    promised = False
    measuring = Measuring(evaluator, names)
    outer = dict(evaluator.scope)
    for statement in unrolled(evaluator, statements):
        if statement.data == "constraint":
            rows += evaluator.translated(_constraint, statement)(lines)
        elif statement.data == "variables":
            *families, limit = statement.children
            first = len(names)
            for family in families:
                declare(evaluator, family, names)
            if limit is not None:
                rows += _bound_rows(range(first, len(names)), *bounds(evaluator, limit))
                lines += repeat(line_of(statement), len(names) - first)
        elif statement.data == "directive":
            with evaluator.at(statement):
                _check_word(statement.children[0])
                measuring.add(statement)
        else:
            with evaluator.at(statement):
                if statement.children[0] != "zero_one":
                    raise InputError("the only promise is `promise zero_one`")
            promised = True
    # The variables belong to this block alone.
    evaluator.scope.clear()
    evaluator.scope.update(outer)
    found = Polytope(names, rows, assumed_zero_one=promised, places=RowPlaces(evaluator.text.name, lines))
    return measuring.applied_to(found)


def _check_word(word: str) -> None:
    """Refuse the first word of a statement such as `show x`, unless a polytope has that statement."""
    if word in ("minimize", "maximize", "probability", "not"):
        raise InputError(f"there is no `{word}` here", hint=MODEL_HINT)
    if word not in ("weight", "show"):
        raise InputError(
            f"there is no statement {word}{suggestion(word, ['var', 'forall', 'promise', 'weight', 'show'])}"
        )


def _bound_rows(variables: range, lower: Rational | None, upper: Rational | None) -> Iterator[Row]:
    """Yield a row with these bounds for each variable."""
    # This is several times as fast as calling Row for each, and there may be millions.
    fields = zip(zip(variables), repeat((1,)), repeat(lower), repeat(upper))
    return map(tuple.__new__, repeat(Row), fields)


def _constraint(evaluator: Evaluator, node: Any) -> Callable[[list[int]], list[Row]]:
    """Translate a chain such as `a <= b <= c` into code that gives a row for each relation.

    The code also adds the line of each row to the list that it is given.
    """
    first, *others = (evaluator.translated(adder, side) for side in node.children[::2])
    relations = node.children[1::2]

    own_lines = [line_of(node)] * len(relations)

    def run(lines: list[int]) -> list[Row]:
        """Return a row for each relation of a chain such as `a <= b <= c`, and add their lines to `lines`."""
        lines += own_lines
        rows, difference = [], Linear()
        try:
            first(difference, 1)
            for relation, add_side in zip(relations, others, strict=True):
                side = Linear()
                add_side(side, 1)
                difference.add(side, -1)
                rows.append(
                    Row.of(difference.terms, *relation_bounds(evaluator, relation, -difference.constant))
                )
                difference = side
        except ReducerError as error:
            if isinstance(error, NotLinearError):
                error.hint = MODEL_HINT
            raise evaluator.placed(error, node) from None
        return rows

    return run
