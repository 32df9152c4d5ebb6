"""What a kind of term or condition gives: its meaning on values, its bounds, and its translation."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from reducer.problems.expressions import Expression, Value
from reducer.problems.value_sets import Interval
from reducer.translation import tuning
from reducer.translation.forms import Flag, Form

if TYPE_CHECKING:
    from reducer.translation.translation import Translation


class Limit(NamedTuple):
    """lower <= term <= upper. A bound of None is absent."""

    term: Expression
    lower: int | None
    upper: int | None


class Operation(Expression):
    """An expression with operands. `Translation` calls its methods after it has translated those."""

    is_tabulated: ClassVar[bool] = True
    """Whether an expression of two variables that holds it is better translated from its table of values."""

    @property
    def most_values(self) -> int:
        """The most values for which it wants an operand to have a bit for each."""
        return tuning.VALUES_IN_ARITHMETIC

    @abstractmethod
    def bounds(self, operands: Sequence[Interval]) -> Interval:
        """Return bounds on its value where it is defined, given bounds on its operands."""

    @abstractmethod
    def translate(self, translation: Translation, operands: Sequence[Form]) -> Form:
        """Return a form with its value, given forms for the operands. Where it is undefined, any will do."""

    def limits(self) -> Iterator[Limit]:
        """Yield bounds on terms that follow where a condition holds, or where a term has a value.

        Variables without bounds may get some from them.
        """
        return iter(())


class Term(Operation):
    """An operation whose value is an integer. It is undefined where an operand is."""

    @abstractmethod
    def of(self, operands: Sequence[int]) -> Value:
        """Return its value where all operands are defined."""

    def value(self, operands: Sequence[Value]) -> Value:
        return None if None in operands else self.of(operands)  # type: ignore[arg-type]

    def is_defined(self, translation: Translation, operands: Sequence[Form]) -> Flag:
        """Return the flag that is 1 where it has a value."""
        return translation.all_defined(self.operands)


class Condition(Operation):
    """An operation that holds or fails. It fails where an operand is undefined."""

    is_condition = True
    is_tabulated = False

    @abstractmethod
    def holds(self, operands: Sequence[int]) -> bool:
        """Return whether it holds where all operands are defined."""

    def value(self, operands: Sequence[Value]) -> Value:
        return int(None not in operands and self.holds(operands))  # type: ignore[arg-type]

    def bounds(self, operands: Sequence[Interval]) -> Interval:
        return 0, 1

    def require(self, translation: Translation, operands: Sequence[Form]) -> None:
        """Add rows by which it holds. A kind overrides this where that needs no flag."""
        translation.require_flag(self.translate(translation, operands))

    def as_row(self) -> Limit | None:
        """Return the bounds on one term that say all of it, if there are such."""
        return None


class Literal(NamedTuple):
    """A condition, or its negation."""

    condition: Expression
    is_positive: bool = True


class Connective(Condition):
    """A condition on conditions. What it requires of them can be said before they are translated."""

    @property
    def most_values(self) -> int:
        return 0

    @abstractmethod
    def clauses(self, holds: bool) -> list[list[Literal]]:
        """Return clauses over its operands that are all true just where it holds, or just where it fails."""


def taken_apart(
    literals: Iterable[Literal], parts: Callable[[list[list[Literal]]], list[Literal] | None]
) -> Iterator[Literal]:
    """Yield the literals in order and each once, with connectives replaced by their parts, at any depth.

    `parts` gets the clauses that a connective's literal stands for. It returns the literals that replace it,
    or None if it stays whole.
    """
    pending = list(literals)[::-1]
    seen: set[Literal] = set()
    while pending:
        literal = pending.pop()
        if literal in seen:
            continue
        seen.add(literal)
        condition = literal.condition
        inner = parts(condition.clauses(literal.is_positive)) if isinstance(condition, Connective) else None
        if inner is None:
            yield literal
        else:
            pending += reversed(inner)
