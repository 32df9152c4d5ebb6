"""Set variables, as a condition for each possible member."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from reducer.constraints.comparisons import Comparison
from reducer.constraints.element import Element
from reducer.constraints.logic import AllOf, AnyOf, Not, equivalent, implies
from reducer.constraints.membership import Member
from reducer.constraints.sums import linear
from reducer.limits import check_terms
from reducer.problems.expressions import Constant, Expression
from reducer.problems.value_sets import ValueSet

Members = Mapping[int, Expression]
"""For each integer that a set may have, the condition that it does."""
SetTerm = Members | ValueSet
"""A constant set stays a ValueSet while it can, since it may be a huge range."""

FALSE, TRUE = Constant(0), Constant(1)


def members(term: SetTerm) -> Members:
    if not isinstance(term, ValueSet):
        return term
    check_terms(term.size, "members of a set")
    return dict.fromkeys(term, TRUE)


def _has(term: SetTerm, number: int) -> Expression:
    return Constant(number in term) if isinstance(term, ValueSet) else term.get(number, FALSE)


def contains(number: Expression, term: SetTerm) -> Expression:
    """Return the condition that the set has the value of `number`."""
    if isinstance(number, Constant):
        return _has(term, number.number)
    if isinstance(term, ValueSet):
        return Member(number, term)
    if term and max(term) - min(term) + 1 == len(term):
        return Comparison(Element(number, [term[own] for own in sorted(term)], min(term)), "==", TRUE)
    return AnyOf(AllOf([Comparison(number, "==", Constant(own)), has]) for own, has in term.items())


def cardinality(term: SetTerm) -> Expression:
    return Constant(term.size) if isinstance(term, ValueSet) else linear((1, has) for has in term.values())


def is_subset(part: SetTerm, whole: SetTerm) -> Expression:
    return AllOf(implies(has, _has(whole, own)) for own, has in members(part).items())


def are_equal(first: SetTerm, second: SetTerm) -> Expression:
    return AllOf(_combined(first, second, equivalent).values())


def precedes(first: SetTerm, second: SetTerm, or_equal: bool) -> Expression:
    """Return the condition that the sorted list of the first set's members is the lexicographically lesser.

    The least number that just one of them has decides. If that is the first set, it is the lesser unless the
    second one ends there. If it is the second set, the first is the lesser only if it ends there.
    """
    is_lesser: Expression = Constant(or_equal)
    first_goes_on: Expression = FALSE
    second_goes_on: Expression = FALSE
    for number in sorted({*members(first), *members(second)}, reverse=True):
        in_first, in_second = _has(first, number), _has(second, number)
        is_lesser = AnyOf(
            [
                AllOf([equivalent(in_first, in_second), is_lesser]),
                AllOf([in_first, Not(in_second), second_goes_on]),
                AllOf([Not(in_first), in_second, Not(first_goes_on)]),
            ]
        )
        first_goes_on, second_goes_on = AnyOf([in_first, first_goes_on]), AnyOf([in_second, second_goes_on])
    return is_lesser


def union(first: SetTerm, second: SetTerm) -> Members:
    return _combined(first, second, lambda *both: AnyOf(both))


def symmetric_difference(first: SetTerm, second: SetTerm) -> Members:
    return _combined(first, second, lambda one, other: Comparison(one, "!=", other))


def intersection(first: SetTerm, second: SetTerm) -> Members:
    if isinstance(first, ValueSet):
        first, second = second, first
    return {own: AllOf([has, _has(second, own)]) for own, has in members(first).items() if own in second}


def difference(first: SetTerm, second: SetTerm) -> Members:
    return {own: AllOf([has, Not(_has(second, own))]) for own, has in members(first).items()}


def element(index: Expression, terms: Sequence[SetTerm]) -> Members:
    """Return the set at an index from 1. Where there is none, it is empty."""
    numbers = sorted({number for term in terms for number in members(term)})
    check_terms(len(numbers) * len(terms), "members of sets")
    return {
        own: Comparison(Element(index, [_has(term, own) for term in terms]), "==", TRUE) for own in numbers
    }


def _combined(
    first: SetTerm, second: SetTerm, join: Callable[[Expression, Expression], Expression]
) -> Members:
    """Join the two conditions of each number that either set may have."""
    numbers = sorted({*members(first), *members(second)})
    return {own: join(_has(first, own), _has(second, own)) for own in numbers}
