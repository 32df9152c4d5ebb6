"""Check the step from integers to digits and carries, by adding up its rows. It tries no values.

The target's rows come in runs. Weighted by 1, 2, 4, ..., a run adds up to a row over the digits alone, which
the digits of each solution of the target therefore keep. Conversely, digits that keep that row leave each of
the run's carries one value, which its bits can spell. So the target's solutions are, one to one, the digits
that keep the rows so found. Those rows and the source's then have to say the same.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from reducer.errors import CheckError
from reducer.limits import check_time
from reducer.polyhedra.certificates.kind import require
from reducer.problems import Row
from reducer.reductions import Step
from reducer.reductions.digits import Additions
from reducer.reductions.lifts import Affine, Form
from reducer.verification.definitions import Definition
from reducer.verification.multipliers import IntegerFacts
from reducer.verification.results import Budget
from reducer.verification.systems import defined


class _Column(NamedTuple):
    """One row of a run."""

    row: Row
    digits: dict[int, int]
    """Its terms that are no carries."""
    carry_length: int
    """The bits of the carry that it passes on."""


def same_additions(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the lift maps the target's solutions one to one onto the source's."""
    ours, theirs, lift, evidence = defined(step.source), defined(step.target), step.lift, step.evidence
    if not (isinstance(lift, Affine) and lift.length == step.source.dimension and step.law.parsimonious):
        raise CheckError("the lift does not add up digits, or there is a divisor")
    assert isinstance(evidence, Additions)
    require(set(theirs.domains) <= {(0, 1)}, "a variable of the target is no bit")
    forms = list(map(lift.form, range(lift.length)))
    owners = {bit: variable for variable, (_, bits) in enumerate(forms) for bit in bits}
    require(len(owners) == sum(len(bits) for _, bits in forms), "digits are shared")
    require(all(_is_binary(list(bits.values()), 1) for _, bits in forms), "the digits are not binary")
    spelled = [Row((v,), (1,), start, start + sum(bits.values())) for v, (start, bits) in enumerate(forms)]
    require(
        lift((1,) * len(theirs.domains)) == tuple(row.upper for row in spelled), "the lift is not the sum"
    )

    require(sum(evidence.lengths) == len(theirs.rows), "a row is in no addition")
    carry_bits: set[int] = set()
    for start, stop in pairwise(accumulate(evidence.lengths, initial=0)):
        check_time()
        columns = _columns(theirs.rows[start:stop], owners, carry_bits)
        _require_room_for_carries(columns)
        spelled.append(_in_variables(_total(columns), owners, forms))
    require(carry_bits | owners.keys() == set(range(len(theirs.domains))), "a bit is no digit and no carry")
    _require_same_points(ours, spelled, forms, evidence)
    lowest_digits = [min(bits, default=-1) for _, bits in forms]
    moved = tuple(condition.renamed(lowest_digits) for condition in ours.connectivity)
    require(moved == theirs.connectivity, "the connectivity differs")


def _is_binary(values: Sequence[object], unit: int) -> bool:
    return list(values) == [unit * 2**place for place in range(len(values))]


