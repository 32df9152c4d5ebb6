"""The bits of a translation, and what their grouping says about a form.

Each bit belongs to a *choice*: several bits of which exactly one is 1, or a single bit that is 0 or 1. A
form of one choice has few values, and any function of it is a form of the same bits, with no new rows.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from reducer.limits import check_terms
from reducer.problems.value_sets import Interval
from reducer.translation.forms import TRUE, Cases, Form

Choice = range


class BitTable:
    """The bits so far, with their names and their choices."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.choice_of: list[Choice] = []

    def new_bits(self, names: Sequence[str], is_one_choice: bool = False) -> range:
        """Add a bit for each name. The caller adds the row by which one bit of a choice is 1."""
        bits = range(len(self.names), len(self.names) + len(names))
        check_terms(bits.stop, "bits")
        self.names += names
        self.choice_of += [bits if is_one_choice else range(bit, bit + 1) for bit in bits]
        return bits

    def parts(self, form: Form) -> list[Form]:
        """Return for each choice in a form the terms of that choice. With the constant they add up to it."""
        by_choice: dict[int, dict[int, int]] = {}
        for bit, coefficient in form.terms.items():
            by_choice.setdefault(self.choice_of[bit].start, {})[bit] = coefficient
        return [Form(0, terms) for terms in by_choice.values()]

    def choice_count(self, form: Form) -> int:
        return len({self.choice_of[bit].start for bit in form.terms})

    def only_choice(self, form: Form) -> Choice | None:
        """Return the choice of a form that has at most one, or None for a constant."""
        assert self.choice_count(form) <= 1
        return self.choice_of[next(iter(form.terms))] if form.terms else None

    def bounds(self, form: Form) -> Interval:
        """Return the least and the most value of a form, if its choices are independent."""
        least = most = form.constant
        for part in self.parts(form):
            values = self._values(part)
            least, most = least + min(values), most + max(values)
        return least, most

    def values(self, form: Form, limit: int) -> list[int] | None:
        """Return a form's values in order, if its choices are independent, or None if they pass the limit."""
        found = {form.constant}
        for part in self.parts(form):
            reached: set[int] = set()
            for step in self._values(part):
                reached.update([value + step for value in found])
                if len(reached) > limit:
                    return None
            found = reached
        return sorted(found)

    def own_cases(self, form: Form) -> Cases:
        """Return the cases of a form of at most one choice."""
        choice = self.only_choice(form)
        if choice is None:
            return {form.constant: TRUE}
        if len(choice) == 1:
            bit = Form.of_bit(choice.start)
            return {form.constant: 1 - bit, form.constant + form.terms[choice.start]: bit}
        bits_of: dict[int, dict[int, int]] = {}
        for own in choice:
            bits_of.setdefault(form.constant + form.terms.get(own, 0), {})[own] = 1
        return {value: self.shortest(Form(0, terms)) for value, terms in bits_of.items()}

    def mapped(self, form: Form, function: Callable[[int], int]) -> Form:
        """Return a function of a form of at most one choice. It is called only with values of the form."""
        form = self.shortest(form)
        base = int(function(form.constant))
        steps = {bit: function(form.constant + c) - base for bit, c in form.terms.items()}
        return self.shortest(Form(base, {bit: step for bit, step in steps.items() if step}))

    def shortest(self, form: Form) -> Form:
        """Return a form of at most one choice with the fewest terms: its commonest value is its constant."""
        choice = self.only_choice(form)
        if choice is None:
            return form
        absent = len(choice) - len(form.terms)
        if len(choice) == 1 or absent >= len(form.terms):
            return form
        commonest, times = Counter(form.terms.values()).most_common(1)[0]
        if times <= absent:
            return form
        steps: Mapping[int, int] = {bit: form.terms.get(bit, 0) - commonest for bit in choice}
        return Form(form.constant + commonest, {bit: step for bit, step in steps.items() if step})

    def _values(self, part: Form) -> set[int]:
        """Return the values of a form that has terms of one choice, and no constant."""
        choice = self.choice_of[next(iter(part.terms))]
        can_be_zero = len(choice) == 1 or len(part.terms) < len(choice)
        return {0, *part.terms.values()} if can_be_zero else set(part.terms.values())
