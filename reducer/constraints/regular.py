"""A sequence of terms that a deterministic finite automaton accepts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from reducer.constraints.automaton_conditions import AutomatonCondition
from reducer.limits import check_terms, check_time
from reducer.problems.expressions import Expression
from reducer.translation.automata import START, Layer, survivals
from reducer.translation.forms import Flag, Form
from reducer.translation.operations import Limit
from reducer.translation.translation import Translation


class Regular(AutomatonCondition):
    """From the state `start`, the values of the word lead to an accepting state.

    Each step is (state, letter, next state), and there is at most one for a state and a letter. Where there
    is none, the word is rejected.
    """

    kind = "regular"

    def __init__(
        self,
        word: Iterable[Expression],
        steps: Iterable[tuple[int, int, int]],
        start: int,
        accepting: Iterable[int],
    ) -> None:
        self.operands, self.start, self.accepting = tuple(word), start, frozenset(accepting)
        self._steps = tuple(sorted(steps))
        self.steps_from: dict[int, dict[int, int]] = {}
        """For each state, the next state under each letter."""
        for state, letter, following in self._steps:
            self.steps_from.setdefault(state, {})[letter] = following

    @property
    def parameters(self) -> tuple[Any, ...]:
        return self._steps, self.start, tuple(sorted(self.accepting))

    def holds(self, operands: Sequence[int]) -> bool:
        state = self.start
        for letter in operands:
            steps = self.steps_from.get(state, {})
            if letter not in steps:
                return False
            state = steps[letter]
        return state in self.accepting

    def limits(self) -> Iterator[Limit]:
        letters = [letter for _, letter, _ in self._steps] or [0]
        least, most = min(letters), max(letters)
        return (Limit(term, least, most) for term in self.operands)

    def _survivals(self, translation: Translation, operands: Sequence[Form]) -> list[Flag]:
        if not operands:
            return [Form(int(self.holds([])))]
        return survivals(translation, self, operands, self.layers())

    def layers(self) -> list[Layer]:
        """Return the least automaton with a layer for each letter that accepts the same words of this length.

        It has only the states that the start reaches and that can still accept, and states with the same
        accepted endings are one.
        """
        reached = [{self.start}]
        steps = 0
        for _ in self.operands:
            check_time()
            following = [own for state in reached[-1] for own in self.steps_from.get(state, {}).values()]
            steps += len(following)
            check_terms(steps, "steps of an automaton")
            reached.append(set(following))
        merged_into = dict.fromkeys(reached.pop() & self.accepting, START)
        layers: list[Layer] = []
        for states in reversed(reached):
            numbers: dict[tuple[tuple[int, int], ...], int] = {}
            later, merged_into = merged_into, {}
            for state in sorted(states):
                own_steps = self.steps_from.get(state, {}).items()
                if live := tuple((letter, later[own]) for letter, own in own_steps if own in later):
                    merged_into[state] = numbers.setdefault(live, START + len(numbers))
            layers.append({number: dict(live) for live, number in numbers.items()})
        return layers[::-1]
