"""The linear part of a model: the conditions that all must hold, and their terms multiplied out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from reducer.constraints.sums import Sum
from reducer.problems.expressions import Constant, Expression, post_order
from reducer.translation.operations import Literal, taken_apart


def conjuncts(conditions: Iterable[Expression]) -> Iterator[Literal]:
    """Yield literals that all hold just where all the conditions do, with conjunctions taken apart."""
    return taken_apart(map(Literal, conditions), _units)


def _units(clauses: list[list[Literal]]) -> list[Literal] | None:
    """Return the literals of the clauses if each clause has just one."""
    return [clause[0] for clause in clauses] if all(len(clause) == 1 for clause in clauses) else None


def multiplied_out(term: Expression) -> tuple[dict[Expression, int], int]:
    """Return a term as multiples of expressions that are no sums or constants, and a constant.

    A coefficient of 0 stays, since its expression may be undefined.
    """
    factors, constant = {term: 1}, 0
    sums = list(post_order([term], lambda node: not isinstance(node, Sum | Constant)))
    # In this order, a sum has its whole factor before it passes that on.
    for node in reversed(sums):
        factor = factors.pop(node)
        if isinstance(node, Sum):
            constant += factor * node.constant
            for operand, coefficient in zip(node.operands, node.coefficients, strict=True):
                factors[operand] = factors.get(operand, 0) + factor * coefficient
        elif isinstance(node, Constant):
            constant += factor * node.number
    return factors, constant
