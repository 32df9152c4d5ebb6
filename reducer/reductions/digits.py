"""Integers as binary digits, and each row as a column addition with carries. It is parsimonious.

Write each variable as its least value plus the sum of 2^p x[p]. A row a.x = b then holds exactly if, for
the digits b[p] of its bound and some integers c[p] with c[0] = 0,

    a.x[p] + c[p] - 2 c[p + 1] = b[p]       at each position p but the last,
    a.x[p] + c[p] = b >> p                  at the last.

Proof: times 2^p these add up to the row, since the carries c cancel. Conversely, if the row holds, then the
positions below p add up to the low digits of b plus a multiple of 2^p, and c[p] must be that multiple. For
a.x <= b, a position may also fall short of b[p] by 1, which is the digit of the slack, and the last one by
any amount. Either way the digits leave each carry a single value, so each solution has one extension.

A carry has at most as many values as the absolute coefficients add up to, however large b is. The carries are
all that joins one position to the next, so the work of counting grows with the digits and not the values.

An upper end of a range is one more row, with a carry of its own, unless the digits or the rows imply it.
Stored files rest on the numbering: position by position, the digits in the order of their variables, and the
bits of each row's next carry after the last digit that the row has there.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reducer.limits import check_terms, check_time
from reducer.polyhedra.linear.needless import Cited, needless_ends
from reducer.polyhedra.linear.simplex import rounded
from reducer.problems import Digits, Row, System
from reducer.problems.integers import Domain
from reducer.reductions.binary import check_place_values
from reducer.reductions.core import Options, Reduced, optional, reduction, with_any_connectivity
from reducer.reductions.lifts import Affine
from reducer.widths import tuning
from reducer.widths.components import components
from reducer.widths.ordering import candidate_orders


class Additions(NamedTuple):
    """What a check needs to know of the construction."""

    lengths: list[int]
    """The target's rows come in runs of these lengths, each the positions of one row."""
    needless: dict[int, Cited]
    """The variables whose upper ends got no row, as `needless_ends` returns them."""


class _Addition(NamedTuple):
    """A row of `_needed_rows`, as a column for each position."""

    row: Row
    columns: list[dict[int, int]]
    """For each position, the row's terms whose variables have a digit there."""
    carries: list[Domain]
    """For each position, the range of the carry into it."""

    @classmethod
    def of(cls, row: Row, lengths: Sequence[int]) -> _Addition:
        check_time()
        columns = [{v: c for v, c in row.terms().items() if lengths[v]}]
        while column := {v: c for v, c in columns[-1].items() if lengths[v] > len(columns)}:
            columns.append(column)
        return cls(row, columns, _carry_ranges(row, columns) if len(columns) > 1 else [(0, 0)])

    def rows(self, digits: Sequence[Sequence[int]], carry_bits: Sequence[range]) -> Iterator[Row]:
        """Yield the row of each position. A carry is its least value plus what its bits spell."""
        lower, upper = self.row.bounds
        least: int | None
        most: int | None
        for position, column in enumerate(self.columns):
            terms = {digits[variable][position]: c for variable, c in column.items()}
            terms |= _place_values(carry_bits[position])
            offset = self.carries[position][0]
            if position + 1 < len(self.columns):
                terms |= _place_values(carry_bits[position + 1], -2)
                offset -= 2 * self.carries[position + 1][0]
                digit = int(upper or 0) >> position & 1
                least, most = (digit if lower == upper else digit - 1), digit
            else:
                least, most = (None if bound is None else int(bound) >> position for bound in (lower, upper))
            bits = tuple(sorted(terms))
            yield Row(bits, tuple(terms[bit] for bit in bits), least, most).shifted(-offset)


def _carry_ranges(row: Row, columns: Sequence[dict[int, int]]) -> list[Domain]:
    """Return the range of the carry into each position, by what the positions below and above allow."""
    bound, is_equation = int(row.upper or 0), row.lower == row.upper
    lows = [sum(c for c in column.values() if c < 0) for column in columns]
    highs = [sum(c for c in column.values() if c > 0) for column in columns]
    ranges = [(0, 0)]
    for position in range(len(columns) - 1):
        (least, most), digit = ranges[-1], bound >> position & 1
        slack = 0 if is_equation else 1
        ranges.append(
            ((least + lows[position] - digit + 1) >> 1, (most + highs[position] - digit + slack) >> 1)
        )
    # These bound what the digits from a position up add to the row, in units of that position.
    low = high = 0
    for position in reversed(range(1, len(columns))):
        low, high = 2 * low + lows[position], 2 * high + highs[position]
        (least, most), rest = ranges[position], bound >> position
        ranges[position] = (max(least, rest - high) if is_equation else least, min(most, rest - low))
    return ranges


def _is_narrower(problem: System, options: Options) -> bool:
    return options.encoding == "auto" and narrower_width(problem) is not None


@optional(_is_narrower)
@with_any_connectivity
@reduction(System, Digits, cost=0)
def digits_and_carries(problem: System, options: Options) -> Reduced:
    """Each variable becomes its binary digits, and each row a row for each position, joined by carries."""
    lengths = _lengths(problem.domains)
    check_place_values(lengths)
    rows, needless = _needed_rows(problem, lengths)
    _check_size(rows, lengths)
    additions = [_Addition.of(row, lengths) for row in rows]
    names, digits, carries = _numbered(problem.names, lengths, additions)
    target_rows = [
        row for addition, own in zip(additions, carries, strict=True) for row in addition.rows(digits, own)
    ]
    # Connectivity reads only 0/1 variables, and each of those is its own only digit.
    lowest_digits = [min(own, default=-1) for own in digits]
    connectivity = [condition.renamed(lowest_digits) for condition in problem.connectivity]
    lift = Affine(problem.dimension, lambda v: (problem.domains[v][0], _place_values(digits[v])))
    evidence = Additions([len(addition.columns) for addition in additions], needless)
    return Reduced(Digits(names, target_rows, connectivity), lift, evidence=evidence)


