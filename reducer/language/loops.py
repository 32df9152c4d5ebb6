"""The binders of `forall`, `sum` and `var`, such as `i in 1..n where i != j`."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from itertools import islice, product
from typing import Any, NamedTuple, TypeVar

from lark import Token, Tree

from reducer.errors import InputError
from reducer.language import tuning
from reducer.language.conditions import condition
from reducer.language.evaluator import Evaluator
from reducer.language.parser import Node
from reducer.language.values import Edges, Family, Value, kind_of
from reducer.limits import check_terms

T = TypeVar("T")


class Choices(NamedTuple):
    """What a binder runs over: each tuple of `repeat` members, or each member itself if `repeat` is 1."""

    members: Sequence[Value]
    repeat: int
    are_edges: bool = False

    @property
    def size(self) -> int:
        return int(len(self.members) ** self.repeat)


class Binder:
    """A translated binder. One of a `var` may have no names, as in `var x[1..n]`."""

    def __init__(self, evaluator: Evaluator, node: Node) -> None:
        parts: list[Any] = list(node.children)
        self._is_pattern = isinstance(parts[0], Tree) and parts[0].data == "pattern"
        if self._is_pattern:
            parts[:1] = parts[0].children
        self.names = [str(part) for part in parts if isinstance(part, Token)]
        self._source, *where = parts[len(self.names) :]
        self._evaluator = evaluator
        self._set = evaluator.code(self._source)
        self.condition = condition(evaluator, where[0].children[0]) if where else None

    def choices(self) -> Choices:
        """Evaluate the binder's set, and say how its members go to the names."""
        found, names = self._set(), len(self.names)
        if isinstance(found, Edges):
            if names > 2:
                raise self._refusal("an edge has two ends; write (u, v) in edges(G)")
            return Choices(found.pairs, 1, are_edges=True)
        if isinstance(found, Family) and self._evaluator.is_in_model:
            found = found.members()
        if not isinstance(found, range | list):
            raise self._refusal(f"expected a set such as 1..n or nodes(G), but this is {kind_of(found)}")
        if self._is_pattern and isinstance(found, list) and list in map(type, found):
            if any(type(member) is not list or len(member) != names for member in found):
                raise self._refusal(f"not every member of this list has {names} members of its own")
            return Choices(found, 1)
        return Choices(found, max(1, names))

    def _refusal(self, cause: str) -> Exception:
        return self._evaluator.placed(InputError(cause), self._source)

    def bind(self, choice: Value) -> None:
        """Give a member to the only name, or its parts to the several names."""
        self._evaluator.scope.update(
            zip(self.names, choice if len(self.names) > 1 else [choice], strict=False)
        )

    def bindings(self, choices: Choices) -> Generator[Value, None, None]:
        """Bind the names to each choice in turn, and yield those that meet the condition."""
        evaluator, holds = self._evaluator, self.condition
        scope, only = evaluator.scope, self.names[0] if len(self.names) == 1 else None
        check_terms(choices.size, "loop steps")
        remaining = (
            product(choices.members, repeat=choices.repeat) if choices.repeat > 1 else iter(choices.members)
        )
        with evaluator.shadowing(self.names):
            while batch := list(islice(remaining, tuning.STEPS_PER_CHECK)):
                evaluator.spend(len(batch))
                for choice in batch:
                    if only:
                        scope[only] = choice
                    else:
                        self.bind(choice)
                    if holds is None or holds():
                        yield choice


def binders_of(evaluator: Evaluator, nodes: Sequence[Any]) -> list[Binder]:
    return [evaluator.translated(Binder, node) for node in nodes]


def bindings(binders: Sequence[Binder]) -> Iterator[object]:
    """Bind the names of nested binders, the last one fastest, and yield once for each combination."""
    first, *inner = binders
    own = first.bindings(first.choices())
    return (choice for _ in own for choice in bindings(inner)) if inner else own


def values_over(binders: Sequence[Binder], value: Callable[[], T]) -> Generator[T, None, None]:
    """Yield the value under each binding. Closing this early takes the binders' names out of scope again."""
    first, *inner = binders
    with closing(first.bindings(first.choices())) as own:
        for _ in own:
            if inner:
                yield from values_over(inner, value)
            else:
                yield value()


def unrolled(evaluator: Evaluator, statements: Sequence[Any]) -> Iterator[Any]:
    """Yield each plain statement of a block, once for each binding of the `forall`s around it."""
    for statement in statements:
        yield from _unrolled(evaluator, statement)
        evaluator.forget_translations()


def _unrolled(evaluator: Evaluator, statement: Any) -> Iterator[Any]:
    """Yield the statement or, for a `forall`, those of its body while each binding is in scope."""
    if statement.data != "forall":
        yield statement
        return
    head, *body = statement.children
    for _ in bindings(binders_of(evaluator, head.children)):
        for inner in body:
            if inner.data == "forall":
                yield from _unrolled(evaluator, inner)
            else:
                yield inner
