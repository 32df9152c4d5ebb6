"""A system of rows as one formula: each shape is encoded once, and copied to its rows as an array."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from reducer.encodings import adder, bdd, pairwise, unary
from reducer.encodings.choice import Choice
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError, LimitError
from reducer.limits import check_size, check_time, max_size
from reducer.problems import Formula, Indices, Row
from reducer.problems.formula import MadeOnDemand
from reducer.problems.linear import RowGroup, grouped, ungrouped
from reducer.widths.ordering import overall_order

ROW_ENCODINGS: dict[str, Callable[[Shape, int], Formula]] = {
    "pairwise": pairwise.encode,
    "unary": unary.encode,
    "bdd": bdd.encode,
    "adder": adder.encode,
}

_BLOCK_LITERALS = 1 << 17
_MOST_TERMS_TO_ORDER = 30_000


def encode_rows(variables: int, rows: Sequence[RowGroup], encoding: str) -> Formula:
    """A formula with one model for each 0/1 point of the rows, which is its first `variables` values."""
    is_small = variables + sum(group.variables.size for group in rows) <= _MOST_TERMS_TO_ORDER
    choice = Choice.of(variables, rows) if is_small and encoding == "auto" else Choice()
    encode = choice.encode if encoding == "auto" else ROW_ENCODINGS[encoding]
    if is_small and encoding != "pairwise" and any(len(group.coefficients) > choice.short for group in rows):
        rows = _in_narrow_order(variables, rows)
    groups = _by_shape(rows)
    templates = []
    clauses = auxiliary = 0
    for shape, inputs in groups.items():
        check_time()
        try:
            template = (
                encode(shape, max_size()) if shape.low <= shape.high else Formula.of(len(shape.weights), [[]])
            )
        except BudgetError:
            raise LimitError(
                f"the {encoding} encoding of a row of {len(shape.weights):,} variables is past the size "
                f"limit of {max_size():,}",
                mend="try another {encoding}, or raise {max_size}",
            ) from None
        clauses += len(inputs) * template.clause_count
        auxiliary += len(inputs) * (template.variables - len(shape.weights))
        check_size(clauses, "clauses")
        check_size(variables + auxiliary, "Boolean variables")
        templates.append(template)
    makers = []
    for template, inputs in zip(templates, groups.values(), strict=True):
        makers += _copiers(template, inputs, variables)
        variables += len(inputs) * (template.variables - inputs.shape[1])
    return Formula(variables, MadeOnDemand(makers, clauses))


def _in_narrow_order(variables: int, groups: Sequence[RowGroup]) -> Sequence[RowGroup]:
    """With one order for all rows, a counter that has assigned a prefix sees only the rows' partial sums."""
    rows = ungrouped(groups)
    place = {variable: index for index, variable in enumerate(overall_order(variables, rows))}
    ordered = []
    for row in rows:
        terms = sorted(zip(row.variables, row.coefficients, strict=True), key=lambda term: place[term[0]])
        ordered.append(Row(tuple(v for v, _ in terms), tuple(c for _, c in terms), row.lower, row.upper))
    return grouped(ordered)


def _by_shape(groups: Sequence[RowGroup]) -> dict[Shape, Indices]:
    """For each shape that constrains anything, the literals of its rows."""
    shapes: dict[Shape, list[Indices]] = {}
    for members, coefficients, lower, upper in groups:
        shape = Shape.of(coefficients, lower, upper)
        if shape.low > 0 or shape.high < shape.total:
            signs = np.array([1 if c > 0 else -1 for c in coefficients], dtype=np.int32)
            shapes.setdefault(shape, []).append((members + 1) * signs)
    return {shape: np.concatenate(parts) for shape, parts in shapes.items()}


def _copiers(template: Formula, inputs: Indices, used: int) -> list[Callable[[], Indices]]:
    """The template's clauses for each row of `inputs`, with fresh auxiliary variables after `used`."""
    pattern = template.flat().astype(np.intp)
    fresh = template.variables - inputs.shape[1]
    step = max(1, _BLOCK_LITERALS // max(len(pattern), template.variables, 1))
    return [
        partial(_copies, pattern, inputs[start : start + step], used + start * fresh + 1, fresh)
        for start in range(0, len(inputs), step)
    ]


def _copies(pattern: Indices, inputs: Indices, first: int, fresh: int) -> Indices:
    auxiliary = np.arange(first, first + len(inputs) * fresh, dtype=np.int32).reshape(len(inputs), fresh)
    literals = np.hstack([np.zeros((len(inputs), 1), dtype=np.int32), inputs, auxiliary])
    # A negative entry of the pattern counts from the end, where the negations stand in reverse.
    return np.hstack([literals, -literals[:, :0:-1]]).take(pattern, axis=1, mode="wrap").ravel()