def _columns(run: Sequence[Row], owners: Mapping[int, int], carry_bits: set[int]) -> list[_Column]:
    """Split the rows of a run into digits and carries, and add the carries' bits to those seen so far.

    Raises CheckError unless each carry is a binary number of new bits, which one row takes away twice and the
    next adds once.
    """
    columns, carried = [], dict[int, int]()
    for row in run:
        terms = row.terms()
        require(all(terms.pop(bit, 0) == value for bit, value in carried.items()), "a carry is not passed on")
        leaving = {bit: c for bit, c in sorted(terms.items()) if bit not in owners}
        require(carry_bits.isdisjoint(leaving), "carries share a bit")
        require(_is_binary(list(leaving.values()), -2), "a carry is not a binary number, taken twice")
        carry_bits.update(leaving)
        carried = {bit: c // -2 for bit, c in leaving.items()}
        columns.append(_Column(row, {bit: c for bit, c in terms.items() if bit in owners}, len(leaving)))
    require(columns and not carried, "the last position has a carry")
    return columns


def _require_room_for_carries(columns: Sequence[_Column]) -> None:
    """Raise CheckError unless all digits that keep the run's total give each carry one value within its bits.

    In an equation each position has one sum. Otherwise each but the last has two, of which the parity picks
    one, and the last has an upper bound. Either way a carry is half of what its position has too many,
    rounded up. It is also at most what the positions above have room for, and in an equation exactly that.
    """
    if len(columns) == 1:
        return
    *lower_ones, last = (column.row for column in columns)
    require(all(type(column.row.upper) is int for column in columns), "a position has no whole upper bound")
    is_equation = last.lower is not None
    slack = 0 if is_equation else 1
    require(last.lower in (None, last.upper), "the last position is no equation and no upper bound")
    require(all(row.shifted(slack).lower == row.upper for row in lower_ones), "a position has other sums")
    # For each position, the least and the most by which its digits exceed its upper bound.
    excesses = []
    for row, digits, _ in columns:
        least = sum(c for c in digits.values() if c < 0) - int(row.upper or 0)
        excesses.append((least, least + sum(map(abs, digits.values()))))
    from_below = [(0, 0)]
    for least, most in excesses[:-1]:
        from_below.append((-(-(from_below[-1][0] + least) // 2), (from_below[-1][1] + most + slack) // 2))
    least_above = most_above = 0
    for position in range(len(columns) - 1, 0, -1):
        least_above = 2 * least_above + excesses[position][0]
        most_above = 2 * most_above + excesses[position][1]
        least, most = from_below[position][0], min(from_below[position][1], -least_above)
        if is_equation:
            least = max(least, -most_above)
        fits = least >= 0 and most < 2 ** columns[position - 1].carry_length
        require(fits or least > most, "a carry can have a value that its bits cannot spell")


def _total(columns: Sequence[_Column]) -> Row:
    """Return the sum of a run's rows, weighted by 1, 2, 4, ..., in which the carries have cancelled."""
    if len(columns) == 1:
        return columns[0].row
    terms: dict[int, int] = {}
    upper = 0
    for position, (row, digits, _) in enumerate(columns):
        upper += int(row.upper or 0) << position
        for bit, coefficient in digits.items():
            terms[bit] = terms.get(bit, 0) + (coefficient << position)
    return Row.of(terms, None if columns[-1].row.lower is None else upper, upper)


def _in_variables(row: Row, owners: Mapping[int, int], forms: Sequence[Form]) -> Row:
    """Return a row over digits as a row over the source's variables. Raises CheckError if it is none."""
    of_digits, terms = row.terms(), {}
    for variable in {owners[bit] for bit in of_digits}:
        coefficients = [of_digits.get(bit, 0) for bit in forms[variable][1]]
        require(_is_binary(coefficients, coefficients[0]), "a row gives some digit another place value")
        terms[variable] = coefficients[0]
    return Row.of(terms, *row.shifted(sum(c * forms[variable][0] for variable, c in terms.items())).bounds)


def _require_same_points(
    source: Definition, spelled: Sequence[Row], forms: Sequence[Form], evidence: Additions
) -> None:
    """Raise CheckError unless the rows that the target spells have just the source's integer points."""
    fixed = {variable: start for variable, (start, bits) in enumerate(forms) if not bits}
    for variable, value in fixed.items():
        least, most = source.domains[variable]
        require(most <= least == value, "a variable without digits has another value")
    ours, theirs = IntegerFacts(source.all_rows(), fixed), IntegerFacts(spelled, fixed)
    require(all(map(ours.states, spelled)), "the target has a row that the source lacks")
    require(all(map(theirs.states, source.rows)), "a row is lost")
    lower_ends = [Row((v,), (1,), least, None) for v, (least, _) in enumerate(source.domains)]
    require(all(map(theirs.states, lower_ends)), "the lower end of a range is lost")
    for variable, cited in reversed(evidence.needless.items()):
        check_time()
        terms, bound = theirs.added_up(cited)
        require(terms.pop(variable, 0) == -1 and all(c < 0 for c in terms.values()), "a proof bounds no end")
        end = sum(c * source.domains[other][0] for other, c in terms.items()) - bound
        theirs.add(Row((variable,), (1,), None, end))
    require(all(map(theirs.states, source.all_rows())), "the upper end of a range is lost")
