"""A model: integer variables, and any conditions on them. The kinds of condition are in `constraints/`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Self

from reducer.numerals import Rational, number_text
from reducer.problems.base import Problem, Solution
from reducer.problems.expressions import Expression, Variable, packed, post_order, values_at
from reducer.problems.value_sets import ValueSet


class Constraint(NamedTuple):
    """A condition that every solution meets, and where the source states it."""

    condition: Expression
    """Its value is 0 or 1 wherever the variables lie in their domains."""
    file: str = ""
    line: int = 0

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file or "a constraint"


class Objective(NamedTuple):
    """The term whose least or most value makes a solution optimal. It changes no plain count."""

    term: Expression
    is_maximised: bool
    unit: Rational = 1
    """The source's objective is the term times this, which is positive."""


class Model(Problem):
    """The values of the variables, each in its domain, that meet all the constraints."""

    node = "model"
    question = "solutions"

    def __init__(
        self, names: Sequence[str], domains: Sequence[ValueSet], constraints: Sequence[Constraint]
    ) -> None:
        self._names, self.domains, self.constraints = names, domains, constraints

    def __getstate__(self) -> dict[str, Any]:
        """Pack all conditions together, since they share subterms, and leave out what is cached."""
        state = {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }
        conditions = packed([own.condition for own in self.constraints])
        return state | {"constraints": (conditions, [(own.file, own.line) for own in self.constraints])}

    def __setstate__(self, state: dict[str, Any]) -> None:
        conditions, places = state["constraints"]
        constraints = zip(conditions.unpacked(), places, strict=True)
        vars(self).update(state, constraints=[Constraint(own, *place) for own, place in constraints])

    def __copy__(self) -> Self:
        """Return a model that shares all its parts with this one, without packing them."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    @property
    def names(self) -> Sequence[str]:
        return self._names

    @cached_property
    def nodes(self) -> list[Expression]:
        """The expressions in the constraints, each after its operands."""
        return list(post_order(own.condition for own in self.constraints))

    def size(self) -> dict[str, int]:
        return {"variables": self.dimension, "constraints": len(self.constraints)}

    def is_solution(self, values: Solution) -> bool:
        if not self._within_domains(values):
            return False
        found = values_at(self.nodes, values)
        return all(found[own.condition] for own in self.constraints)

    @cached_property
    def describes_all_values(self) -> bool:  # type: ignore[override]
        """Where all variables are 0/1, a solution is a set, and the names of its members say it best."""
        return any(least < 0 or most > 1 for least, most in (domain.hull for domain in self.domains))

    def describe(self, solution: Solution) -> dict[str, str]:
        """Return the values by name: all of them, unless all variables are 0/1."""
        if not self.describes_all_values:
            return super().describe(solution)
        return dict(zip(self.names, map(number_text, solution), strict=True))

    def _domain(self, position: int) -> Iterable[int]:
        return self.domains[position]

    @cached_property
    def _conditions_ending_at(self) -> dict[int, tuple[list[Expression], list[Expression]]]:
        """For each variable, the conditions whose last variable it is, and the nodes of those."""
        last: dict[Expression, int] = {}
        for node in self.nodes:
            own = node.index if isinstance(node, Variable) else 0
            last[node] = max((last[operand] for operand in node.operands), default=own)
        ending: dict[int, list[Expression]] = {}
        for constraint in self.constraints:
            ending.setdefault(last[constraint.condition], []).append(constraint.condition)
        return {variable: (own, list(post_order(own))) for variable, own in ending.items()}

    def _admits(self, prefix: Sequence[int]) -> bool:
        conditions, nodes = self._conditions_ending_at.get(len(prefix) - 1, ((), ()))
        found = values_at(nodes, prefix)
        return all(found[condition] for condition in conditions)

    def _content(self) -> Iterator[bytes]:
        yield _spelled(tuple(domain.intervals for domain in self.domains)).encode()
        number = {node: place for place, node in enumerate(self.nodes)}
        for node in self.nodes:
            operands = tuple(number[operand] for operand in node.operands)
            yield _spelled((node.kind, node.parameters, operands)).encode()
        yield _spelled(tuple(number[own.condition] for own in self.constraints)).encode()


def _spelled(part: Any) -> str:
    """Spell nested tuples of integers and strings for a fingerprint. Hexadecimal has no limit on digits."""
    if isinstance(part, tuple):
        return f"({','.join(map(_spelled, part))})"
    return f"{part:x}" if isinstance(part, int) else repr(part)
