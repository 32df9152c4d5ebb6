"""Split a constraint into clauses of conditions, by the laws of `not`, `and` and `or`.

The laws need operands that are never undefined. That is so for conditions, and the caller shows it of others.
"""

from __future__ import annotations

from reducer.constraints.logic import AllOf, AnyOf, Not
from reducer.errors import BudgetError
from reducer.problems.expressions import Expression
from reducer.translation.operations import Connective, Literal

Clause = frozenset[Literal]


def clauses_of(condition: Expression) -> set[Clause]:
    """Return clauses that all hold just where the condition does. Raises BudgetError for a new connective."""
    found: set[Clause] = set()
    seen: set[Clause] = set()
    pending = [Literal(condition)]
    while pending:
        if (clause := _alternatives(pending.pop())) in seen:
            continue
        seen.add(clause)
        first = next(iter(clause), None)
        if len(clause) == 1 and first and _needs_all(first):
            pending += _signed_operands(first)
        else:
            found.add(clause)
    return found


def _alternatives(literal: Literal) -> Clause:
    """Return literals of which one holds just where this one does, and which cannot be taken apart so."""
    found, seen, pending = set(), set(), [literal]
    while pending:
        if (own := pending.pop()) in seen:
            continue
        seen.add(own)
        kind, operands = type(own.condition), own.condition.operands
        if kind is Not:
            pending.append(Literal(operands[0], not own.is_positive))
        elif kind in (AllOf, AnyOf) and (len(operands) == 1 or not _needs_all(own)):
            pending += _signed_operands(own)
        elif kind not in (AllOf, AnyOf) and isinstance(own.condition, Connective):
            raise BudgetError(f"there is no law by which to split `{own.condition.kind}`")
        else:
            found.add(own)
    return frozenset(found)


def _needs_all(literal: Literal) -> bool:
    """Return whether the literal is a conjunction, or the negation of a disjunction."""
    return type(literal.condition) is (AllOf if literal.is_positive else AnyOf)


def _signed_operands(literal: Literal) -> list[Literal]:
    return [Literal(operand, literal.is_positive) for operand in literal.condition.operands]
