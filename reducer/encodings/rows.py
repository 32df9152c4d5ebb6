"""A system of rows as one formula: each shape is encoded once, and copied to its rows as an array."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from reducer.encodings import adder, bdd, pairwise, unary
from reducer.encodings.choice import Choice
from reducer.encodings.shape import Shape, Shapes
from reducer.encodings.shared_sums import Encoded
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


def encode_rows(variables: int, rows: Sequence[RowGroup], encoding: str) -> Encoded:
    """A formula with one model for each 0/1 point of the rows, which is its first `variables` values."""
    is_small = variables + sum(group.variables.size for group in rows) <= _MOST_TERMS_TO_ORDER
    choice = Choice.of(variables, rows) if is_small and encoding == "auto" else Choice()
    if is_small and encoding != "pairwise" and any(len(group.coefficients) > choice.short for group in rows):
        rows = _in_narrow_order(variables, rows)
    groups, shared = _by_shape(rows), Encoded(Formula(variables, []))
    if is_small and encoding == "auto":
        with suppress(BudgetError):
            shared, groups = choice.shared(groups, variables)
    formula = _extended(shared.formula, groups, encoding, ROW_ENCODINGS.get(encoding, choice.encode))
    return Encoded(pairwise.without_repeated_pairs(formula) if choice.overlapping else formula, shared.sums)


def _extended(start: Formula, groups: Shapes, name: str, encode: Callable[[Shape, int], Formula]) -> Formula:
    makers: list[Callable[[], Indices]] = [block.copy for block in start.blocks]
    variables, clauses, shortest = start.variables, start.clause_count, start.shortest
    for shape, inputs in groups.items():
        check_time()
        length = len(shape.weights)
        try:
            template = encode(shape, max_size()) if shape.low <= shape.high else Formula.of(length, [[]])
        except BudgetError:
            raise LimitError(
                f"the {name} encoding of a row of {length:,} variables is past the size "
                f"limit of {max_size():,}",
                mend="try another {encoding}, or raise {max_size}",
            ) from None
        clauses += len(inputs) * template.clause_count
        used, variables = variables, variables + len(inputs) * (template.variables - length)
        check_size(clauses, "clauses")
        check_size(variables, "Boolean variables")
        makers += _copiers(template, inputs, used)
        shortest = min(shortest, template.shortest)
    check_size(clauses, "clauses")
    return Formula(variables, MadeOnDemand(makers, clauses, shortest))


def _in_narrow_order(variables: int, groups: Sequence[RowGroup]) -> Sequence[RowGroup]:
    """With one order for all rows, a counter that has assigned a prefix sees only the rows' partial sums."""
    rows = ungrouped(groups)
    place = {variable: index for index, variable in enumerate(overall_order(variables, rows))}
    ordered = []
    for row in rows:
        numerals = sorted(_numerals(row), key=lambda terms: min(place[variable] for variable, _ in terms))
        terms = [term for numeral in numerals for term in numeral]
        ordered.append(Row(tuple(v for v, _ in terms), tuple(c for _, c in terms), row.lower, row.upper))
    return grouped(ordered)


def _numerals(row: Row) -> list[list[tuple[int, int]]]:
    """Its terms, in runs that may be the bits of one integer."""
    runs: list[list[tuple[int, int]]] = []
    for variable, coefficient in zip(row.variables, row.coefficients, strict=True):
        if not runs or (variable - 1, coefficient) != (runs[-1][-1][0], 2 * runs[-1][-1][1]):
            runs.append([])
        runs[-1].append((variable, coefficient))
    return runs


def _by_shape(groups: Sequence[RowGroup]) -> Shapes:
    """Without the rows that constrain nothing."""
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
