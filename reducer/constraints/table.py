"""Some terms have the values of one of a list of tuples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from reducer.constraints.automaton_conditions import AutomatonCondition
from reducer.problems.expressions import Expression
from reducer.translation.automata import START, Layer, survivals
from reducer.translation.forms import Flag, Form
from reducer.translation.operations import Limit
from reducer.translation.translation import Translation


class Table(AutomatonCondition):
    """The tuple of the terms is an allowed one. Each of those has one value for each term."""

    kind = "table"

    def __init__(self, terms: Iterable[Expression], allowed: Iterable[Sequence[int]]) -> None:
        self.operands = tuple(terms)
        self.allowed = frozenset(map(tuple, allowed))
        self._sorted = tuple(sorted(self.allowed))

    @property
    def parameters(self) -> tuple[tuple[int, ...], ...]:
        return self._sorted

    def holds(self, operands: Sequence[int]) -> bool:
        return tuple(operands) in self.allowed

    def limits(self) -> Iterator[Limit]:
        for place, term in enumerate(self.operands):
            column = [own[place] for own in self.allowed] or [0]
            yield Limit(term, min(column), max(column))

    def _survivals(self, translation: Translation, operands: Sequence[Form]) -> list[Flag]:
        translation.make_room(len(self.allowed) * len(operands))
        return [Form(int(bool(self.allowed))), *survivals(translation, self, operands, self.layers())]

    def layers(self) -> list[Layer]:
        """Return the least automaton for the allowed tuples: prefixes with the same ends share a state."""
        layers: list[Layer] = []
        state_after = dict.fromkeys(self._sorted, START)
        for _ in self.operands:
            steps_after: dict[tuple[int, ...], dict[int, int]] = {}
            for prefix, state in state_after.items():
                steps_after.setdefault(prefix[:-1], {})[prefix[-1]] = state
            states: dict[tuple[tuple[int, int], ...], int] = {}
            state_after = {
                prefix: states.setdefault(tuple(steps.items()), START + len(states))
                for prefix, steps in steps_after.items()
            }
            layers.append({state: dict(steps) for steps, state in states.items()})
        return layers[::-1]
