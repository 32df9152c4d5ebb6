"""The terms of OPB's rows and objective: a coefficient times a literal, or times a product of literals."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reducer.formats.systems.sums import Terms
from reducer.formats.systems.tokens import Operands
from reducer.formats.systems.words import Mask
from reducer.numerals import Rational
from reducer.problems import Indices
from reducer.problems.objectives import Literals


class Polynomials(NamedTuple):
    """Some sums. In `terms`, the distinct products are numbered after the variables."""

    terms: Terms
    constants: dict[int, Rational]
    """The constant terms of the sums that have any."""
    products: list[Literals]


def polynomials(
    operands: Operands, starts: Indices, places: Indices, variables: Indices, dimension: int
) -> Polynomials:
    """Collect the sums that begin at `starts`, from the place and the index of each variable in them."""
    # Step back from each variable over `~` and `*`. A variable there, with no sign between, is a factor too.
    is_complement = operands.are("c", -1)[places]
    places = places - is_complement
    places -= operands.are("t", -1)[places]
    is_later_factor = operands.are("v", -1)[places] & ~operands.signed[places]
    products: list[Literals] = []
    if is_later_factor.any():
        literals = np.where(is_complement, -variables - 1, variables + 1)
        products, numbers = _products(literals, is_later_factor)
        is_product = numbers >= 0
        places = places[~is_later_factor]
        variables = np.where(is_product, dimension + numbers, variables[~is_later_factor])
        is_complement = is_complement[~is_later_factor] & ~is_product

    # A number that stands before a sign is a constant, and no coefficient.
    places -= operands.are("n", -1)[places] & ~operands.signed[places]
    terms = operands.terms(starts, places, variables)
    # The term c ~x is c - c x.
    constants = terms.selected(is_complement).totals()
    terms.numerators[is_complement] *= -1
    return Polynomials(terms, constants, products)


def _products(literals: Indices, is_later_factor: Mask) -> tuple[list[Literals], Indices]:
    """Return the distinct products, and for each term the number of its own, or -1 for a single literal."""
    firsts = np.flatnonzero(~is_later_factor)
    ends = np.append(firsts[1:], len(literals))
    numbers = np.full(len(firsts), -1, dtype=np.int32)
    number_of: dict[Literals, int] = {}
    listed = literals.tolist()
    for term in np.flatnonzero(ends - firsts > 1).tolist():
        product = tuple(sorted(set(listed[firsts[term] : ends[term]])))
        numbers[term] = number_of.setdefault(product, len(number_of))
    return list(number_of), numbers
