"""Mixed programs whose equations determine each continuous variable from the integer ones."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from reducer.numerals import Rational, number_text, simplest
from reducer.problems.base import Solution
from reducer.problems.integers import IntegerPoints
from reducer.problems.linear import Polytope


class AffineForm(NamedTuple):
    """A constant, plus each coefficient times its variable."""

    constant: Rational
    terms: Mapping[int, Rational]

    def value(self, point: Solution) -> Rational:
        return simplest(self.constant + sum(c * point[variable] for variable, c in self.terms.items()))


class MixedPoints(IntegerPoints):
    """The solutions of such a program, each given by the values of the integer variables.

    The polytope has only those. `forms` has every variable of the program by name, as a function of them.
    """

    def __init__(self, polytope: Polytope, forms: Mapping[str, AffineForm]) -> None:
        super().__init__(polytope)
        self.forms = forms

    def describe(self, solution: Solution) -> dict[str, str]:
        """Return the values that are not 0, by name, with those of the continuous variables."""
        values = {name: form.value(solution) for name, form in self.forms.items()}
        return {name: number_text(value) for name, value in values.items() if value}
