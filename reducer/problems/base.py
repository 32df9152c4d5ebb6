"""A problem is a finite set of solutions, given by an immutable instance."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from reducer.errors import BudgetError
from reducer.numerals import Rational, number_text

# One value for each of the problem's names: integers, but for the vertices of a fractional polytope.
Solution = tuple[Any, ...]
Indices = NDArray[np.integer[Any]]


class Problem(ABC):
    """What is counted. Subclasses state their definition; nothing here is meant to be fast."""

    node: ClassVar[str]
    """The problem's name in the reduction graph."""

    question: ClassVar[str]
    """The function of the language that asks for it."""

    expected: int | None = None
    """The count that the source's `expect` statement gives."""

    @property
    @abstractmethod
    def names(self) -> Sequence[str]:
        """What each value of a solution belongs to: a variable, a vertex, an edge."""

    @abstractmethod
    def is_solution(self, values: Solution) -> bool:
        """The definition."""

    @property
    def dimension(self) -> int:
        """The number of values in a solution."""
        return len(self.names)

    def size(self) -> dict[str, int]:
        return {"variables": self.dimension}

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        """Every solution, by backtracking. Raises BudgetError after `max_steps` trials."""
        length = self.dimension
        prefix: list[int] = []
        untried: list[Iterator[int]] = []
        steps = 0
        while True:
            if len(prefix) < length:
                untried.append(iter(self._domain(len(prefix))))
                prefix.append(0)
            else:
                steps += length // 4
                if self.is_solution(tuple(prefix)):
                    yield tuple(prefix)
            while untried:
                steps += 1
                if max_steps is not None and steps > max_steps:
                    raise BudgetError(f"listing the solutions takes over {max_steps:,} steps")
                value = next(untried[-1], None)
                if value is None:
                    untried.pop()
                    prefix.pop()
                    continue
                prefix[-1] = value
                if self._admits(prefix):
                    break
            else:
                return

    def describe(self, solution: Solution) -> dict[str, str]:
        """The values that are not 0, by name."""
        return {name: number_text(value) for name, value in zip(self.names, solution, strict=True) if value}

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 of the instance. Compiled files store it, so it must never change."""
        digest = hashlib.sha256(self.question.encode())
        for part in self._content():
            digest.update(len(part).to_bytes(8, "big"))
            digest.update(part)
        return digest.hexdigest()

    def __repr__(self) -> str:
        return f"<{self.node}: {size_text(self.size())}>"

    def _domain(self, position: int) -> Iterable[int]:
        return (0, 1)

    def _admits(self, prefix: Sequence[int]) -> bool:
        """False only if the last value rules out every completion. It prunes; `is_solution` decides."""
        return True

    def _content(self) -> Iterator[bytes]:
        yield "\n".join(self.names).encode()

    def _within_domains(self, values: Solution) -> bool:
        return len(values) == self.dimension and all(
            value in self._domain(position) for position, value in enumerate(values)
        )


def size_text(size: dict[str, int]) -> str:
    return ", ".join(f"{amount:,} {what}" for what, amount in size.items())


def numbered(count: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def number_bytes(numbers: Iterable[Rational | None]) -> bytes:
    return ",".join("" if n is None else f"{n.numerator:x}/{n.denominator:x}" for n in numbers).encode()


def array_bytes(array: Indices) -> bytes:
    return array.astype("<i4").tobytes()


def index_pairs(pairs: Indices | Iterable[Sequence[int]]) -> Indices:
    """A read-only array with two columns."""
    array = np.asarray(pairs if isinstance(pairs, np.ndarray) else list(pairs), dtype=np.int32).reshape(-1, 2)
    array.flags.writeable = False
    return array
