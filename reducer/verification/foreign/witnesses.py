"""Word a counterexample in the source's terms: its values, and the row at which the two sides part."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from reducer.errors import with_settings
from reducer.execution.sat_solver import Clause
from reducer.notes import wording
from reducer.numerals import Rational, number_text
from reducer.problems import Model, Problem, Row, Solution
from reducer.translation.translation import Translation
from reducer.verification import tuning
from reducer.verification.foreign.codes import Aligned
from reducer.verification.foreign.constraints import (
    broken_constraint,
    constraint_lines,
    constraint_over,
    place_of_broken_row,
)
from reducer.verification.foreign.references import place_of, stated_rows
from reducer.verification.results import Check, Outcome, Term, Witness, WitnessRow

Values = Mapping[int, Rational | None]
"""By variable of the source; None for one whose literals spell no value."""


@dataclass(frozen=True)
class Witnesses:
    """Turns points of a formula's inputs into failed checks."""

    source: Problem
    formula: Aligned
    lift: Callable[[Solution], Solution | None] | None = None
    """From the inputs to the source's values, if the codes are those of a later problem on its route."""
    translation: Translation | None = None
    """That of a model, if the inputs start with its bits."""

    def false_model(self, point: Solution) -> Check:
        """Return the failed check for a model that is no solution, with the row that it breaks if any."""
        values = self._values(point)
        rows = stated_rows(self.source)
        if unspelled := [variable for variable, value in values.items() if value is None]:
            own = self._literals(point, list(self.formula.codes[unspelled[0]].weights))
            details = [f"its literals {_listed(own)} spell no value of {self.source.names[unspelled[0]]}"]
            return self._check("false model", "a model is no solution:", point, details)
        if isinstance(self.source, Model):
            details, place = self._why_no_solution(self.source, point, values)
            return self._check("false model", "a model is no solution:", point, details, constraint=place)
        known = (n for n, row in enumerate(rows) if all(variable in values for variable in row.variables))
        broken = next(
            (number for number in known if not rows[number].allows(_sum(rows[number], values))), None
        )
        row = None if broken is None else self._row(rows[broken], broken, values)
        if row:
            details = _row_lines("it breaks", row)
        elif len(values) < self.source.dimension:
            details = ["no values of the hidden variables complete it"]
        else:
            details = [f"it keeps every row, but it is not among the {self.source.question}"]
        return self._check("false model", "a model is no solution:", point, details, row)

    def _why_no_solution(self, model: Model, point: Solution, values: Values) -> tuple[list[str], str | None]:
        """Return lines that say which part of a model a point breaks, and the place of that constraint."""
        whole = {variable: int(value or 0) for variable, value in values.items()}
        for variable, value in whole.items():
            if value not in model.domains[variable]:
                return [f"{model.names[variable]}={_text(value)} is outside its domain"], None
        if broken := broken_constraint(model, whole):
            return constraint_lines("it breaks", broken, model.names, values), broken.place
        if self.translation and (place := place_of_broken_row(model, self.translation, point)):
            return [f"its values are a solution, but its bits break the rows of {place}"], place
        if len(values) < model.dimension:
            return ["no values of the hidden variables complete it"], None
        return ["its values are a solution, but its other variables are not those that they define"], None

    def lost_solution(self, point: Solution, rejecting: Sequence[Clause]) -> Check:
        """Return the failed check for a solution that has no model.

        `rejecting` are clauses that have no model at the point, if some are known.
        """
        values, details, row = self._values(point), [], None
        read = {abs(literal) - 1 for clause in rejecting for literal in clause}
        variables = {v for v, code in self.formula.codes.items() if not read.isdisjoint(code.weights)}
        if len(rejecting) == 1 and rejecting[0] in self.formula.ties:
            names = " and ".join(self.source.names[variable] for variable in sorted(variables))
            details, variables = [f"the literals that the map gives {names} cannot spell it"], set()
        elif len(rejecting) == 1:
            details.append(f"it breaks the clause {_listed([*self.formula.given_literals(rejecting[0]), 0])}")
        place = None
        if isinstance(self.source, Model):
            if self.lift:
                # The clauses read bits, and the first of those belong to the variables.
                codings = self.translation.codings if self.translation else []
                variables = {own.variable for own in codings if not read.isdisjoint(own.bits)}
            if variables and (near := constraint_over(self.source, variables)):
                opening, place = "the clauses that reject it are over the variables of", near.place
                details += constraint_lines(opening, near, self.source.names, values)
        elif variables and not self.lift:
            rows = stated_rows(self.source)
            holding = [n for n, own in enumerate(rows) if variables <= set(own.variables) <= values.keys()]
            if holding:
                number = min(holding, key=lambda number: len(rows[number].variables))
                row = self._row(rows[number], number, values)
                details += _row_lines("the clauses that reject it are over the variables of", row)
        return self._check("lost solution", "a solution has no model:", point, details, row, constraint=place)

    def two_models(self, variable: int, point: Solution, is_projected: bool) -> Check:
        """Return the failed check for a solution that has two models.

        The source's values leave open this variable of the aligned formula, and yet it counts.
        """
        details = []
        if not any(variable in clause or -variable in clause for clause in self.formula.clauses):
            details.append("it is in no clause")
        if is_projected:
            details.append("it is shown, so a counter counts this solution twice")
        else:
            hint = "a counter counts this solution twice; if only the source's variables should count, "
            hint += "list them in a line `c p show`, or add {projected}"
            details.append(with_settings(hint, wording.get()))
        how = f"variable {abs(self.formula.origins[variable - 1])} can take either value at"
        return self._check("two models", how, point, details, name="defined")

    def two_solutions(self, variable: int, point: Solution) -> Check:
        """Return the failed check for two solutions that are counted as one.

        The input `variable` is left open by the shown variables.
        """
        how = f"variable {abs(self.formula.origins[variable - 1])} is not shown, and can take either value at"
        details = ["a counter counts two solutions as one; add the variable to the line `c p show`"]
        return self._check("two solutions", how, point, details, name="shown")

    def _values(self, point: Solution) -> Values:
        if self.lift:
            return dict(enumerate(self.lift(point) or ()))
        return {variable: code.value(point) for variable, code in self.formula.codes.items()}

    def _literals(self, point: Solution, places: Sequence[int]) -> list[int]:
        return self.formula.given_literals([place + 1 if point[place] else -place - 1 for place in places])

    def _row(self, row: Row, number: int, values: Values) -> WitnessRow:
        names = self.source.names
        terms = [Term(names[v], coefficient, values[v] or 0) for v, coefficient in row.terms().items()]
        return WitnessRow(place_of(self.source, number), terms, row.lower, row.upper)

    def _check(
        self,
        kind: str,
        how: str,
        point: Solution,
        details: list[str],
        row: WitnessRow | None = None,
        name: str = "equivalent",
        constraint: str | None = None,
    ) -> Check:
        """Return a failed check with the point as its witness. Its text lists the values other than 0."""
        names = self.source.names
        values = {names[variable]: value for variable, value in self._values(point).items()}
        # Beside `x=2`, a bare `y` would look like a name that has lost its value.
        is_set = all(value in (0, 1) for value in values.values())
        words = [own if is_set else f"{own}={_text(value)}" for own, value in values.items() if value != 0]
        if len(words) > tuning.MOST_SHOWN_VALUES:
            words[tuning.MOST_SHOWN_VALUES :] = ["..."]
        witness = Witness(kind, values, self._literals(point, range(self.formula.inputs)), row, constraint)
        return Check(
            name, Outcome.FAIL, f"{how} {{{' '.join(words)}}}", details=tuple(details), witness=witness
        )


