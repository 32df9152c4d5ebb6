"""FlatZinc's standard predicates, and those of our own library, as expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

from reducer.constraints.all_different import AllDifferent
from reducer.constraints.circuit import Circuit
from reducer.constraints.comparisons import Comparison
from reducer.constraints.division import Quotient, Remainder
from reducer.constraints.element import Element
from reducer.constraints.extremes import Absolute, Maximum, Minimum
from reducer.constraints.inverse import Inverse
from reducer.constraints.logic import AllOf, AnyOf, Not, Odd
from reducer.constraints.membership import Member
from reducer.constraints.products import Power, Product
from reducer.constraints.regular import Regular
from reducer.constraints.sums import linear
from reducer.constraints.table import Table
from reducer.errors import InputError
from reducer.formats.minizinc import sets
from reducer.formats.minizinc.items import Call
from reducer.formats.minizinc.meanings import (
    Equation,
    Function,
    Meaning,
    Multiplication,
    Reified,
    Relation,
    compared,
)
from reducer.formats.minizinc.sets import FALSE, TRUE
from reducer.problems.expressions import Constant, Expression
from reducer.problems.value_sets import ValueSet

ALL_DIFFERENT = ("fzn_all_different_int", "all_different_int")
"""The name in our library, and the one in the libraries of some solvers."""

_RELATIONS = {"eq": "==", "ne": "!=", "le": "<=", "lt": "<", "ge": ">=", "gt": ">"}


def _comparison(relation: str) -> Callable[[Expression, Expression], Expression]:
    return lambda left, right: Comparison(left, relation, right)


def _multiples(coefficients: Sequence[int], values: Sequence[Any], total: Any) -> list[tuple[int, Any]]:
    """Return the terms of sum(coefficients * values) - total."""
    if len(coefficients) != len(values):
        raise InputError(f"there are {len(coefficients)} coefficients for {len(values)} variables")
    return [*zip(coefficients, values, strict=True), (-1, total)]


def _linear_comparison(relation: str) -> Callable[..., Expression]:
    return lambda *arguments: compared(_multiples(*arguments), relation)


def _is_divisor(_: Expression, divisor: Expression) -> Expression:
    return Comparison(divisor, "!=", FALSE)


def _is_index(index: Expression, items: Sequence[object]) -> Expression:
    return Member(index, ValueSet.between(1, len(items)))


def _power(base: Expression, exponent: Expression) -> Expression:
    """Return MiniZinc's power, which for a negative exponent is 1 div base ^ -exponent."""
    if isinstance(exponent, Constant) and exponent.number >= 0:
        return Power(base, exponent)
    reciprocal = Quotient(TRUE, Power(base, linear([(-1, exponent)])), towards_zero=True)
    return Element(Comparison(exponent, "<", FALSE), [Power(base, exponent), reciprocal], first=0)


def _has_power(base: Expression, exponent: Expression) -> Expression:
    return AnyOf([Comparison(exponent, ">=", FALSE), Comparison(base, "!=", FALSE)])


def _extreme(kind: type[Maximum | Minimum], values: Sequence[Expression]) -> Expression:
    if not values:
        raise InputError(f"an empty array has no {kind.kind}")
    return kind(values)


def _if_then_else(conditions: Sequence[Expression], branches: Sequence[Expression]) -> Expression:
    """Return the branch of the first condition that holds."""
    if len(conditions) != len(branches) or list(conditions[-1:]) != [TRUE]:
        raise InputError("an if-then-else needs a condition for each branch, and the last must be true")
    chosen = branches[-1]
    for condition, branch in zip(conditions[-2::-1], branches[-2::-1], strict=True):
        chosen = Element(condition, [chosen, branch], first=0)
    return chosen


def _rows(cells: Sequence[int], width: int) -> Iterator[Sequence[int]]:
    """Yield the rows of a matrix that is written as one array."""
    if not width or len(cells) % width:
        raise InputError(f"{len(cells)} numbers do not make rows of {width}")
    return (cells[start : start + width] for start in range(0, len(cells), width))


def _table(values: Sequence[Expression], cells: Sequence[int]) -> Expression:
    return Table(values, _rows(cells, len(values)))


def _regular(
    word: Sequence[Expression], letters: ValueSet, cells: Sequence[int], start: int, accepting: ValueSet
) -> Expression:
    rows = list(_rows(cells, letters.size))
    steps = [
        (state, letter, following)
        for state, row in enumerate(rows, 1)
        for letter, following in zip(letters, row, strict=True)
        if following
    ]
    return Regular(word, steps, start, accepting.clipped(1, len(rows)))


def _inverse(
    first: Sequence[Expression], indices: ValueSet, second: Sequence[Expression], other_indices: ValueSet
) -> Expression:
    return Inverse(first, second, indices.hull[0], other_indices.hull[0])


def _circuit(successors: Sequence[Expression], indices: ValueSet) -> Expression:
    return Circuit(successors, indices.hull[0]) if successors else TRUE


def _is_in_infinite_set(
    number: Expression, finite: ValueSet, at_most: Sequence[Expression], at_least: Sequence[Expression]
) -> Expression:
    """Return the condition that the number is in the finite set, or meets one of the bounds."""
    ways: list[Expression] = [Member(number, finite)] if finite else []
    ways += [Comparison(number, "<=", bound) for bound in at_most]
    ways += [Comparison(number, ">=", bound) for bound in at_least]
    # A comparison that stands alone gives a bound to a variable that has none.
    return ways[0] if len(ways) == 1 else AnyOf(ways)


def _same(term: Any) -> Any:
    return term


