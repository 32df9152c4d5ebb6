"""The upper ends of integer ranges that the rows imply, each with its proof.

Compiled files rest on which ends these are. That is decided exactly, so it depends on no choice of pivots.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from reducer.numerals import Rational
from reducer.polyhedra.linear.simplex import Simplex, inequalities
from reducer.problems import Row
from reducer.problems.integers import Domain
from reducer.widths.components import components

Cited = list[tuple[Rational, Row]]

# The most variables and rows of a component that gets linear programs. Stored files rest on it.
_LARGEST_COMPONENT = 300


def needless_ends(domains: Sequence[Domain], rows: Sequence[Row], asked: set[int]) -> dict[int, Cited]:
    """Return those of the `asked` variables whose upper ends can all go, with no further integer point.

    Each comes with inequalities and their factors. Their sum, with the other variables at their lower ends,
    keeps it below the integer after its end. They are sides of rows, lower ends, and upper ends that stay or
    that come later in the result.
    """
    found: dict[int, Cited] = {}
    for side in inequalities(rows):
        for variable, factor in _capped_by(side, domains):
            if variable in asked:
                found.setdefault(variable, [(factor, side)])
    if asked <= found.keys():
        return found
    for members, own_rows in components(len(domains), rows):
        if own_rows and len(members) + len(own_rows) <= _LARGEST_COMPONENT:
            ends = [variable for variable in members if variable not in found]
            upper_ends = [_upper_end(domains, variable) for variable in ends]
            lower_ends = [_lower_end(domains, variable) for variable in members]
            renamed = (row.with_variables(members[v] for v in row.variables) for row in own_rows)
            simplex = Simplex([*upper_ends, *lower_ends, *inequalities(renamed)])
            for index, variable in enumerate([] if simplex.contradiction else ends):
                if variable in asked and (cited := simplex.drop_if_needless(index)) is not None:
                    found[variable] = cited
    return found


def _capped_by(side: Row, domains: Sequence[Domain]) -> Iterator[tuple[int, Fraction]]:
    """Yield the variables that an inequality with no positive coefficient keeps within their ranges.

    Each comes with the factor that makes its coefficient -1.
    """
    assert side.lower is not None
    terms = side.terms()
    if all(coefficient < 0 for coefficient in terms.values()):
        room = sum(coefficient * domains[variable][0] for variable, coefficient in terms.items()) - side.lower
        for variable, coefficient in terms.items():
            least, most = domains[variable]
            if room < -coefficient * (most - least + 1):
                yield variable, Fraction(-1, coefficient)


def _lower_end(domains: Sequence[Domain], variable: int) -> Row:
    return Row((variable,), (1,), domains[variable][0], None)


def _upper_end(domains: Sequence[Domain], variable: int) -> Row:
    return Row((variable,), (-1,), -domains[variable][1], None)
