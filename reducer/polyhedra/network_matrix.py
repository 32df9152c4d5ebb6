"""Recognise a network matrix, or its transpose, in a polytope's bare rows."""

from __future__ import annotations

from collections.abc import Sequence

from reducer.errors import RouteError
from reducer.polyhedra.cube import require_inside_cube
from reducer.polyhedra.normal_form import NormalForm, normal_form, row_text
from reducer.polyhedra.realisation import realise
from reducer.problems import Network, NetworkVertices, Polytope, Row, TransposedVertices
from reducer.problems.network import Range

Column = dict[int, int]


def find_network(row_count: int, columns: Sequence[Column]) -> Network | None:
    """A tree and arcs with exactly this matrix, given by each column's entries that are not 0."""
    tree = realise(row_count, columns)
    if tree is None:
        return None
    unsigned = Network(tree, [_ends(tree, column) for column in columns])
    # Two totally unimodular matrices with one support differ only in the signs of whole rows and columns
    # (Camion), so these signs are right if any are.
    rows, arcs = _signs_to_flip(row_count, columns, unsigned.columns())
    network = unsigned.negate_rows(*rows).negate_columns(*arcs)
    return network if network.columns() == list(columns) else None


def _ends(tree: Sequence[tuple[int, int]], column: Column) -> tuple[int, int]:
    odd: set[int] = set()
    for row in column:
        odd.symmetric_difference_update(tree[row])
    return min(odd, default=0), max(odd, default=0)


def _signs_to_flip(
    row_count: int, wanted: Sequence[Column], found: list[Column]
) -> tuple[list[int], list[int]]:
    columns_of: list[list[int]] = [[] for _ in range(row_count)]
    for column, entries in enumerate(wanted):
        for row in entries:
            columns_of[row].append(column)
    row_sign: dict[int, int] = {}
    column_sign: dict[int, int] = {}
    for start in range(row_count):
        queue = [] if start in row_sign else [start]
        row_sign.setdefault(start, 1)
        for row in queue:
            for column in columns_of[row]:
                if column in column_sign:
                    continue
                ratio = {other: sign * found[column].get(other, 0) for other, sign in wanted[column].items()}
                column_sign[column] = row_sign[row] * ratio[row]
                for other in [other for other in ratio if other not in row_sign]:
                    row_sign[other] = column_sign[column] * ratio[other]
                    queue.append(other)
    return [r for r, sign in row_sign.items() if sign < 0], [c for c, sign in column_sign.items() if sign < 0]


class UnimodularCandidate:
    """A polytope's rows that cut the unit cube, if they have entries of +-1 and integer bounds."""

    def __init__(self, polytope: Polytope, form: NormalForm | None = None) -> None:
        self._names = polytope.names
        self._form = form or normal_form(polytope)
        self.rows = self._cutting(self._form.rows)
        self._fixing = self._cutting(self._form.bound_rows())
        # Normal form drops a false row without variables, such as 0 >= 1.
        self._false = [Row((), (), 1, None)] if self._form.plainly_empty else []

    def as_network(self) -> NetworkVertices:
        rows = self.rows + self._false
        columns: list[Column] = [{} for _ in self._names]
        for index, row in enumerate(rows):
            for variable, sign in zip(row.variables, row.coefficients, strict=True):
                columns[variable][index] = sign
        network = self._confirmed(find_network(len(rows), columns), "a network matrix")
        network = network.add_unit_rows(*(row.variables[0] for row in self._fixing))
        return NetworkVertices(network, _ranges(rows + self._fixing), self._names)

    def as_transposed(self) -> TransposedVertices:
        rows = self.rows + self._false
        columns = [dict(zip(row.variables, row.coefficients, strict=True)) for row in rows]
        network = self._confirmed(find_network(len(self._names), columns), "a transposed network matrix")
        network = network.add_unit_columns(*(row.variables[0] for row in self._fixing))
        return TransposedVertices(network, _ranges(rows + self._fixing), self._names)

    def _confirmed(self, network: Network | None, kind: str) -> Network:
        if network is None:
            raise RouteError(f"the rows do not form {kind}")
        require_inside_cube(self._form, self._names)
        return network

    def _cutting(self, rows: list[Row]) -> list[Row]:
        kept = []
        for row in rows:
            least = sum(c for c in row.coefficients if c < 0)
            most = sum(row.coefficients) - least
            lower = None if row.lower is None or row.lower <= least else row.lower
            upper = None if row.upper is None or row.upper >= most else row.upper
            if lower is None and upper is None:
                continue
            if most - least != len(row.variables):
                text = row_text(row, self._names)
                raise RouteError(f"not a network matrix: the row {text} has coefficients of unequal size")
            if any(bound is not None and bound.denominator != 1 for bound in (lower, upper)):
                raise RouteError(f"the row {row_text(row, self._names)} has a fractional bound")
            kept.append(row._replace(lower=lower, upper=upper))
        return kept


def _ranges(rows: list[Row]) -> list[Range]:
    return [
        (None if r.lower is None else int(r.lower), None if r.upper is None else int(r.upper)) for r in rows
    ]