_CONNECTIVES: dict[str, Meaning] = {
    "bool_and": Relation("bb", lambda *both: AllOf(both)),
    "bool_or": Relation("bb", lambda *both: AnyOf(both)),
    "bool_xor": Function("bb", Not, is_involution=True),
    "array_bool_and": Relation("B", AllOf),
    "array_bool_or": Relation("B", AnyOf),
    "array_bool_xor": Relation("B", Odd),
}
"""With one more argument, each of these is its own reified form."""

_PREDICATES: dict[str, Meaning] = {
    **{f"int_{name}": Relation("ii", _comparison(sign)) for name, sign in _RELATIONS.items()},
    **{f"int_lin_{name}": Relation("NIi", _linear_comparison(sign)) for name, sign in _RELATIONS.items()},
    **{f"bool_{name}": Relation("bb", _comparison(sign)) for name, sign in _RELATIONS.items()},
    **{f"bool_lin_{name}": Relation("NBi", _linear_comparison(sign)) for name, sign in _RELATIONS.items()},
    # These take the place of some of the above, since they can be solved for a variable.
    "int_eq": Function("ii", _same, is_involution=True),
    "int_lin_eq": Equation("NIi", _multiples),
    "bool_eq": Function("bb", _same, is_involution=True),
    "bool_ne": Function("bb", Not, is_involution=True),
    "bool_lin_eq": Equation("NBi", _multiples),
    # Integers.
    "int_plus": Equation("iii", lambda first, second, total: [(1, first), (1, second), (-1, total)]),
    "int_minus": Equation("iii", lambda first, second, rest: [(1, first), (-1, second), (-1, rest)]),
    "int_negate": Equation("ii", lambda first, second: [(1, first), (1, second)]),
    "int_times": Multiplication("iii", Product),
    "int_div": Function("iii", partial(Quotient, towards_zero=True), _is_divisor),
    "int_mod": Function("iii", partial(Remainder, towards_zero=True), _is_divisor),
    "int_pow": Function("iii", _power, _has_power),
    "int_pow_fixed": Function("iii", _power, _has_power),
    "int_abs": Function("ii", Absolute),
    "int_max": Function("iii", lambda *both: Maximum(both)),
    "int_min": Function("iii", lambda *both: Minimum(both)),
    "array_int_maximum": Function("iI", partial(_extreme, Maximum), result=0),
    "array_int_minimum": Function("iI", partial(_extreme, Minimum), result=0),
    "array_int_element": Function("iIi", Element, _is_index),
    "array_var_int_element": Function("iIi", Element, _is_index),
    # Booleans.
    **_CONNECTIVES,
    "bool2int": Function("bi", _same, is_involution=True),
    "bool_not": Function("bb", Not, is_involution=True),
    "bool_clause": Relation("BB", lambda true, false: AnyOf([*true, *map(Not, false)])),
    "array_bool_element": Function("iBb", Element, _is_index),
    "array_var_bool_element": Function("iBb", Element, _is_index),
    # Sets.
    "set_in": Relation("is", sets.contains),
    "reducer_in_infinite_set": Relation("ivII", _is_in_infinite_set),
    "set_card": Function("si", sets.cardinality),
    "set_eq": Function("ss", _same, is_involution=True),
    "set_ne": Relation("ss", lambda *both: Not(sets.are_equal(*both))),
    "set_subset": Relation("ss", sets.is_subset),
    "set_superset": Relation("ss", lambda whole, part: sets.is_subset(part, whole)),
    "set_le": Relation("ss", partial(sets.precedes, or_equal=True)),
    "set_lt": Relation("ss", partial(sets.precedes, or_equal=False)),
    "set_union": Function("sss", sets.union),
    "set_intersect": Function("sss", sets.intersection),
    "set_diff": Function("sss", sets.difference),
    "set_symdiff": Function("sss", sets.symmetric_difference),
    "array_set_element": Function("iSs", sets.element, _is_index),
    "array_var_set_element": Function("iSs", sets.element, _is_index),
    # Our library's.
    **dict.fromkeys(ALL_DIFFERENT, Relation("I", AllDifferent)),
    "fzn_if_then_else_int": Function("BIi", _if_then_else),
    "fzn_if_then_else_var_int": Function("BIi", _if_then_else),
    "fzn_if_then_else_bool": Function("BBb", _if_then_else),
    "fzn_if_then_else_var_bool": Function("BBb", _if_then_else),
    "reducer_table_int": Relation("IN", _table),
    "reducer_table_bool": Relation("BN", _table),
    "reducer_regular": Relation("IvNnv", _regular),
    "reducer_inverse": Relation("IvIv", _inverse),
    "reducer_circuit": Relation("Iv", _circuit),
}


def meaning_of(call: Call) -> Meaning:
    """Return what a constraint means. Raises InputError for an unknown predicate, or unfit arguments."""
    meaning = _meaning(call.predicate, len(call.arguments))
    if meaning is None:
        if "float" in call.predicate:
            raise InputError(f"{call.predicate} is a float constraint, which cannot be counted")
        raise InputError(
            f"{call.predicate} is no standard predicate of FlatZinc; give it a definition in the model, "
            "or flatten with `-G std`"
        )
    meaning.check(call.predicate, call.arguments)
    return meaning


@cache
def _meaning(predicate: str, arity: int) -> Meaning | None:
    stem, _, suffix = predicate.rpartition("_")
    if predicate in _CONNECTIVES and arity == len(_CONNECTIVES[predicate].signature) + 1:
        return Reified(_CONNECTIVES[predicate])
    if suffix == "reif" and stem in _PREDICATES:
        return Reified(_PREDICATES[stem])
    if suffix == "imp" and stem in _PREDICATES:
        return Reified(_PREDICATES[stem], is_half=True)
    return _PREDICATES.get(predicate)
