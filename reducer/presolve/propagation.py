"""The values that 0/1 rows force, at once or by trying the other value."""

from __future__ import annotations

import math
from collections.abc import Sequence

from reducer.limits import check_time
from reducer.problems import Row


class Propagator:
    """Each side of a row has some slack, which the values that work against it use up."""

    def __init__(self, dimension: int, rows: Sequence[Row]) -> None:
        self.values: dict[int, int] = {}
        self.work = 0
        self._slack: list[int] = []
        self._costs: list[list[tuple[int, int, int]]] = []
        self._against: list[list[tuple[int, int]]] = [[] for _ in range(2 * dimension)]
        for row in rows:
            for sign, bound in ((1, row.upper), (-1, row.lower)):
                if bound is not None:
                    costs = [(abs(c), v, int(sign * c > 0)) for v, c in zip(*row[:2], strict=True)]
                    slack = math.floor(sign * bound) + sum(cost for cost, _, value in costs if not value)
                    for cost, variable, value in costs if slack < sum(cost[0] for cost in costs) else ():
                        self._against[2 * variable + value].append((len(self._slack), cost))
                    self._slack.append(slack)
                    self._costs.append(sorted(costs, reverse=True))

    def start(self) -> bool:
        """False on a contradiction, as for the other methods."""
        return min(self._slack, default=0) >= 0 and self.assign(
            [forced for side in range(len(self._slack)) for forced in self._forced(side)]
        )

    def assign(self, queue: list[tuple[int, int]]) -> bool:
        slack, values = self._slack, self.values
        for variable, value in queue:
            if variable in values:
                if values[variable] != value:
                    return False
                continue
            values[variable] = value
            sides = self._against[2 * variable + value]
            self.work += 1 + len(sides)
            for side, cost in sides:
                slack[side] -= cost
            for side, _ in sides:
                if slack[side] < 0:
                    return False
                if slack[side] < self._costs[side][0][0]:
                    queue += self._forced(side)
        return True

    def probe(self, budget: int) -> bool:
        """Fix each variable whose other value fails at once, until none does or the budget is spent."""
        budget, fixed = budget + self.work, -1
        while fixed < len(self.values):
            fixed = len(self.values)
            for literal in reversed(range(len(self._against))):
                variable, value = divmod(literal, 2)
                check_time()
                if self.work > budget:
                    return True
                if (
                    variable not in self.values
                    and self._fails(variable, value)
                    and not self.assign([(variable, 1 - value)])
                ):
                    return False
        return True

    def _fails(self, variable: int, value: int) -> bool:
        known, holds = len(self.values), self.assign([(variable, value)])
        while len(self.values) > known:
            variable, value = self.values.popitem()
            for side, cost in self._against[2 * variable + value]:
                self._slack[side] += cost
        return not holds

    def _forced(self, side: int) -> list[tuple[int, int]]:
        slack = self._slack[side]
        self.work += len(self._costs[side]) // 4
        return [
            (v, 1 - value) for cost, v, value in self._costs[side] if cost > slack and v not in self.values
        ]
