"""Polytopes with congruences, and their points in the lattice that those leave."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reducer.problems.base import Problem, Solution, number_bytes
from reducer.problems.integers import IntegerPoints
from reducer.problems.linear import Polytope, Row, unit_cube


class Congruence(NamedTuple):
    """The sum of coefficient * variable leaves the residue when it is divided by the modulus."""

    variables: tuple[int, ...]
    coefficients: tuple[int, ...]
    residue: int
    modulus: int

    @classmethod
    def of(cls, terms: Mapping[int, int], residue: int, modulus: int) -> Congruence:
        """Return the same condition with a positive modulus, sorted variables and the least coefficients."""
        modulus = abs(modulus)
        variables = tuple(sorted(variable for variable, c in terms.items() if c % modulus))
        remainders = (terms[variable] % modulus for variable in variables)
        nearest = tuple(c - modulus if 2 * c > modulus else c for c in remainders)
        return cls(variables, nearest, residue % modulus, modulus)

    @property
    def is_trivial(self) -> bool:
        return not self.variables and not self.residue

    def terms(self) -> dict[int, int]:
        return dict(zip(self.variables, self.coefficients, strict=True))

    def value(self, point: Sequence[int]) -> int:
        return sum(c * point[variable] for variable, c in self.terms().items())

    def holds(self, point: Sequence[int]) -> bool:
        return (self.value(point) - self.residue) % self.modulus == 0


def congruence_bytes(congruences: Iterable[Congruence]) -> bytes:
    """Return the congruences as a fingerprint takes them in."""
    numbers = ([*own.variables, *own.coefficients, own.residue, own.modulus] for own in congruences)
    return b"congruences " + b";".join(map(number_bytes, numbers))


@dataclass(frozen=True, eq=False)
class LatticePolytope:
    """A polytope whose integer points count only if they meet some congruences.

    It is no `Polytope`, so that nothing which reads rows alone can take it for one.
    """

    polytope: Polytope
    congruences: Sequence[Congruence]


class LatticePoints(Problem):
    """The integer points of a bounded polytope that meet its congruences."""

    node = "lattice_points"
    question = "integer_points"

    def __init__(self, instance: LatticePolytope) -> None:
        self.instance = instance

    @property
    def names(self) -> Sequence[str]:
        return self.instance.polytope.names

    def all_rows(self) -> Sequence[Row]:
        """Return the rows that a solution meets, besides the congruences."""
        return self.instance.polytope.rows

    def size(self) -> dict[str, int]:
        return self.instance.polytope.size() | {"congruences": len(self.instance.congruences)}

    def is_solution(self, values: Solution) -> bool:
        return self.relaxed().is_solution(values) and self._is_in_lattice(values)

    def solutions(self, max_steps: int | None = None) -> Iterator[Solution]:
        return filter(self._is_in_lattice, self.relaxed().solutions(max_steps))

    def relaxed(self) -> IntegerPoints:
        """Return the problem without its congruences, whose solutions include these."""
        return IntegerPoints(Polytope(self.names, self.all_rows()))

    def _is_in_lattice(self, values: Solution) -> bool:
        return all(congruence.holds(values) for congruence in self.instance.congruences)

    def _content(self) -> Iterator[bytes]:
        yield congruence_bytes(self.instance.congruences)
        yield from self.instance.polytope.content()


class ZeroOneLatticePoints(LatticePoints):
    """The 0/1 points of a polytope that meet its congruences."""

    question = "points"

    def all_rows(self) -> Sequence[Row]:
        return [*self.instance.polytope.rows, *unit_cube(self.dimension)]
