"""The statements that say how a block's solutions are counted: `weight`, `probability` and `show`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from reducer.errors import InputError
from reducer.language.evaluator import Evaluator
from reducer.language.values import Measured, as_number
from reducer.numerals import Rational, number_text
from reducer.problems import Measure

T = TypeVar("T")

FORMS = {"weight": "weight x = 1/2", "probability": "probability x = 0.9", "show": "show x"}
"""The word of each such statement, with an example."""


class Measuring:
    """Gathers the measure of one block. `names` are those of its variables, and may still grow."""

    def __init__(self, evaluator: Evaluator, names: Sequence[str]) -> None:
        self._evaluator = evaluator
        self._names = names
        self._weights: dict[int, tuple[Rational, Rational]] = {}
        self._shown: set[int] | None = None

    def add(self, statement: Any) -> list[int]:
        """Carry out a statement whose word is among `FORMS`, and return the variables that it names."""
        word, *targets, assigned = statement.children
        is_assignment = assigned is not None and assigned.children[0] in ("=", "==")
        is_well_formed = assigned is None if word == "show" else is_assignment
        if not is_well_formed:
            raise InputError(f"write `{FORMS[word]}`")
        variables = [variable for target in targets for variable in self._evaluator.value(target)]
        if word == "show":
            self._shown = self._shown or set()
            self._shown.update(variables)
            return variables
        number = self._evaluator.converted(assigned.children[1], as_number)
        if word == "probability" and not 0 <= number <= 1:
            raise InputError(f"a probability lies between 0 and 1, but this is {number_text(number)}")
        weights = (1, number) if word == "weight" else (1 - number, number)
        for variable in variables:
            if self._weights.setdefault(variable, weights) != weights:
                raise InputError(f"{self._names[variable]} has another weight already")
        return variables

    def applied_to(self, instance: T) -> T | Measured:
        """Return the instance with the measure, or alone if each solution counts once."""
        measure = Measure(self._weights, None if self._shown is None else frozenset(self._shown))
        return instance if measure.track == "mc" else Measured(instance, measure)
