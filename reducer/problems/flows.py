"""Integer circulations: a value for each arc."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from reducer.problems.base import Problem, Solution, number_bytes
from reducer.problems.network import Arc, arc_names


@dataclass(frozen=True, eq=False)
class FlowNetwork:
    """Arcs between named nodes, each with the least and the most that it may carry."""

    node_names: Sequence[str]
    arcs: Sequence[Arc]
    ranges: Sequence[tuple[int, int]]

    @cached_property
    def balance(self) -> list[dict[int, int]]:
        """For each node, +1 for each arc that enters and -1 for each that leaves. Loops do neither."""
        signs: list[dict[int, int]] = [{} for _ in self.node_names]
        for arc, (tail, head) in enumerate(self.arcs):
            if tail != head:
                signs[head][arc], signs[tail][arc] = 1, -1
        return signs


class Flows(Problem):
    """Integer flows within the ranges, conserved at every node."""

    node = "flows"
    question = "circulations"

    def __init__(self, network: FlowNetwork) -> None:
        self.network = network

    @cached_property
    def names(self) -> Sequence[str]:
        return arc_names(self.network.arcs, self.network.node_names)

    def size(self) -> dict[str, int]:
        return {"nodes": len(self.network.node_names), "arcs": len(self.network.arcs)}

    def is_solution(self, values: Solution) -> bool:
        return self._within_domains(values) and all(_conserved(s, values) for s in self.network.balance)

    def _domain(self, position: int) -> Iterable[int]:
        lower, upper = self.network.ranges[position]
        return range(lower, upper + 1)

    def _admits(self, prefix: Sequence[int]) -> bool:
        ends = (self.network.balance[node] for node in self.network.arcs[len(prefix) - 1])
        return all(_conserved(signs, prefix) for signs in ends if max(signs, default=0) < len(prefix))

    def _content(self) -> Iterator[bytes]:
        for arc, bounds in zip(self.network.arcs, self.network.ranges, strict=True):
            yield number_bytes((*arc, *bounds))


def _conserved(signs: dict[int, int], values: Sequence[int]) -> bool:
    return sum(sign * values[arc] for arc, sign in signs.items()) == 0