def _sum(row: Row, values: Values) -> Rational:
    return sum(coefficient * (values[variable] or 0) for variable, coefficient in row.terms().items())


def _text(value: Rational | None) -> str:
    return "?" if value is None else number_text(value)


def _listed(literals: Sequence[int]) -> str:
    return " ".join(map(str, literals))


def _row_lines(opening: str, row: WitnessRow) -> list[str]:
    """Return a line with the row and its place, and one with its values."""
    terms = (
        row.terms if len(row.terms) <= tuning.MOST_SHOWN_TERMS else [term for term in row.terms if term.value]
    )
    text = ""
    for term in terms:
        size = "" if abs(term.coefficient) == 1 else f"{number_text(abs(term.coefficient))} "
        text += f" {'-' if term.coefficient < 0 else '+'} {size}{term.name}"
    if len(terms) < len(row.terms):
        text += f" + ({len(row.terms) - len(terms):,} terms that are 0)"
    text = text.strip().removeprefix("+ ") or "0"
    if row.lower == row.upper:
        text += f" == {_text(row.lower)}"
    elif row.upper is None:
        text += f" >= {_text(row.lower)}"
    else:
        text = (
            f"{text} <= {_text(row.upper)}"
            if row.lower is None
            else f"{_text(row.lower)} <= {text} <= {_text(row.upper)}"
        )
    values = " ".join(f"{term.name}={_text(term.value)}" for term in terms) or "nothing varies"
    return [
        f"{opening} {row.place or 'the row'}: {text}",
        f"where {values}, so the sum is {_text(row.total)}",
    ]
