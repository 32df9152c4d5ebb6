"""What is known of the bits once their definitions are proved, and what follows from that about forms.

Each answer of True holds for all values of the model's bits. An answer of False says only that this is not
shown. Nothing here uses the rows of a quotient, since their own proof rests on these answers.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from reducer.problems.value_sets import ValueSet
from reducer.translation.definitions import Copy, Definition, Divided, Selected
from reducer.translation.forms import Cases, Form
from reducer.verification.models.algebra import added, combined, joined, minus, outside, scaled, shifted
from reducer.verification.models.choices import (
    ALWAYS,
    NEVER,
    WHEN_SET,
    Choices,
    Cube,
    Event,
    Part,
    positions,
)


@dataclass(eq=False)
class Axis:
    """A form that some bits compare with constants, and its bounds."""

    form: Form
    least: int
    most: int

    def outside(self, values: ValueSet) -> ValueSet:
        return outside(values, self.least, self.most)


class Circuit(Choices):
    """The proved definitions. `definitions.py` fills it in."""

    def __init__(self) -> None:
        super().__init__()
        self.definition_of: dict[int, Definition] = {}
        """By choice."""
        self.divisions: dict[tuple[Form, Form], Divided] = {}
        """By dividend and divisor."""
        self.branches: dict[int, dict[Event, Cases]] = {}
        """For the choice of a selection, the cases of the branch for each event."""
        self._gates: dict[int, Cube | None] = {}
        self._axes: dict[Hashable, tuple[Axis, int]] = {}
        self._spans: dict[int, tuple[Axis, ValueSet]] = {}
        self._copied: dict[Definition, Form | None] = {}

    def add_sign(self, bit: int, form: Form) -> None:
        """Learn that a bit is 1 just where the form is negative."""
        split = self.split(form)
        if (shape := split.shape) not in self._axes:
            new = Axis(form, split.least, split.most)
            self._axes[split.mirrored().shape], self._axes[shape] = (new, -1), (new, 1)
        axis, direction = self._axes[shape]
        # The form is `depth` below 0 at one end of the axis, and rises from there.
        depth = -split.least
        ends = (axis.least + depth, axis.most) if direction > 0 else (axis.least, axis.most - depth)
        self._spans[bit] = axis, axis.outside(ValueSet.between(*ends))

    def add_gate(self, bit: int, events: Sequence[Event]) -> None:
        """Learn that a bit is 1 just where all the events happen."""
        self._gates[bit] = self.cube(events)
        if found := self._on_one_axis([self.opposite(event) for event in events]):
            axis, exceptions = found
            self._spans[bit] = axis, axis.outside(joined(exceptions))

    def span(self, event: Event) -> tuple[Axis, ValueSet] | None:
        """Return an axis and its values at which the event happens, if it is known to depend on one alone."""
        choice, mask = event
        if choice not in self._spans:
            return None
        axis, values = self._spans[choice]
        return axis, values if mask == WHEN_SET else axis.outside(values)

    def _on_one_axis(self, events: Iterable[Event]) -> tuple[Axis, list[ValueSet]] | None:
        """Return the axis on which all events lie that can happen, and their values; or None."""
        axes, sets = set(), []
        for event in events:
            if event != NEVER:
                if (span := self.span(event)) is None:
                    return None
                axes.add(span[0])
                sets.append(span[1])
        return (axes.pop(), sets) if len(axes) == 1 else None

    def is_partition(self, events: Iterable[Event]) -> bool:
        """Return whether exactly one of the events happens."""
        events = [event for event in events if event != NEVER]
        if len({choice for choice, _ in events}) == 1:
            full, masks = self.full[events[0][0]], [mask for _, mask in events]
            # A sum of masks that overlap has fewer ones than they have.
            return sum(masks) == full and sum(map(int.bit_count, masks)) == full.bit_count()
        if (found := self._on_one_axis(events)) is None:
            return False
        axis, sets = found
        return sum(own.size for own in sets) == joined(sets).size == axis.most - axis.least + 1

    def is_conjunction(self, result: Event, events: Iterable[Event]) -> bool:
        """Return whether the result happens just where all the events do."""
        cube = self.cube(events)
        choice, mask = result
        is_gate = mask == WHEN_SET and choice in self._gates and self._gates[choice] == cube
        return is_gate or self.cube([result]) == cube

    def are_equal(self, first: Form, second: Form) -> bool:
        return first is second or self.constant_value(minus(first, second)) == 0

    def constant_value(self, form: Form, modulus: int = 0) -> int | None:
        """Return the one value that a form has, modulo any given number, or None if that is not shown.

        The latest bits are replaced by the form of which they are a copy, until none is left.
        """
        replaced = None
        while True:
            least, parts = self.split(form)
            varying = [
                choice
                for choice, part in parts.items()
                if not modulus or any(value % modulus for value in part)
            ]
            if not varying:
                return least % modulus if modulus else least
            definition = self.definition_of[max(varying)]
            if definition is replaced or (original := self._original(definition)) is None:
                return None
            factor = self._slope(form, definition) // self._slope(definition.result, definition)
            form = combined([(1, form), (-factor, definition.result), (factor, original)])
            replaced = definition

    def _slope(self, form: Form, definition: Definition) -> int:
        """Return how much the form grows from the first value of a definition's bits to the second."""
        first = definition.bits.start
        if len(self.bits_of[first]) == 1:
            return form.terms.get(first, 0)
        return form.terms.get(first + 1, 0) - form.terms.get(first, 0)

    def _original(self, definition: Definition) -> Form | None:
        """Return a form of earlier bits that equals the definition's result, if there is one."""
        if isinstance(definition, Copy):
            return definition.form
        if not isinstance(definition, Selected):
            return None
        if definition not in self._copied:
            self._copied[definition] = self._as_sum(definition)
        return self._copied[definition]

    def _as_sum(self, selection: Selected) -> Form | None:
        """Return a selection as a form, if its branches differ only by constants."""
        first, steps = None, []
        for flag, cases in selection.branches:
            branch = combined(cases.items())
            first = first or branch
            step, parts = self.split(minus(branch, first))
            if parts:
                return None
            steps.append(scaled(flag, step))
        return first and added([first, *steps])

    def is_selection(self, result: Form, branches: Iterable[tuple[Event, Form]]) -> bool:
        """Return whether the result equals the form of each branch, wherever its event happens."""
        least, parts = self.split(result)
        tables = {
            choice: {position: value for value, mask in part.items() for position in positions(mask)}
            for choice, part in parts.items()
        }
        values_of = {choice: self._by_selected_value(choice, table) for choice, table in tables.items()}

        def where(event: Event, choice: int) -> Form:
            """Return a form that equals the result's part for this choice, wherever the event happens."""
            if (cases := self.branches.get(choice, {}).get(event)) is not None:
                return combined((values_of[choice][value], case) for value, case in cases.items())
            values = {tables[choice][position] for position in positions(self._possible(choice, event))}
            return Form(values.pop()) if len(values) == 1 else self.form_of(choice, parts[choice])

        def holds(event: Event, form: Form) -> bool:
            if event in (NEVER, ALWAYS) or result == form:
                return event == NEVER or self.are_equal(result, form)
            narrowed = shifted(added(where(event, choice) for choice in parts), least)
            return self.are_equal(narrowed, form) or self.are_equal(result, form)

        return all(holds(event, form) for event, form in branches)

    def _by_selected_value(self, choice: int, table: dict[int, int]) -> dict[int, int]:
        """Return a function of a selection's positions as one of its values. Other choices get nothing."""
        if choice not in self.branches:
            return {}
        return {value: table[mask.bit_length() - 1] for value, mask in self.values_of(choice).items()}

    def values_of(self, choice: int) -> Part:
        """Return the result of a definition that has just this choice, as a function of it."""
        function = self.function(self.definition_of[choice].result)
        assert function is not None
        return function[1]

    def _possible(self, choice: int, event: Event) -> int:
        """Return a mask with all positions that a choice can have where the event happens."""
        if choice == event[0]:
            return event[1]
        for mask in (WHEN_SET, 0b11 ^ WHEN_SET):
            found = self._on_one_axis([event, (choice, mask)])
            if found and joined(found[1]).size == sum(own.size for own in found[1]):
                return 0b11 ^ mask
        return self.full[choice]
