"""A problem is a finite set of solutions, given by an immutable instance."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reducer.errors import BudgetError, InputError
from reducer.numerals import Rational, number_text

if TYPE_CHECKING:
    from reducer.problems.model import Objective
    from reducer.problems.objectives import Optimality, ProgramObjective, UnreadObjective

# One value for each of the problem's names: integers, but for the vertices of a fractional polytope.
Solution = tuple[Any, ...]
Indices = NDArray[np.integer[Any]]


class ValueSum(NamedTuple):
    """The sum of a solution's values: the constant, plus each of these variables so many times."""

    times: Mapping[int, int]
    constant: int = 0


class Problem(ABC):
    """What is counted. Subclasses state their definition; nothing here is meant to be fast."""

    node: ClassVar[str]
    """The problem's name in the reduction graph."""

    question: ClassVar[str]
    """The function of the language that asks for it."""

    expected: Rational | None = None
    """The count that the source's `expect` statement gives."""

    objective: Objective | ProgramObjective | UnreadObjective | None = None
    """What the source minimises or maximises."""

    _optimality: Optimality | None = None
    """Set if the problem has only the optimal solutions of its source."""

    @cached_property
    def optimum(self) -> Rational | None:
        """The objective's value, if the problem was read with `optimal` and has a solution."""
        return self._optimality.value if self._optimality else None

    describes_all_values: bool = False
    """Whether `describe` gives the values of 0 too. If not, a name is printed alone where its value is 1."""

    @property
    @abstractmethod
    def names(self) -> Sequence[str]:
        """What each value of a solution belongs to: a variable, a vertex, an edge."""

    @abstractmethod
    def is_solution(self, values: Solution) -> bool:
        """Return whether the values, one for each name, are a solution. This is the problem's definition."""

    @property
    def dimension(self) -> int:
        """The number of values in a solution."""
        return len(self.names)

    def size(self) -> dict[str, int]:
        return {"variables": self.dimension}

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        """Yield every solution, by backtracking. Raises BudgetError after `max_steps` trials."""
        length = self.dimension
        prefix: list[int] = []
        untried: list[Iterator[int]] = []
        steps = 0
        while True:
            if len(prefix) < length:
                untried.append(iter(self._domain(len(prefix))))
                prefix.append(0)
            else:
                # Checking a whole solution costs more than one trial.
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
        """Return the values that are not 0, by name."""
        return {name: number_text(value) for name, value in zip(self.names, solution, strict=True) if value}

    def _value_sum(self) -> ValueSum:
        """Return what the size of a solution adds up, and what one weight for all variables is raised to."""
        return ValueSum(dict.fromkeys(range(self.dimension), 1))

    @cached_property
    def fingerprint(self) -> str:
        """A SHA-256 of the instance. Compiled files store it, so it must never change."""
        digest = hashlib.sha256(self.question.encode())
        for part in self._content():
            digest.update(len(part).to_bytes(8) + part)
        return digest.hexdigest()

    def __repr__(self) -> str:
        return f"<{self.node}: {size_text(self.size())}>"

    def _repr_png_(self) -> bytes | None:
        """Return a picture for a notebook, if the problem is small and has one."""
        # A notebook asks the object itself, so this is the one import from a higher layer.
        from reducer.drawing.notebooks import notebook_picture

        return notebook_picture(self)

    def _domain(self, position: int) -> Iterable[int]:
        """Return the values that a solution can have at that position."""
        return (0, 1)

    def _admits(self, prefix: Sequence[int]) -> bool:
        """Return False only if the last value rules out every completion. `is_solution` still decides."""
        return True

    def _content(self) -> Iterator[bytes]:
        """Yield the parts of the instance that the fingerprint is taken of."""
        yield "\n".join(self.names).encode()

    def _within_domains(self, values: Solution) -> bool:
        return len(values) == self.dimension and all(
            value in self._domain(position) for position, value in enumerate(values)
        )


def size_text(size: dict[str, int]) -> str:
    return ", ".join(
        f"{amount:,} {_singular(what) if amount == 1 else what}" for what, amount in size.items()
    )


def _singular(things: str) -> str:
    return "vertex" if things == "vertices" else things.removesuffix("s")


def numbered(count: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{number}" for number in range(1, count + 1)]


def distinct_names(things: Iterable[object]) -> list[str]:
    """Return a different name for each thing: as it prints, unless two print alike, as 1 and "1" do."""
    listed = list(things)
    for spell in (str, repr):
        if len(set(names := list(map(spell, listed)))) == len(names):
            return names
    return [f"{name}#{place}" for place, name in enumerate(names, 1)]


def wrong_type(value: object, wanted: str) -> InputError:
    """Return the error for a caller's argument of another type, with a hint at what was meant."""
    kind = type(value).__name__
    if hasattr(value, "adj") or kind == "Graph":
        hint = (
            "for a graph, say what to count, as in reducer.IndependentSets(graph) or reducer.Matchings(graph)"
        )
    elif isinstance(value, str | PurePath):
        hint = "read a file with reducer.load(path), and a source with reducer.parse(text)"
    elif kind == "Polytope":
        hint = "say what to count, as in reducer.Vertices(polytope) or reducer.Points(polytope)"
    elif kind == "Compiled":
        hint = "give its .source or its .target"
    elif hasattr(value, "clauses"):
        hint = "a formula's models are reducer.Models(cnf)"
    else:
        hint = "see docs/api.md: reducer.polytope(A, b) makes a polytope, and networkx.Graph(edges) a graph"
    return InputError(f"expected {wanted}, but this is a {kind}; {hint}")


def require_problem(value: object) -> None:
    if not isinstance(value, Problem):
        raise wrong_type(value, "a problem")


def number_bytes(numbers: Iterable[Rational | None]) -> bytes:
    return ",".join("" if n is None else f"{n.numerator:x}/{n.denominator:x}" for n in numbers).encode()


def array_bytes(array: Indices) -> bytes:
    return array.astype("<i4").tobytes()


def index_pairs(pairs: Indices | Iterable[Sequence[int]]) -> Indices:
    """Return the pairs as a read-only array with two columns."""
    array = np.asarray(pairs if isinstance(pairs, np.ndarray) else list(pairs), dtype=np.int32).reshape(-1, 2)
    array.flags.writeable = False
    return array