def narrower_width(problem: System) -> float | None:
    """Return `carries_width`, if some variable has many values and the partial sums are wider; else None."""
    lengths = _lengths(problem.domains)
    if max(lengths, default=0) <= tuning.FEW_DIGITS:
        return None
    # The ranges may add carries, but it takes linear programs to tell, so the rows alone are tried first.
    least_width = _carries_width(problem.dimension, problem.rows)
    if least_width > tuning.MOST_CARRY_BITS:
        return None
    sums_width = 0.0
    for members, rows in components(problem.dimension, problem.rows):
        own = [lengths[variable] for variable in members]
        all_open = sum(_sums_width(row, own) for row in rows)
        # An order may well close some rows before it opens others.
        if all_open > sums_width:
            in_order = candidate_orders(len(members), rows, max(own))[0].width
            sums_width = max(sums_width, min(all_open, in_order))
    if least_width + tuning.DIGITS_MARGIN_BITS > sums_width:
        return None
    width = carries_width(problem)
    return width if width + tuning.DIGITS_MARGIN_BITS <= sums_width else None


def carries_width(problem: System) -> float:
    """Return log2 of the values that the carries have together, in the widest component."""
    return _carries_width(problem.dimension, _needed_rows(problem, _lengths(problem.domains))[0])


def _sums_width(row: Row, lengths: Sequence[int]) -> int:
    """Return the bits of a row's partial sums, if its widest term is read last."""
    others = sorted((abs(c) << lengths[v], lengths[v]) for v, c in row.terms().items())[:-1]
    return min(sum(span for span, _ in others).bit_length(), sum(length for _, length in others))


def _carries_width(dimension: int, rows: Sequence[Row]) -> float:
    """Return log2 of the values that the carries of a component have together, for the widest one."""
    return max(
        sum(math.log2(sum(map(abs, row.coefficients)) + (row.lower != row.upper)) for row in own)
        for _, own in components(max(1, dimension), rows)
    )


def _lengths(domains: Sequence[Domain]) -> list[int]:
    return [max(0, most - least).bit_length() for least, most in domains]


def _place_values(bits: Sequence[int], unit: int = 1) -> dict[int, int]:
    return {bit: unit << place for place, bit in enumerate(bits)}


def _needed_rows(problem: System, lengths: Sequence[int]) -> tuple[list[Row], dict[int, Cited]]:
    """Return the rows to be added up, with each variable counted from its least value, and the ends left out.

    Each is an equation or an upper bound, or else has only variables of at most one digit.
    """
    domains, given = problem.domains, list(map(rounded, problem.rows))
    uneven = {v for v, (least, most) in enumerate(domains) if most - least + 1 != 1 << lengths[v]}
    needless = needless_ends(domains, given, uneven)
    given += [Row((v,), (1,), None, domains[v][1]) for v in sorted(uneven - needless.keys())]
    rows, least_values = [], [least for least, _ in domains]
    for row in given:
        variables, coefficients, lower, upper = row = row.shifted(-row.value(least_values))
        if lower is None and upper is None:
            continue
        if lower == upper or all(lengths[variable] <= 1 for variable in variables):
            rows.append(row)
            continue
        if lower is not None:
            rows.append(Row(variables, tuple(-c for c in coefficients), None, -lower))
        if upper is not None:
            rows.append(Row(variables, coefficients, None, upper))
    return rows, needless


def _check_size(rows: Sequence[Row], lengths: Sequence[int]) -> None:
    """Raise LimitError if the rows of all positions would be too large to build."""
    terms, carry_lengths = sum(lengths), []
    for row in rows:
        positions = max((lengths[variable] for variable in row.variables), default=0)
        carry_length = sum(map(abs, row.coefficients)).bit_length()
        terms += sum(lengths[variable] for variable in row.variables)
        terms += 2 * carry_length * max(0, positions - 1)
        check_terms(terms, "terms")
        carry_lengths += [carry_length] * (positions - 1)
    check_place_values(carry_lengths)


def _numbered(
    variable_names: Sequence[str], lengths: Sequence[int], additions: Sequence[_Addition]
) -> tuple[list[str], list[list[int]], list[list[range]]]:
    """Return the names of all bits, each variable's digits, and the bits of each carry of each addition."""
    names: list[str] = []
    digits: list[list[int]] = [[] for _ in lengths]
    carries = [[range(0)] for _ in additions]
    # For a position and a variable, the additions whose column ends with that digit and has a carry.
    ending: dict[tuple[int, int], list[int]] = {}
    for index, addition in enumerate(additions):
        for position, column in enumerate(addition.columns[:-1]):
            ending.setdefault((position, max(column)), []).append(index)
    for position, variable in sorted((p, v) for v, length in enumerate(lengths) for p in range(length)):
        name = variable_names[variable]
        digits[variable].append(len(names))
        names.append(name if lengths[variable] == 1 else f"{name}:{position}")
        for index in ending.get((position, variable), ()):
            least, most = additions[index].carries[position + 1]
            length = max(0, most - least).bit_length()
            carries[index].append(range(len(names), len(names) + length))
            names += [f"carry{index + 1}:{position + 1}:{place}" for place in range(length)]
    return names, digits, carries
