"""Integer points as a formula. Each step is parsimonious, and logarithmic in the ranges.

A variable is its least value plus a number that bits spell: in binary, or in the order coding, whose bits say
"at least 1", "at least 2" and so on. Either way each value has exactly one spelling. The order coding turns a
bound on a difference into implications, and only there did d4 prefer it; on tables and knapsacks binary was
faster.
"""

from __future__ import annotations

from itertools import pairwise
from math import floor

from reducer.encodings.connectivity import encode_connectivity
from reducer.encodings.rows import encode_rows
from reducer.errors import RouteError
from reducer.limits import check_terms
from reducer.polyhedra.linear.domains import integer_domains
from reducer.polyhedra.normal_form import normal_form
from reducer.problems import Bits, Formula, IntegerPoints, Models, Points, Polytope, Row, System
from reducer.problems.linear import grouped, unit_cube
from reducer.reductions.binary import check_place_values
from reducer.reductions.core import Options, Reduced, reduction, with_any_connectivity
from reducer.reductions.lifts import Affine, first, same

# The widest range in the order coding. Stored files rest on it.
_WIDEST_ORDER_CODED = 63


@reduction(IntegerPoints, System, cost=1)
def bound_variables(problem: IntegerPoints, options: Options) -> Reduced:
    """Each variable gets the range that the rows imply, confirmed exactly."""
    domains = integer_domains(problem.polytope)
    if domains is None:
        return Reduced(System(problem.names, [(0, 0)] * problem.dimension, [Row((), (), 1, None)]), same)
    return Reduced(System(problem.names, domains, normal_form(problem.polytope).rows), same)


@with_any_connectivity
@reduction(System, Bits, cost=1)
def integers_to_bits(problem: System, options: Options) -> Reduced:
    """Each variable becomes its bits, and each row a row of those."""
    are_differences = all(_is_difference(row) for row in problem.rows if len(row.variables) > 1)
    is_ordered = options.row_encoding == "unary" or (options.row_encoding == "auto" and are_differences)
    widest_ordered = _WIDEST_ORDER_CODED if is_ordered else 1
    spans = [most - least for least, most in problem.domains]
    lengths = [span if span <= widest_ordered else span.bit_length() for span in spans]
    lengths_in_rows = [lengths[variable] for row in problem.rows for variable in row.variables]
    check_terms(sum(lengths) + sum(lengths_in_rows), "terms")
    check_place_values([*lengths, *lengths_in_rows])

    names: list[str] = []
    # For each variable, its bits with their place values.
    bits_of: list[dict[int, int]] = []
    rows: list[Row] = []
    for name, span, length in zip(problem.names, spans, lengths, strict=True):
        bits = range(len(names), len(names) + length)
        names += [name] if span == 1 else [f"{name}:{place}" for place in range(length)]
        if span <= widest_ordered:
            bits_of.append(dict.fromkeys(bits, 1))
            rows += [Row(pair, (1, -1), 0, None) for pair in pairwise(bits)]
        else:
            bits_of.append({bit: 1 << place for place, bit in enumerate(bits)})
            if span + 1 < 1 << length:
                rows.append(Row(tuple(bits), tuple(bits_of[-1].values()), None, span))

    least_values = [least for least, _ in problem.domains]
    for given in problem.rows:
        row = given.shifted(-given.value(least_values))
        if _is_difference(row) and 1 < max(spans[variable] for variable in row.variables) <= widest_ordered:
            plus, minus = (list(bits_of[row.variables[row.coefficients.index(sign)]]) for sign in (1, -1))
            if row.upper is not None:
                rows += _implications(plus, minus, floor(row.upper))
            if row.lower is not None:
                rows += _implications(minus, plus, floor(-row.lower))
        else:
            terms = {bit: c * value for v, c in row.terms().items() for bit, value in bits_of[v].items()}
            rows.append(Row.of(terms, row.lower, row.upper))

    # Connectivity reads only 0/1 variables, and each of those is its own only bit.
    assert all(
        problem.domains[v] == (0, 1) for condition in problem.connectivity for v in condition.variables
    )
    first_bits = [min(bits, default=-1) for bits in bits_of]
    connectivity = [condition.renamed(first_bits) for condition in problem.connectivity]
    lift = Affine(problem.dimension, lambda variable: (least_values[variable], bits_of[variable]))
    return Reduced(Bits(names, rows, connectivity), lift)


def _is_difference(row: Row) -> bool:
    return sorted(row.coefficients) == [-1, 1]


def _implications(plus: list[int], minus: list[int], most: int) -> list[Row]:
    """Return rows that say plus - minus <= most, for two integers whose bits in the order coding are given.

    For each value, if the first is at least that value, then the second is at least the value less `most`.
    """
    rows = []
    for value in range(max(0, most + 1), len(plus) + 1):
        # "At least 0" always holds, and "at least" more than the greatest value never does.
        cause = {plus[value - 1]: 1} if value else {}
        effect = {minus[value - most - 1]: -1} if value - most <= len(minus) else {}
        rows.append(Row.of(cause | effect, None, len(cause) - 1))
    return rows


@with_any_connectivity
@reduction(Bits, Points, cost=1)
def bits_to_points(problem: Bits, options: Options) -> Reduced:
    """Bits without connectivity are a 0/1 program."""
    if problem.connectivity:
        raise RouteError("no short rows say that edges are connected or have no cycle", hint="use {to=sat}")
    return Reduced(Points(Polytope(problem.names, [*problem.rows, *unit_cube(problem.dimension)])), same)


@with_any_connectivity
@reduction(Bits, Models, cost=12)
def links_to_sat(problem: Bits, options: Options) -> Reduced:
    """The rows, and the connectivity along a vertex elimination."""
    formula, sums = encode_rows(problem.dimension, grouped(problem.rows), options.row_encoding)
    if problem.connectivity:
        formula = Formula.joined([formula, encode_connectivity(problem.connectivity, formula.variables)])
    return Reduced(Models(formula), first(problem.dimension), evidence=sums)
