"""The terms and conditions of a model, as nodes of a directed acyclic graph.

Equal expressions are the same object, so they are compared and hashed in one step, and equal subterms are
translated once. A flattened model can be thousands of levels deep, so nothing here uses recursion.
"""

from __future__ import annotations

from abc import ABCMeta, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any, ClassVar, NamedTuple
from weakref import WeakValueDictionary

Value = int | None
"""None is undefined, as after a division by 0. A condition is never undefined: it is 0 or 1."""

_made: WeakValueDictionary[Hashable, Expression] = WeakValueDictionary()


class _Shared(ABCMeta):
    """Makes a constructor return the existing expression, where an equal one exists."""

    def __call__(cls, *arguments: Any, **keywords: Any) -> Any:
        return _shared(super().__call__(*arguments, **keywords))


def _shared(new: Expression) -> Expression:
    """Return the existing expression that equals a new one, or else the new one."""
    return _made.setdefault((type(new), new.parameters, new.operands), new)


class Expression(metaclass=_Shared):
    """An integer that depends on the variables of a model. It must not be changed once it is made."""

    kind: ClassVar[str]
    """Its name in messages and in fingerprints, so it must never change."""
    is_condition: ClassVar[bool] = False

    operands: tuple[Expression, ...] = ()

    @property
    def parameters(self) -> tuple[Any, ...]:
        """All else that it is made of: integers, strings and tuples of those."""
        return ()

    @abstractmethod
    def value(self, operands: Sequence[Value]) -> Value:
        """Return its value, given those of its operands. This is its definition."""

    def __repr__(self) -> str:
        return f"<{self.kind} of {len(self.operands)} operands>"

    def __reduce__(self) -> tuple[Any, ...]:
        """Have `pickle` and `copy` take it as a flat list, and give back the shared expression."""
        return _unpacked_root, (packed([self]),)


class Variable(Expression):
    """The variable of a model with this index, from 0."""

    kind = "variable"

    def __init__(self, index: int) -> None:
        self.index = index

    @property
    def parameters(self) -> tuple[int]:
        return (self.index,)

    def value(self, operands: Sequence[Value]) -> Value:
        raise TypeError("a variable has a value only at a point; use `values_at`")

    def __repr__(self) -> str:
        return f"Variable({self.index})"


class Constant(Expression):
    """An integer. Where a condition is wanted, 1 is true and 0 is false."""

    kind = "constant"

    def __init__(self, number: int) -> None:
        self.number = int(number)

    @property
    def parameters(self) -> tuple[int]:
        return (self.number,)

    def value(self, operands: Sequence[Value]) -> Value:
        return self.number

    def __repr__(self) -> str:
        return f"Constant({self.number})"


def post_order(
    roots: Iterable[Expression], is_done: Callable[[Expression], bool] = lambda node: False
) -> Iterator[Expression]:
    """Yield the roots and all below them, each once and after its operands.

    A node for which `is_done` holds is not yielded, nor is anything reached through it.
    """
    seen: set[Expression] = set()
    path: list[Expression] = []
    untried = [iter(roots)]
    while untried:
        node = next(untried[-1], None)
        if node is None:
            untried.pop()
            if path:
                yield path.pop()
        elif node not in seen:
            seen.add(node)
            if not is_done(node):
                path.append(node)
                untried.append(iter(node.operands))


class Packed(NamedTuple):
    """Some expressions as flat lists, which `pickle` and `copy` can take however deep the expressions are."""

    nodes: list[tuple[type[Expression], dict[str, Any], list[int]]]
    """In post-order, each node's class, its other attributes, and the places of its operands."""
    roots: list[int]

    def unpacked(self) -> list[Expression]:
        """Return the expressions that were packed."""
        made: list[Expression] = []
        for kind, attributes, operands in self.nodes:
            node = object.__new__(kind)
            vars(node).update(attributes, operands=tuple(made[place] for place in operands))
            made.append(_shared(node))
        return [made[place] for place in self.roots]


def packed(roots: Sequence[Expression]) -> Packed:
    """Return the expressions as flat lists, with each node that they share once."""
    places = {node: place for place, node in enumerate(post_order(roots))}
    nodes = []
    for node in places:
        attributes = {name: value for name, value in vars(node).items() if name != "operands"}
        nodes.append((type(node), attributes, [places[operand] for operand in node.operands]))
    return Packed(nodes, [places[root] for root in roots])


def _unpacked_root(expression: Packed) -> Expression:
    return expression.unpacked()[0]


def values_at(nodes: Iterable[Expression], point: Sequence[int]) -> dict[Expression, Value]:
    """Return the value of each node at the point. The nodes must be in post-order."""
    values: dict[Expression, Value] = {}
    for node in nodes:
        if isinstance(node, Variable):
            values[node] = point[node.index]
        else:
            values[node] = node.value([values[operand] for operand in node.operands])
    return values


def evaluate(expression: Expression, point: Sequence[int]) -> Value:
    """Return the value of an expression where the variables have the values of the point."""
    return values_at(post_order([expression]), point)[expression]


def variables_of(expression: Expression) -> list[int]:
    """Return the indices of the variables in an expression, in the order in which they first stand."""
    return [node.index for node in post_order([expression]) if isinstance(node, Variable)]
