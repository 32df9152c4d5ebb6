"""A system of rows as one formula: each shape is encoded once, and copied to its rows as an array."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from reducer.encodings import adder, bdd, pairwise, unary
from reducer.encodings.shape import Shape
from reducer.errors import BudgetError, LimitError
from reducer.limits import check_size, check_time, max_size
from reducer.problems import Formula, Indices, Row
from reducer.problems.formula import MadeOnDemand
from reducer.problems.linear import RowGroup, grouped
from reducer.widths.ordering import least_cuts, overall_order

ROW_ENCODINGS: dict[str, Callable[[Shape, int], Formula]] = {
    "pairwise": pairwise.encode,
    "unary": unary.encode,
    "bdd": bdd.encode,
    "adder": adder.encode,
}

_BLOCK_LITERALS = 1 << 17
_MOST_TERMS_TO_ORDER = 30_000
_SHORT_ROW = 4
_OVERLAPPING_ROW = 16
_ROWS_TO_OVERLAP = 4
_ONE_SIDED_STATES = 3
_TWO_SIDED_STATES = 8
_NODES_PER_INPUT = 3


def encode_rows(variables: int, rows: Sequence[RowGroup], encoding: str) -> Formula:
    """A formula with one model for each 0/1 point of the rows, which is its first `variables` values."""
    is_small = variables + sum(group.variables.size for group in rows) <= _MOST_TERMS_TO_ORDER
    short = _short_row(variables, rows) if is_small and encoding == "auto" else _SHORT_ROW
    overlapping = is_small and _overlap(rows)
    if is_small and encoding != "pairwise" and any(len(group.coefficients) > short for group in rows):
        rows = _in_narrow_order(variables, rows)
    groups = _by_shape(rows)
    templates = []
    clauses = auxiliary = 0
    for shape, inputs in groups.items():
        check_time()
        try:
            template = _template(
                shape, encoding, _OVERLAPPING_ROW if overlapping and _is_quadratic(shape) else short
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


def _listed(groups: Sequence[RowGroup]) -> list[Row]:
    return [Row(tuple(members), *group[1:]) for group in groups for members in group.variables.tolist()]


def _short_row(variables: int, groups: Sequence[RowGroup]) -> int:
    """The longest row to write without auxiliary variables.

    A counter for "at most one of four" pays only if cuts through its one state are much narrower than any
    through the variables, as in an Aztec diamond and not in a small rectangle.
    """
    shapes = [Shape.of(*group[1:]) for group in groups if len(group.coefficients) >= _SHORT_ROW]
    if not shapes or any(len(shape.weights) > _SHORT_ROW or shape.high > 1 for shape in shapes):
        return _SHORT_ROW
    in_variables, in_rows = least_cuts(variables, _listed(groups))
    narrower = 2 * in_variables >= 3 * in_rows + 2 or (in_rows > 10 and in_variables >= in_rows + 4)
    return _SHORT_ROW - narrower


def _overlap(groups: Sequence[RowGroup]) -> bool:
    """Whether variables are in so many rows that the rows' counters would be wider cuts than they are."""
    terms = [group.variables.ravel() for group in groups if len(group.coefficients) > 1]
    return bool(terms) and sum(map(len, terms)) >= _ROWS_TO_OVERLAP * len(np.unique(np.concatenate(terms)))


def _is_quadratic(shape: Shape) -> bool:
    """Whether each bound takes no more clauses than there are pairs, with no auxiliary variable."""
    rooms = (shape.high, shape.total - shape.low)
    return shape.is_cardinality and all(room <= 1 or room >= shape.total - 3 for room in rooms)


def _in_narrow_order(variables: int, groups: Sequence[RowGroup]) -> Sequence[RowGroup]:
    """With one order for all rows, a counter that has assigned a prefix sees only the rows' partial sums."""
    rows = _listed(groups)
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


def _template(shape: Shape, encoding: str, short: int) -> Formula:
    if shape.low > shape.high:
        return Formula.of(len(shape.weights), [[]])
    return _auto(shape, short) if encoding == "auto" else ROW_ENCODINGS[encoding](shape, max_size())


def _auto(shape: Shape, short: int) -> Formula:
    """Each choice is linear in the row's bits. The thresholds are where model counters were fastest."""
    count = len(shape.weights)
    clause_or_units = (
        shape.is_cardinality and shape.low in (0, 1, count) and shape.high in (0, count - 1, count)
    )
    if count <= short or clause_or_units:
        return pairwise.encode(shape, max(max_size(), 10**6))
    one_sided = shape.low == 0 or shape.high == shape.total
    if unary.is_narrow(shape, _ONE_SIDED_STATES if one_sided else _TWO_SIDED_STATES):
        return unary.encode(shape, max_size())
    if not shape.is_cardinality:
        with suppress(BudgetError):
            return bdd.encode(shape, min(max_size(), _NODES_PER_INPUT * count * bdd.NODE_COST))
    return adder.encode(shape, max_size())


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
