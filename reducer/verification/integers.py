"""Check the steps from integer points to a system with domains, and from that to bits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from reducer.errors import CheckError
from reducer.polyhedra.certificates.kind import require
from reducer.polyhedra.lattices.branching import Split, refutation
from reducer.polyhedra.linear.linear_programs import LinearProgram
from reducer.polyhedra.normal_form import form_of
from reducer.problems import IntegerPoints, Row, System
from reducer.problems.integers import Domain
from reducer.problems.linear import unit_cube
from reducer.reductions import Step
from reducer.reductions.lifts import Affine, Form
from reducer.verification.bijections import require_implied
from reducer.verification.derivations import Knowledge
from reducer.verification.multipliers import IntegerFacts
from reducer.verification.results import Budget
from reducer.verification.systems import defined, require_prefix

# A derivation bounds the real points, which may pass a domain's end by almost 1. Any margin below 1 lets in
# no further integer, and the nearer it is to 1, the more true domains can be shown.
_MARGIN = 1 - Fraction(1, 10**40)


def true_domains(step: Step, budget: Budget) -> None:
    """Raise CheckError unless the target has the source's rows, and domains that lose no integer point."""
    source, target = step.source, step.target
    assert isinstance(source, IntegerPoints) and isinstance(target, System)
    require_prefix(step)
    rows, count = source.polytope.rows, source.dimension
    if any(not row.variables and not row.allows(0) for row in target.rows):
        require_no_integer_point(rows, count)
        return
    Knowledge(defined(target).all_rows()).require(rows, "a row of the source is lost")
    Knowledge(rows).require(target.rows, "the target has a row that the source lacks")
    require_within(rows, target.domains)


def require_within(rows: Sequence[Row], domains: Sequence[Domain]) -> None:
    """Raise CheckError unless each integer point of the rows is within the domains."""
    wanted = [Row((v,), (1,), least - _MARGIN, most + _MARGIN) for v, (least, most) in enumerate(domains)]
    require_implied(rows, wanted, len(domains))


def require_no_integer_point(rows: Sequence[Row], dimension: int) -> None:
    """Raise CheckError unless the rows have no point, leave some variable no integer, or are refuted."""
    with suppress(CheckError):
        require_implied(rows, [Row((), (), 1, None)], dimension)
        return
    program = LinearProgram(form_of(dimension, rows))
    for variable in range(dimension):
        above, below = (program.maximum({variable: sign}) for sign in (1, -1))
        if above and below and math.floor(above.value) < math.ceil(-below.value):
            require_implied(rows, [Row((variable,), (1,), -below.value, above.value)], dimension)
            return
    proof = refutation(dimension, rows)
    if proof is None:
        raise CheckError("the target has no solution, but the source has an integer point")
    require_refuted(IntegerFacts(rows), proof)


def require_refuted(facts: IntegerFacts, proof: Split) -> None:
    """Raise CheckError unless the proof bounds its form by the facts, and refutes each value that is left."""
    ends = []
    for sign, cited in ((1, proof.least.cited), (-1, proof.least_negated.cited)):
        terms, least = facts.added_up(cited)
        require(terms == {v: sign * c for v, c in proof.form.items()}, "a proof bounds another form")
        ends.append(sign * math.ceil(least))
    require(all(type(c) is int for c in proof.form.values()), "a proof branches on a form that is not whole")
    for value in range(ends[0], ends[1] + 1):
        require(value in proof.cases, "a proof leaves a case out")
        require_refuted(facts.extended(Row.of(proof.form, value, value)), proof.cases[value])


def same_sums_of_bits(step: Step, budget: Budget) -> None:
    """Raise CheckError unless each value has one pattern of bits, and each row is the same sum of them."""
    ours, theirs, lift = defined(step.source), defined(step.target), step.lift
    if not (isinstance(lift, Affine) and lift.length == step.source.dimension and step.law.parsimonious):
        raise CheckError("the lift does not add up bits, or there is a divisor")
    forms, cube = list(map(lift.form, range(lift.length))), unit_cube(len(theirs.domains))
    require(set(theirs.domains) <= {(0, 1)}, "a variable of the target is no bit")
    require(sorted(bit for _, bits in forms for bit in bits) == list(range(len(cube))), "bits are shared")
    top = tuple(start + sum(bits.values()) for start, bits in forms)
    require(lift((1,) * len(cube)) == top, "the lift does not add up the bits")
    wanted = [row for form, domain in zip(forms, ours.domains, strict=True) for row in _coding(form, domain)]
    wanted += [new for row in ours.rows for new in _in_bits(row, forms)]
    Knowledge(wanted + cube).require(theirs.rows, "a row has no counterpart")
    Knowledge(theirs.all_rows()).require(wanted, "a row is lost")
    first_bits = [min(bits, default=-1) for _, bits in forms]
    moved = tuple(condition.renamed(first_bits) for condition in ours.connectivity)
    require(moved == theirs.connectivity, "the connectivity differs")


def _coding(form: Form, domain: Domain) -> Iterator[Row]:
    """Yield the rows under which each value of the domain has one pattern of these bits.

    Raises CheckError unless they are binary digits, or the order coding: "at least 1", "at least 2", ...
    """
    (start, bits), (least, most) = form, domain
    values = list(bits.values())
    is_binary = values == [2**place for place in range(len(values))]
    require(is_binary or set(values) == {1}, "a variable's bits are in no known coding")
    require(start == least and sum(values) >= most - least, "a variable's bits do not reach all its values")
    if not is_binary:
        yield from (Row(pair, (1, -1), 0, None) for pair in pairwise(bits))
    yield Row.of(bits, None, most - least)


def _in_bits(row: Row, forms: Sequence[Form]) -> list[Row]:
    """Return rows over the bits that say what this row says of the variables."""
    terms = [(c, *forms[variable]) for variable, c in row.terms().items()]
    total = {bit: c * value for c, _, bits in terms for bit, value in bits.items()}
    whole = Row.of(total, *row.shifted(-sum(c * start for c, start, _ in terms)).bounds)
    # Binary digits, if there are several, include a 2. A single bit is the same in both codings.
    is_order_coded = set(total.values()) <= {-1, 1} and any(len(bits) > 1 for _, _, bits in terms)
    return list(_staircase(whole)) if is_order_coded and sorted(row.coefficients) == [-1, 1] else [whole]


def _staircase(row: Row) -> Iterator[Row]:
    """Yield implications that bound a difference of two numbers in the order coding.

    If the first is at least k, and exceeds the second by at most b, then the second is at least k - b.
    """
    for sign, bound in ((1, row.upper), (-1, row.lower)):
        if bound is None:
            continue
        first, second = ([bit for bit, c in row.terms().items() if c == side] for side in (sign, -sign))
        most = math.floor(sign * bound)
        # For a smaller k, the conclusion is at most "at least 0", and so is true.
        for k in range(max(0, most + 1), len(first) + 1):
            # "At least 0" is true and has no bit. A threshold past the last bit is false.
            premise = {first[k - 1]: 1} if k else {}
            conclusion = {second[k - most - 1]: -1} if k - most <= len(second) else {}
            # With both bits this is p - c <= 0. It is p <= 0 without a conclusion, c >= 1 without a premise,
            # and false without either.
            yield Row.of(premise | conclusion, None, len(premise) - 1)
